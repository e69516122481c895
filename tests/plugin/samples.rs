//! Tests users' samples through the plugin.

use std::sync::atomic::{AtomicBool, Ordering};
use std::{fs, thread};

use crate::host::*;

fn playing(file: &[u8], assignments: &str) -> Plugin {
    let mut plugin = Plugin::with(&format!("L1 Solo=On, L1 Velocity=127, {assignments}"));
    let state = with_sample(plugin.controls.save_json(), 1, "", file);
    assert!(plugin.controls.load_json(&state));
    plugin
}

#[test]
fn a_song_sounds_the_same_after_its_sample_is_deleted() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = Plugin::new();
    let path = folder.path().join("tone.wav");
    fs::write(&path, tone(9000, 1, 44_100, 0.1)).unwrap();
    let state = with_sample(
        first.controls.save_json(),
        3,
        path.to_str().unwrap(),
        &fs::read(&path).unwrap(),
    );
    assert!(first.controls.load_json(&state));
    let saved = first.controls.save();
    let want = first.play(roll(0.0, 4.0, 120.0, 512));
    assert!(want.channels != Plugin::new().play(roll(0.0, 4.0, 120.0, 512)).channels);
    folder.close().unwrap();

    // Hosts load before activating, or after; either way the bounce starts at once.
    let mut before = Controls::new(&DESCENT);
    let mut after = Plugin::new();
    assert!(before.load(&saved) && after.controls.load(&saved));
    for mut plugin in [before.activate(RATE, 0), after] {
        assert!(plugin.play(roll(0.0, 4.0, 120.0, 512)).channels == want.channels);
        assert_eq!(plugin.controls.save(), saved);
    }
}

#[test]
fn a_sample_starts_on_its_hits_frame_and_a_gate_ends_it() {
    let file = tone(9000, 1, 48_000, 0.1);
    let want: Vec<f32> = hound::WavReader::new(&file[..])
        .unwrap()
        .samples::<i16>()
        .map(|sample| f32::from(sample.unwrap()) / 32_768.0)
        .collect();
    let [whole, gated] = ["One-shot", "Gate"].map(|playback| {
        playing(&file, &format!("L1 Rotation=1, L1 Playback={playback}"))
            .play(roll(0.0, 1.0, 120.0, 500))
            .channels
            .swap_remove(0)
    });
    assert!(whole == [&[0.0; 6000], &want[..], &[0.0; 9000]].concat());
    assert!(gated[..9000] == whole[..9000] && gated[9200..].iter().all(|&sample| sample == 0.0));
}

#[test]
fn a_loop_is_the_same_after_a_seek_as_when_played_through() {
    // The seek lands inside an open gate, which fades in for 2 ms.
    let landing = 5 * 24_000 + 1500;
    let fade = 96;
    for (sample_rate, more) in [
        (48_000, "L1 Tune=0"),
        (44_100, "L1 Tune=0"),
        (48_000, "L1 Tune=-2.5, L1 Decay=400"),
    ] {
        let plugin = || {
            playing(
                &tone(31_111, 1, sample_rate, 0.02),
                &format!("L1 Playback=Loop, L1 Hits=12, L1 Length=130%, {more}"),
            )
        };
        let through = plugin().play(roll(0.0, 8.0, 120.0, 512));
        let seeking = plugin().play(roll(landing as f64 / 24_000.0, 2.5, 120.0, 441));
        let error = seeking.channels[0]
            .iter()
            .zip(&through.channels[0][landing..])
            .skip(fade)
            .map(|(a, b)| (a - b).abs());
        assert!(
            error.fold(0.0, f32::max) < 1e-4
                && seeking.channels[0][fade..2 * fade]
                    .iter()
                    .any(|&sample| sample != 0.0),
            "{more}"
        );
    }
}

#[test]
fn a_long_sample_does_not_play_on_long_after_a_stop() {
    let mut plugin = playing(&tone(480_000, 1, 48_000, 0.02), "L1 Hits=1");
    plugin.play(roll(0.0, 1.0, 120.0, 512));
    assert!(plugin.play((0..190).map(|_| stopped())).peak(0) > 0.4);
    assert_eq!(plugin.play([stopped()]).peak(0), 0.0);
}

#[test]
fn state_can_be_loaded_while_another_thread_plays() {
    let Plugin {
        mut audio,
        mut controls,
    } = Plugin::with(&in_every_lane("Hits=16, Tune=3"));
    let states = [0.1, 0.3].map(|pitch| {
        framed(&with_sample(
            controls.save_json(),
            8,
            "",
            &tone(5000, 1, 44_100, pitch),
        ))
    });
    let done = AtomicBool::new(false);
    let take = thread::scope(|scope| {
        let blocks = roll(0.0, 400.0, 400.0, 64)
            .take_while(|_| !done.load(Ordering::Relaxed))
            .chain([stopped()]);
        let player = scope.spawn(|| audio.play(blocks));
        for round in 0..100 {
            assert!(controls.load(&states[round % 2]));
        }
        done.store(true, Ordering::Relaxed);
        player.join().unwrap()
    });
    take.assert_paired();
    assert!(take.peak(0) > 0.1);
    drop(audio);
}
