//! These recipes make the drums of no kit.

use crate::sampler::kit::parts::Mode;
use crate::sampler::kit::recipe::{Band, Plate, Recipe};

pub const RIM: Recipe = Recipe {
    seconds: 0.24,
    peak: 0.36,
    modes: &[
        Mode {
            hertz: 182.0,
            level: 0.16,
            decay_seconds: 0.05,
        },
        Mode {
            hertz: 260.0,
            level: 0.24,
            decay_seconds: 0.045,
        },
        Mode {
            hertz: 465.0,
            level: 0.5,
            decay_seconds: 0.022,
        },
        Mode {
            hertz: 606.0,
            level: 0.42,
            decay_seconds: 0.018,
        },
        Mode {
            hertz: 1740.0,
            level: 0.5,
            decay_seconds: 0.007,
        },
    ],
    bands: &[Band {
        hertz: 3000.0,
        q: 0.6,
        level: 3.0,
        attack_seconds: 0.0001,
        decay_seconds: 0.008,
    }],
    drive: 1.2,
    ..Recipe::EMPTY
};

pub const CRASH: Recipe = Recipe {
    seconds: 2.8,
    peak: 0.28,
    plate: Some(Plate {
        mode_count: 70,
        highest_hertz: 7000.0,
        lowest: Mode {
            hertz: 380.0,
            level: 0.022,
            decay_seconds: 0.75,
        },
    }),
    bands: &[
        Band {
            hertz: 3400.0,
            q: 0.55,
            level: 0.85,
            attack_seconds: 0.004,
            decay_seconds: 0.45,
        },
        Band {
            hertz: 9000.0,
            q: 0.7,
            level: 0.16,
            attack_seconds: 0.001,
            decay_seconds: 0.15,
        },
    ],
    ..Recipe::EMPTY
};

pub const RIDE: Recipe = Recipe {
    seconds: 2.2,
    peak: 0.22,
    modes: &[
        Mode {
            hertz: 357.0,
            level: 0.03,
            decay_seconds: 0.7,
        },
        Mode {
            hertz: 640.0,
            level: 0.012,
            decay_seconds: 0.6,
        },
        Mode {
            hertz: 1130.0,
            level: 0.01,
            decay_seconds: 0.6,
        },
        Mode {
            hertz: 1690.0,
            level: 0.012,
            decay_seconds: 0.5,
        },
        Mode {
            hertz: 2410.0,
            level: 0.016,
            decay_seconds: 0.5,
        },
    ],
    plate: Some(Plate {
        mode_count: 60,
        highest_hertz: 12_500.0,
        lowest: Mode {
            hertz: 3000.0,
            level: 0.02,
            decay_seconds: 0.5,
        },
    }),
    bands: &[
        Band {
            hertz: 11_000.0,
            q: 0.8,
            level: 0.45,
            attack_seconds: 0.0005,
            decay_seconds: 0.3,
        },
        Band {
            hertz: 9000.0,
            q: 0.6,
            level: 1.6,
            attack_seconds: 0.0001,
            decay_seconds: 0.008,
        },
    ],
    ..Recipe::EMPTY
};
