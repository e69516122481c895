//! These sounds have a note, for melodies. All but the bell are sums of true harmonics.

use std::f64::consts::TAU;

use super::parts::{Filter, Noise, Take, attack, burst, decay, saturate};

/// Played two octaves up, a higher harmonic would be lost; below this none is missed.
const HIGHEST_HERTZ: f64 = 12_000.0;

fn hertz_of(note: u8) -> f64 {
    440.0 * ((f64::from(note) - 69.0) / 12.0).exp2()
}

fn sine(time: f64, hertz: f64) -> f64 {
    (TAU * hertz * time).sin()
}

/// Sums the harmonics of `hertz`, at their `levels`, each softened `falloff` times more than the
/// one below.
fn harmonics(time: f64, hertz: f64, falloff: f64, levels: &[f64]) -> f64 {
    // Each harmonic's sine follows from the two before it.
    let (first, cosine) = (TAU * hertz * time).sin_cos();
    let mut below = 0.0;
    let mut this = first;
    let mut gain = 1.0;
    let mut sum = 0.0;
    for level in levels {
        sum += level * gain * this;
        let above = 2.0 * cosine * this - below;
        below = this;
        this = above;
        gain *= falloff;
        if gain < 1e-5 {
            break;
        }
    }
    sum
}

/// Gives the level of each harmonic that can be heard, from the first.
fn spectrum(hertz: f64, level_of: impl Fn(f64) -> f64) -> Vec<f64> {
    let count = (HIGHEST_HERTZ / hertz) as u32;
    (1..=count).map(|number| level_of(number.into())).collect()
}

/// Gives the falloff of harmonics that are a third as loud at `cutoff_hertz`.
fn falloff(hertz: f64, cutoff_hertz: f64) -> f64 {
    (-hertz / cutoff_hertz).exp()
}

/// The sub bass is a sine, driven a little so that small speakers find it too.
pub fn sub_bass(note: u8) -> Vec<f32> {
    let hertz = hertz_of(note);
    let take = Take {
        seconds: 1.2,
        peak: 0.45,
    };
    take.record(|time| {
        let tone = saturate(sine(time, hertz), 1.3) + 0.12 * sine(time, 2.0 * hertz);
        tone * burst(time, 0.001, 0.7)
    })
}

/// The saw bass is a sawtooth whose brightness falls after the attack.
pub fn saw_bass(note: u8) -> Vec<f32> {
    let hertz = hertz_of(note);
    let levels = spectrum(hertz, f64::recip);
    let mut rumble = Filter::new(16.0, 0.6);
    let take = Take {
        seconds: 0.9,
        peak: 0.5,
    };
    take.record(|time| {
        let cutoff = 380.0 + 2600.0 * decay(time, 0.06);
        let saw = harmonics(time, hertz, falloff(hertz, cutoff), &levels);
        rumble.high(saw * burst(time, 0.000_6, 0.45))
    })
}

/// The pluck is a string that is plucked near its end, and loses its high harmonics first.
pub fn pluck(note: u8) -> Vec<f32> {
    let hertz = hertz_of(note);
    let levels = spectrum(hertz, |number| (0.6 * number).sin() / number.powf(1.3));
    let take = Take {
        seconds: 0.9,
        peak: 0.42,
    };
    take.record(|time| {
        let cutoff = 9000.0 / (1.0 + time / 0.012);
        harmonics(time, hertz, falloff(hertz, cutoff), &levels) * burst(time, 0.000_3, 0.22)
    })
}

/// The mallet is a wooden bar, with its overtones where a marimba's are, and the knock of the
/// beater.
pub fn mallet(note: u8) -> Vec<f32> {
    let hertz = hertz_of(note);
    let mut noise = Noise(0x2F6E_2B11);
    let mut wood = Filter::new(1400.0, 1.2);
    let take = Take {
        seconds: 0.8,
        peak: 0.42,
    };
    take.record(|time| {
        let bar = sine(time, hertz) * decay(time, 0.17)
            + 0.4 * sine(time, 4.0 * hertz) * decay(time, 0.035)
            + 0.1 * sine(time, 10.0 * hertz) * decay(time, 0.01);
        let knock = 0.9 * wood.band(noise.next()) * decay(time, 0.003);
        (bar + knock) * attack(time, 0.000_4)
    })
}

/// The partials that are no harmonics die first, and leave the note clear.
pub fn bell(note: u8) -> Vec<f32> {
    let hertz = hertz_of(note);
    let take = Take {
        seconds: 2.0,
        peak: 0.36,
    };
    take.record(|time| {
        let partial = |ratio: f64, seconds| sine(time, ratio * hertz) * decay(time, seconds);
        let clear = partial(1.0, 0.55) + 0.4 * partial(2.0, 0.4) + 0.2 * partial(3.0, 0.25);
        let clang = 0.3 * partial(4.2, 0.1) + 0.2 * partial(5.4, 0.06) + 0.1 * partial(6.8, 0.04);
        (clear + clang) * attack(time, 0.000_3)
    })
}

/// The stab is a short, bright sawtooth, thickened by two that beat against each other an octave
/// up.
pub fn stab(note: u8) -> Vec<f32> {
    const SPREAD: f64 = 0.004;
    let hertz = hertz_of(note);
    let levels = spectrum(hertz, f64::recip);
    let octave_levels = spectrum(2.0 * hertz, f64::recip);
    let take = Take {
        seconds: 0.45,
        peak: 0.5,
    };
    take.record(|time| {
        let cutoff = 900.0 + 7000.0 * decay(time, 0.05);
        let octave = |ratio: f64| {
            let hertz = 2.0 * ratio * hertz;
            harmonics(time, hertz, falloff(hertz, cutoff), &octave_levels)
        };
        let saw = harmonics(time, hertz, falloff(hertz, cutoff), &levels);
        (saw + 0.3 * (octave(1.0 + SPREAD) + octave(1.0 - SPREAD))) * burst(time, 0.000_8, 0.11)
    })
}

/// The keys are an electric piano, made of a sine that modulates itself less and less, and the ping
/// of its tine.
pub fn keys(note: u8) -> Vec<f32> {
    let hertz = hertz_of(note);
    let take = Take {
        seconds: 1.6,
        peak: 0.36,
    };
    take.record(|time| {
        let depth = 0.3 + 1.3 * decay(time, 0.2);
        let tone = (TAU * hertz * time + depth * sine(time, hertz)).sin();
        let tine = 0.12 * sine(time, 14.0 * hertz) * decay(time, 0.015);
        (tone + tine) * burst(time, 0.000_6, 0.5)
    })
}
