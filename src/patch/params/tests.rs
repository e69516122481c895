use super::*;
use crate::hooks::fuzz;

fn typed(name: &str, text: &str) -> Option<f32> {
    ParamId::named(name).unwrap().kind().parse(text).ok()
}

/// Returns the kind of each global parameter, and of each parameter of one lane.
fn kinds() -> Vec<Kind> {
    let ids = ParamId::globals().chain(ParamId::of_lane(0));
    ids.map(ParamId::kind).collect()
}

fn every_value(kind: Kind) -> impl Iterator<Item = f32> {
    let (min, max) = kind.bounds();
    let parts_per_unit = kind.parts_per_unit();
    let first_part = (f64::from(min) * parts_per_unit) as i32;
    let last_part = (f64::from(max) * parts_per_unit) as i32;
    (first_part..=last_part).map(move |part| (f64::from(part) / parts_per_unit) as f32)
}

#[test]
fn every_value_reads_back_from_its_text_and_through_the_hosts_fraction() {
    for kind in kinds() {
        for value in every_value(kind) {
            assert_eq!(kind.parse(&kind.show(value)), Ok(value), "{kind:?}");
            let through_the_host = kind.unnormalize(kind.normalize(value));
            assert_eq!(kind.snap(through_the_host), value, "{kind:?}");
        }
    }
}

#[test]
fn a_newer_parameter_comes_later_in_its_list_and_in_a_later_group() {
    for ids in [
        Vec::from_iter(ParamId::globals()),
        Vec::from_iter(ParamId::of_lane(0)),
    ] {
        assert!(ids.is_sorted_by_key(|id| id.format()));
        // The global parameters of formats 1 and 2 were released in one group.
        for id in ids.iter().filter(|id| id.format() > 2) {
            let mut older = ids.iter().filter(|other| other.format() < id.format());
            assert!(older.all(|other| other.group() != id.group()), "{id:?}");
        }
    }
}

#[test]
fn what_people_type_is_understood() {
    for (name, texts, value) in [
        ("Swing", &["60", "60%", "60 %", " 60,0\u{a0}% "][..], 60.0),
        ("Volume", &["-3,5 dB", "−3.5db", "-3.5"], -3.5),
        ("Volume", &["-inf", "-∞ dB", "-100"], Kind::SILENT_DB),
        ("Play", &["on", "ON", "true", "1", "yes"], 1.0),
        (
            "L1 Note",
            &["37", "C♯1", "c#1", "Db1", "D♭1", "37 (C#1)"],
            37.0,
        ),
        ("L1 Note", &["Bb0", "A#0"], 34.0),
        ("L1 Note", &["C-2"], 0.0),
        ("l3 pan", &["30L", "L30", "-30", "30 left", "30% L"], -30.0),
        ("L1 Rate", &["1/8d", "1/8."], 6.0),
        ("L1 Rate", &["fit bar", "Fit", "fitbar"], 0.0),
        ("Restart", &["2", "2 bar", "2 Bars"], 2.0),
        ("L1 Playback", &["one shot", "Oneshot"], 0.0),
        ("L1 Decay", &["1500", "1.5 s", "1500ms"], 1500.0),
        ("L8 accent_shift", &["+5", "5.0"], 5.0),
    ] {
        for text in texts {
            assert_eq!(typed(name, text), Some(value), "{name} = {text}");
        }
    }
}

#[test]
fn a_file_may_not_go_out_of_range_but_a_control_takes_the_nearest_value() {
    for (text, nearest) in [
        ("65", Some(64.0)),
        ("-1", Some(0.0)),
        ("2.6", Some(3.0)),
        ("nan", None),
        ("", None),
        ("♯", None),
    ] {
        assert_eq!(typed("L1 Hits", text), None);
        assert_eq!(LaneParam::Hits.of(0).kind().parse_nearest(text), nearest);
    }
}

#[test]
fn fuzzed_text_gives_a_value_in_range_or_none() {
    let kinds = kinds();
    let mut seeds = Vec::new();
    for kind in &kinds {
        let (min, max) = kind.bounds();
        seeds.push(kind.show(min).into_bytes());
        seeds.push(kind.show(max).into_bytes());
    }
    seeds.push("C♯1".into());
    seeds.push("bb-1".into());
    fuzz::run("typed values", &seeds, |input| {
        let text = String::from_utf8_lossy(input);
        let mut is_understood = false;
        for kind in &kinds {
            if let Some(value) = kind.parse_nearest(&text) {
                assert_eq!(kind.parse(&kind.show(value)), Ok(value), "{text:?}");
                is_understood = true;
            }
        }
        is_understood
    });
}
