//! The settings say what the sequencer plays, as plain values. Shares run from 0 to 1.

use super::mapping::Mapping;
use super::midi::Controller;
use super::score::{Harmony, SCENES, SceneSwitch, Selection, Sweep, SweepTarget};
use super::time::Meter;
use crate::LANES;
use crate::choice::choice;
use crate::euclid::Sequence;
use crate::role::Role;

choice! {
    /// The clock's source says where the position comes from.
    ClockSource { Song = "Song", Free = "Free", Internal = "Internal" }
}

choice! {
    /// Restart says how often every lane returns to step 0.
    Restart {
        Off = "Off",
        OneBar = "1 bar",
        TwoBars = "2 bars",
        FourBars = "4 bars",
        EightBars = "8 bars",
        SixteenBars = "16 bars",
    }
}

impl Restart {
    pub fn bars(self) -> Option<i64> {
        (self != Self::Off).then(|| 1 << (self as u32 - 1))
    }
}

choice! {
    /// Rate is the length of a step.
    Rate {
        FitBar = "Fit bar",
        Whole = "1/1",
        Half = "1/2",
        DottedQuarter = "1/4D",
        HalfTriplet = "1/2T",
        Quarter = "1/4",
        DottedEighth = "1/8D",
        QuarterTriplet = "1/4T",
        Eighth = "1/8",
        DottedSixteenth = "1/16D",
        EighthTriplet = "1/8T",
        Sixteenth = "1/16",
        SixteenthTriplet = "1/16T",
        ThirtySecond = "1/32",
        ThirtySecondTriplet = "1/32T",
        SixtyFourth = "1/64",
    }
}

impl Rate {
    /// Returns a step's length in quarter notes, unless that depends on the bar.
    pub fn beats(self) -> Option<f64> {
        Some(match self {
            Self::FitBar => return None,
            Self::Whole => 4.0,
            Self::Half => 2.0,
            Self::DottedQuarter => 1.5,
            Self::HalfTriplet => 4.0 / 3.0,
            Self::Quarter => 1.0,
            Self::DottedEighth => 0.75,
            Self::QuarterTriplet => 2.0 / 3.0,
            Self::Eighth => 0.5,
            Self::DottedSixteenth => 0.375,
            Self::EighthTriplet => 1.0 / 3.0,
            Self::Sixteenth => 0.25,
            Self::SixteenthTriplet => 1.0 / 6.0,
            Self::ThirtySecond => 0.125,
            Self::ThirtySecondTriplet => 1.0 / 12.0,
            Self::SixtyFourth => 0.0625,
        })
    }
}

choice! {
    /// Playback says whether Length gates a lane's sound, and whether the sound goes round.
    Playback { OneShot = "One-shot", Gate = "Gate", Loop = "Loop" }
}

choice! {
    /// Evolve moves k from cycle to cycle in one of these shapes.
    EvolveShape { Rise = "Rise", Arch = "Arch", Random = "Random" }
}

choice! {
    /// Logic says how a lane's step combines with another lane's.
    Logic { Off = "Off", And = "And", Or = "Or", Xor = "Xor", Except = "Except" }
}

impl Logic {
    pub fn apply(self, own: bool, other: impl FnOnce() -> bool) -> bool {
        match self {
            Self::Off => own,
            Self::And => own && other(),
            Self::Or => own || other(),
            Self::Xor => own != other(),
            Self::Except => own && !other(),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ClockSettings {
    pub source: ClockSource,
    /// Only the Internal clock goes by `tempo`, `play` and `meter`.
    pub tempo: f64,
    pub play: bool,
    /// Without a meter of its own, the Internal clock takes the host's.
    pub meter: Option<Meter>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Settings {
    pub clock: ClockSettings,
    pub midi_out: bool,
    pub bypass: bool,
    pub selection: Selection,
    pub scene_switch: SceneSwitch,
    pub scene_keys: bool,
    pub chord_keys: bool,
    /// Each scene is here in full, with what it takes from A.
    pub scenes: [SceneSettings; SCENES],
}

/// These settings can differ from scene to scene.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct SceneSettings {
    pub restart: Restart,
    /// A swing of 0.5 is straight.
    pub swing: f64,
    pub density_percent: f64,
    pub seed: u32,
    pub harmony: Harmony,
    /// Transpose counts degrees of the scale.
    pub transpose: i32,
    pub lanes: [LaneSettings; LANES],
}

impl Settings {
    pub fn takes_scene_keys(&self) -> bool {
        self.scene_keys && !self.bypass
    }

    pub fn takes_chord_keys(&self) -> bool {
        self.chord_keys && !self.bypass
    }

    /// Tells whether Bypass and the Mute and Solo parameters let the lane through.
    pub fn is_audible(&self, lane: usize) -> bool {
        let lanes = &self.scenes[0].lanes;
        !self.bypass
            && !lanes[lane].mute
            && (lanes[lane].solo || !lanes.iter().any(|lane| lane.solo))
    }

    /// Returns the controller that the lane's Sweep sends in `scene`, if it gets to send one.
    /// Each lane that a key rolls has its bit set in `held_rolls`.
    pub fn controller_sent(&self, scene: usize, lane: usize, held_rolls: u8) -> Option<Controller> {
        let wanted = self.controller_wanted(scene, lane, held_rolls);
        wanted.filter(|_| self.rival_under_rolls(scene, lane, held_rolls).is_none())
    }

    /// Returns the lower lane that sends the same controller on the same channel, and so wins.
    pub fn controller_rival(&self, scene: usize, lane: usize) -> Option<usize> {
        self.rival_under_rolls(scene, lane, 0)
    }

    fn rival_under_rolls(&self, scene: usize, lane: usize, held_rolls: u8) -> Option<usize> {
        let wanted = self.controller_wanted(scene, lane, held_rolls)?;
        (0..lane).find(|&lower| self.controller_wanted(scene, lower, held_rolls) == Some(wanted))
    }

    /// A controller goes where the lane's notes go, and is stopped by all that stops them.
    fn controller_wanted(&self, scene: usize, lane: usize, held_rolls: u8) -> Option<Controller> {
        let own = &self.scenes[scene].lanes[lane];
        let is_rolling = own.roll || held_rolls >> lane & 1 == 1;
        let sends = own.sweep.target == SweepTarget::Controller
            && self.midi_out
            && (!own.mute || is_rolling)
            && self.is_audible(lane);
        let channel = match own.mapping {
            Mapping::Unmapped => own.channel,
            Mapping::Drum(drum) => drum.sent.channel,
            Mapping::Unsent => return None,
        };
        sends.then_some(Controller {
            channel,
            number: own.sweep.controller,
        })
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LaneSettings {
    pub hits: u32,
    pub steps: u32,
    pub rotation: i32,
    pub rate: Rate,
    pub note: u8,
    /// Channels count from 0.
    pub channel: u8,
    pub mapping: Mapping,
    pub velocity: u8,
    /// A length of 1 lasts from one stroke to the next.
    pub length: f64,
    pub playback: Playback,
    pub mute: bool,
    pub solo: bool,
    pub sequence: Sequence,
    pub invert: bool,
    pub even: f64,
    pub contour: f64,
    pub swing_amount: f64,
    pub accents: u32,
    pub accent_shift: i32,
    pub accent_velocity: u8,
    pub chance: f64,
    pub ratchet: u32,
    pub ratchet_chance: f64,
    pub logic: Logic,
    /// Lanes count from 0.
    pub logic_lane: usize,
    /// Nudge is a share of a step.
    pub nudge: f64,
    pub humanize_time: f64,
    pub humanize_velocity: f64,
    pub drift: i32,
    pub evolve: i32,
    pub evolve_shape: EvolveShape,
    pub evolve_cycles: u32,
    /// A melody spans this many degrees, and any other lane has 0.
    pub range: u32,
    pub stride: i32,
    /// One slice is the whole sound.
    pub slices: u32,
    pub slice_stride: i32,
    pub density_amount: f64,
    /// Every step sounds.
    pub roll: bool,
    pub sweep: Sweep,
}

impl LaneSettings {
    #[inline]
    pub fn role(&self) -> Role {
        let is_looped = self.playback == Playback::Loop;
        Role::of(self.range, self.slices, is_looped, self.note)
    }

    pub fn is_melodic(&self) -> bool {
        self.role().is_melodic()
    }

    pub fn is_sliced(&self) -> bool {
        self.role().is_sliced()
    }
}
