//! These recipes make the deep analogue kit.

use crate::sampler::kit::parts::Mode;
use crate::sampler::kit::recipe::{Band, Glide, Recipe};

/// The kick rings on G1, so that Tune plays bass lines with it.
pub const KICK: Recipe = Recipe {
    seconds: 1.5,
    peak: 0.55,
    modes: &[
        Mode {
            hertz: 49.0,
            level: 1.0,
            decay_seconds: 0.3,
        },
        Mode {
            hertz: 98.0,
            level: 0.07,
            decay_seconds: 0.2,
        },
    ],
    glide: Glide {
        share: 1.6,
        decay_seconds: 0.008,
    },
    bands: &[Band {
        hertz: 1100.0,
        q: 0.7,
        level: 0.9,
        attack_seconds: 0.0001,
        decay_seconds: 0.002,
    }],
    drive: 0.9,
    ..Recipe::EMPTY
};

pub const SNARE: Recipe = Recipe {
    seconds: 0.26,
    peak: 0.46,
    modes: &[
        Mode {
            hertz: 172.0,
            level: 1.0,
            decay_seconds: 0.027,
        },
        Mode {
            hertz: 340.0,
            level: 0.65,
            decay_seconds: 0.015,
        },
    ],
    glide: Glide {
        share: 0.2,
        decay_seconds: 0.004,
    },
    bands: &[Band {
        hertz: 4000.0,
        q: 0.5,
        level: 2.1,
        attack_seconds: 0.0003,
        decay_seconds: 0.034,
    }],
    ..Recipe::EMPTY
};

pub const CLOSED_HAT: Recipe = Recipe {
    seconds: 0.11,
    peak: 0.25,
    bands: &[
        Band {
            hertz: 7100.0,
            q: 3.0,
            level: 0.6,
            attack_seconds: 0.0002,
            decay_seconds: 0.016,
        },
        Band {
            hertz: 12_000.0,
            q: 1.2,
            level: 1.0,
            attack_seconds: 0.0002,
            decay_seconds: 0.016,
        },
    ],
    metal_share: 0.85,
    ..Recipe::EMPTY
};

pub const OPEN_HAT: Recipe = Recipe {
    seconds: 0.6,
    peak: 0.22,
    bands: &[
        Band {
            hertz: 7100.0,
            q: 2.2,
            level: 1.0,
            attack_seconds: 0.0003,
            decay_seconds: 0.11,
        },
        Band {
            hertz: 11_500.0,
            q: 1.5,
            level: 0.45,
            attack_seconds: 0.0003,
            decay_seconds: 0.09,
        },
    ],
    metal_share: 0.9,
    ..Recipe::EMPTY
};

pub const CLAP: Recipe = Recipe {
    seconds: 0.55,
    peak: 0.4,
    bands: &[
        Band {
            hertz: 1120.0,
            q: 1.3,
            level: 2.6,
            attack_seconds: 0.0005,
            decay_seconds: 0.1,
        },
        Band {
            hertz: 3800.0,
            q: 0.7,
            level: -0.7,
            attack_seconds: 0.0005,
            decay_seconds: 0.07,
        },
    ],
    hands_at_seconds: &[0.0, 0.011, 0.022, 0.031],
    drive: 2.5,
    ..Recipe::EMPTY
};

pub const TOM: Recipe = Recipe {
    seconds: 0.55,
    peak: 0.4,
    modes: &[Mode {
        hertz: 87.3,
        level: 1.0,
        decay_seconds: 0.09,
    }],
    glide: Glide {
        share: 0.22,
        decay_seconds: 0.03,
    },
    bands: &[Band {
        hertz: 500.0,
        q: 0.6,
        level: 0.9,
        attack_seconds: 0.0002,
        decay_seconds: 0.02,
    }],
    ..Recipe::EMPTY
};

pub const RIM: Recipe = Recipe {
    seconds: 0.06,
    peak: 0.32,
    modes: &[
        Mode {
            hertz: 457.0,
            level: 0.55,
            decay_seconds: 0.004,
        },
        Mode {
            hertz: 1710.0,
            level: 1.0,
            decay_seconds: 0.0024,
        },
    ],
    bands: &[Band {
        hertz: 4000.0,
        q: 0.8,
        level: 0.7,
        attack_seconds: 0.0001,
        decay_seconds: 0.002,
    }],
    drive: 3.0,
    ..Recipe::EMPTY
};

pub const CYMBAL: Recipe = Recipe {
    seconds: 2.4,
    peak: 0.2,
    bands: &[
        Band {
            hertz: 6900.0,
            q: 2.2,
            level: 1.0,
            attack_seconds: 0.0005,
            decay_seconds: 0.5,
        },
        Band {
            hertz: 3200.0,
            q: 3.0,
            level: 0.12,
            attack_seconds: 0.0005,
            decay_seconds: 0.3,
        },
        Band {
            hertz: 11_500.0,
            q: 1.2,
            level: 0.7,
            attack_seconds: 0.0003,
            decay_seconds: 0.25,
        },
    ],
    metal_share: 0.9,
    ..Recipe::EMPTY
};
