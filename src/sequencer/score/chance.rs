//! A throw of the dice depends on the place in the song, and on nothing before it.
//!
//! Saved songs rely on these numbers: a change here changes what they play.

/// Places are fine enough to tell any two steps apart, and offset so that no step lies on a
/// boundary.
const PLACES_PER_BEAT: f64 = 7680.0;
const PLACE_OFFSET: f64 = 0.371;

#[derive(Clone, Copy)]
pub enum Throw {
    Hit,
    Ratchet,
    Time,
    Velocity,
    Evolve,
}

/// Returns a number from 0 up to 1.
pub fn throw_dice(throw: Throw, seed: u32, lane: usize, beats: f64) -> f64 {
    let place = (beats * PLACES_PER_BEAT + PLACE_OFFSET).floor() as i64;
    let stream = u64::from(seed) << 16 | (lane as u64) << 8 | throw as u64;
    let bits = scramble(scramble(stream) ^ place as u64);
    (bits >> 11) as f64 / (1_u64 << 53) as f64
}

/// This is the output function of SplitMix64.
fn scramble(value: u64) -> u64 {
    let mut mixed = value.wrapping_add(0x9E37_79B9_7F4A_7C15);
    mixed = (mixed ^ (mixed >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    mixed ^ (mixed >> 31)
}
