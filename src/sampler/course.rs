//! How a hit goes through its sound: where from, how fast, and which way.

use super::{LaneSettings, Playback, Sound, Trigger};

const MOST_SEMITONES: f64 = 24.0;
/// A voice plays at most this many octaves from its sound's own speed.
const MOST_OCTAVES: f64 = 2.0;

/// The song's tempo and bars, for a loop that follows them.
#[derive(Clone, Copy, Debug)]
pub struct Pulse {
    pub beat_frames: f64,
    pub bar_beats: f64,
    /// Where bar 0 would start had the meter always been this one.
    pub origin_beats: f64,
}

#[derive(Clone, Copy)]
pub struct Course {
    /// From ¼ to 4.
    pub speed: f64,
    /// A share of the sound, from where it begins.
    pub start: f64,
    pub reverse: bool,
    /// For a loop, how long it is taken to have run already.
    pub looped_frames: Option<f64>,
}

impl Course {
    pub fn new(own: &LaneSettings, trigger: &Trigger, sound: &Sound) -> Self {
        let loops = own.playback == Playback::Loop;
        let semitones = own.tune_semitones + f64::from(trigger.pitch);
        let mut course = Self {
            speed: (semitones.clamp(-MOST_SEMITONES, MOST_SEMITONES) / 12.0).exp2(),
            start: own.start,
            reverse: own.reverse,
            looped_frames: loops.then_some(trigger.song_position),
        };
        if loops
            && let Some(pulse) = trigger.pulse
            && let Some(beats) = own.loop_length.beats(pulse.bar_beats)
            && let Some(speed) = in_range(sound.exact_frames / (beats * pulse.beat_frames))
        {
            let origin = pulse.origin_beats * pulse.beat_frames;
            course.speed = speed;
            course.looped_frames = Some(trigger.song_position - origin);
        }
        course
    }
}

/// Halves or doubles a speed until a voice can play it.
fn in_range(speed: f64) -> Option<f64> {
    let octaves = speed.log2();
    let octaves_too_far = (octaves.abs() - MOST_OCTAVES).ceil().max(0.0) * octaves.signum();
    octaves.is_finite().then(|| speed / octaves_too_far.exp2())
}
