//! Holds what the audio thread and the editor tell each other, in atomics. A picture that mixes two
//! blocks for one frame is harmless.

use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicI64, AtomicU8, AtomicU32};

use atomic_float::{AtomicF32, AtomicF64};

use crate::LANES;
use crate::sequencer::{Bars, Meter, Period, Position, Transport};

/// Asks for the editor to be drawn again, from any thread.
#[derive(Clone, Default)]
pub struct Repaint(Arc<AtomicBool>);

impl Repaint {
    pub fn request(&self) {
        self.0.store(true, Relaxed);
    }

    pub fn take(&self) -> bool {
        self.0.swap(false, Relaxed)
    }
}

#[derive(Default)]
struct SharedPosition {
    beats: AtomicF64,
    tempo: AtomicF64,
    bar_origin: AtomicF64,
    bar_length: AtomicF64,
    mixed_period: AtomicI64,
    mixed_period_start: AtomicF64,
    scene: AtomicU8,
    is_waiting: AtomicBool,
}

impl SharedPosition {
    fn store(&self, position: &Position) {
        let bars = &position.bars;
        self.beats.store(position.beats, Relaxed);
        self.tempo.store(position.tempo, Relaxed);
        self.bar_origin.store(bars.origin, Relaxed);
        self.bar_length.store(bars.length, Relaxed);
        self.mixed_period.store(bars.mixed_period.number, Relaxed);
        self.mixed_period_start
            .store(bars.mixed_period.start, Relaxed);
        self.scene.store(position.scene as u8, Relaxed);
        self.is_waiting.store(position.is_waiting, Relaxed);
    }

    fn load(&self) -> Position {
        Position {
            beats: self.beats.load(Relaxed),
            tempo: self.tempo.load(Relaxed),
            bars: Bars {
                origin: self.bar_origin.load(Relaxed),
                length: self.bar_length.load(Relaxed),
                mixed_period: Period {
                    number: self.mixed_period.load(Relaxed),
                    start: self.mixed_period_start.load(Relaxed),
                },
            },
            scene: self.scene.load(Relaxed).into(),
            is_waiting: self.is_waiting.load(Relaxed),
        }
    }
}

/// These are the highest samples on the left and on the right.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Peaks {
    /// A lane's are the same whichever output it is on.
    pub lanes: [[f32; 2]; LANES],
    pub main: [f32; 2],
}

#[derive(Default)]
pub struct Telemetry {
    pub repaint: Repaint,
    /// The audio thread reports only while this is set.
    pub editor_is_open: AtomicBool,
    /// The instance is being destroyed, so the host must not be called.
    pub is_closing: AtomicBool,
    /// The host was given an output for each lane, although it may not use them.
    pub has_lane_outputs: AtomicBool,
    /// Every report sets this.
    pulse: AtomicBool,
    playing: AtomicBool,
    position: SharedPosition,
    host_tempo: AtomicF64,
    meter: [AtomicI32; 2],
    lane_peaks: [[AtomicF32; 2]; LANES],
    main_peaks: [AtomicF32; 2],
    auditions: AtomicU8,
    /// This counts the panics that were caught on the audio thread.
    faults: AtomicU32,
}

impl Telemetry {
    pub fn report(&self, position: Option<Position>, host: &Transport) {
        self.pulse.store(true, Relaxed);
        let was_playing = self.playing.swap(position.is_some(), Relaxed);
        if let Some(position) = &position {
            self.position.store(position);
        }
        let Meter { top, bottom } = host.bar.sane_meter();
        self.host_tempo.store(host.tempo.unwrap_or(0.0), Relaxed);
        self.meter[0].store(top, Relaxed);
        self.meter[1].store(bottom, Relaxed);
        if was_playing || position.is_some() {
            self.repaint.request();
        }
    }

    pub fn report_peaks(&self, peaks: &Peaks) {
        let held = self.lane_peaks.iter().chain([&self.main_peaks]).flatten();
        let new = peaks.lanes.iter().chain([&peaks.main]).flatten();
        for (held, &peak) in held.zip(new) {
            if peak > 0.0 {
                held.fetch_max(peak, Relaxed);
                self.repaint.request();
            }
        }
    }

    /// Returns true if the audio thread has reported since the last call.
    pub fn take_pulse(&self) -> bool {
        self.pulse.swap(false, Relaxed)
    }

    pub fn stop(&self) {
        self.playing.store(false, Relaxed);
        self.repaint.request();
    }

    pub fn position(&self) -> Option<Position> {
        let position = self.position.load();
        let is_whole = position.bars.length > 0.0 && position.tempo > 0.0;
        (self.playing.load(Relaxed) && is_whole).then_some(position)
    }

    /// Returns the host's tempo, whether or not it is playing.
    pub fn host_tempo(&self) -> Option<f64> {
        Some(self.host_tempo.load(Relaxed)).filter(|&tempo| tempo.is_normal() && tempo > 0.0)
    }

    pub fn meter(&self) -> Meter {
        let top = self.meter[0].load(Relaxed);
        let bottom = self.meter[1].load(Relaxed);
        Meter::new(top, bottom).sane()
    }

    /// Returns the highest samples since the last call.
    pub fn take_peaks(&self) -> Peaks {
        let take = |sides: &[AtomicF32; 2]| sides.each_ref().map(|side| side.swap(0.0, Relaxed));
        Peaks {
            lanes: self.lane_peaks.each_ref().map(take),
            main: take(&self.main_peaks),
        }
    }

    pub fn count_fault(&self) {
        self.faults.fetch_add(1, Relaxed);
        self.repaint.request();
    }

    pub fn faults(&self) -> u32 {
        self.faults.load(Relaxed)
    }

    pub fn audition(&self, lane: usize) {
        self.auditions.fetch_or(1 << lane, Release);
    }

    pub fn take_auditions(&self) -> impl Iterator<Item = usize> + use<> {
        let lanes = self.auditions.swap(0, Acquire);
        (0..LANES).filter(move |lane| lanes >> lane & 1 == 1)
    }
}
