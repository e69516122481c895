//! These recipes make the hard club kit.

use crate::sampler::kit::parts::Mode;
use crate::sampler::kit::recipe::{Band, Glide, Plate, Recipe};

pub const KICK: Recipe = Recipe {
    seconds: 0.34,
    peak: 0.55,
    modes: &[Mode {
        hertz: 52.0,
        level: 1.0,
        decay_seconds: 0.055,
    }],
    glide: Glide {
        share: 5.2,
        decay_seconds: 0.022,
    },
    bands: &[Band {
        hertz: 2600.0,
        q: 0.6,
        level: 1.6,
        attack_seconds: 0.0001,
        decay_seconds: 0.006,
    }],
    drive: 2.8,
    ..Recipe::EMPTY
};

pub const SNARE: Recipe = Recipe {
    seconds: 0.3,
    peak: 0.46,
    modes: &[
        Mode {
            hertz: 184.0,
            level: 1.0,
            decay_seconds: 0.03,
        },
        Mode {
            hertz: 296.0,
            level: 0.55,
            decay_seconds: 0.022,
        },
    ],
    glide: Glide {
        share: 0.7,
        decay_seconds: 0.014,
    },
    bands: &[Band {
        hertz: 3300.0,
        q: 0.4,
        level: 1.3,
        attack_seconds: 0.0002,
        decay_seconds: 0.042,
    }],
    drive: 2.6,
    ..Recipe::EMPTY
};

pub const CLOSED_HAT: Recipe = Recipe {
    seconds: 0.12,
    peak: 0.25,
    plate: Some(Plate {
        mode_count: 24,
        highest_hertz: 14_000.0,
        lowest: Mode {
            hertz: 6000.0,
            level: 0.025,
            decay_seconds: 0.02,
        },
    }),
    bands: &[Band {
        hertz: 11_000.0,
        q: 0.7,
        level: 1.0,
        attack_seconds: 0.0002,
        decay_seconds: 0.017,
    }],
    drive: 2.0,
    ..Recipe::EMPTY
};

pub const OPEN_HAT: Recipe = Recipe {
    seconds: 0.7,
    peak: 0.23,
    plate: Some(Plate {
        mode_count: 36,
        highest_hertz: 12_000.0,
        lowest: Mode {
            hertz: 1500.0,
            level: 0.022,
            decay_seconds: 0.15,
        },
    }),
    bands: &[Band {
        hertz: 8000.0,
        q: 0.55,
        level: 1.0,
        attack_seconds: 0.0005,
        decay_seconds: 0.115,
    }],
    drive: 2.0,
    ..Recipe::EMPTY
};

pub const CLAP: Recipe = Recipe {
    seconds: 0.38,
    peak: 0.42,
    bands: &[
        Band {
            hertz: 1100.0,
            q: 1.0,
            level: 2.2,
            attack_seconds: 0.0004,
            decay_seconds: 0.055,
        },
        Band {
            hertz: 3000.0,
            q: 0.8,
            level: -0.65,
            attack_seconds: 0.0004,
            decay_seconds: 0.05,
        },
    ],
    hands_at_seconds: &[0.0, 0.009, 0.019],
    drive: 5.0,
    ..Recipe::EMPTY
};

pub const TOM: Recipe = Recipe {
    seconds: 0.6,
    peak: 0.38,
    modes: &[
        Mode {
            hertz: 78.0,
            level: 1.0,
            decay_seconds: 0.095,
        },
        Mode {
            hertz: 124.0,
            level: 0.2,
            decay_seconds: 0.04,
        },
    ],
    glide: Glide {
        share: 1.3,
        decay_seconds: 0.05,
    },
    bands: &[Band {
        hertz: 1800.0,
        q: 0.7,
        level: 0.9,
        attack_seconds: 0.0002,
        decay_seconds: 0.008,
    }],
    drive: 2.0,
    ..Recipe::EMPTY
};

pub const CLICK: Recipe = Recipe {
    seconds: 0.08,
    peak: 0.3,
    modes: &[Mode {
        hertz: 430.0,
        level: 0.5,
        decay_seconds: 0.009,
    }],
    glide: Glide {
        share: 0.8,
        decay_seconds: 0.002,
    },
    bands: &[Band {
        hertz: 5600.0,
        q: 1.4,
        level: 2.6,
        attack_seconds: 0.0001,
        decay_seconds: 0.01,
    }],
    drive: 2.0,
    ..Recipe::EMPTY
};

pub const METAL: Recipe = Recipe {
    seconds: 0.26,
    peak: 0.26,
    plate: Some(Plate {
        mode_count: 22,
        highest_hertz: 7500.0,
        lowest: Mode {
            hertz: 2300.0,
            level: 0.06,
            decay_seconds: 0.042,
        },
    }),
    bands: &[Band {
        hertz: 5200.0,
        q: 0.6,
        level: 0.7,
        attack_seconds: 0.0002,
        decay_seconds: 0.034,
    }],
    drive: 3.0,
    ..Recipe::EMPTY
};
