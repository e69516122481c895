//! The click marks the beats for a player who records on the Internal clock.

use std::f64::consts::TAU;

use crate::sequencer::{Meter, Pulse, SongTime};

/// The first beat of a bar is an octave above the others. Both are in hertz.
const BAR_PITCH: f64 = 2000.0;
const BEAT_PITCH: f64 = 1000.0;
const GAIN: f64 = 0.2;
const TICK_SECONDS: f64 = 0.03;
/// A click that is switched on later than this after a beat waits for the next.
const LATEST_SECONDS: f64 = 0.001;
/// Faster clicks than eighth notes are no help to count by.
const SHORTEST_BEAT: f64 = 0.5;

pub struct Click {
    sample_rate: f64,
    /// While the click is on, this is the time between two ticks, in quarter notes.
    beat_length: Option<f64>,
    /// The frame before was in the beat that starts here.
    last_beat: Option<SongTime>,
    tick: Option<Tick>,
}

struct Tick {
    pitch: f64,
    /// It has sounded for this many frames.
    age: u32,
}

impl Click {
    pub fn new(sample_rate: f64) -> Self {
        Self {
            sample_rate,
            beat_length: None,
            last_beat: None,
            tick: None,
        }
    }

    /// `None` switches the click off, and lets its last tick die away.
    #[inline]
    pub fn count(&mut self, meter: Option<Meter>) {
        let beat_length = |meter: Meter| 4.0 / f64::from(meter.sane().bottom);
        self.beat_length = meter.map(|meter| beat_length(meter).max(SHORTEST_BEAT));
    }

    pub fn silence(&mut self) {
        *self = Self::new(self.sample_rate);
    }

    #[inline]
    pub fn is_idle(&self) -> bool {
        self.beat_length.is_none() && self.last_beat.is_none() && self.tick.is_none()
    }

    /// Adds the click to frames that begin at `start`, which is `None` while the clock is stopped.
    #[cold]
    pub fn add_to(&mut self, [left, right]: [&mut [f32]; 2], start: Option<Pulse>) {
        for (frame, (left, right)) in left.iter_mut().zip(right).enumerate() {
            match (start, self.beat_length) {
                (Some(start), Some(beat_length)) => self.follow(&start, frame, beat_length),
                _ => self.last_beat = None,
            }
            let sample = self.next_sample();
            *left += sample;
            *right += sample;
        }
    }

    /// Like a hit, a tick starts on the frame that is nearest to its time.
    fn follow(&mut self, start: &Pulse, frame: usize, beat_length: f64) {
        let now = start.beats + (frame as f64 + 0.5) * start.beats_per_frame;
        let bar = ((now - start.bars.origin) / start.bars.length).floor();
        let bar_line = start.bars.line(bar as i64);
        let beat_in_bar = ((now - bar_line) / beat_length).floor();
        let beat = bar_line + beat_in_bar * beat_length;
        let seconds_late = (now - beat) / start.beats_per_frame / self.sample_rate;
        let is_new = self.last_beat.replace(beat) != Some(beat);
        if is_new && seconds_late <= LATEST_SECONDS {
            let pitch = if beat_in_bar == 0.0 {
                BAR_PITCH
            } else {
                BEAT_PITCH
            };
            self.tick = Some(Tick { pitch, age: 0 });
        }
    }

    fn next_sample(&mut self) -> f32 {
        let Some(tick) = &mut self.tick else {
            return 0.0;
        };
        tick.age += 1;
        let seconds = f64::from(tick.age) / self.sample_rate;
        let fade = (1.0 - seconds / TICK_SECONDS).max(0.0);
        let sample = GAIN * fade * fade * (TAU * tick.pitch * seconds).sin();
        if fade == 0.0 {
            self.tick = None;
        }
        sample as f32
    }
}
