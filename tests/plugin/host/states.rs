//! Makes sample files, and states that hold them.

use std::io;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

/// This is about half of what 16 bits hold.
const AMPLITUDE: f32 = 16_000.0;
const PITCH_RISE_PER_FRAME: f32 = 1e-6;

/// Makes a WAV file of a tone that never repeats.
pub fn tone(frames: usize, channels: u16, sample_rate: u32, pitch: f32) -> Vec<u8> {
    let spec = hound::WavSpec {
        channels,
        sample_rate,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    };
    let mut file = io::Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut file, spec).unwrap();
    for frame in 0..frames {
        let frame = frame as f32;
        let phase = frame * (pitch + frame * PITCH_RISE_PER_FRAME);
        let sample = (AMPLITUDE * phase.cos()) as i16;
        for _ in 0..channels {
            writer.write_sample(sample).unwrap();
        }
    }
    writer.finalize().unwrap();
    file.into_inner()
}

/// Puts `file` on the first lanes of `state`, as the editor leaves it after loading from `path`.
pub fn with_sample(mut state: Value, lanes: usize, path: &str, file: &[u8]) -> Value {
    let sound = json!({ "file": { "name": "tone.wav", "path": path, "data": 1 } });
    state["fields"]["sounds"] = json!(Value::from(vec![sound; lanes]).to_string());
    state["fields"]["data-1"] = json!(BASE64_STANDARD.encode(file));
    state
}
