//! Lists every parameter. A new one goes at the end of its list, with the format that it came with.
//!
//! Songs store these ids, and their automation as fractions of these ranges, so neither ever
//! changes.

use super::Kind::{
    self, Choice, Decay, Decibels, Note, OffOrNote, OffOrWhole, Pan, Percent, Semitones, Switch,
    Tempo, Whole,
};
use super::spec::Scope::{Common, Sample, Scenic, Sound, Wiring};
use super::spec::{Groups, Spec, parameters};
use crate::LANES;
use crate::euclid::Sequence;
use crate::sampler::{Choke, LoopLength, MOST_VOICES, Routing};
use crate::sequencer::{
    ClockSource, EvolveShape, Logic, MAX_RATCHET, Playback, Rate, Restart, Scale, SceneSwitch,
    Selection, SweepShape, SweepTarget, Tonic,
};

/// Each format of saved state has a row here, beginning with format 1. JUCE hosts number the
/// parameters group by group, so a new format needs new names.
pub(super) const GROUPS_BY_FORMAT: &[Groups] = &[
    Groups {
        global: "",
        lane: "",
    },
    Groups {
        global: "",
        lane: "motion and shape",
    },
    Groups {
        global: "Harmony",
        lane: "notes and slices",
    },
    Groups {
        global: "Playing live",
        lane: "live, sweep and sample",
    },
];

/// Gives every lane the same default.
const fn all(value: f32) -> [f32; LANES] {
    [value; LANES]
}

const SHARE: Kind = Percent(0.0, 100.0);

parameters! {
    Global {
        Clock {
            id: "clock",
            name: "Clock",
            kind: Choice(ClockSource::NAMES),
            defaults: all(0.0),
            format: 1,
            scope: Wiring,
            help: "Song follows the host's position. Free follows its tempo and ignores loops and \
                   seeks. Internal needs no host transport.",
        }
        Tempo {
            id: "tempo",
            name: "Tempo",
            kind: Tempo,
            defaults: all(120.0),
            format: 1,
            scope: Common,
            help: "The tempo of the Internal clock.",
        }
        Play {
            id: "play",
            name: "Play",
            kind: Switch,
            defaults: all(0.0),
            format: 1,
            scope: Wiring,
            help: "Starts and stops the Internal clock.",
        }
        Restart {
            id: "restart",
            name: "Restart",
            kind: Choice(Restart::NAMES),
            defaults: all(0.0),
            format: 1,
            scope: Common,
            help: "Every lane returns to its first step after this many bars.",
        }
        Swing {
            id: "swing",
            name: "Swing",
            kind: Percent(50.0, 75.0),
            defaults: all(50.0),
            format: 1,
            scope: Scenic,
            help: "Delays every second step. 50% is straight; 66.7% is a triplet shuffle.",
        }
        Density {
            id: "density",
            name: "Density",
            kind: Percent(0.0, 200.0),
            defaults: all(100.0),
            format: 1,
            scope: Scenic,
            help: "Scales every lane's Hits, to thin the groove out or fill it up.",
        }
        Seed {
            id: "seed",
            name: "Seed",
            kind: Whole(0, 999),
            defaults: all(0.0),
            format: 1,
            scope: Scenic,
            help: "Picks the throws of Chance. The same seed always plays the same song.",
        }
        Sound {
            id: "sound",
            name: "Sound",
            kind: Switch,
            defaults: all(1.0),
            format: 1,
            scope: Wiring,
            help: "Plays the lanes' own sounds. Turn it off to send only notes.",
        }
        MidiOut {
            id: "midi_out",
            name: "MIDI Out",
            kind: Switch,
            defaults: all(1.0),
            format: 1,
            scope: Wiring,
            help: "Sends each hit to the host as a note.",
        }
        Volume {
            id: "volume",
            name: "Volume",
            kind: Decibels,
            defaults: all(0.0),
            format: 1,
            scope: Common,
            help: "The level of all the lanes together.",
        }
        Bypass {
            id: "bypass",
            name: "Bypass",
            kind: Switch,
            defaults: all(0.0),
            format: 1,
            scope: Wiring,
            help: "Silences Descent. Incoming notes still pass through.",
        }
        Scene {
            id: "scene",
            name: "Scene",
            kind: Choice(Selection::NAMES),
            defaults: all(0.0),
            format: 2,
            scope: Common,
            help: "What plays: one scene, or the chain of them.",
        }
        SceneSwitch {
            id: "scene_switch",
            name: "Scene Switch",
            kind: Choice(SceneSwitch::NAMES),
            defaults: all(0.0),
            format: 2,
            scope: Wiring,
            help: "Whether a change of scene waits for the bar line.",
        }
        SceneKeys {
            id: "scene_keys",
            name: "Scene Keys",
            kind: Switch,
            defaults: all(0.0),
            format: 2,
            scope: Wiring,
            help: "Notes 24 to 31 (C0 to G0) play scenes A to H for as long as they are down.",
        }
        Key {
            id: "key",
            name: "Key",
            kind: Choice(Tonic::NAMES),
            defaults: all(0.0),
            format: 3,
            scope: Scenic,
            help: "The note on which the scale of the melodic lanes begins.",
        }
        Scale {
            id: "scale",
            name: "Scale",
            kind: Choice(Scale::NAMES),
            defaults: all(Scale::Minor as u8 as f32),
            format: 3,
            scope: Scenic,
            help: "The notes that the melodic lanes choose from.",
        }
        Transpose {
            id: "transpose",
            name: "Transpose",
            kind: Whole(-7, 7),
            defaults: all(0.0),
            format: 3,
            scope: Scenic,
            help: "Moves every melodic lane along the scale. A chain of scenes that differ in it \
                   is a chord progression.",
        }
        ChordKeys {
            id: "chord_keys",
            name: "Chord Keys",
            kind: Switch,
            defaults: all(0.0),
            format: 3,
            scope: Wiring,
            help: "The keys that are down, on any channel but 10, replace Key and Scale. With none \
                   down, melodic lanes rest.",
        }
    }
}

parameters! {
    LaneParam {
        Hits {
            id: "hits",
            name: "Hits",
            kind: Whole(0, 64),
            defaults: [4.0, 2.0, 12.0, 4.0, 1.0, 3.0, 5.0, 3.0],
            format: 1,
            scope: Scenic,
            help: "k: how many hits are spread over the steps. More hits than steps plays every \
                   step.",
        }
        Steps {
            id: "steps",
            name: "Steps",
            kind: Whole(1, 64),
            defaults: [16.0, 16.0, 16.0, 16.0, 16.0, 16.0, 16.0, 32.0],
            format: 1,
            scope: Scenic,
            help: "N: how many steps the lane takes to come round.",
        }
        Rotation {
            id: "rotation",
            name: "Rotation",
            kind: Whole(-63, 63),
            defaults: [0.0, 4.0, 1.0, 2.0, 12.0, 3.0, 6.0, 7.0],
            format: 1,
            scope: Scenic,
            help: "Moves the rhythm later by this many steps, or earlier if negative.",
        }
        Rate {
            id: "rate",
            name: "Rate",
            kind: Choice(Rate::NAMES),
            defaults: all(Rate::Sixteenth as u8 as f32),
            format: 1,
            scope: Scenic,
            help: "The length of a step. With Fit bar, the lane's steps fill one bar.",
        }
        Note {
            id: "note",
            name: "Note",
            kind: Note,
            defaults: [36.0, 38.0, 42.0, 46.0, 39.0, 45.0, 75.0, 56.0],
            format: 1,
            scope: Scenic,
            help: "The note that the lane sends. The same note coming in plays the lane's sound.",
        }
        Channel {
            id: "channel",
            name: "Channel",
            kind: Whole(1, 16),
            defaults: all(10.0),
            format: 1,
            scope: Common,
            help: "The MIDI channel of the lane's notes.",
        }
        Velocity {
            id: "velocity",
            name: "Velocity",
            kind: Whole(1, 127),
            defaults: [118.0, 104.0, 88.0, 92.0, 100.0, 90.0, 88.0, 84.0],
            format: 1,
            scope: Scenic,
            help: "How hard the lane hits, for its notes and its sound.",
        }
        Length {
            id: "length",
            name: "Length",
            kind: Percent(1.0, 400.0),
            defaults: all(50.0),
            format: 1,
            scope: Scenic,
            help: "How long a note lasts and a gate stays open, as a share of a step or a ratchet \
                   stroke.",
        }
        Mute {
            id: "mute",
            name: "Mute",
            kind: Switch,
            defaults: all(0.0),
            format: 1,
            scope: Scenic,
            help: "Silences the lane's notes and sound.",
        }
        Solo {
            id: "solo",
            name: "Solo",
            kind: Switch,
            defaults: all(0.0),
            format: 1,
            scope: Common,
            help: "Silences every lane that is not soloed.",
        }
        Sequence {
            id: "sequence",
            name: "Sequence",
            kind: Choice(Sequence::NAMES),
            defaults: all(0.0),
            format: 1,
            scope: Scenic,
            help: "The integers whose residues make the rhythm. Outside Euclid, k picks a \
                   variation and no longer counts the hits.",
        }
        Invert {
            id: "invert",
            name: "Invert",
            kind: Switch,
            defaults: all(0.0),
            format: 1,
            scope: Scenic,
            help: "Plays the rests instead of the hits.",
        }
        Even {
            id: "even",
            name: "Even",
            kind: SHARE,
            defaults: all(0.0),
            format: 1,
            scope: Scenic,
            help: "Pulls each descent off the grid towards perfectly even spacing: a true tuplet \
                   at 100%.",
        }
        Contour {
            id: "contour",
            name: "Contour",
            kind: SHARE,
            defaults: all(0.0),
            format: 1,
            scope: Scenic,
            help: "Softens each descent by its residue: the nearer a hit is to its even place, the \
                   louder.",
        }
        SwingAmount {
            id: "swing_amount",
            name: "Swing Amount",
            kind: SHARE,
            defaults: all(100.0),
            format: 1,
            scope: Scenic,
            help: "The lane's share of Swing.",
        }
        Accents {
            id: "accents",
            name: "Accents",
            kind: Whole(0, 64),
            defaults: all(0.0),
            format: 1,
            scope: Scenic,
            help: "How many of the lane's hits are accented, spread evenly.",
        }
        AccentShift {
            id: "accent_shift",
            name: "Accent Shift",
            kind: Whole(-63, 63),
            defaults: all(0.0),
            format: 1,
            scope: Scenic,
            help: "Moves the accents later by this many hits.",
        }
        AccentVelocity {
            id: "accent_velocity",
            name: "Accent Velocity",
            kind: Whole(1, 127),
            defaults: all(127.0),
            format: 1,
            scope: Scenic,
            help: "The velocity of accented hits.",
        }
        Chance {
            id: "chance",
            name: "Chance",
            kind: SHARE,
            defaults: all(100.0),
            format: 1,
            scope: Scenic,
            help: "How likely each hit is to sound. A place in the song always gets the same \
                   throw.",
        }
        Ratchet {
            id: "ratchet",
            name: "Ratchet",
            kind: Whole(1, MAX_RATCHET as i32),
            defaults: all(1.0),
            format: 1,
            scope: Scenic,
            help: "Splits each hit into this many equal strokes.",
        }
        RatchetChance {
            id: "ratchet_chance",
            name: "Ratchet Chance",
            kind: SHARE,
            defaults: all(100.0),
            format: 1,
            scope: Scenic,
            help: "How likely a hit is to be split into strokes.",
        }
        Logic {
            id: "logic",
            name: "Logic",
            kind: Choice(Logic::NAMES),
            defaults: all(0.0),
            format: 1,
            scope: Scenic,
            help: "Combines this lane with another. And: both hit. Or: either. Xor: just one. \
                   Except: this one alone.",
        }
        LogicLane {
            id: "logic_lane",
            name: "Logic Lane",
            kind: Whole(1, LANES as i32),
            defaults: [2.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0],
            format: 1,
            scope: Scenic,
            help: "The other lane, for Logic.",
        }
        Playback {
            id: "playback",
            name: "Playback",
            kind: Choice(Playback::NAMES),
            defaults: all(0.0),
            format: 1,
            scope: Sound,
            help: "One-shot plays the whole sound. Gate cuts it after Length. Loop runs it round \
                   with the song, and each hit opens it for Length.",
        }
        Level {
            id: "level",
            name: "Level",
            kind: Decibels,
            defaults: [0.0, -1.0, 0.0, -2.0, -2.0, -4.0, -3.0, -3.0],
            format: 1,
            scope: Sound,
            help: "The level of the lane's sound.",
        }
        Pan {
            id: "pan",
            name: "Pan",
            kind: Pan,
            defaults: [0.0, 0.0, 25.0, 25.0, -15.0, -40.0, 55.0, -55.0],
            format: 1,
            scope: Sound,
            help: "Places the sound between left and right.",
        }
        Tune {
            id: "tune",
            name: "Tune",
            kind: Semitones,
            defaults: all(0.0),
            format: 1,
            scope: Sound,
            help: "Plays the sound higher and faster, or lower and slower.",
        }
        Decay {
            id: "decay",
            name: "Decay",
            kind: Decay,
            defaults: all(Kind::FULL_DECAY_MS),
            format: 1,
            scope: Sound,
            help: "Fades each hit to silence in this time.",
        }
        Choke {
            id: "choke",
            name: "Choke",
            kind: Choice(Choke::NAMES),
            defaults: [0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 0.0, 0.0],
            format: 1,
            scope: Sound,
            help: "A hit silences the other lanes of its group, as a closed hat does an open one.",
        }
        Output {
            id: "output",
            name: "Output",
            kind: Choice(Routing::NAMES),
            defaults: all(0.0),
            format: 1,
            scope: Common,
            help: "Own sends the sound to the lane's stereo port, in Descent Multi and in CLAP \
                   hosts that offer it; elsewhere to Main.",
        }
        Nudge {
            id: "nudge",
            name: "Nudge",
            kind: Percent(-50.0, 50.0),
            defaults: all(0.0),
            format: 2,
            scope: Scenic,
            help: "Plays every hit this share of a step late, or early.",
        }
        HumanizeTime {
            id: "humanize_time",
            name: "Humanize Time",
            kind: SHARE,
            defaults: all(0.0),
            format: 2,
            scope: Scenic,
            help: "Moves each hit by up to a quarter of a step either way. A place in the song \
                   always gets the same throw.",
        }
        HumanizeVelocity {
            id: "humanize_velocity",
            name: "Humanize Velocity",
            kind: SHARE,
            defaults: all(0.0),
            format: 2,
            scope: Scenic,
            help: "Makes each hit up to 32 harder or softer. A place in the song always gets the \
                   same throw.",
        }
        Drift {
            id: "drift",
            name: "Drift",
            kind: Whole(-16, 16),
            defaults: all(0.0),
            format: 2,
            scope: Scenic,
            help: "Rotates the lane by this many more steps in each cycle.",
        }
        Evolve {
            id: "evolve",
            name: "Evolve",
            kind: Whole(-32, 32),
            defaults: all(0.0),
            format: 2,
            scope: Scenic,
            help: "Adds up to this many hits, or takes them away, as the cycles go by.",
        }
        EvolveShape {
            id: "evolve_shape",
            name: "Evolve Shape",
            kind: Choice(EvolveShape::NAMES),
            defaults: all(0.0),
            format: 2,
            scope: Scenic,
            help: "Rise builds up and starts again, Arch goes there and back, and Random picks for \
                   each cycle.",
        }
        EvolveCycles {
            id: "evolve_cycles",
            name: "Evolve Cycles",
            kind: Whole(2, 16),
            defaults: all(4.0),
            format: 2,
            scope: Scenic,
            help: "How many cycles Evolve takes to come round.",
        }
        Start {
            id: "start",
            name: "Start",
            kind: SHARE,
            defaults: all(0.0),
            format: 2,
            scope: Sound,
            help: "Begins each hit this far into the sound.",
        }
        Reverse {
            id: "reverse",
            name: "Reverse",
            kind: Switch,
            defaults: all(0.0),
            format: 2,
            scope: Sound,
            help: "Plays the sound backwards. Start then counts from its end.",
        }
        Filter {
            id: "filter",
            name: "Filter",
            kind: Percent(-100.0, 100.0),
            defaults: all(0.0),
            format: 2,
            scope: Sound,
            help: "Left is a low-pass that falls to 40 Hz, right a high-pass that rises to 15 kHz, \
                   and 0 is no filter.",
        }
        Resonance {
            id: "resonance",
            name: "Resonance",
            kind: SHARE,
            defaults: all(0.0),
            format: 2,
            scope: Sound,
            help: "Makes the filter ring at its cutoff.",
        }
        LoopLength {
            id: "loop_length",
            name: "Loop Length",
            kind: Choice(LoopLength::NAMES),
            defaults: all(0.0),
            format: 2,
            scope: Sound,
            help: "Runs a loop faster or slower so that it lasts this long at any tempo. Its pitch \
                   follows.",
        }
        Range {
            id: "range",
            name: "Range",
            kind: OffOrWhole(0, 16),
            defaults: all(0.0),
            format: 3,
            scope: Scenic,
            help: "Makes the lane melodic: how many degrees of the scale its tune spans.",
        }
        Stride {
            id: "stride",
            name: "Stride",
            kind: Whole(-15, 15),
            defaults: all(1.0),
            format: 3,
            scope: Scenic,
            help: "How many degrees the tune moves at each hit, going round within Range.",
        }
        Voices {
            id: "voices",
            name: "Voices",
            kind: Whole(1, MOST_VOICES as i32),
            defaults: all(MOST_VOICES as f32),
            format: 3,
            scope: Sound,
            help: "How many of the lane's hits can ring at once. With 1, a hit fades the last.",
        }
        Slices {
            id: "slices",
            name: "Slices",
            kind: OffOrWhole(1, 64),
            defaults: all(1.0),
            format: 3,
            scope: Sound,
            help: "Cuts the sound into equal slices, and each step plays one.",
        }
        SliceStride {
            id: "slice_stride",
            name: "Slice Stride",
            kind: Whole(-15, 15),
            defaults: all(1.0),
            format: 3,
            scope: Scenic,
            help: "How many slices each step moves on. 1 plays them in order; of 16, try 5, 9 or 13.",
        }
        DensityAmount {
            id: "density_amount",
            name: "Density Amount",
            kind: SHARE,
            defaults: all(100.0),
            format: 4,
            scope: Scenic,
            help: "How much Density, at the top, thins or fills this lane. At 0% a kick stays on \
                   the floor.",
        }
        Roll {
            id: "roll",
            name: "Roll",
            kind: Switch,
            defaults: all(0.0),
            format: 4,
            scope: Wiring,
            help: "Plays every step for as long as it is on, for a fill. Try it on a controller's \
                   pad. No scene or preset holds it.",
        }
        Sweep {
            id: "sweep",
            name: "Sweep",
            kind: Choice(SweepTarget::NAMES),
            defaults: all(0.0),
            format: 4,
            scope: Scenic,
            help: "What moves by itself as the song plays. Try Filter to open up a breakdown, \
                   or Level to duck a bass.",
        }
        SweepFrom {
            id: "sweep_from",
            name: "Sweep From",
            kind: Percent(-100.0, 100.0),
            defaults: all(0.0),
            format: 4,
            scope: Scenic,
            help: "How far the target is moved at the bottom of the sweep.",
        }
        SweepTo {
            id: "sweep_to",
            name: "Sweep To",
            kind: Percent(-100.0, 100.0),
            defaults: all(50.0),
            format: 4,
            scope: Scenic,
            help: "How far the target is moved at the top of the sweep.",
        }
        SweepSteps {
            id: "sweep_steps",
            name: "Sweep Steps",
            kind: Whole(2, 256),
            defaults: all(16.0),
            format: 4,
            scope: Scenic,
            help: "How many of the lane's steps the sweep takes. At 1/16, 16 are a bar and 128 \
                   are eight.",
        }
        SweepStride {
            id: "sweep_stride",
            name: "Sweep Stride",
            kind: Whole(-15, 15),
            defaults: all(1.0),
            format: 4,
            scope: Scenic,
            help: "How many times the sweep rises in its steps. Below 0 it falls.",
        }
        SweepShift {
            id: "sweep_shift",
            name: "Sweep Shift",
            kind: Whole(0, 255),
            defaults: all(0.0),
            format: 4,
            scope: Scenic,
            help: "Starts the sweep this many steps later.",
        }
        SweepShape {
            id: "sweep_shape",
            name: "Sweep Shape",
            kind: Choice(SweepShape::NAMES),
            defaults: all(0.0),
            format: 4,
            scope: Scenic,
            help: "Saw rises and drops back, Arch rises and falls, and Stepped holds one value \
                   for each step.",
        }
        SweepCc {
            id: "sweep_cc",
            name: "Sweep CC",
            kind: Whole(0, 119),
            defaults: all(74.0),
            format: 4,
            scope: Scenic,
            help: "The MIDI controller that is sent when Sweep is Controller. On many synths 74 \
                   is the cutoff.",
        }
        SampleNote {
            id: "sample_note",
            name: "Sample Note",
            kind: OffOrNote,
            defaults: all(Kind::NO_NOTE),
            format: 4,
            scope: Sample,
            help: "The note that the sample was recorded at, so that a melody plays in tune. With \
                   Off, the sample is taken to be at the lane's Note.",
        }
        LoopBeats {
            id: "loop_beats",
            name: "Loop Beats",
            kind: OffOrWhole(0, 64),
            defaults: all(0.0),
            format: 4,
            scope: Sample,
            help: "How many beats the loop lasts, in place of Loop Length. Use it for a loop of \
                   three bars, or one in 7/8.",
        }
        SliceSnap {
            id: "slice_snap",
            name: "Slice Snap",
            kind: Switch,
            defaults: all(0.0),
            format: 4,
            scope: Sample,
            help: "Moves each cut to the nearest hit in the loop, so that no slice cuts a drum in \
                   two.",
        }
    }
}
