//! Places in the song are counted in quarter notes, and compared with some tolerance.

/// Song time counts quarter notes from the song's start, and jumps with every seek and wrap.
/// A length of time is a plain `f64`, and is in quarter notes too.
pub type SongTime = f64;

/// Two places that are closer than this are one. It is far less than a sample.
pub const EPSILON: f64 = 1e-7;
/// Ardour rounds positions to this many beats, and no known host rounds them more coarsely.
pub const HOST_TICK: f64 = 1.0 / 1920.0;

pub fn is_same_place(a: SongTime, b: SongTime) -> bool {
    (a - b).abs() < EPSILON
}

/// This is quicker than folding with `f64::min`, which has to mind NaN.
#[inline(always)]
pub fn earliest(times: impl IntoIterator<Item = Option<SongTime>>) -> Option<SongTime> {
    let mut first = None;
    for time in times.into_iter().flatten() {
        if first.is_none_or(|first| time < first) {
            first = Some(time);
        }
    }
    first
}
