//! These recipes make the hand percussion kit.

use crate::sampler::kit::parts::Mode;
use crate::sampler::kit::recipe::{Band, Glide, Plate, Recipe};

pub const SURDO: Recipe = Recipe {
    seconds: 1.1,
    peak: 0.56,
    modes: &[
        Mode {
            hertz: 65.4,
            level: 1.0,
            decay_seconds: 0.19,
        },
        Mode {
            hertz: 104.0,
            level: 0.3,
            decay_seconds: 0.09,
        },
        Mode {
            hertz: 140.0,
            level: 0.2,
            decay_seconds: 0.06,
        },
        Mode {
            hertz: 187.0,
            level: 0.1,
            decay_seconds: 0.04,
        },
    ],
    glide: Glide {
        share: 0.25,
        decay_seconds: 0.03,
    },
    bands: &[Band {
        hertz: 420.0,
        q: 0.6,
        level: 2.6,
        attack_seconds: 0.0005,
        decay_seconds: 0.014,
    }],
    drive: 0.8,
    ..Recipe::EMPTY
};

pub const HIGH_CONGA: Recipe = Recipe {
    seconds: 0.5,
    peak: 0.4,
    modes: &[
        Mode {
            hertz: 292.0,
            level: 1.0,
            decay_seconds: 0.085,
        },
        Mode {
            hertz: 535.0,
            level: 0.35,
            decay_seconds: 0.04,
        },
        Mode {
            hertz: 726.0,
            level: 0.3,
            decay_seconds: 0.035,
        },
        Mode {
            hertz: 797.0,
            level: 0.5,
            decay_seconds: 0.04,
        },
    ],
    glide: Glide {
        share: 0.06,
        decay_seconds: 0.015,
    },
    bands: &[Band {
        hertz: 2200.0,
        q: 0.7,
        level: 2.4,
        attack_seconds: 0.0002,
        decay_seconds: 0.005,
    }],
    ..Recipe::EMPTY
};

pub const SHAKER: Recipe = Recipe {
    seconds: 0.24,
    peak: 0.22,
    bands: &[Band {
        hertz: 11_000.0,
        q: 0.9,
        level: 1.0,
        attack_seconds: 0.012,
        decay_seconds: 0.036,
    }],
    ..Recipe::EMPTY
};

pub const TAMBOURINE: Recipe = Recipe {
    seconds: 0.42,
    peak: 0.25,
    modes: &[
        Mode {
            hertz: 5021.0,
            level: 0.16,
            decay_seconds: 0.06,
        },
        Mode {
            hertz: 6760.0,
            level: 0.16,
            decay_seconds: 0.06,
        },
        Mode {
            hertz: 11_406.0,
            level: 0.2,
            decay_seconds: 0.06,
        },
    ],
    plate: Some(Plate {
        mode_count: 30,
        highest_hertz: 14_500.0,
        lowest: Mode {
            hertz: 4800.0,
            level: 0.05,
            decay_seconds: 0.07,
        },
    }),
    bands: &[Band {
        hertz: 10_500.0,
        q: 0.9,
        level: 0.9,
        attack_seconds: 0.001,
        decay_seconds: 0.045,
    }],
    ..Recipe::EMPTY
};

pub const BONGO: Recipe = Recipe {
    seconds: 0.3,
    peak: 0.38,
    modes: &[
        Mode {
            hertz: 392.0,
            level: 1.0,
            decay_seconds: 0.05,
        },
        Mode {
            hertz: 622.0,
            level: 0.7,
            decay_seconds: 0.035,
        },
        Mode {
            hertz: 797.0,
            level: 0.5,
            decay_seconds: 0.028,
        },
        Mode {
            hertz: 1206.0,
            level: 0.3,
            decay_seconds: 0.02,
        },
    ],
    glide: Glide {
        share: 0.07,
        decay_seconds: 0.008,
    },
    bands: &[Band {
        hertz: 2600.0,
        q: 0.8,
        level: 2.0,
        attack_seconds: 0.0002,
        decay_seconds: 0.004,
    }],
    ..Recipe::EMPTY
};

pub const LOW_CONGA: Recipe = Recipe {
    seconds: 0.48,
    peak: 0.42,
    modes: &[
        Mode {
            hertz: 212.0,
            level: 1.0,
            decay_seconds: 0.078,
        },
        Mode {
            hertz: 259.0,
            level: 0.7,
            decay_seconds: 0.06,
        },
        Mode {
            hertz: 404.0,
            level: 0.3,
            decay_seconds: 0.04,
        },
        Mode {
            hertz: 552.0,
            level: 0.2,
            decay_seconds: 0.03,
        },
    ],
    glide: Glide {
        share: 0.07,
        decay_seconds: 0.018,
    },
    bands: &[Band {
        hertz: 1600.0,
        q: 0.7,
        level: 1.8,
        attack_seconds: 0.0002,
        decay_seconds: 0.005,
    }],
    ..Recipe::EMPTY
};

pub const TRIANGLE: Recipe = Recipe {
    seconds: 2.2,
    peak: 0.2,
    modes: &[
        Mode {
            hertz: 2165.0,
            level: 0.33,
            decay_seconds: 0.6,
        },
        Mode {
            hertz: 4754.0,
            level: 0.18,
            decay_seconds: 0.5,
        },
        Mode {
            hertz: 5958.0,
            level: 0.25,
            decay_seconds: 0.5,
        },
        Mode {
            hertz: 7854.0,
            level: 0.16,
            decay_seconds: 0.45,
        },
        Mode {
            hertz: 11_210.0,
            level: 1.0,
            decay_seconds: 0.44,
        },
        Mode {
            hertz: 15_532.0,
            level: 0.3,
            decay_seconds: 0.3,
        },
    ],
    bands: &[Band {
        hertz: 9000.0,
        q: 0.8,
        level: 0.6,
        attack_seconds: 0.0001,
        decay_seconds: 0.002,
    }],
    ..Recipe::EMPTY
};

pub const AGOGO: Recipe = Recipe {
    seconds: 0.6,
    peak: 0.27,
    modes: &[
        Mode {
            hertz: 1000.0,
            level: 1.0,
            decay_seconds: 0.11,
        },
        Mode {
            hertz: 3727.0,
            level: 0.55,
            decay_seconds: 0.085,
        },
        Mode {
            hertz: 5126.0,
            level: 0.75,
            decay_seconds: 0.075,
        },
        Mode {
            hertz: 7566.0,
            level: 0.3,
            decay_seconds: 0.06,
        },
        Mode {
            hertz: 7935.0,
            level: 0.45,
            decay_seconds: 0.06,
        },
        Mode {
            hertz: 9436.0,
            level: 0.3,
            decay_seconds: 0.05,
        },
    ],
    bands: &[Band {
        hertz: 5000.0,
        q: 0.7,
        level: 1.5,
        attack_seconds: 0.0001,
        decay_seconds: 0.003,
    }],
    ..Recipe::EMPTY
};
