//! Restart and Fit bar, in hosts that report their bars well, badly or not at all.

use super::*;

/// A song as (bars, meter), and how a host turns the true bar start and number into its report.
type Song = &'static [(u64, (i32, i32))];
type Host = fn(f64, f64, i32) -> (Option<f64>, Option<i32>);

const HOSTS: [(&str, Host); 5] = [
    ("CLAP", |start, _, number| (Some(start), Some(number))),
    ("VST3", |start, _, _| (Some(start), None)),
    ("no bar start", |_, _, _| (None, None)),
    ("a bar ahead", |start, length, _| {
        (Some(start + length), None)
    }),
    ("four beats to every bar", |_, _, number| {
        (Some(4.0 * f64::from(number + 1)), None)
    }),
];
const SONGS: [Song; 5] = [
    &[(9, (3, 4))],
    &[(9, (7, 8))],
    &[(9, (5, 4))],
    &[(1, (2, 4)), (6, (4, 4))],
    &[(3, (4, 4)), (3, (7, 8)), (4, (3, 4))],
];

/// Each bar's first frame, length and meter.
fn bars_of(song: Song) -> Vec<(u64, u64, (i32, i32))> {
    let meters = song
        .iter()
        .flat_map(|&(count, meter)| (0..count).map(move |_| meter));
    let place = |start: &mut u64, meter: (i32, i32)| {
        let length = 4 * BEAT * meter.0 as u64 / meter.1 as u64;
        *start += length;
        Some((*start - length, length, meter))
    };
    meters.scan(0, place).collect()
}

fn play(rig: &mut Rig, song: Song, host: Host, from: u64) {
    let bars = bars_of(song);
    let end = bars.iter().map(|bar| bar.1).sum::<u64>();
    rig.run(end - from, 1021, |at| {
        let number = bars.iter().rposition(|bar| bar.0 <= from + at).unwrap();
        let (start, length, meter) = bars[number];
        let (start, number) = host(
            start as f64 / BEAT as f64,
            length as f64 / BEAT as f64,
            number as i32,
        );
        Transport {
            bar: BarReport {
                meter: Some(meter),
                start,
                number,
            },
            ..at_frame(from + at)
        }
    });
}

fn every_fifth_step_after_restarts(song: Song, every: usize) -> Vec<u64> {
    let cycles = bars_of(song);
    let cycles = cycles
        .chunks(every)
        .map(|bars| bars[0].0..bars[0].0 + bars.iter().map(|bar| bar.1).sum::<u64>());
    cycles
        .flat_map(|period| period.step_by(5 * STEP as usize))
        .collect()
}

#[test]
fn restart_follows_the_bar_lines() {
    for (song, (name, host), every) in SONGS.iter().flat_map(|&song| {
        HOSTS
            .iter()
            .flat_map(move |&host| [1, 2, 4].map(|every| (song, host, every)))
    }) {
        let mut rig = Rig::one_lane(&format!("L1 Hits=1, L1 Steps=5, Restart={every}"));
        play(&mut rig, song, host, 0);
        assert_eq!(
            rig.onsets(),
            every_fifth_step_after_restarts(song, every),
            "{song:?}, {name}, every {every}"
        );
    }
}

#[test]
fn fit_bar_fills_each_bar() {
    for (song, (name, host)) in SONGS
        .iter()
        .flat_map(|&song| HOSTS.map(|host| (song, host)))
    {
        let mut rig = Rig::one_lane("L1 Hits=2, L1 Steps=5, L1 Rate=Fit bar");
        play(&mut rig, song, host, 0);
        let want: Vec<_> = bars_of(song)
            .iter()
            .flat_map(|&(start, length, _)| [start, start + 3 * length / 5])
            .collect();
        assert_eq!(rig.onsets(), want, "{song:?}, {name}");
    }
}

#[test]
fn a_seek_past_meter_changes_that_were_played_equals_playing_through() {
    for (name, host) in HOSTS {
        let (song, from) = (SONGS[4], 25 * BEAT + 100);
        let mut rig = Rig::one_lane("L1 Hits=1, L1 Steps=5, Restart=4 bars");
        play(&mut rig, song, host, 0);
        rig.recording = Recording {
            block_start: from,
            ..Recording::default()
        };
        play(&mut rig, song, host, from);
        let mut want = every_fifth_step_after_restarts(song, 4);
        want.retain(|&frame| frame >= from);
        assert_eq!(rig.onsets(), want, "{name}");
    }
}

#[test]
fn a_step_swung_onto_a_restart_does_not_double_step_0() {
    let mut rig = Rig::one_lane("L1 Hits=16, L1 Rate=1/4, Swing=75%, Restart=1 bar");
    play(&mut rig, &[(2, (7, 8))], HOSTS[0].1, 0);
    assert_eq!(rig.onsets(), steps([0, 6, 8, 14, 20, 22]));
}
