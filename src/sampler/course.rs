//! Works out how a hit goes through its sound: where from, how fast, and which way.

use super::{LaneSettings, LoopSpan, Sound, Trigger};
use crate::sequencer::{Playback, Pulse, Tuning, folded};

const MOST_SEMITONES: f64 = 24.0;
/// A voice plays at most this many octaves from its sound's own speed.
const MOST_OCTAVES: f64 = 2.0;

#[derive(Clone, Copy)]
pub struct Course {
    /// The speed lies between ¼ and 4.
    pub speed: f64,
    /// The voice skips this share of the sound.
    pub start: f64,
    pub reverse: bool,
    /// A loop is taken to have run for this long already.
    pub looped_frames: Option<f64>,
    pub loop_length: LoopSpan,
    /// The last slice runs on into the first.
    pub comes_round: bool,
    /// A slice ends at this share of the sound, counted forwards whichever way it plays.
    pub slice_end: Option<f64>,
}

impl Course {
    pub fn new(own: &LaneSettings, trigger: &Trigger, sound: &Sound) -> Self {
        let loops = own.playback == Playback::Loop;
        let semitones = semitones(
            own.tune_semitones,
            trigger.voicing.tuning,
            own.sample_note.or(sound.note),
        );
        let song_frames = trigger
            .pulse
            .map_or(0.0, |pulse| pulse.beats / pulse.beats_per_frame);
        let tuned = Self {
            speed: (semitones / 12.0).exp2(),
            start: own.start,
            reverse: own.reverse,
            comes_round: false,
            slice_end: None,
            looped_frames: loops.then_some(song_frames),
            loop_length: if loops {
                own.loop_length
            } else {
                LoopSpan::default()
            },
        };
        let fitted = trigger.pulse.and_then(|pulse| tuned.fitted(&pulse, sound));
        fitted.unwrap_or(tuned)
    }

    /// Gives the course with the place and the speed that the song gives it, or `None` without a
    /// Loop Length.
    pub fn fitted(self, pulse: &Pulse, sound: &Sound) -> Option<Self> {
        let beat_frames = pulse.beats_per_frame.recip();
        let lap_frames = self.loop_length.beats(pulse.bars.length)? * beat_frames;
        let song_frames = pulse.beats / pulse.beats_per_frame;
        Some(Self {
            speed: in_range(sound.exact_frames / lap_frames)?,
            looped_frames: Some(song_frames - pulse.bars.origin * beat_frames),
            ..self
        })
    }
}

/// A drum stops at the end of the range. A melody keeps its note, in another octave.
fn semitones(tune: f64, tuning: Tuning, recorded_at: Option<u8>) -> f64 {
    match tuning {
        Tuning::By { semitones } => {
            (tune + f64::from(semitones)).clamp(-MOST_SEMITONES, MOST_SEMITONES)
        }
        Tuning::To { note, lane_note } => {
            let interval = f64::from(note) - f64::from(recorded_at.unwrap_or(lane_note));
            folded(tune + interval, -MOST_SEMITONES, MOST_SEMITONES)
        }
    }
}

/// Halves or doubles a speed until a voice can play it.
fn in_range(speed: f64) -> Option<f64> {
    let octaves = speed.log2();
    let octaves_too_far = (octaves.abs() - MOST_OCTAVES).ceil().max(0.0) * octaves.signum();
    octaves.is_finite().then(|| speed / octaves_too_far.exp2())
}
