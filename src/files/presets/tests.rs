use std::collections::HashSet;
use std::fs;

use super::catalogue::FACTORY_FILES;
use super::*;
use crate::files::IfPresent;
use crate::files::export::{Export, Format, Progress, Wav};
use crate::hooks::fuzz;
use crate::patch::Source;
use crate::patch::tests::random_patch;
use crate::patch::{Controller, Global, Kind, Knob, LaneParam, Mode, Values, describe_field};
use crate::sampler::Drum;
use crate::sequencer::{Edit, EditField, Edits, Meter, SCENES};

const BY_HAND: &str = r#"format = 1
name = "Bembé"

[global]
swing = "60 %"

[L2]
Sound = "tom"
Hits = 5
accent_shift = -1
Mute = true
"#;
const MIDI: Format = Format::Midi {
    track_per_lane: false,
};

fn parse(text: &str) -> Result<Preset, String> {
    Preset::from_bytes(text.into())
}

fn text_of(preset: &Preset) -> Vec<u8> {
    let mut text = Vec::new();
    preset.write(&mut text).unwrap();
    text
}

fn render(preset: &Preset, format: Format) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let export = Export {
        name: String::new(),
        patch: preset.patch.clone(),
        tempo: preset.patch.values[Global::Tempo].into(),
        meter: Meter::new(4, 4),
        bars: 16,
        format,
    };
    export
        .write(
            &folder.path().join("out"),
            IfPresent::Keep,
            &Progress::default(),
        )
        .unwrap();
    fs::read(folder.path().join("out")).unwrap()
}

#[test]
fn a_meter_that_midi_cannot_hold_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let export = Export {
        name: String::new(),
        patch: Patch::default(),
        tempo: 120.0,
        meter: Meter::new(4, 6),
        bars: 1,
        format: MIDI,
    };
    let error = export
        .write(
            &folder.path().join("out"),
            IfPresent::Keep,
            &Progress::default(),
        )
        .unwrap_err();
    assert!(error.to_string().contains("meter of 4/6"));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
fn each_named_rhythm_plays_its_pattern() {
    let rows: Vec<_> = rhythms::rows().collect();
    assert_eq!(NamedRhythm::all().len(), 48);
    assert_eq!(rows.len(), 48);
    for (named, row) in NamedRhythm::all().iter().zip(rows) {
        let mut preset = Preset::default();
        let settings = [
            (LaneParam::Hits, named.hits as f32),
            (LaneParam::Steps, named.steps as f32),
            (LaneParam::Rotation, named.rotation as f32),
            (LaneParam::Solo, 1.0),
        ];
        for (param, value) in settings {
            preset.patch.values.set(param.of(0), value);
        }
        let file = render(&preset, MIDI);
        let mut tick = 0;
        let mut played = vec!['.'; 256];
        for event in &midly::Smf::parse(&file).unwrap().tracks[0] {
            tick += event.delta.as_int() as usize;
            if matches!(
                event.kind,
                midly::TrackEventKind::Midi {
                    message: midly::MidiMessage::NoteOn { .. },
                    ..
                }
            ) {
                played[tick / 240] = 'x';
            }
        }
        assert!(
            String::from_iter(played).starts_with(&row[5].repeat(2)),
            "{}",
            named.name
        );
        assert!(NamedRhythm::matching(named.rhythm).any(|found| found == named));
    }
    assert_eq!(
        NamedRhythm::all()
            .iter()
            .map(|named| named.name)
            .collect::<HashSet<_>>()
            .len(),
        48
    );
}

#[test]
fn the_factory_presets_load_differ_and_do_not_clip() {
    for file in FACTORY_FILES.files() {
        Preset::from_bytes(file.contents().into())
            .unwrap_or_else(|error| panic!("{}: {error}", file.path().display()));
    }
    let mut names = HashSet::new();
    let mut grooves = HashSet::new();
    for preset in factory().map(|entry| entry.load().unwrap()) {
        let mut at_one_tempo = preset.clone();
        at_one_tempo.patch.values.set(Global::Tempo, 120.0);
        assert!(names.insert(preset.name.clone()));
        assert!(grooves.insert(render(&at_one_tempo, MIDI)));
        for preset in [&preset, &at_one_tempo] {
            let wav = render(
                preset,
                Format::Wav(Wav::new(44_100, crate::files::export::Ending::Cut)),
            );
            let peak = hound::WavReader::new(&wav[..])
                .unwrap()
                .samples::<f32>()
                .fold(0.0, |peak, sample| sample.unwrap().abs().max(peak));
            assert!(
                (0.3..0.98).contains(&peak),
                "{} peaks at {peak}",
                preset.name
            );
        }
    }
    assert!(names.len() >= 24);
    assert_eq!(
        factory().next().unwrap().load().unwrap().patch.values,
        Values::default()
    );
}

#[test]
fn density_leaves_the_kick_of_a_factory_preset_alone() {
    let follows_density = |preset: &Preset| {
        let amount = preset.patch.values[LaneParam::DensityAmount.of(0)];
        amount > 0.0
    };
    let presets = factory().map(|entry| entry.load().unwrap());
    let names = Vec::from_iter(presets.filter(follows_density).map(|preset| preset.name));
    // The first is what a new instance plays, and the second has no kick.
    assert_eq!(names, ["Default groove", "Clapping Music"]);
}

#[test]
fn a_saved_preset_comes_back_with_its_samples_stored_once_and_without_its_wiring() {
    let mut preset = Preset::new(
        "A \"quoted\"\nname".into(),
        Patch {
            values: Values::from_fn(|id| id.kind().unnormalize(0.37)),
            ..Patch::default()
        },
    );
    let file = Source::File {
        name: "Ünï's \"kick\".wav".into(),
        path: None,
        data: "QUJD".into(),
        attacks: Default::default(),
    };
    preset.patch.sources[0] = file.clone();
    preset.patch.sources[4] = file;
    preset.patch.sources[5] = Source::Drum(Drum::Kick);
    let text = text_of(&preset);
    assert_eq!(String::from_utf8_lossy(&text).matches("QUJD").count(), 1);
    let back = Preset::from_bytes(text).unwrap();
    assert_eq!(back.name, preset.name);
    assert_eq!(back.patch.sources, preset.patch.sources);
    assert!(back.settings().eq(preset.settings()));
    assert!(back.settings().all(|(id, _)| id != Global::Clock.into()));
}

#[test]
fn edits_scenes_and_the_chain_come_back_from_a_preset_and_from_a_songs_field() {
    for seed in 0..20 {
        let preset = Preset {
            meter: Some(Meter::new(7, 8)),
            ..Preset::new("Any".into(), random_patch(seed))
        };
        assert!(
            Preset::from_bytes(text_of(&preset)).unwrap() == preset,
            "seed {seed}"
        );
        assert!(
            read_arrangement(&arrangement_text(&preset.patch.arrangement)).unwrap()
                == preset.patch.arrangement
        );
    }
    assert!(
        read_arrangement("[L1]\nHits = 3")
            .unwrap_err()
            .contains("unknown key 'Hits'")
    );
    assert!(
        read_arrangement(&format!("chain = '{}'", "A ".repeat(65)))
            .unwrap_err()
            .contains("entry 65")
    );
}

#[test]
fn a_fuzzed_arrangement_is_refused_in_one_line_or_survives_saving() {
    let seeds = [
        "chain = \"A3 B, c64\"",
        "[L1.Edits]\n3 = { Hit = \"On\", Velocity = 60, Cycle = \"2:2\" }\n\
         8 = { Nudge = \"-7,5 %\", Pitch = 2 }",
        "[B.global]\nDensity = \"150%\"\n[B.L2]\nHits = 7\n[B.L1.Edits]",
    ];
    fuzz::run(
        "edits, scenes and chains",
        &seeds.map(Vec::from),
        |input| match read_arrangement(&String::from_utf8_lossy(input)) {
            Ok(read) => {
                assert_eq!(read_arrangement(&arrangement_text(&read)), Ok(read));
                true
            }
            Err(error) => {
                assert!(!error.contains('\n'), "{error}");
                false
            }
        },
    );
}

#[test]
fn a_file_edited_by_hand_loads_in_any_common_encoding() {
    let want = parse(BY_HAND).unwrap();
    assert_eq!(
        [
            want.patch.values[Global::Swing],
            want.patch.values[LaneParam::AccentShift.of(1)],
            want.patch.values[LaneParam::Mute.of(1)]
        ],
        [60.0, -1.0, 1.0]
    );
    assert_eq!(want.patch.sources[1], Source::Drum(Drum::Tom));
    for (mark, line_end) in ["", "\u{FEFF}"]
        .into_iter()
        .flat_map(|mark| ["\n", "\r\n", "\r"].map(|end| (mark, end)))
    {
        let text = mark.to_owned() + &BY_HAND.replace('\n', line_end);
        let utf16 = |unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
        for bytes in [
            text.clone().into_bytes(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
        ] {
            assert_eq!(Preset::from_bytes(bytes).as_ref(), Ok(&want));
        }
    }
}

#[test]
fn what_is_wrong_with_a_file_is_named() {
    for (from, to, message) in [
        ("Hits", "Hitz", "unknown key 'Hitz' in [L2]"),
        ("[L2]", "[L9]", "unknown key 'L9'"),
        (
            "= 5",
            "= 65",
            "L2 Hits cannot be '65': expected a whole number from 0 to 64",
        ),
        (
            "= 5",
            "= [5]",
            "L2 Hits must be text or a number, not array",
        ),
        ("Mute = true", "hits = 1", "L2 Hits is given twice"),
        ("\"60 %\"", "60%", "line 5 ('swing = 60%')"),
        ("tom", "gong", "L2 Sound cannot be 'gong'"),
        (
            "\"tom\"",
            "{ file = \"a.wav\", data = 1 }",
            "entry 1 of [data]",
        ),
        (
            "format = 1",
            "format = 5\nnovelty = 1",
            "newer Descent (format 5)",
        ),
        (
            "Mute = true",
            "Edits.3 = { Velocity = 200 }",
            "L2 column 3: Velocity cannot be '200'",
        ),
        (
            "Mute = true",
            "Edits.64 = { Hit = true }",
            "L2 column 64: a column is a whole number from 0 to 63",
        ),
        (
            "Mute = true",
            "Edits.3 = { Hot = true }",
            "L2 column 3: unknown field 'Hot'",
        ),
        (
            "Mute = true",
            "Edits.3 = 'On'",
            "L2 column 3: expected fields in braces",
        ),
        (
            "Mute = true",
            "[c.l4.edits]\n0 = { cycle = '3:2' }",
            "C.L4 column 0: Cycle cannot be '3:2'",
        ),
        (
            "Mute = true",
            "[B.L1]\nChannel = 1",
            "'Channel' in [B.L1] is the same in all scenes",
        ),
        (
            "Mute = true",
            "Range = 17",
            "L2 Range cannot be '17': expected Off, or a whole number from 1 to 16",
        ),
        (
            "Mute = true",
            "[C.global]\nKey = 'H'",
            "C.Key cannot be 'H'",
        ),
        (
            "Mute = true",
            "Edits.3.Degree = 32",
            "L2 column 3: Degree cannot be '32'",
        ),
        ("Mute = true", "[B.L9]", "unknown key 'B.L9'"),
        (
            "format = 1",
            "format = 2\nchain = 'A3 B J2'",
            "entry 3 of the chain cannot be 'J2'",
        ),
        (
            "format = 1",
            "format = 2\nchain = 'A65'",
            "entry 1 of the chain cannot be 'A65'",
        ),
        (
            "format = 1",
            "format = 2\nmeter = '4/6'",
            "meter cannot be '4/6'",
        ),
        ("format = 1", "", "not a Descent preset"),
    ] {
        let error = parse(&BY_HAND.replace(from, to)).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
    assert!(
        Preset::from_bytes(b"format = 1\nname = \"Bemb\xE9\"".into())
            .unwrap_err()
            .contains("line 2 is not UTF-8")
    );
}

#[test]
fn a_file_too_large_to_be_a_preset_is_refused() {
    assert!(
        parse(&"a, b\n".repeat(300_000))
            .unwrap_err()
            .contains("too large")
    );
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(1 << 30).unwrap();
    assert!(Preset::load(file.path()).unwrap_err().contains("too large"));
}

#[test]
fn a_fuzzed_file_is_refused_in_one_line_or_survives_saving() {
    let with_sample =
        BY_HAND.replace("\"tom\"", "{ file = \"a.wav\", data = 1 }") + "[data]\n1 = \"QUJD\"\n";
    let by_hand = [
        BY_HAND.into(),
        with_sample.into(),
        BY_HAND.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
    let seeds: Vec<_> = FACTORY_FILES
        .files()
        .take(4)
        .map(|file| file.contents().to_vec())
        .chain(by_hand)
        .collect();
    fuzz::run("presets", &seeds, |input| {
        match Preset::from_bytes(input.into()) {
            Ok(preset) => {
                assert_eq!(
                    text_of(&Preset::from_bytes(text_of(&preset)).unwrap()),
                    text_of(&preset)
                );
                true
            }
            Err(error) => {
                assert!(!error.is_empty() && !error.contains('\n'), "{error}");
                false
            }
        }
    });
}

/// Gives the value whose text is the longest of a thousand across the range.
fn wordiest(kind: Kind) -> f32 {
    let values = (0..=1009).map(|step| kind.snap(kind.unnormalize(step as f32 / 1009.0)));
    let length = |value: &f32| super::toml_text::shown(kind, *value).len();
    kind.parse(&kind.show(values.max_by_key(length).unwrap()))
        .unwrap()
}

/// Makes a patch with every edit, difference, link and controller that the editor can make.
pub fn largest_patch() -> Patch {
    let mut edit = Edit::default();
    for &field in EditField::ALL {
        let (kind, _help) = describe_field(field);
        edit = edit.with(field, Some(wordiest(kind)));
    }
    let edits = Edits::from_iter((0..crate::euclid::MAX_STEPS).map(|column| (column, edit)));
    let mut patch = Patch::default();
    let arrangement = &mut patch.arrangement;
    *arrangement.chain_mut() = "H64 ".repeat(64).parse().unwrap();
    for scene in 0..SCENES {
        for lane in 0..crate::LANES {
            arrangement.set_edits(scene, lane, Some(edits.clone()));
        }
    }
    for id in ParamId::all() {
        let value = wordiest(id.kind());
        arrangement.controllers.list.push(Controller {
            knob: Knob::note(15, 127),
            mode: Mode::Relative,
            parameter: id,
            ends: [Some(value); 2],
        });
        if id.is_scenic() {
            for differences in &mut arrangement.differences[1..] {
                differences.insert(id, value);
            }
        }
    }
    patch
}

#[test]
fn the_largest_preset_that_the_editor_can_make_opens() {
    let mut patch = largest_patch();
    patch.arrangement.controllers = Default::default();
    let bytes = vec![7; crate::sampler::MAX_FILE_BYTES];
    patch.sources[2] = Source::of_file("鼓".repeat(255), None, &bytes);
    let preset = Preset::new("Everything".into(), patch);
    assert!(Preset::from_bytes(text_of(&preset)).unwrap() == preset);
}

#[test]
fn text_that_would_fill_the_memory_is_refused_before_it_is_parsed() {
    let nested = (0..2000).map(|number| format!("k{number}{} = 1\n", ".a".repeat(70)));
    let many_values = format!("x = [{}]", "0,".repeat(500_000));
    for text in [nested.collect(), many_values] {
        assert!(parse(&text).unwrap_err().contains("too large"));
        assert!(read_arrangement(&text).unwrap_err().contains("too large"));
    }
    let long_word = "a".repeat(9 << 20);
    assert!(parse(&long_word).unwrap_err().contains("too large"));
    let long_name = format!("format = 3\nname = '{long_word}'");
    assert!(parse(&long_name).unwrap_err().contains("over 16 KiB"));
}

#[test]
fn a_long_sample_may_be_wrapped_and_mistakes_in_it_or_after_it_get_their_line() {
    let heading = "format = 3\nL1.Sound = { file = 'a.wav', data = 1 }\n[Data]\n";
    let wrapped = format!("{heading}1 = \"\"\"{}\"\"\"\n", "QUJD\\\n".repeat(5000));
    let preset = parse(&wrapped).unwrap();
    assert!(**preset.patch.sources[0].data().unwrap() == "QUJD".repeat(5000));
    let error = parse(&(wrapped + "oops")).unwrap_err();
    assert!(error.starts_with("line 5005 ('oops')"), "{error}");
    let cut_short = format!("{heading}1 = \"{}", "QUJD".repeat(5000));
    let error = parse(&cut_short).unwrap_err();
    assert!(error.starts_with("line 4 ('1 = \"QUJD"), "{error}");
}
