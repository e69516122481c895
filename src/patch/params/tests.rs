use super::*;
use crate::hooks::fuzz;

fn typed(name: &str, text: &str) -> Option<f32> {
    ParamId::named(name).unwrap().kind().parse(text).ok()
}

#[test]
fn every_value_reads_back_from_its_text_and_through_the_hosts_fraction() {
    for kind in ParamId::globals()
        .chain(ParamId::of_lane(0))
        .map(ParamId::kind)
    {
        let [first, last] = <[f32; 2]>::from(kind.bounds())
            .map(|bound| (f64::from(bound) * kind.parts_per_unit()) as i32);
        for value in (first..=last).map(|part| (f64::from(part) / kind.parts_per_unit()) as f32) {
            assert_eq!(kind.parse(&kind.show(value)), Ok(value), "{kind:?}");
            assert_eq!(
                kind.snap(kind.unnormalize(kind.normalize(value))),
                value,
                "{kind:?}"
            );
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
        texts
            .iter()
            .for_each(|text| assert_eq!(typed(name, text), Some(value), "{name} = {text}"));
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
    let kinds: Vec<Kind> = ParamId::globals()
        .chain(ParamId::of_lane(0))
        .map(ParamId::kind)
        .collect();
    let seeds: Vec<_> = kinds
        .iter()
        .flat_map(|kind| <[f32; 2]>::from(kind.bounds()).map(|bound| kind.show(bound).into_bytes()))
        .collect();
    fuzz::run(
        "typed values",
        &[seeds, vec!["C♯1".into(), "bb-1".into()]].concat(),
        |input| {
            let text = String::from_utf8_lossy(input);
            let values = kinds
                .iter()
                .filter_map(|kind| Some((kind, kind.parse_nearest(&text)?)));
            values
                .inspect(|(kind, value)| {
                    assert_eq!(kind.parse(&kind.show(*value)), Ok(*value), "{text:?}")
                })
                .count()
                > 0
        },
    );
}
