//! Plays Descent's side of `samplers.py`: 32 voices of one sample, in a CLAP host.
//!
//! `voices SAMPLE SETTINGS VOICES FRAMES TIMED_FRAMES OUT` prints the seconds that the first
//! `TIMED_FRAMES` took, and writes the left channel to `OUT` as floats.

#[path = "../../tests/plugin/host/mod.rs"]
#[expect(
    dead_code,
    unused_imports,
    reason = "the tests use the rest of the host"
)]
mod host;

use std::time::Instant;
use std::{env, fs};

use crate::host::*;

const BLOCK_FRAMES: u32 = 512;
const LANES: u16 = 8;

fn main() {
    let args = Vec::from_iter(env::args().skip(1));
    let [sample, settings, voices, frames, timed_frames, out] = &args[..] else {
        return println!("This is run by `cargo xtask bench`.");
    };
    let [voices, frames, timed_frames] =
        [voices, frames, timed_frames].map(|number| number.parse::<u32>().unwrap());

    let mut plugin = Plugin::with(&in_every_lane(&format!(
        "Hits=0, Level=0, Pan=0, Choke=Off, {settings}"
    )));
    for lane in 0..LANES {
        plugin.set(&format!("L{} Note={lane}", lane + 1));
    }
    let state = with_sample(
        plugin.controls.save_json(),
        LANES.into(),
        "",
        &fs::read(sample).unwrap(),
    );
    assert!(plugin.controls.load_json(&state));
    plugin.audio.process(&stopped());

    let mut blocks = Vec::from_iter((0..frames / BLOCK_FRAMES).map(|_| stopped()));
    for voice in 0..voices as u16 {
        blocks[0].note(0, voice % LANES, true);
    }
    let mut left: Vec<u8> = Vec::new();
    let mut seconds = 0.0;
    for (block, first_frame) in blocks.iter().zip((0..).step_by(BLOCK_FRAMES as usize)) {
        let start = Instant::now();
        plugin.audio.process(block);
        if first_frame < timed_frames {
            seconds += start.elapsed().as_secs_f64();
        }
        left.extend(
            plugin.audio.left()[..BLOCK_FRAMES as usize]
                .iter()
                .flat_map(|sample| sample.to_le_bytes()),
        );
    }
    fs::write(out, left).unwrap();
    println!("{seconds}");
}
