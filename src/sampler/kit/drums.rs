//! The classic kit. Saved songs play these sounds, so a released recipe never changes.
//!
//! The peaks are the kit's balance, with headroom for all eight at once at usual velocities.

use super::Drum;
use super::parts::{Filter, Noise, attack, bent_sine, decay, record, saturate, square};
use super::recipes::RECIPES;
use crate::LANES;

pub fn synthesise(drum: Drum) -> Vec<f32> {
    match drum {
        Drum::Kick => kick(),
        Drum::Snare => snare(),
        Drum::ClosedHat => hat(0.11, 0.26, 0.017),
        Drum::OpenHat => hat(0.7, 0.23, 0.14),
        Drum::Clap => clap(),
        Drum::Tom => tom(),
        Drum::Clave => clave(),
        Drum::Cowbell => cowbell(),
        other => RECIPES[other as usize - LANES].synthesise(),
    }
}

/// A sine that dives to G1, driven so that small speakers hear it, with the tick of a beater.
fn kick() -> Vec<f32> {
    let (mut noise, mut beater, mut rumble) = (
        Noise(0x1F12_3BB5),
        Filter::new(3200.0, 0.9),
        Filter::new(18.0, 0.6),
    );
    record(0.44, 0.62, |time| {
        let loudness = decay(time, 0.17) * (0.7 + 0.3 * decay(time, 0.03));
        let body = bent_sine(time, 49.0, &[(125.0, 0.021), (480.0, 0.0028)]) * loudness;
        let tick = beater.band(noise.next()) * attack(time, 0.0002) * decay(time, 0.0035);
        rumble.high(saturate(body, 1.8) + 0.75 * tick)
    })
}

/// Two modes of the head, and wires that crack first and hiss after.
fn snare() -> Vec<f32> {
    let mut noise = Noise(0x6D2B_79F5);
    let (mut thin, mut soften, mut crack) = (
        Filter::new(1500.0, 0.6),
        Filter::new(9500.0, 0.6),
        Filter::new(2600.0, 0.8),
    );
    let mut rumble = Filter::new(70.0, 0.6);
    record(0.34, 0.5, |time| {
        let head = bent_sine(time, 185.0, &[(110.0, 0.009)]) * decay(time, 0.042)
            + 0.45 * bent_sine(time, 332.0, &[(160.0, 0.007)]) * decay(time, 0.026);
        let hiss = noise.next();
        let wires = soften.low(thin.high(hiss)) * decay(time, 0.062)
            + 1.6 * crack.band(hiss) * decay(time, 0.014);
        rumble.high(saturate(
            0.72 * head + 1.45 * wires * attack(time, 0.0003),
            1.4,
        ))
    })
}

/// Clashing square waves, of which only the dense top is kept, and some noise for air.
fn hat(seconds: f64, peak: f64, ring: f64) -> Vec<f32> {
    const CLASHING_HERTZ: [f64; 7] = [241.0, 347.3, 419.9, 563.1, 661.7, 829.3, 1123.7];
    let mut noise = Noise(0x2545_F491);
    let (mut shine, mut thin, mut soften) = (
        Filter::new(9200.0, 1.0),
        Filter::new(6600.0, 0.8),
        Filter::new(15_000.0, 0.7),
    );
    record(seconds, peak, |time| {
        let metal: f64 = CLASHING_HERTZ
            .iter()
            .map(|&hertz| square(time + 0.013, hertz))
            .sum();
        let tone = soften.low(thin.high(shine.band(0.5 * metal + 0.55 * noise.next())));
        saturate(
            tone * attack(time, 0.000_15) * (decay(time, ring) + 0.6 * decay(time, 0.005)),
            2.0,
        )
    })
}

/// Four hands a few milliseconds apart, and a small room behind the last.
fn clap() -> Vec<f32> {
    const HANDS: [(f64, f64); 4] = [(0.0, 0.85), (0.0085, 0.75), (0.018, 0.8), (0.0265, 1.0)];
    let mut noise = Noise(0x9E37_79B9);
    let (mut palm, mut snap, mut thin) = (
        Filter::new(1150.0, 1.9),
        Filter::new(2900.0, 1.2),
        Filter::new(480.0, 0.7),
    );
    let mut soften = Filter::new(11_000.0, 0.7);
    record(0.38, 0.42, |time| {
        let burst = |at: f64, fall: f64| {
            attack((time - at).max(0.0), 0.000_15) * decay((time - at).max(0.0), fall)
        };
        let hands: f64 = HANDS
            .iter()
            .map(|&(at, strength)| strength * burst(at, 0.0036))
            .sum();
        let hiss = noise.next();
        let tone = soften.low(thin.high(palm.band(hiss) + 0.45 * snap.band(hiss)));
        saturate(tone * (hands + 0.42 * burst(HANDS[3].0, 0.06)), 5.0)
    })
}

/// A membrane's first three modes around A2, sagging as the head relaxes.
fn tom() -> Vec<f32> {
    const MODES: [(f64, f64, f64); 3] = [(1.0, 1.0, 0.125), (1.59, 0.3, 0.055), (2.14, 0.16, 0.03)];
    let (mut noise, mut stick, mut rumble) = (
        Noise(0x85EB_CA6B),
        Filter::new(1900.0, 0.8),
        Filter::new(35.0, 0.6),
    );
    record(0.55, 0.4, |time| {
        let mode = |&(ratio, level, ring): &(f64, f64, f64)| {
            level
                * bent_sine(
                    time,
                    110.0 * ratio,
                    &[(48.0 * ratio, 0.045), (130.0 * ratio, 0.004)],
                )
                * decay(time, ring)
        };
        let tap = stick.band(noise.next()) * attack(time, 0.0002) * decay(time, 0.007);
        rumble.high(saturate(
            MODES.iter().map(mode).sum::<f64>() + 1.1 * tap,
            1.15,
        ))
    })
}

/// A hardwood bar: one strong mode, a quick high one, and the hollow of the hand.
fn clave() -> Vec<f32> {
    const MODES: [(f64, f64, f64); 3] = [
        (2349.0, 1.0, 0.017),
        (6130.0, 0.16, 0.004),
        (1010.0, 0.22, 0.007),
    ];
    record(0.13, 0.3, |time| {
        let modes = MODES
            .iter()
            .map(|&(hertz, level, ring)| level * bent_sine(time, hertz, &[]) * decay(time, ring));
        modes.sum::<f64>() * attack(time, 0.000_12)
    })
}

/// Two square waves a flat fifth apart through a formant, with a hard strike and a soft ring.
fn cowbell() -> Vec<f32> {
    let (mut bell, mut clank, mut soften) = (
        Filter::new(880.0, 2.2),
        Filter::new(2500.0, 2.5),
        Filter::new(6500.0, 0.7),
    );
    record(0.42, 0.28, |time| {
        let pair = 0.8 * square(time, 551.0) + square(time, 817.0);
        let stick = 0.3 * bent_sine(time, 4100.0, &[]) * decay(time, 0.002);
        let tone = soften.low(bell.band(pair) + 0.55 * clank.band(pair)) + stick;
        tone * attack(time, 0.0002) * (0.72 * decay(time, 0.013) + 0.28 * decay(time, 0.1))
    })
}
