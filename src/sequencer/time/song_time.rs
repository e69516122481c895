//! Places in the song, and how to compare them.

/// A place in the song, in quarter notes from its start. It jumps with every seek and wrap.
/// A length of time is a plain `f64`, and is in quarter notes too.
pub type SongTime = f64;

/// Two positions closer than this, in beats, are one. It is far below a sample.
pub const EPSILON: f64 = 1e-7;
/// The coarsest rounding that a host is known to apply to positions, in beats: Ardour's.
pub const HOST_TICK: f64 = 1.0 / 1920.0;

pub fn is_same_place(a: f64, b: f64) -> bool {
    (a - b).abs() < EPSILON
}

/// Infinite if there are none. It is quicker than `f64::min`, which has to mind NaN.
#[inline(always)]
pub fn earliest(times: impl Iterator<Item = f64>) -> f64 {
    let mut first = f64::INFINITY;
    for time in times {
        if time < first {
            first = time;
        }
    }
    first
}
