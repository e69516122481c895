//! Measures how loud a file is, without the work of making it ready to play.

use std::panic;

use super::{container, packets};

/// An ear takes about this long to judge a drum's loudness.
const WINDOWS_PER_SECOND: u32 = 25;

/// Returns the mean square of the loudest moment, or `None` for a file that does not decode.
pub fn loudest_power(file: &[u8]) -> Option<f32> {
    let read = || packets::read(&container::strip(file)?);
    let recording = panic::catch_unwind(read).ok()?.ok()?;
    let frames = (recording.sample_rate / WINDOWS_PER_SECOND).max(1) as usize;
    let windows = recording
        .channels
        .iter()
        .flat_map(|channel| channel.chunks(frames));
    let energies = windows.map(|window| window.iter().map(|sample| sample * sample).sum());
    Some(energies.fold(0.0, f32::max) / frames as f32)
}
