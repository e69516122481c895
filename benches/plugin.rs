//! Times the whole plugin in a CLAP host.

#[path = "../tests/plugin/host/mod.rs"]
#[expect(
    dead_code,
    unused_imports,
    reason = "the tests use the rest of the host"
)]
mod host;
#[path = "support/timing.rs"]
mod timing;

use std::path::PathBuf;

use base64::prelude::{BASE64_STANDARD, Engine};
use clack_host::prelude::PluginEntry;
use clack_host::utils::BeatTime;
use serde_json::{Value, json};

use crate::host::*;
use crate::timing::{compare, percentile, seconds};

const FRAMES: u32 = 64;
const LEVEL: f32 = 0.01;
/// A beat has this many frames at 120 BPM.
const FRAMES_PER_BEAT: f64 = 24_000.0;
/// CLAP counts beats in fixed point.
const UNITS_PER_BEAT: f64 = (1_u64 << 31) as f64;

/// Each call plays the next block at 120 BPM.
fn player(mut plugin: Plugin, from_beat: f64) -> impl FnMut() {
    let mut block = Block::new(FRAMES, Position::at(0.0, 120.0));
    let mut count = 0.0;
    move || {
        let beats = from_beat + count * f64::from(FRAMES) / FRAMES_PER_BEAT;
        let transport = block.transport.as_mut().unwrap();
        let bar = (beats / 4.0) as i32;
        transport.song_pos_beats = BeatTime::from_bits((beats * UNITS_PER_BEAT) as i64);
        transport.bar_start = BeatTime::from_int(4 * i64::from(bar));
        transport.bar_number = bar;
        plugin.audio.process(&block);
        count += 1.0;
    }
}

fn against_an_empty_plugin() {
    let baseline = load_entry(&PathBuf::from(
        std::env::var_os("BASELINE_CLAP").expect("run this through `cargo xtask bench`"),
    ));
    let busy = |rhythm, from_beat| {
        let mut plugin = Plugin::with(&format!("Sound=Off, {}", in_every_lane(rhythm)));
        // Three sixteenths in four are hits, in eight lanes.
        assert_eq!(
            plugin
                .play(roll(from_beat, 16.0, 120.0, FRAMES))
                .onsets()
                .len(),
            48 * 8
        );
        player(plugin, from_beat)
    };
    let mut empty = player(Controls::new(&baseline).activate(RATE, 0), 0.0);
    let workloads: [&mut dyn FnMut(); 4] = [
        &mut empty,
        &mut busy("Hits=3, Steps=4", 0.0),
        &mut busy("Hits=48, Steps=64", 0.0),
        &mut busy("Hits=48, Steps=64", 1e6),
    ];
    let [empty, others @ ..] = compare(30_000, workloads);
    println!(
        "Sound off, 8 busy lanes, 64 frames (aim: at most 1.5 times the empty plugin's {:.1} ns)",
        empty * 1e9
    );
    for (name, time) in ["N = 4", "N = 64", "N = 64 a million beats in"]
        .iter()
        .zip(others)
    {
        println!("  {name}: {:.1} ns, {:.2} times", time * 1e9, time / empty);
    }
}

fn swept_filters() {
    let file = tone(96_000, 2, 48_000, 0.05);
    let filtered = |target: &str| {
        let mut plugin = Plugin::with(&in_every_lane(&format!(
            "Hits=4, Steps=16, Rotation=0, Choke=Off, Voices=1, Filter=-70, Resonance=50, \
             Sweep={target}, Sweep To=60"
        )));
        let state = with_sample(plugin.controls.save_json(), 8, "", &file);
        assert!(plugin.controls.load_json(&state));
        let bar = plugin.play(roll(0.0, 4.0, 120.0, FRAMES));
        assert!(bar.peak(0) > 0.0);
        (bar.channels[0].clone(), player(plugin, 4.0))
    };
    let (still_sound, mut still) = filtered("Off");
    let (swept_sound, mut swept) = filtered("Filter");
    assert!(still_sound != swept_sound, "the filters do not move");
    let [still, swept] = compare(3000, [&mut still, &mut swept]);
    println!("Eight filtered lanes of one untuned voice, 64 frames (aim: swept at most 1.5 times)");
    println!(
        "  still: {:.0} ns; swept: {:.0} ns, {:.2} times",
        still * 1e9,
        swept * 1e9,
        swept / still
    );
}

fn worst_case() {
    println!(
        "Every voice busy and tuned, every filter swept, k and N automated in every block \
         (aim: 99.9th percentile under 3%)"
    );
    let file = tone(480_000, 2, 48_000, 0.05);
    for (name, tempo, tune, lanes) in [
        ("32 voices at +7 st", 120.0, 7.0, "Rate=1/16"),
        ("32 voices at +24 st", 120.0, 24.0, "Rate=1/16"),
        (
            "32 voices and the stolen ones fading, at +24 st",
            400.0,
            24.0,
            "Rate=1/64, Ratchet=8, Decay=5000",
        ),
    ] {
        assert!(voices_sounding(tempo, tune, lanes) > 31.0, "{name}");
        let runs = [(); 3].map(|()| block_shares(&file, tempo, tune, lanes));
        // Each run plays the same blocks, so the least of the three leaves out the system's
        // interruptions.
        let least = (0..runs[0].len())
            .map(|block| runs.iter().map(|run| run[block]).fold(f64::MAX, f64::min));
        let median = percentile(runs.concat(), 0.5);
        let raw = percentile(runs.concat(), 0.999);
        let own = percentile(least.collect(), 0.999);
        println!(
            "  {name}: median {median:.2}%, 99.9th percentile {raw:.2}% \
             ({own:.2}% without interruptions)"
        );
    }
}

/// Counts the voices from the output's level, by playing a constant sample in place of the tone.
fn voices_sounding(tempo: f64, tune: f64, lanes: &str) -> f32 {
    let settings =
        format!("{lanes}, Choke=Off, Hits=64, Tune={tune}, Velocity=127, Level=0, Pan=0");
    let mut plugin = Plugin::with(&in_every_lane(&settings));
    let state = with_sample(plugin.controls.save_json(), 8, "", &level_sample(480_000));
    assert!(plugin.controls.load_json(&state));
    let take = plugin.play(roll(0.0, 4.0, tempo, FRAMES));
    take.channels[0].last().unwrap() / LEVEL
}

fn level_sample(frames: usize) -> Vec<u8> {
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: 48_000,
        bits_per_sample: 32,
        sample_format: hound::SampleFormat::Float,
    };
    let mut file = std::io::Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut file, spec).unwrap();
    for _ in 0..frames {
        writer.write_sample(LEVEL).unwrap();
    }
    writer.finalize().unwrap();
    file.into_inner()
}

/// Plays one minute, and returns the percentage of its own duration that each block takes.
fn block_shares(file: &[u8], tempo: f64, tune: f64, lanes: &str) -> Vec<f64> {
    let mut plugin = Plugin::with(&in_every_lane(&format!(
        "{lanes}, Choke=Off, Filter=-30, Resonance=50, Sweep=Filter, Sweep To=-20"
    )));
    let state = with_sample(plugin.controls.save_json(), 8, "", file);
    assert!(plugin.controls.load_json(&state));
    let sweep = |steps: u32| {
        in_every_lane(&format!(
            "Hits={steps}, Steps={steps}, Tune={}",
            tune - f64::from(steps) / 100.0
        ))
    };
    let sweeps: Vec<_> = (28..=64)
        .map(|steps| plugin.controls.changes(&sweep(steps)))
        .collect();
    let mut shares = Vec::new();
    for (mut block, sweep) in roll(0.0, tempo, tempo, FRAMES).zip(sweeps.iter().cycle()) {
        block.change(0, sweep);
        let time = seconds(|| _ = plugin.audio.process(&block));
        shares.push(time * RATE / f64::from(FRAMES) * 100.0);
    }
    shares
}

fn instances() {
    let ready = || {
        let mut plugin = Plugin::new();
        plugin.audio.process(&stopped());
        plugin
    };
    let mut plugins = Vec::new();
    let mut times = Vec::new();
    let first = seconds(|| plugins.push(ready()));
    let before = resident_kib();
    for _ in 1..100 {
        times.push(seconds(|| plugins.push(ready())));
    }
    println!(
        "Instances (aims: the first in 20 ms, a further one in 2 ms and 2 MiB; \
         100 at most 130 times one)"
    );
    println!(
        "  the first: {:.1} ms; a further one: {:.2} ms",
        first * 1e3,
        percentile(times, 0.5) * 1e3
    );
    if let Some((before, after)) = before.zip(resident_kib()) {
        println!("  memory for a further one: {} KiB", (after - before) / 99);
    }

    // The players play whole bars, as the cost of the default groove varies within one.
    let mut players: Vec<_> = plugins
        .into_iter()
        .map(|plugin| player(plugin, 0.0))
        .collect();
    let mut alone = Plugin::new();
    assert!(alone.play(roll(0.0, 4.0, 120.0, FRAMES)).peak(0) > 0.1);
    let mut alone = player(alone, 0.0);
    let mut together = || {
        for play in &mut players {
            play();
        }
    };
    let [one, hundred] = compare(3000, [&mut alone, &mut together]);
    println!(
        "  the default groove, a block of 64 frames: one {:.0} ns; 100 cost {:.0} times that",
        one * 1e9,
        hundred / one
    );
}

/// Measures with two minutes of stereo, which just fit the largest file.
fn largest_sample() {
    for (rate, aim) in [(RATE, 200), (192_000.0, 250)] {
        let mut plugin = Controls::new(&DESCENT).activate(rate, 0);
        let state = with_sample(
            plugin.controls.save_json(),
            1,
            "",
            &tone(120 * 43_600, 2, 43_600, 0.5),
        );
        let before = resident_kib();
        let time = seconds(|| assert!(plugin.controls.load_json(&state)));
        plugin.set("L1 Solo=On, L1 Start=90%");
        assert!(plugin.play(roll(0.0, 1.0, 120.0, FRAMES)).peak(0) > 0.1);
        if let Some((before, after)) = before.zip(resident_kib()) {
            let mib = after.saturating_sub(before) / 1024;
            println!(
                "The largest sample at {rate} Hz (aim: under {aim} MiB): \
                 {mib} MiB, loaded in {time:.1} s"
            );
        }
    }
}

fn with_own_samples(mut state: Value, files: &[Vec<u8>]) -> Value {
    let mut sounds = Vec::new();
    for (number, file) in (1..).zip(files) {
        sounds.push(json!({ "file": { "name": "tone.wav", "path": null, "data": number } }));
        state["fields"][format!("data-{number}")] = BASE64_STANDARD.encode(file).into();
    }
    state["fields"]["sounds"] = Value::from(sounds).to_string().into();
    state
}

/// Times a host's save of eight different samples of the largest size. `EARLIER_CLAP` may name
/// another build of Descent to hold it against.
fn saving() {
    let mut state = Plugin::new().controls.save_json();
    // Every release reads this format.
    state["fields"]["format"] = "1".into();
    let file_of = |lane| tone(120 * 43_600, 2, 43_600, 0.1 * lane as f32);
    let state = with_own_samples(state, &Vec::from_iter((1..=8).map(file_of)));
    let saver = |entry: &PluginEntry| {
        let mut controls = Controls::new(entry);
        assert!(controls.load_json(&state));
        let saved = controls.save_json();
        for key in (1..=8).map(|lane| format!("data-{lane}")) {
            assert!(saved["fields"][&key] == state["fields"][&key], "{key}");
        }
        move || _ = controls.save()
    };
    println!("Saving a song with eight samples of 20 MiB (aim: no slower than the last release)");
    let mut ours = saver(&DESCENT);
    match std::env::var_os("EARLIER_CLAP") {
        Some(path) => {
            let [ours, earlier] = compare(1, [&mut ours, &mut saver(&load_entry(path.as_ref()))]);
            println!("  {ours:.2} s; the earlier build {earlier:.2} s");
        }
        None => println!("  {:.2} s", compare(1, [&mut ours])[0]),
    }
}

/// Words on the command line pick the benchmarks of those names.
fn main() {
    let benchmarks: [(&str, fn()); 6] = [
        ("instances", instances),
        ("largest_sample", largest_sample),
        ("saving", saving),
        ("empty_plugin", against_an_empty_plugin),
        ("swept_filters", swept_filters),
        ("worst_case", worst_case),
    ];
    let wanted = Vec::from_iter(
        std::env::args()
            .skip(1)
            .filter(|word| !word.starts_with('-')),
    );
    for (name, run) in benchmarks {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            run();
        }
    }
}
