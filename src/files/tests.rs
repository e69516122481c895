//! Tests MIDI grooves on their way in and out again.

use std::fs;

use fastrand::Rng;
use midly::{
    Format as Layout, Header, MetaMessage, MidiMessage, Smf, Timing, TrackEvent, TrackEventKind,
};

use super::export::{Export, Format, Progress};
use super::groove::clip_in;
use super::presets::{Preset, read_arrangement};
use super::{IfPresent, read_clip};
use crate::hooks::fuzz;
use crate::patch::{Form, LaneParam, Patch, Request};
use crate::sequencer::{Meter, Rate};

/// This is channel 10, counted from 0.
const DRUM_CHANNEL: u8 = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Note {
    key: u8,
    /// There are 960 ticks to a beat.
    tick: u32,
    channel: u8,
    velocity: u8,
}

fn drum(key: u8, tick: u32, velocity: u8) -> Note {
    Note {
        key,
        tick,
        channel: DRUM_CHANNEL,
        velocity,
    }
}

fn fit_as(bytes: &[u8], request: &Request) -> Result<(Preset, Vec<String>), String> {
    let fitted = clip_in(bytes)?.fit(request)?;
    let left_out = fitted.left_out.clone();
    Ok((Preset::fitted_to("".as_ref(), fitted), left_out))
}

fn fit(bytes: &[u8]) -> Result<(Preset, Vec<String>), String> {
    fit_as(bytes, &Request::default())
}

fn in_form(form: Form) -> Request {
    Request {
        form,
        ..Request::default()
    }
}

fn midi_file(notes: &[Note], meter: (u8, u8), timing: Timing) -> Vec<u8> {
    let meta = |message| TrackEvent {
        delta: 0.into(),
        kind: TrackEventKind::Meta(message),
    };
    let (top, bottom) = meter;
    let signature = MetaMessage::TimeSignature(top, bottom.ilog2() as u8, 24, 8);
    let mut track = vec![meta(signature)];
    let mut notes = notes.to_vec();
    notes.sort_by_key(|note| note.tick);
    let mut now = 0;
    for note in notes {
        track.push(TrackEvent {
            delta: (note.tick - now).into(),
            kind: TrackEventKind::Midi {
                channel: note.channel.into(),
                message: MidiMessage::NoteOn {
                    key: note.key.into(),
                    vel: note.velocity.into(),
                },
            },
        });
        now = note.tick;
    }
    track.push(meta(MetaMessage::EndOfTrack));
    let mut smf = Smf::new(Header::new(Layout::SingleTrack, timing));
    smf.tracks.push(track);
    let mut bytes = Vec::new();
    smf.write_std(&mut bytes).unwrap();
    bytes
}

fn groove(notes: &[Note], meter: (u8, u8)) -> Vec<u8> {
    midi_file(notes, meter, Timing::Metrical(960.into()))
}

fn render(patch: Patch, meter: Meter, bars: u32) -> Vec<Note> {
    let folder = tempfile::tempdir().unwrap();
    let format = Format::Midi {
        track_per_lane: false,
    };
    let path = folder.path().join("out.mid");
    Export {
        name: String::new(),
        patch,
        tempo: 120.0,
        meter,
        bars,
        format,
    }
    .write(&path, IfPresent::Keep, &Progress::default())
    .unwrap();
    let file = fs::read(path).unwrap();
    let mut tick = 0;
    let mut notes = Vec::new();
    for event in &Smf::parse(&file).unwrap().tracks[0] {
        tick += event.delta.as_int();
        if let TrackEventKind::Midi {
            channel,
            message: MidiMessage::NoteOn { key, vel },
        } = event.kind
        {
            notes.push(Note {
                key: key.as_int(),
                tick,
                channel: channel.as_int(),
                velocity: vel.as_int(),
            });
        }
    }
    notes.sort_unstable();
    notes
}

#[test]
fn random_grooves_come_back_through_fit_a_preset_file_and_render() {
    let mut random = Rng::with_seed(4);
    let folder = tempfile::tempdir().unwrap();
    for _ in 0..60 {
        let meter: (u8, u8) = [(4, 4), (3, 4), (7, 8), (6, 8)][random.usize(..4)];
        let (top, bottom) = meter;
        let bars = random.u32(1..=4);
        let end = bars * 3840 * u32::from(top) / u32::from(bottom);
        let mut notes = Vec::new();
        for key in 36..random.u8(37..=44) {
            let step = if bottom == 4 && random.u8(..4) == 0 {
                320
            } else {
                240
            };
            let looseness = random.i32(0..2) * 100;
            let share = random.f32();
            for tick in (0..end).step_by(step) {
                let velocity = if random.bool() {
                    100
                } else {
                    random.u8(1..=127)
                };
                let offset = random.i32(-looseness..=looseness);
                let is_last = tick + step as u32 == end;
                if random.f32() < share || is_last {
                    notes.push(drum(key, tick.saturating_add_signed(offset), velocity));
                }
            }
        }
        let (preset, left_out) = fit(&groove(&notes, meter)).unwrap();
        assert_eq!(left_out, [""; 0]);
        preset
            .save(&folder.path().join("fit.toml"), IfPresent::Replace)
            .unwrap();
        let preset = Preset::load(&folder.path().join("fit.toml")).unwrap();
        let played = render(preset.patch, preset.meter.unwrap(), bars);
        assert_eq!(played.len(), notes.len(), "{notes:?}\n{played:?}");
        for (got, &wanted) in played.iter().zip(&notes) {
            assert!(got.tick.abs_diff(wanted.tick) <= 1, "{notes:?}\n{played:?}");
            let on_time = Note {
                tick: wanted.tick,
                ..*got
            };
            assert_eq!(on_time, wanted);
        }
    }
}

#[test]
fn a_lane_gets_the_plainest_rate_and_the_shortest_steps_that_hold_it() {
    let lane = |key, step: usize| {
        (0..7680)
            .step_by(step)
            .map(move |tick| drum(key, tick, 100))
    };
    let notes = Vec::from_iter(lane(36, 960).chain(lane(38, 320)).chain(lane(42, 120)));
    let (preset, _) = fit(&groove(&notes, (4, 4))).unwrap();
    let patch = preset.patch;
    let found = [0, 1, 2].map(|lane| {
        let value = |param: LaneParam| patch.values[param.of(lane)];
        (
            Rate::from_index(value(LaneParam::Rate) as usize),
            value(LaneParam::Steps),
            patch.sources[lane].name(),
        )
    });
    assert_eq!(
        found,
        [
            (Rate::Sixteenth, 4.0, "Kick"),
            (Rate::EighthTriplet, 1.0, "Snare"),
            (Rate::ThirtySecond, 1.0, "Closed hat")
        ]
    );
    assert_eq!(patch.arrangement, Default::default());
}

#[test]
fn what_a_fit_leaves_out_is_named_and_the_louder_of_two_notes_stays() {
    let mut notes = Vec::from_iter(
        [36, 37, 39, 40, 42, 45, 46, 47]
            .into_iter()
            .flat_map(|key| [drum(key, 0, 50), drum(key, 960, 50)]),
    );
    notes.extend([
        drum(40, 0, 90),
        drum(60, 0, 50),
        Note {
            channel: 0,
            ..drum(40, 480, 50)
        },
        drum(40, 4 * 3840 + 960, 50),
    ]);
    let (preset, left_out) = fit(&groove(&notes, (4, 4))).unwrap();
    let want = [
        "outside channel 10",
        "after bar 4",
        "beyond the eight most used, on 60 (C3)",
        "with no step to itself",
    ];
    assert_eq!(left_out, want.map(|reason| format!("1 note {reason}")));
    assert_eq!(
        render(preset.patch, Meter::default(), 4)[6..8],
        [drum(40, 0, 90), drum(40, 960, 50)]
    );
}

#[test]
fn a_file_that_cannot_be_fitted_is_refused_by_its_cause() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let smpte = midi_file(
        &[drum(36, 0, 100)],
        (4, 4),
        Timing::Timecode(midly::Fps::Fps25, 40),
    );
    for (bytes, cause) in [
        (b"RIFF".into(), "not a MIDI file"),
        (groove(&[], (4, 4)), "no notes"),
        (smpte, "SMPTE"),
    ] {
        fs::write(&file, bytes).unwrap();
        assert!(
            read_clip(file.path()).err().unwrap().contains(cause),
            "{cause}"
        );
    }
    file.as_file().set_len((16 << 20) + 1).unwrap();
    assert!(read_clip(file.path()).err().unwrap().contains("16 MiB"));
}

#[test]
fn running_status_may_go_on_past_a_text() {
    let track = b"\0\x99\x24\x64\0\xFF\x01\x01a\x60\x26\x64\0\xFF\x2F\0";
    let (preset, left_out) =
        fit(&[b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x10", &track[..]].concat()).unwrap();
    assert_eq!(
        render(preset.patch, Meter::default(), 1),
        [drum(36, 0, 100), drum(38, 960, 100)]
    );
    assert_eq!(left_out, [""; 0]);
}

#[test]
fn a_fuzzed_groove_is_fitted_or_refused() {
    let notes = Vec::from_iter((0..12).map(|count| drum(36 + count as u8 % 3, count * 250, 100)));
    fuzz::run(
        "MIDI grooves",
        &[groove(&notes, (4, 4)), groove(&notes[..2], (7, 8))],
        |input| {
            let forms = [Form::AsPlayed, Form::Simple, Form::Song];
            let fits = forms.map(|form| fit_as(input, &in_form(form)).is_ok());
            fits.contains(&true)
        },
    );
}

#[test]
fn an_exported_file_ends_as_a_loop_does() {
    let mut random = Rng::with_seed(8);
    for _ in 0..60 {
        let mut patch = Patch {
            arrangement: read_arrangement("L1.Edits.0.Hit = 'Off'").unwrap(),
            ..Patch::default()
        };
        let nudge = random.i8(-50..=50);
        let swing = random.u8(70..75);
        let seed = random.u8(..);
        let rotation = [0, 3][random.usize(..2)];
        let all = format!(
            "L1 Solo=On, L1 Humanize Time=100, L1 Nudge={nudge}, Swing={swing}, Seed={seed}, \
             L1 Rotation={rotation}"
        );
        for assignment in all.split(", ") {
            patch.values.assign(assignment).unwrap();
        }
        let three = render(patch.clone(), Meter::default(), 1);
        patch.arrangement = Default::default();
        let four = render(patch, Meter::default(), 1);
        assert_eq!(three.len(), 3, "{all}: {three:?}");
        assert_eq!(four.len(), 4, "{all}: {four:?}");
        assert!(four.iter().all(|note| note.tick < 3840), "{all}: {four:?}");
    }
}

/// Puts hats on the eighths, the kick on 1 and 3, and the snare on 2 and 4.
fn rock(bars: std::ops::Range<u32>) -> Vec<Note> {
    let mut notes = Vec::new();
    for eighth in 8 * bars.start..8 * bars.end {
        notes.push(drum(42, 480 * eighth, 100));
        if eighth % 2 == 0 {
            notes.push(drum(
                if eighth % 4 == 0 { 36 } else { 38 },
                480 * eighth,
                100,
            ));
        }
    }
    notes.sort_unstable();
    notes
}

#[test]
fn the_groove_of_a_long_file_is_past_its_count_in_and_pickup_or_where_it_is_asked_for() {
    let count_in = (0..4).map(|beat| drum(44, 3840 + 960 * beat, 80));
    let pickup = [36, 38, 42].map(|key| drum(key, 3 * 3840 - 480, 100));
    let file = groove(
        &Vec::from_iter(count_in.chain(pickup).chain(rock(3..12))),
        (4, 4),
    );
    let clip = clip_in(&file).unwrap();
    let from = |from_bar| {
        clip.fit(&Request {
            from_bar,
            ..Request::default()
        })
    };
    let fitted = from(None).unwrap();
    let report = "Took bars 4 to 7. Left out: 7 notes before bar 4; 60 notes after bar 7.";
    assert_eq!(fitted.report(), report);
    assert_eq!(render(fitted.patch, Meter::default(), 4), rock(0..4));
    assert_eq!(from(Some(11)).unwrap().bars, [11, 12]);
    assert_eq!(
        from(Some(13)).err().unwrap(),
        "there is no bar 13, as it has 12 bars"
    );
}

#[test]
fn an_early_downbeat_opens_its_bar_or_goes_round_and_a_closing_one_is_left_out() {
    let mut early = rock(0..3);
    early.retain(|note| (1..=2 * 3840).contains(&note.tick));
    for note in &mut early {
        note.tick -= 20;
    }
    let (preset, left_out) = fit(&groove(&early, (4, 4))).unwrap();
    assert!(render(preset.patch, Meter::default(), 4).contains(&drum(36, 2 * 3840 - 20, 100)));
    assert_eq!(left_out, [""; 0]);

    let closed = [rock(0..3), vec![drum(49, 3 * 3840, 100)]].concat();
    let (preset, left_out) = fit(&groove(&closed, (4, 4))).unwrap();
    assert_eq!(render(preset.patch, Meter::default(), 4), rock(0..4));
    assert_eq!(left_out, ["1 note after bar 3"]);
}

#[test]
fn a_simple_groove_is_the_usual_bars_with_swing_accents_and_no_nudge() {
    let mut random = Rng::with_seed(1);
    let mut notes = Vec::new();
    for step in 0..256 {
        let tick = 240 * step + 48 * (step % 2) + random.u32(..3);
        let level = if step % 4 == 0 { 115 } else { 70 };
        notes.push(drum(
            [22, 42, 42][random.usize(..3)],
            tick,
            level + random.u8(..5),
        ));
        if [0, 8, 16, 22].contains(&(step % 32)) || step == 101 {
            notes.push(drum(36, tick, 100));
        }
    }
    let (preset, _) = fit_as(&groove(&notes, (4, 4)), &in_form(Form::Simple)).unwrap();
    let patch = preset.patch;
    assert_eq!(patch.values[crate::patch::Global::Swing], 60.0);
    let edits = patch.arrangement.edits_and_chain.edits[0].iter().flatten();
    assert!(
        edits
            .flat_map(|edits| edits.values())
            .all(|edit| edit.fields().count() == 1)
    );
    let played = render(patch, Meter::default(), 2);
    let kicks = played.iter().filter(|note| note.key == 36);
    assert_eq!(
        Vec::from_iter(kicks.map(|note| note.tick / 240)),
        [0, 8, 16, 22]
    );
    let hats = Vec::from_iter(played.iter().filter(|note| note.key != 36));
    assert_eq!(hats.len(), 32);
    assert!(
        hats.iter()
            .all(|note| (note.velocity > 110) == (note.tick % 960 == 0))
    );
}

#[test]
fn a_simple_groove_keeps_one_place_of_a_loud_hit_that_moves_but_not_of_a_ghost_note() {
    for (velocity, want) in [(100, &[4, 12][..]), (30, &[4])] {
        let mut notes = Vec::new();
        for bar in 0..8 {
            let tick = |step: u32| 240 * (16 * bar + step);
            notes.extend((0..8).map(|eighth| drum(42, tick(2 * eighth), 80)));
            notes.push(drum(38, tick(4), 100));
            notes.push(drum(38, tick(if bar % 4 < 2 { 12 } else { 14 }), velocity));
        }
        let (preset, _) = fit_as(&groove(&notes, (4, 4)), &in_form(Form::Simple)).unwrap();
        let played = render(preset.patch, Meter::default(), 1);
        let snares = played.iter().filter(|note| note.key == 38);
        assert_eq!(Vec::from_iter(snares.map(|note| note.tick / 240)), want);
    }
}

/// Makes up to eight drums, each on sixteenths or triplets, with ratchets and hits off the grid.
fn random_stretch(ticks: u32, random: &mut Rng) -> Vec<Note> {
    let mut notes = Vec::from_iter((0..ticks).step_by(480).map(|tick| drum(35, tick, 100)));
    for key in 36..random.u8(37..=43) {
        let step = if ticks.is_multiple_of(320) && random.u8(..4) == 0 {
            320
        } else {
            240
        };
        let share = random.f32();
        for tick in (0..ticks).step_by(step) {
            let velocity = random.u8(1..=127);
            match random.u8(..12) {
                _ if random.f32() > share => {}
                0 if step == 240 => {
                    notes.extend([0, 80, 160].map(|late| drum(key, tick + late, velocity)))
                }
                1 => notes.push(drum(key, tick + 12, velocity)),
                _ => notes.push(drum(key, tick, velocity)),
            }
        }
    }
    notes
}

#[test]
fn random_songs_of_up_to_eight_stretches_come_back_in_any_meter() {
    let mut random = Rng::with_seed(19);
    for case in 0..40 {
        let meters = [(4, 4), (3, 4), (7, 8), (5, 4), (11, 16), (9, 8)];
        let (top, bottom): (u8, u8) = meters[case % meters.len()];
        let bar = 3840 * u32::from(top) / u32::from(bottom);
        let stretch = 64 * 240 / bar * bar;
        let stretches =
            Vec::from_iter((0..random.u8(1..=8)).map(|_| random_stretch(stretch, &mut random)));
        let mut notes = Vec::new();
        let count = random.u32(2..20);
        for place in 0..count {
            for &note in &stretches[random.usize(..stretches.len())] {
                notes.push(Note {
                    tick: place * stretch + note.tick,
                    ..note
                });
            }
        }
        let bars = count * stretch / bar - random.u32(..2);
        notes.retain(|note| note.tick < bars * bar);
        notes.sort_unstable();

        let (preset, left_out) =
            fit_as(&groove(&notes, (top, bottom)), &in_form(Form::Song)).unwrap();
        assert_eq!(left_out, [""; 0], "case {case}");
        let played = render(preset.patch, preset.meter.unwrap(), bars);
        assert!(played == notes, "case {case}");
    }
}

#[test]
fn like_stretches_of_a_long_song_share_a_scene_and_the_chain_says_where_it_stops() {
    let mut notes = rock(0..360);
    for stretch in 0..90 {
        let fill = 4 * 3840 * stretch + 240 * (1 + 2 * (stretch % 9));
        notes.extend([45, 47, 49].map(|key| drum(key, fill, 100)));
    }
    let file = groove(&notes, (4, 4));
    let fitted = clip_in(&file).unwrap().fit(&in_form(Form::Song)).unwrap();
    let chain = fitted.patch.arrangement.chain();
    assert_eq!(chain.0.len(), 64);
    let stop = format!("all after bar {}, where", chain.bars());
    assert!(fitted.report().contains(&stop), "{}", fitted.report());
    let mut played = render(fitted.patch, Meter::default(), 36);
    played.retain(|note| note.key < 45);
    assert_eq!(played, rock(0..36));
}
