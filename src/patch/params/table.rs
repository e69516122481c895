//! Every parameter. A new one goes at the end of its list, and `ParamId::format` says when it came.
//!
//! Songs store these ids, and their automation as fractions of these ranges: neither ever changes.

use super::Kind::{
    self, Choice, Decay, Decibels, Note, Pan, Percent, Semitones, Switch, Tempo, Whole,
};
use crate::LANES;
use crate::euclid::Sequence;
use crate::sampler::{Choke, LoopLength, Playback, Routing};
use crate::sequencer::{
    ClockSource, Edit, EditField, EvolveShape, Logic, MAX_RATCHET, Rate, Restart, SceneSwitch,
    Selection,
};

pub struct Spec {
    pub id: &'static str,
    pub name: &'static str,
    pub kind: Kind,
    /// By lane; a global parameter uses the first.
    pub defaults: [f32; LANES],
    pub help: &'static str,
}

macro_rules! parameters {
    ($group:ident { $($variant:ident: $id:literal, $name:literal, $kind:expr, $defaults:expr, $help:literal;)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $group {
            $($variant),*
        }

        impl $group {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub(super) fn spec(self) -> &'static Spec {
                const SPECS: &[Spec] = &[$(Spec { id: $id, name: $name, kind: $kind, defaults: $defaults, help: $help }),*];
                &SPECS[self as usize]
            }
        }
    };
}

const fn all(value: f32) -> [f32; LANES] {
    [value; LANES]
}

const SHARE: Kind = Percent(0.0, 100.0);

parameters! {
    Global {
        Clock: "clock", "Clock", Choice(ClockSource::NAMES), all(0.0),
            "Song follows the host's position. Free follows its tempo and ignores loops and seeks. \
             Internal needs no host transport.";
        Tempo: "tempo", "Tempo", Tempo, all(120.0), "The tempo of the Internal clock.";
        Play: "play", "Play", Switch, all(0.0), "Starts and stops the Internal clock.";
        Restart: "restart", "Restart", Choice(Restart::NAMES), all(0.0),
            "Every lane returns to its first step after this many bars.";
        Swing: "swing", "Swing", Percent(50.0, 75.0), all(50.0),
            "Delays every second step. 50% is straight; 66.7% is a triplet shuffle.";
        Density: "density", "Density", Percent(0.0, 200.0), all(100.0),
            "Scales every lane's Hits, to thin the groove out or fill it up.";
        Seed: "seed", "Seed", Whole(0, 999), all(0.0),
            "Picks the throws of Chance. The same seed always plays the same song.";
        Sound: "sound", "Sound", Switch, all(1.0), "Plays the lanes' own sounds. Turn it off to send only notes.";
        MidiOut: "midi_out", "MIDI Out", Switch, all(1.0), "Sends each hit to the host as a note.";
        Volume: "volume", "Volume", Decibels, all(0.0), "The level of all the lanes together.";
        Bypass: "bypass", "Bypass", Switch, all(0.0), "Silences Descent. Incoming notes still pass through.";
        Scene: "scene", "Scene", Choice(Selection::NAMES), all(0.0), "What plays: one scene, or the chain of them.";
        SceneSwitch: "scene_switch", "Scene Switch", Choice(SceneSwitch::NAMES), all(0.0),
            "Whether a change of scene waits for the bar line.";
        SceneKeys: "scene_keys", "Scene Keys", Switch, all(0.0),
            "Notes 24 to 31 (C0 to G0) play scenes A to H for as long as they are down.";
    }
}

parameters! {
    LaneParam {
        Hits: "hits", "Hits", Whole(0, 64), [4.0, 2.0, 12.0, 4.0, 1.0, 3.0, 5.0, 3.0],
            "k: how many hits are spread over the steps. More hits than steps plays every step.";
        Steps: "steps", "Steps", Whole(1, 64), [16.0, 16.0, 16.0, 16.0, 16.0, 16.0, 16.0, 32.0],
            "N: how many steps the lane takes to come round.";
        Rotation: "rotation", "Rotation", Whole(-63, 63), [0.0, 4.0, 1.0, 2.0, 12.0, 3.0, 6.0, 7.0],
            "Moves the rhythm later by this many steps, or earlier if negative.";
        Rate: "rate", "Rate", Choice(Rate::NAMES), all(Rate::Sixteenth as u8 as f32),
            "The length of a step. With Fit bar, the lane's steps fill one bar.";
        Note: "note", "Note", Note, [36.0, 38.0, 42.0, 46.0, 39.0, 45.0, 75.0, 56.0],
            "The note that the lane sends. The same note coming in plays the lane's sound.";
        Channel: "channel", "Channel", Whole(1, 16), all(10.0), "The MIDI channel of the lane's notes.";
        Velocity: "velocity", "Velocity", Whole(1, 127), [118.0, 104.0, 88.0, 92.0, 100.0, 90.0, 88.0, 84.0],
            "How hard the lane hits, for its notes and its sound.";
        Length: "length", "Length", Percent(1.0, 400.0), all(50.0),
            "How long a note lasts and a gate stays open, as a share of a step or a ratchet stroke.";
        Mute: "mute", "Mute", Switch, all(0.0), "Silences the lane's notes and sound.";
        Solo: "solo", "Solo", Switch, all(0.0), "Silences every lane that is not soloed.";
        Sequence: "sequence", "Sequence", Choice(Sequence::NAMES), all(0.0),
            "The integers whose residues make the rhythm. Outside Euclid, k picks a variation and no \
             longer counts the hits.";
        Invert: "invert", "Invert", Switch, all(0.0), "Plays the rests instead of the hits.";
        Even: "even", "Even", SHARE, all(0.0),
            "Pulls each descent off the grid towards perfectly even spacing: a true tuplet at 100%.";
        Contour: "contour", "Contour", SHARE, all(0.0),
            "Softens each descent by its residue: the nearer a hit is to its even place, the louder.";
        SwingAmount: "swing_amount", "Swing Amount", SHARE, all(100.0), "The lane's share of Swing.";
        Accents: "accents", "Accents", Whole(0, 64), all(0.0), "How many of the lane's hits are accented, spread evenly.";
        AccentShift: "accent_shift", "Accent Shift", Whole(-63, 63), all(0.0), "Moves the accents later by this many hits.";
        AccentVelocity: "accent_velocity", "Accent Velocity", Whole(1, 127), all(127.0), "The velocity of accented hits.";
        Chance: "chance", "Chance", SHARE, all(100.0),
            "How likely each hit is to sound. A place in the song always gets the same throw.";
        Ratchet: "ratchet", "Ratchet", Whole(1, MAX_RATCHET as i32), all(1.0), "Splits each hit into this many equal strokes.";
        RatchetChance: "ratchet_chance", "Ratchet Chance", SHARE, all(100.0), "How likely a hit is to be split into strokes.";
        Logic: "logic", "Logic", Choice(Logic::NAMES), all(0.0),
            "Combines this lane with another. And: both hit. Or: either. Xor: just one. Except: this one alone.";
        LogicLane: "logic_lane", "Logic Lane", Whole(1, LANES as i32), [2.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0],
            "The other lane, for Logic.";
        Playback: "playback", "Playback", Choice(Playback::NAMES), all(0.0),
            "One-shot plays the whole sound. Gate cuts it after Length. Loop runs it round with the song, \
             and each hit opens it for Length.";
        Level: "level", "Level", Decibels, [0.0, -1.0, 0.0, -2.0, -2.0, -4.0, -3.0, -3.0], "The level of the lane's sound.";
        Pan: "pan", "Pan", Pan, [0.0, 0.0, 25.0, 25.0, -15.0, -40.0, 55.0, -55.0], "Places the sound between left and right.";
        Tune: "tune", "Tune", Semitones, all(0.0), "Plays the sound higher and faster, or lower and slower.";
        Decay: "decay", "Decay", Decay, all(Kind::FULL_DECAY_MS), "Fades each hit to silence in this time.";
        Choke: "choke", "Choke", Choice(Choke::NAMES), [0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 0.0, 0.0],
            "A hit silences the other lanes of its group, as a closed hat does an open one.";
        Output: "output", "Output", Choice(Routing::NAMES), all(0.0),
            "Own sends the sound to the lane's stereo port, in Descent Multi and in CLAP hosts that offer it; elsewhere to Main.";
        Nudge: "nudge", "Nudge", Percent(-50.0, 50.0), all(0.0), "Plays every hit this share of a step late, or early.";
        HumanizeTime: "humanize_time", "Humanize Time", SHARE, all(0.0),
            "Moves each hit by up to a quarter of a step either way. A place in the song always gets the same throw.";
        HumanizeVelocity: "humanize_velocity", "Humanize Velocity", SHARE, all(0.0),
            "Makes each hit up to 32 harder or softer. A place in the song always gets the same throw.";
        Drift: "drift", "Drift", Whole(-16, 16), all(0.0), "Rotates the lane by this many more steps in each cycle.";
        Evolve: "evolve", "Evolve", Whole(-32, 32), all(0.0), "Adds up to this many hits, or takes them away, as the cycles go by.";
        EvolveShape: "evolve_shape", "Evolve Shape", Choice(EvolveShape::NAMES), all(0.0),
            "Rise builds up and starts again, Arch goes there and back, and Random picks for each cycle.";
        EvolveCycles: "evolve_cycles", "Evolve Cycles", Whole(2, 16), all(4.0), "How many cycles Evolve takes to come round.";
        Start: "start", "Start", SHARE, all(0.0), "Begins each hit this far into the sound.";
        Reverse: "reverse", "Reverse", Switch, all(0.0), "Plays the sound backwards. Start then counts from its end.";
        Filter: "filter", "Filter", Percent(-100.0, 100.0), all(0.0),
            "Left is a low-pass that falls to 40 Hz, right a high-pass that rises to 15 kHz, and 0 is no filter.";
        Resonance: "resonance", "Resonance", SHARE, all(0.0), "Makes the filter ring at its cutoff.";
        LoopLength: "loop_length", "Loop Length", Choice(LoopLength::NAMES), all(0.0),
            "Runs a loop faster or slower so that it lasts this long at any tempo. Its pitch follows.";
    }
}

/// The values of an edit's field, and what it does.
pub fn describe_field(field: EditField) -> (Kind, &'static str) {
    match field {
        EditField::Hit => (Switch, "Overrides the array, Invert and the lane's Logic."),
        EditField::Velocity => (
            LaneParam::Velocity.spec().kind,
            "Replaces the lane's Velocity, accent and Contour.",
        ),
        EditField::Chance => (SHARE, "Replaces the lane's Chance."),
        EditField::Ratchet => (
            LaneParam::Ratchet.spec().kind,
            "Replaces the lane's Ratchet, and always splits.",
        ),
        EditField::Nudge => (LaneParam::Nudge.spec().kind, "Replaces the lane's Nudge."),
        EditField::Pitch => (Semitones, "Added to Tune. The MIDI note stays."),
        EditField::Cycle => (
            Choice(Edit::CYCLES),
            "With a:b, the step sounds only in cycle a of every b.",
        ),
    }
}
