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
            help: "Sets what keeps time. Song locks to your DAW's playhead, while Free takes its \
                   tempo but runs on through loops and jumps. Internal plays by itself, with \
                   Descent's own Tempo and Play.",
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
            help: "Sends every lane back to its first step after this many bars. Use it to make \
                   odd lengths, such as 7 steps, line up with your phrase again.",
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
            help: "Thins out or fills up the whole groove. At 50% a lane of 8 hits plays 4. To \
                   keep a lane out of it, set its Density Amount to 0% on the Motion tab.",
        }
        Seed {
            id: "seed",
            name: "Seed",
            kind: Whole(0, 999),
            defaults: all(0.0),
            format: 1,
            scope: Scenic,
            help: "Try another number for a different take of Chance, Ratchet Chance, Humanize and \
                   Evolve's Random shape. The same number always plays the same way.",
        }
        Sound {
            id: "sound",
            name: "Sound",
            kind: Switch,
            defaults: all(1.0),
            format: 1,
            scope: Wiring,
            help: "Plays Descent's own drums and samples. Switch it off if you only want MIDI for \
                   another instrument.",
        }
        MidiOut {
            id: "midi_out",
            name: "MIDI Out",
            kind: Switch,
            defaults: all(1.0),
            format: 1,
            scope: Wiring,
            help: "Sends each hit to your DAW as a MIDI note, so that Descent can play another \
                   instrument.",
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
            help: "Chooses what plays: one scene, or the chain, which is your scenes in a row. \
                   Automate it to change patterns during a song.",
        }
        SceneSwitch {
            id: "scene_switch",
            name: "Scene Switch",
            kind: Choice(SceneSwitch::NAMES),
            defaults: all(0.0),
            format: 2,
            scope: Wiring,
            help: "Sets when a scene that you pick starts to play. Next bar waits for the bar \
                   line, and Now switches at once.",
        }
        SceneKeys {
            id: "scene_keys",
            name: "Scene Keys",
            kind: Switch,
            defaults: all(0.0),
            format: 2,
            scope: Wiring,
            help: "Lets you play scenes from a MIDI keyboard or a clip. Hold a note from C0 to G0 \
                   (24 to 31) to hear scene A to H, and let go to return.",
        }
        Key {
            id: "key",
            name: "Key",
            kind: Choice(Tonic::NAMES),
            defaults: all(0.0),
            format: 3,
            scope: Scenic,
            help: "The key of your song, which all melodic lanes follow. For A minor, choose A \
                   here and Minor as the Scale.",
        }
        Scale {
            id: "scale",
            name: "Scale",
            kind: Choice(Scale::NAMES),
            defaults: all(Scale::Minor as u8 as f32),
            format: 3,
            scope: Scenic,
            help: "The scale of your song. Melodic lanes take their notes from it, so they stay in \
                   key.",
        }
        Transpose {
            id: "transpose",
            name: "Transpose",
            kind: Whole(-7, 7),
            defaults: all(0.0),
            format: 3,
            scope: Scenic,
            help: "Moves all melodic lanes up or down by notes of the scale, to change the chord. \
                   In C minor, 3 turns Cm into Fm.",
        }
        ChordKeys {
            id: "chord_keys",
            name: "Chord Keys",
            kind: Switch,
            defaults: all(0.0),
            format: 3,
            scope: Wiring,
            help: "Makes melodic lanes follow the chord that you hold, in place of Key and Scale. \
                   Play it on any MIDI channel but 10. With no key down, those lanes are silent.",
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
            help: "How many hits the lane plays, spread as evenly as possible over its steps. Try \
                   4 in 16 for four on the floor. The array calls this number k.",
        }
        Steps {
            id: "steps",
            name: "Steps",
            kind: Whole(1, 64),
            defaults: [16.0, 16.0, 16.0, 16.0, 16.0, 16.0, 16.0, 32.0],
            format: 1,
            scope: Scenic,
            help: "How long the lane's pattern is: at a Rate of 1/16, 16 steps are a bar of 4/4. \
                   Try 7 for a part that shifts against the beat. The array calls this number N.",
        }
        Rotation {
            id: "rotation",
            name: "Rotation",
            kind: Whole(-63, 63),
            defaults: [0.0, 4.0, 1.0, 2.0, 12.0, 3.0, 6.0, 7.0],
            format: 1,
            scope: Scenic,
            help: "Slides the pattern later by this many steps, or earlier below 0. With 2 hits in \
                   16 steps, 4 puts a snare on the backbeat.",
        }
        Rate {
            id: "rate",
            name: "Rate",
            kind: Choice(Rate::NAMES),
            defaults: all(Rate::Sixteenth as u8 as f32),
            format: 1,
            scope: Scenic,
            help: "Sets the lane's speed: at 1/16 each step is a sixteenth note. T means triplet \
                   and D dotted. Fit bar stretches the lane's steps over exactly one bar.",
        }
        Note {
            id: "note",
            name: "Note",
            kind: Note,
            defaults: [36.0, 38.0, 42.0, 46.0, 39.0, 45.0, 75.0, 56.0],
            format: 1,
            scope: Scenic,
            help: "The MIDI note that the lane sends, unless a drum map changes it. Play this note \
                   to hear the lane's sound. On a melodic lane it sets how high the tune sits.",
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
            help: "How long each MIDI note lasts: 100% is a whole step, or one stroke of a \
                   ratchet. With Playback on Gate or Loop it sets the length of the sound too.",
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
            help: "Chooses the kind of pattern. Euclid spreads the hits evenly, and the others \
                   give less regular rhythms. With those, Hits picks a variation and no longer \
                   counts the hits.",
        }
        Invert {
            id: "invert",
            name: "Invert",
            kind: Switch,
            defaults: all(0.0),
            format: 1,
            scope: Scenic,
            help: "Swaps hits and rests, so that the lane plays in the gaps of its pattern.",
        }
        Even {
            id: "even",
            name: "Even",
            kind: SHARE,
            defaults: all(0.0),
            format: 1,
            scope: Scenic,
            help: "Pulls the hits off the grid towards perfectly even spacing. At 100%, 3 hits in \
                   16 steps become a true triplet. Hits that are already even, like 4 in 16, stay \
                   put.",
        }
        Contour {
            id: "contour",
            name: "Contour",
            kind: SHARE,
            defaults: all(0.0),
            format: 1,
            scope: Scenic,
            help: "Adds dynamics by softening some hits: the further one is from even spacing, the \
                   softer it gets. Try it on 7 hits in 16 steps. Even patterns, like 4 in 16, do \
                   not change.",
        }
        SwingAmount {
            id: "swing_amount",
            name: "Swing Amount",
            kind: SHARE,
            defaults: all(100.0),
            format: 1,
            scope: Scenic,
            help: "How much this lane follows Swing, at the top. Set it to 0% to keep the lane \
                   straight while the others shuffle.",
        }
        Accents {
            id: "accents",
            name: "Accents",
            kind: Whole(0, 64),
            defaults: all(0.0),
            format: 1,
            scope: Scenic,
            help: "Makes this many of the lane's hits stand out, spread evenly among them. On 16 \
                   hats, choose 4 to accent every fourth one.",
        }
        AccentShift {
            id: "accent_shift",
            name: "Accent Shift",
            kind: Whole(-63, 63),
            defaults: all(0.0),
            format: 1,
            scope: Scenic,
            help: "Changes which hits are accented. At 1, each accent moves to the next hit.",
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
            help: "How likely each hit is to play: at 50%, about half drop out. The same ones drop \
                   out each time you play the song. Change Seed, under More, for another take.",
        }
        Ratchet {
            id: "ratchet",
            name: "Ratchet",
            kind: Whole(1, MAX_RATCHET as i32),
            defaults: all(1.0),
            format: 1,
            scope: Scenic,
            help: "Turns each hit into a quick roll of this many strokes within its step. Try 2 or \
                   3 on a hat.",
        }
        RatchetChance {
            id: "ratchet_chance",
            name: "Ratchet Chance",
            kind: SHARE,
            defaults: all(100.0),
            format: 1,
            scope: Scenic,
            help: "How often a hit becomes a ratchet roll. Turn it down for a roll only now and \
                   then.",
        }
        Logic {
            id: "logic",
            name: "Logic",
            kind: Choice(Logic::NAMES),
            defaults: all(0.0),
            format: 1,
            scope: Scenic,
            help: "Makes this lane react to another: Except drops its hits where the other hits, \
                   to keep a hat off the snare, say. And plays only where both hit, Or where \
                   either does, and Xor where just one does.",
        }
        LogicLane {
            id: "logic_lane",
            name: "Logic Lane",
            kind: Whole(1, LANES as i32),
            defaults: [2.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0],
            format: 1,
            scope: Scenic,
            help: "The lane that this one reacts to, by the Logic rule.",
        }
        Playback {
            id: "playback",
            name: "Playback",
            kind: Choice(Playback::NAMES),
            defaults: all(0.0),
            format: 1,
            scope: Sound,
            help: "Sets how a hit plays the sound: One-shot plays all of it, and Gate cuts it off \
                   after Length. Loop keeps it running with the song, and each hit lets you hear \
                   it for Length.",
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
            help: "Tunes the sound in semitones: 12 is an octave up. As on a sampler, higher is \
                   also faster.",
        }
        Decay {
            id: "decay",
            name: "Decay",
            kind: Decay,
            defaults: all(Kind::FULL_DECAY_MS),
            format: 1,
            scope: Sound,
            help: "Shortens the sound by fading each hit out over this time. Turn it down for a \
                   tighter drum, or up to Full to let it ring.",
        }
        Choke {
            id: "choke",
            name: "Choke",
            kind: Choice(Choke::NAMES),
            defaults: [0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 0.0, 0.0],
            format: 1,
            scope: Sound,
            help: "Lanes in the same group cut each other off. Put both hats in group A, and the \
                   closed hat stops the open one.",
        }
        Output {
            id: "output",
            name: "Output",
            kind: Choice(Routing::NAMES),
            defaults: all(0.0),
            format: 1,
            scope: Common,
            help: "Choose Own to mix this lane on a separate channel in your DAW. That needs \
                   Descent Multi, or a CLAP host with the extra outputs on. Otherwise the lane \
                   plays through Main.",
        }
        Nudge {
            id: "nudge",
            name: "Nudge",
            kind: Percent(-50.0, 50.0),
            defaults: all(0.0),
            format: 2,
            scope: Scenic,
            help: "Plays the lane behind the beat, or ahead of it below 0. 50% is half a step. Try \
                   10% for a laid-back snare.",
        }
        HumanizeTime {
            id: "humanize_time",
            name: "Humanize Time",
            kind: SHARE,
            defaults: all(0.0),
            format: 2,
            scope: Scenic,
            help: "Loosens the timing, like a live drummer. At 100% a hit comes up to a quarter of \
                   a step early or late. It is the same each time you play the song.",
        }
        HumanizeVelocity {
            id: "humanize_velocity",
            name: "Humanize Velocity",
            kind: SHARE,
            defaults: all(0.0),
            format: 2,
            scope: Scenic,
            help: "Varies how hard the hits are, like a live drummer. At 100% a velocity goes up \
                   or down by as much as 32. It is the same each time you play the song.",
        }
        Drift {
            id: "drift",
            name: "Drift",
            kind: Whole(-16, 16),
            defaults: all(0.0),
            format: 2,
            scope: Scenic,
            help: "Keeps the pattern moving. Each time it repeats, it slides this many steps \
                   later, or earlier below 0.",
        }
        Evolve {
            id: "evolve",
            name: "Evolve",
            kind: Whole(-32, 32),
            defaults: all(0.0),
            format: 2,
            scope: Scenic,
            help: "Makes the lane busier as its pattern repeats, by up to this many hits. Below 0 \
                   it thins the lane out. Try 4 on a hat for a build-up.",
        }
        EvolveShape {
            id: "evolve_shape",
            name: "Evolve Shape",
            kind: Choice(EvolveShape::NAMES),
            defaults: all(0.0),
            format: 2,
            scope: Scenic,
            help: "Sets how Evolve unfolds. Rise builds up and starts again, Arch builds up and \
                   back down, and Random picks a new amount for each repeat.",
        }
        EvolveCycles {
            id: "evolve_cycles",
            name: "Evolve Cycles",
            kind: Whole(2, 16),
            defaults: all(4.0),
            format: 2,
            scope: Scenic,
            help: "How many repeats of the pattern Evolve takes before it starts again. On a lane \
                   of one bar, 4 makes a four-bar phrase.",
        }
        Start {
            id: "start",
            name: "Start",
            kind: SHARE,
            defaults: all(0.0),
            format: 2,
            scope: Sound,
            help: "Skips the beginning of the sound, to trim silence or soften the attack. You can \
                   also drag on the waveform.",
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
            help: "Turn left for a darker sound (low-pass, down to 40 Hz), or right for a thinner \
                   one (high-pass, up to 15 kHz). At 0 the filter is off.",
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
            help: "Keeps a loop in time with your song, with Playback on Loop. Choose how long the \
                   loop is, and it speeds up or slows down to fit. Its pitch changes with it.",
        }
        Range {
            id: "range",
            name: "Range",
            kind: OffOrWhole(0, 16),
            defaults: all(0.0),
            format: 3,
            scope: Scenic,
            help: "Makes the lane play a melody, and sets how many notes of the scale it spans. In \
                   a major or minor key, 8 is an octave. Off keeps the lane on one note.",
        }
        Stride {
            id: "stride",
            name: "Stride",
            kind: Whole(-15, 15),
            defaults: all(1.0),
            format: 3,
            scope: Scenic,
            help: "Shapes the melody: each hit moves this many notes along the scale, and wraps \
                   round within Range. 1 runs up the scale. Try 2 with a Range of 6 for an \
                   arpeggio.",
        }
        Voices {
            id: "voices",
            name: "Voices",
            kind: Whole(1, MOST_VOICES as i32),
            defaults: all(MOST_VOICES as f32),
            format: 3,
            scope: Sound,
            help: "How many of the lane's hits can ring at once. Choose 1 for a bass, so that each \
                   note cuts off the one before.",
        }
        Slices {
            id: "slices",
            name: "Slices",
            kind: OffOrWhole(1, 64),
            defaults: all(1.0),
            format: 3,
            scope: Sound,
            help: "Chops a loop into this many equal slices, and each step plays one. Try 16 for a \
                   one-bar break, then reorder it with Slice Stride.",
        }
        SliceStride {
            id: "slice_stride",
            name: "Slice Stride",
            kind: Whole(-15, 15),
            defaults: all(1.0),
            format: 3,
            scope: Scenic,
            help: "Reorders a sliced loop: each step jumps this many slices ahead. 1 plays them in \
                   order. With 16 slices, try 5, 9 or 13.",
        }
        DensityAmount {
            id: "density_amount",
            name: "Density Amount",
            kind: SHARE,
            defaults: all(100.0),
            format: 4,
            scope: Scenic,
            help: "How much Density, at the top, thins or fills this lane. Set it to 0% to keep a \
                   kick steady while the rest changes.",
        }
        Roll {
            id: "roll",
            name: "Roll",
            kind: Switch,
            defaults: all(0.0),
            format: 4,
            scope: Wiring,
            help: "Plays every step for as long as it is on, for a fill. Try it on a controller's \
                   pad. It is not saved in scenes or presets.",
        }
        Sweep {
            id: "sweep",
            name: "Sweep",
            kind: Choice(SweepTarget::NAMES),
            defaults: all(0.0),
            format: 4,
            scope: Scenic,
            help: "Moves one control by itself in time with the song, like an LFO. Try Filter to \
                   open up a breakdown, or Level to duck a bass.",
        }
        SweepFrom {
            id: "sweep_from",
            name: "Sweep From",
            kind: Percent(-100.0, 100.0),
            defaults: all(0.0),
            format: 4,
            scope: Scenic,
            help: "Where the sweep starts, as an amount added to the control that it moves. At 0% \
                   it starts from your own setting. For Controller, 0% sends 0 and 100% sends 127.",
        }
        SweepTo {
            id: "sweep_to",
            name: "Sweep To",
            kind: Percent(-100.0, 100.0),
            defaults: all(50.0),
            format: 4,
            scope: Scenic,
            help: "Where the sweep goes to, as an amount added to the control that it moves. The \
                   further this is from From, the deeper the sweep.",
        }
        SweepSteps {
            id: "sweep_steps",
            name: "Sweep Steps",
            kind: Whole(2, 256),
            defaults: all(16.0),
            format: 4,
            scope: Scenic,
            help: "How long the sweep takes, in the lane's steps. At a Rate of 1/16, 16 steps are \
                   one bar of 4/4 and 128 are eight bars.",
        }
        SweepStride {
            id: "sweep_stride",
            name: "Sweep Stride",
            kind: Whole(-15, 15),
            defaults: all(1.0),
            format: 4,
            scope: Scenic,
            help: "How many times the sweep runs within its Steps. With 16 steps at 1/16, 4 is \
                   once a beat. Below 0 it runs backwards.",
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
            help: "Sets how the sweep moves. Saw rises and jumps back, Arch rises and falls, and \
                   Stepped holds one value for each step.",
        }
        SweepCc {
            id: "sweep_cc",
            name: "Sweep CC",
            kind: Whole(0, 119),
            defaults: all(74.0),
            format: 4,
            scope: Scenic,
            help: "The MIDI CC to send when Sweep is set to Controller, to move a knob on another \
                   instrument. On many synths 74 is the filter cutoff.",
        }
        SampleNote {
            id: "sample_note",
            name: "Sample Note",
            kind: OffOrNote,
            defaults: all(Kind::NO_NOTE),
            format: 4,
            scope: Sample,
            help: "Set this to the note that your sample was recorded at, so that a melody plays \
                   in tune. With Off, Descent assumes that it is the lane's Note.",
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
