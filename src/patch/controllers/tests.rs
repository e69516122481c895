use super::*;

/// A bench has one controller, and the parameter that it moves.
struct Bench {
    controller: Controller,
    place: Option<f32>,
    value: f32,
}

impl Bench {
    fn new(name: &str, mode: Mode, ends: Option<[f32; 2]>) -> Self {
        let parameter = ParamId::named(name).unwrap();
        Self::of(parameter, mode, ends)
    }

    fn of(parameter: ParamId, mode: Mode, ends: Option<[f32; 2]>) -> Self {
        Self {
            controller: Controller {
                knob: Knob::cc(0, 20),
                mode,
                parameter,
                ends: ends.map_or([None; 2], |ends| ends.map(Some)),
            },
            place: None,
            value: parameter.default(),
        }
    }

    /// Returns the parameter after each value, as the engine reads it.
    fn send(&mut self, values: &[u8]) -> Vec<f32> {
        let kind = self.controller.parameter.kind();
        let mut send = |value: u8| {
            let now = f32::from(value) / 127.0;
            let before = self.place.replace(now);
            if let Some(value) = self
                .controller
                .respond(Movement { before, now }, self.value)
            {
                // The framework keeps a value as its share of the travel.
                let kept = kind.unnormalize(kind.normalize(value));
                self.value = if kind.is_stepped() {
                    kept.round()
                } else {
                    kept
                };
            }
            kind.snap(self.value)
        };
        values.iter().map(|&value| send(value)).collect()
    }
}

#[test]
fn only_64_has_changed_and_only_where_the_default_is_the_middle() {
    let mut changed = Vec::new();
    for parameter in ParamId::globals().chain(ParamId::of_lane(0)) {
        let kind = parameter.kind();
        let (min, max) = kind.bounds();
        for ends in [[min, max], [max, min]] {
            let [from, to] = ends.map(|end| kind.normalize(end));
            for value in 0..=127 {
                let share = from + f32::from(value) / 127.0 * (to - from);
                let released = kind.snap(kind.unnormalize(share));
                let got = Bench::of(parameter, Mode::Absolute, Some(ends)).send(&[value])[0];
                if got != released {
                    assert_eq!((value, got), (64, min.midpoint(max)), "{parameter:?}");
                    assert_eq!(got, parameter.default());
                    changed.push(parameter.short_name());
                }
            }
        }
    }
    for name in ["Density", "Pan", "Tune", "Nudge", "Filter"] {
        assert!(changed.contains(&name), "{name}");
    }
}

#[test]
fn the_middle_is_that_of_the_controllers_own_range() {
    let at_64 = |ends| Bench::new("L1 Tune", Mode::Absolute, Some(ends)).send(&[64])[0];
    assert_eq!(at_64([-12.0, 12.0]), 0.0);
    assert_eq!(at_64([0.0, 24.0]), 12.09);
}

#[test]
fn pickup_waits_for_the_value_and_lets_go_when_it_is_moved() {
    let mut bench = Bench::new("L1 Hits", Mode::Pickup, Some([0.0, 16.0]));
    assert_eq!(bench.send(&[120, 60, 16, 64]), [4.0, 4.0, 2.0, 8.0]);
    bench.value = 2.0;
    assert_eq!(bench.send(&[72, 127, 16, 24]), [2.0, 2.0, 2.0, 3.0]);
    bench.value = 40.0;
    assert_eq!(bench.send(&[100, 127, 100]), [40.0, 16.0, 13.0]);
}

#[test]
fn pickup_never_loses_a_parameter_that_it_holds() {
    let mut random = fastrand::Rng::with_seed(1);
    for parameter in ParamId::globals().chain(ParamId::of_lane(0)) {
        let values = Vec::from_iter((0..300).map(|_| random.u8(..128)));
        let mut pickup = Bench::of(parameter, Mode::Pickup, None);
        pickup.send(&[0, 127]);
        let plain = Bench::of(parameter, Mode::Absolute, None).send(&values);
        assert_eq!(pickup.send(&values), plain, "{parameter:?}");
    }
}

#[test]
fn an_encoder_moves_a_whole_number_by_one_and_stops_at_its_ends() {
    let turned =
        |mode, ends, values: [u8; 5]| Bench::new("L1 Hits", mode, Some(ends)).send(&values);
    let want = [5.0, 7.0, 8.0, 6.0, 2.0];
    assert_eq!(
        turned(Mode::Relative, [2.0, 8.0], [1, 2, 9, 126, 100]),
        want
    );
    assert_eq!(turned(Mode::Offset, [2.0, 8.0], [65, 66, 73, 62, 36]), want);
    let backwards = turned(Mode::Relative, [8.0, 2.0], [1, 0, 2, 127, 100]);
    assert_eq!(backwards, [3.0, 3.0, 2.0, 3.0, 8.0]);
}

#[test]
fn an_encoder_crosses_any_continuous_range_in_128_notches_and_finds_its_way_back() {
    let all = ParamId::globals().chain(ParamId::of_lane(0));
    for parameter in all.filter(|id| !id.kind().is_stepped()) {
        let (min, max) = parameter.kind().bounds();
        let mut bench = Bench::of(parameter, Mode::Relative, None);
        bench.value = min;
        let up = bench.send(&[1; 128]);
        assert!(up[126] < max && up[127] == max, "{parameter:?}");
        assert_eq!(bench.send(&[127; 128])[127], min, "{parameter:?}");
    }
    let there_and_back = [[65; 7], [63; 7]].concat();
    let tunes = Bench::new("L1 Tune", Mode::Offset, None).send(&there_and_back);
    assert_eq!((tunes[3], tunes[13]), (1.5, 0.0));
}

#[test]
fn a_toggle_acts_once_for_each_press() {
    let mutes = |values: &[u8]| Bench::new("L1 Mute", Mode::Toggle, None).send(values);
    assert_eq!(mutes(&[127, 0, 40, 0]), [1.0, 1.0, 0.0, 0.0]);
    assert_eq!(mutes(&[127, 127, 127]), [1.0, 0.0, 1.0]);
    assert_eq!(mutes(&[20, 90, 127, 90, 0]), [1.0; 5]);

    let mut bench = Bench::new("L1 Hits", Mode::Toggle, Some([3.0, 9.0]));
    assert_eq!(bench.send(&[127, 0, 127, 0]), [9.0, 9.0, 3.0, 3.0]);
    bench.value = 8.0;
    assert_eq!(bench.send(&[127]), [3.0]);
}

/// Reads messages such as `74=10 n60=127 program`, which are all on one channel.
fn messages(text: &str) -> Vec<KnobMessage> {
    let read = |word: &str| {
        let Some((name, value)) = word.split_once('=') else {
            return KnobMessage::ProgramChange { channel: 0 };
        };
        KnobMessage::Value(knob_named(name), value.parse().unwrap())
    };
    text.split(' ').map(read).collect()
}

fn knob_named(name: &str) -> Knob {
    match name.strip_prefix('n') {
        Some(note) => Knob::note(0, note.parse().unwrap()),
        None => Knob::cc(0, name.parse().unwrap()),
    }
}

fn verdict(text: &str, parameter: &str) -> Option<(Knob, Mode)> {
    let mut watch = Watch::default();
    watch.hear(messages(text), 0.0);
    watch.verdict(ParamId::named(parameter).unwrap())
}

#[test]
fn learning_picks_the_mode() {
    use Mode::{Absolute, Offset, Relative, Toggle};
    let cases: [(&[u8], &str, Mode); 25] = [
        (&[40], "L1 Hits", Absolute),
        (&[40, 41, 43, 46], "L1 Hits", Absolute),
        (&[61, 63, 65, 67], "L1 Hits", Absolute),
        (&[63, 64, 65, 64, 63], "L1 Hits", Absolute),
        (&[1, 2, 3, 4], "L1 Hits", Absolute),
        (&[2, 1, 0, 1, 0], "L1 Hits", Absolute),
        (&[1, 0, 1, 0], "L1 Hits", Absolute),
        (&[127, 126, 127], "L1 Hits", Absolute),
        (&[90, 60, 30, 0], "L1 Mute", Absolute),
        (&[1, 1, 1], "L1 Hits", Relative),
        (&[127, 127, 126], "L1 Hits", Relative),
        (&[127, 127], "L1 Hits", Relative),
        (&[1, 2, 127], "L1 Hits", Relative),
        (&[65, 65, 67], "L1 Hits", Offset),
        (&[63, 63], "L1 Hits", Offset),
        (&[65, 63], "L1 Hits", Offset),
        (&[65, 66, 63], "L1 Hits", Offset),
        (&[127, 0], "L1 Mute", Toggle),
        (&[127, 0], "L1 Hits", Toggle),
        (&[83, 0, 52, 0], "L1 Mute", Toggle),
        (&[127, 127], "L1 Mute", Toggle),
        (&[127], "L1 Mute", Absolute),
        (&[0], "L1 Mute", Absolute),
        (&[0, 127], "L1 Mute", Absolute),
        (&[127, 0], "L1 Roll", Absolute),
    ];
    for (values, parameter, mode) in cases {
        let words = Vec::from_iter(values.iter().map(|value| format!("20={value}")));
        let got = verdict(&words.join(" "), parameter);
        assert_eq!(got, Some((Knob::cc(0, 20), mode)), "{values:?}");
    }
}

#[test]
fn learning_picks_the_knob_that_is_meant() {
    use Mode::{Absolute, Toggle};
    let cases = [
        ("7=65 39=0 7=65 39=64 39=90", Some(("7", Absolute))),
        ("39=0 7=65 39=64 7=65 39=90", Some(("7", Absolute))),
        ("0=10 32=5 0=11 32=99", Some(("0", Absolute))),
        ("0=1", None),
        ("32=1", None),
        ("0=0 32=1", None),
        ("0=0 32=1 program 0=0 32=2 program", None),
        ("0=0 32=1 program 74=9", Some(("74", Absolute))),
        ("0=10 0=11 0=12", Some(("0", Absolute))),
        ("32=127 32=0", Some(("32", Toggle))),
        ("48=127 48=0", Some(("48", Toggle))),
        ("21=5 22=5 22=6 22=7", Some(("22", Absolute))),
        ("n90=127 n90=0", Some(("n90", Toggle))),
        ("n90=127", Some(("n90", Toggle))),
        ("n90=0", None),
        ("n60=127 n64=127 n60=0", None),
        ("n104=127 74=9 n104=0", Some(("74", Absolute))),
    ];
    for (text, want) in cases {
        let want = want.map(|(name, mode)| (knob_named(name), mode));
        assert_eq!(verdict(text, "L1 Mute"), want, "{text}");
    }
}

#[test]
fn a_note_is_a_button_however_long_it_is_held() {
    for text in ["n90=127", "n90=127 n90=127", "n90=0 n90=127"] {
        let mode = |parameter| verdict(text, parameter).unwrap().1;
        assert_eq!(mode("L1 Hits"), Mode::Toggle, "{text}");
        assert_eq!(mode("L1 Roll"), Mode::Absolute, "{text}");
    }
}

#[test]
fn the_moment_begins_with_the_knob_and_what_named_none_is_forgotten() {
    let mut watch = Watch::default();
    watch.hear(messages("0=0"), 0.0);
    watch.hear(messages("0=1"), 5.0);
    assert_eq!(watch.knob(), None);
    watch.hear(messages("20=127"), 5.9);
    assert!(!watch.has_seen_enough(6.5));
    assert!(watch.has_seen_enough(7.0));
    watch.hear(messages(&["20=1"; 15].join(" ")), 6.0);
    assert!(watch.has_seen_enough(6.0));
}
