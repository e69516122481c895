//! The build script synthesises the classic kit from this file. Saved songs play these sounds, so a
//! released recipe never changes.
//!
//! The peaks are the kit's balance, with headroom for all eight at once at usual velocities.

use std::f64::consts::TAU;

use super::parts::{Filter, Mode, Noise, Take, attack, burst, decay, saturate, square};

/// The kick is a sine that dives to G1, driven so that small speakers hear it, with the tick of a
/// beater.
pub fn kick() -> Vec<f32> {
    const DIVE: [Bend; 2] = [
        Bend {
            extra_hertz: 125.0,
            decay_seconds: 0.021,
        },
        Bend {
            extra_hertz: 480.0,
            decay_seconds: 0.0028,
        },
    ];
    let mut noise = Noise(0x1F12_3BB5);
    let mut beater = Filter::new(3200.0, 0.9);
    let mut rumble = Filter::new(18.0, 0.6);
    let take = Take {
        seconds: 0.44,
        peak: 0.62,
    };
    take.record(|time| {
        let loudness = decay(time, 0.17) * (0.7 + 0.3 * decay(time, 0.03));
        let body = bent_sine(time, 49.0, &DIVE) * loudness;
        let tick = beater.band(noise.next()) * attack(time, 0.0002) * decay(time, 0.0035);
        rumble.high(saturate(body, 1.8) + 0.75 * tick)
    })
}

/// The snare has two modes of the head, and wires that crack first and hiss after.
pub fn snare() -> Vec<f32> {
    const LOW_BEND: Bend = Bend {
        extra_hertz: 110.0,
        decay_seconds: 0.009,
    };
    const HIGH_BEND: Bend = Bend {
        extra_hertz: 160.0,
        decay_seconds: 0.007,
    };
    let mut noise = Noise(0x6D2B_79F5);
    let mut thin = Filter::new(1500.0, 0.6);
    let mut soften = Filter::new(9500.0, 0.6);
    let mut crack = Filter::new(2600.0, 0.8);
    let mut rumble = Filter::new(70.0, 0.6);
    let take = Take {
        seconds: 0.34,
        peak: 0.5,
    };
    take.record(|time| {
        let low_mode = bent_sine(time, 185.0, &[LOW_BEND]) * decay(time, 0.042);
        let high_mode = 0.45 * bent_sine(time, 332.0, &[HIGH_BEND]) * decay(time, 0.026);
        let head = low_mode + high_mode;
        let hiss = noise.next();
        let hissing = soften.low(thin.high(hiss)) * decay(time, 0.062);
        let cracking = 1.6 * crack.band(hiss) * decay(time, 0.014);
        let wires = hissing + cracking;
        let mix = 0.72 * head + 1.45 * wires * attack(time, 0.0003);
        rumble.high(saturate(mix, 1.4))
    })
}

pub fn closed_hat() -> Vec<f32> {
    let take = Take {
        seconds: 0.11,
        peak: 0.26,
    };
    let decay_seconds = 0.017;
    hat(take, decay_seconds)
}

pub fn open_hat() -> Vec<f32> {
    let take = Take {
        seconds: 0.7,
        peak: 0.23,
    };
    let decay_seconds = 0.14;
    hat(take, decay_seconds)
}

/// A hat is clashing square waves, of which only the dense top is kept, and some noise for air.
fn hat(take: Take, decay_seconds: f64) -> Vec<f32> {
    const CLASHING_HERTZ: [f64; 7] = [241.0, 347.3, 419.9, 563.1, 661.7, 829.3, 1123.7];
    let mut noise = Noise(0x2545_F491);
    let mut shine = Filter::new(9200.0, 1.0);
    let mut thin = Filter::new(6600.0, 0.8);
    let mut soften = Filter::new(15_000.0, 0.7);
    take.record(|time| {
        let metal: f64 = CLASHING_HERTZ
            .iter()
            .map(|&hertz| square(time + 0.013, hertz))
            .sum();
        let source = 0.5 * metal + 0.55 * noise.next();
        let tone = soften.low(thin.high(shine.band(source)));
        let loudness = decay(time, decay_seconds) + 0.6 * decay(time, 0.005);
        saturate(tone * attack(time, 0.000_15) * loudness, 2.0)
    })
}

/// The clap is four hands a few milliseconds apart, and a small room behind the last.
pub fn clap() -> Vec<f32> {
    struct Hand {
        at_seconds: f64,
        level: f64,
    }
    const HANDS: [Hand; 4] = [
        Hand {
            at_seconds: 0.0,
            level: 0.85,
        },
        Hand {
            at_seconds: 0.0085,
            level: 0.75,
        },
        Hand {
            at_seconds: 0.018,
            level: 0.8,
        },
        Hand {
            at_seconds: 0.0265,
            level: 1.0,
        },
    ];
    const ATTACK_SECONDS: f64 = 0.000_15;
    let [.., last_hand] = HANDS;
    let mut noise = Noise(0x9E37_79B9);
    let mut palm = Filter::new(1150.0, 1.9);
    let mut snap = Filter::new(2900.0, 1.2);
    let mut thin = Filter::new(480.0, 0.7);
    let mut soften = Filter::new(11_000.0, 0.7);
    let take = Take {
        seconds: 0.38,
        peak: 0.42,
    };
    take.record(|time| {
        let hands: f64 = HANDS
            .iter()
            .map(|hand| hand.level * burst(time - hand.at_seconds, ATTACK_SECONDS, 0.0036))
            .sum();
        let room = 0.42 * burst(time - last_hand.at_seconds, ATTACK_SECONDS, 0.06);
        let hiss = noise.next();
        let tone = soften.low(thin.high(palm.band(hiss) + 0.45 * snap.band(hiss)));
        saturate(tone * (hands + room), 5.0)
    })
}

/// The tom has a membrane's first three modes around A2, sagging as the head relaxes.
pub fn tom() -> Vec<f32> {
    const MODES: [TomMode; 3] = [
        TomMode {
            ratio: 1.0,
            level: 1.0,
            decay_seconds: 0.125,
        },
        TomMode {
            ratio: 1.59,
            level: 0.3,
            decay_seconds: 0.055,
        },
        TomMode {
            ratio: 2.14,
            level: 0.16,
            decay_seconds: 0.03,
        },
    ];
    let mut noise = Noise(0x85EB_CA6B);
    let mut stick = Filter::new(1900.0, 0.8);
    let mut rumble = Filter::new(35.0, 0.6);
    let take = Take {
        seconds: 0.55,
        peak: 0.4,
    };
    take.record(|time| {
        let head: f64 = MODES.iter().map(|mode| mode.sample(time)).sum();
        let tap = stick.band(noise.next()) * attack(time, 0.0002) * decay(time, 0.007);
        rumble.high(saturate(head + 1.1 * tap, 1.15))
    })
}

struct TomMode {
    /// This is the mode's pitch over that of the lowest mode.
    ratio: f64,
    level: f64,
    decay_seconds: f64,
}

impl TomMode {
    fn sample(&self, time: f64) -> f64 {
        let hertz = 110.0 * self.ratio;
        let sag = [
            Bend {
                extra_hertz: 48.0 * self.ratio,
                decay_seconds: 0.045,
            },
            Bend {
                extra_hertz: 130.0 * self.ratio,
                decay_seconds: 0.004,
            },
        ];
        self.level * bent_sine(time, hertz, &sag) * decay(time, self.decay_seconds)
    }
}

/// The clave is a hardwood bar: one strong mode, a quick high one, and the hollow of the hand.
pub fn clave() -> Vec<f32> {
    const MODES: [Mode; 3] = [
        Mode {
            hertz: 2349.0,
            level: 1.0,
            decay_seconds: 0.017,
        },
        Mode {
            hertz: 6130.0,
            level: 0.16,
            decay_seconds: 0.004,
        },
        Mode {
            hertz: 1010.0,
            level: 0.22,
            decay_seconds: 0.007,
        },
    ];
    let take = Take {
        seconds: 0.13,
        peak: 0.3,
    };
    take.record(|time| {
        let ring = |mode: &Mode| {
            mode.level * bent_sine(time, mode.hertz, &[]) * decay(time, mode.decay_seconds)
        };
        let bar: f64 = MODES.iter().map(ring).sum();
        bar * attack(time, 0.000_12)
    })
}

/// The cowbell is two square waves a flat fifth apart through a formant, with a hard strike and a
/// soft ring.
pub fn cowbell() -> Vec<f32> {
    let mut bell = Filter::new(880.0, 2.2);
    let mut clank = Filter::new(2500.0, 2.5);
    let mut soften = Filter::new(6500.0, 0.7);
    let take = Take {
        seconds: 0.42,
        peak: 0.28,
    };
    take.record(|time| {
        let pair = 0.8 * square(time, 551.0) + square(time, 817.0);
        let stick = 0.3 * bent_sine(time, 4100.0, &[]) * decay(time, 0.002);
        let tone = soften.low(bell.band(pair) + 0.55 * clank.band(pair)) + stick;
        tone * attack(time, 0.0002) * (0.72 * decay(time, 0.013) + 0.28 * decay(time, 0.1))
    })
}

/// A bend is a pitch that starts higher and falls back.
struct Bend {
    extra_hertz: f64,
    decay_seconds: f64,
}

/// Gives a sine that settles at `hertz` once all its bends have fallen.
fn bent_sine(time: f64, hertz: f64, bends: &[Bend]) -> f64 {
    let bent_cycles: f64 = bends
        .iter()
        .map(|bend| bend.extra_hertz * bend.decay_seconds * attack(time, bend.decay_seconds))
        .sum();
    (TAU * (hertz * time + bent_cycles)).sin()
}
