//! These tests try Restart and Fit bar in hosts that report their bars well, badly or not at all.

use super::*;

/// A song lists (bars, top, bottom). A host turns the true bar start and number into its report.
type Song = &'static [(u64, i32, i32)];
type Host = fn(f64, f64, i32) -> (Option<f64>, Option<i32>);

const CLAP: Host = |start, _, number| (Some(start), Some(number));
const HOSTS: [(&str, Host); 5] = [
    ("CLAP", CLAP),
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
    &[(9, 3, 4)],
    &[(9, 7, 8)],
    &[(9, 5, 4)],
    &[(1, 2, 4), (6, 4, 4)],
    &[(3, 4, 4), (3, 7, 8), (4, 3, 4)],
];

/// A bar's start and length are in frames.
struct Bar {
    start: u64,
    length: u64,
    meter: Meter,
}

fn bars_of(song: Song) -> Vec<Bar> {
    let mut bars = Vec::new();
    let mut start = 0;
    for &(count, top, bottom) in song {
        let meter = Meter::new(top, bottom);
        let length = 4 * BEAT * top as u64 / bottom as u64;
        for _ in 0..count {
            bars.push(Bar {
                start,
                length,
                meter,
            });
            start += length;
        }
    }
    bars
}

fn report(song: Song, host: Host, frame: u64) -> Transport {
    let bars = bars_of(song);
    let number = bars.iter().rposition(|bar| bar.start <= frame).unwrap();
    let bar = &bars[number];
    let beats = |frames: u64| frames as f64 / BEAT as f64;
    let (start, number) = host(beats(bar.start), beats(bar.length), number as i32);
    Transport {
        bar: BarReport {
            meter: Some(bar.meter),
            start,
            number,
        },
        ..at_frame(frame)
    }
}

fn play(rig: &mut Rig, song: Song, host: Host, from: u64) {
    let end: u64 = bars_of(song).iter().map(|bar| bar.length).sum();
    rig.run(end - from, 1021, |at| report(song, host, from + at));
}

fn every_fifth_step_after_restarts(song: Song, every: usize) -> Vec<u64> {
    let mut frames = Vec::new();
    for period in bars_of(song).chunks(every) {
        let length: u64 = period.iter().map(|bar| bar.length).sum();
        frames.extend((period[0].start..period[0].start + length).step_by(5 * STEP as usize));
    }
    frames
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
            .flat_map(|bar| [bar.start, bar.start + 3 * bar.length / 5])
            .collect();
        assert_eq!(rig.onsets(), want, "{song:?}, {name}");
    }
}

#[test]
fn a_seek_past_meter_changes_that_were_played_equals_playing_through() {
    for (name, host) in HOSTS {
        let song = SONGS[4];
        let from = 25 * BEAT + 100;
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
    play(&mut rig, &[(2, 7, 8)], CLAP, 0);
    assert_eq!(rig.onsets(), steps([0, 6, 8, 14, 20, 22]));
}

#[test]
fn a_wrap_into_another_meter_goes_by_the_bar_that_was_last_reported_there() {
    const SONG: Song = &[(2, 4, 4), (1, 3, 4)];
    let looping = |frame| Transport {
        host_loop: Some(HostLoop::between(0.0, 11.0)),
        ..report(SONG, CLAP, frame % (11 * BEAT))
    };
    // Blocks of 500 end at the wrap, where the host then reports the bar; those of 777 do not.
    for (size, was_stopped_there) in [(500, false), (777, true)] {
        let mut rig = Rig::one_lane("L1 Hits=1, Restart=1 bar");
        if was_stopped_there {
            let stopped = Transport {
                playing: false,
                ..looping(0)
            };
            rig.block(&stopped, 0);
        }
        rig.run(12 * BEAT, size, |at| looping(9 * BEAT + at));
        assert_eq!(rig.onsets(), [2 * BEAT, 6 * BEAT, 10 * BEAT], "{size}");
    }
}

#[test]
fn a_start_that_comes_with_no_bar_takes_the_hosts_number_from_the_next_block() {
    const SONG: Song = &[(4, 3, 4), (4, 4, 4)];
    let mut rig = Rig::one_lane("L1 Hits=0, Scene=Chain");
    rig.arrange("chain = 'A3 B'\nB.L1.Hits = 2");
    rig.run(500, 500, |_| at_frame(12 * BEAT + STEP));
    rig.run(15 * BEAT, 500, |at| {
        report(SONG, CLAP, 12 * BEAT + STEP + 500 + at)
    });
    assert_eq!(rig.onsets(), steps([47, 55]));
}

#[test]
fn a_change_of_meter_loses_no_hit_that_is_nudged_across_it() {
    let mut rig = Rig::one_lane("L1 Hits=1, L1 Steps=1, L1 Rate=1/8D, L1 Nudge=40%, Restart=1 bar");
    rig.run(18 * STEP, 500, |at| {
        report(&[(1, 4, 4), (1, 7, 8)], CLAP, at)
    });
    let starts = steps([0, 3, 6, 9, 12, 15, 16]);
    assert_eq!(
        rig.onsets(),
        Vec::from_iter(starts.iter().map(|start| start + 7200))
    );
}

#[test]
fn the_internal_clock_counts_its_own_meter_or_else_the_hosts() {
    for (meter, second_bar) in [(Some(Meter::new(7, 16)), 7), (None, 12)] {
        let mut rig = Rig::one_lane("L1 Hits=1, Restart=1 bar, Clock=Internal");
        rig.patch.arrangement.clock_meter = meter;
        rig.set("Play=On");
        rig.run(13 * STEP, 500, |at| report(&[(2, 3, 4)], CLAP, at));
        assert_eq!(rig.onsets(), steps([0, second_bar]));
    }
}

#[test]
fn a_host_that_calls_every_bar_0_does_not_hold_the_chain_up() {
    let mut rig = Rig::one_lane("L1 Hits=0, Scene=Chain");
    rig.arrange("chain = 'A B'\nB.L1.Hits = 1");
    play(
        &mut rig,
        &[(4, 4, 4)],
        |start, _, _| (Some(start), Some(0)),
        0,
    );
    assert_eq!(rig.onsets(), steps([16, 48]));
}
