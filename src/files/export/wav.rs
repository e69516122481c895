//! Stereo 32-bit float, which cannot clip whatever the levels are.

use std::io::{self, Seek, Write};

use hound::{SampleFormat, WavSpec, WavWriter};

use super::{BLOCK_FRAMES, Export, Progress};
use crate::engine::Engine;
use crate::sequencer::{NoteEvent, NoteSink, Transport};

/// A WAV file counts its bytes in 32 bits. This leaves room for the header and a tail.
const MAX_FRAMES: u64 = (u32::MAX as u64 - (16 << 20)) / 8;

struct NoNotes;

impl NoteSink for NoNotes {
    fn send(&mut self, _: NoteEvent) -> bool {
        true
    }
}

pub fn write(
    export: &Export,
    sample_rate: u32,
    tail: bool,
    file: impl Write + Seek,
    progress: &Progress,
) -> io::Result<()> {
    if export.frames(sample_rate.into()) > MAX_FRAMES {
        return Err(io::Error::other(format!(
            "{} bars would pass the 4 GiB that a WAV file can hold",
            export.bars
        )));
    }
    let mut engine = Engine::new(
        &export.patch.settings(),
        export.patch.arrangement.edits_and_chain.clone(),
        sample_rate.into(),
        BLOCK_FRAMES,
    );
    for (lane, source) in export.patch.sources.iter().enumerate() {
        engine.set_sound(lane, source.sound(sample_rate).map_err(io::Error::other)?);
    }

    let spec = WavSpec {
        channels: 2,
        sample_rate,
        bits_per_sample: 32,
        sample_format: SampleFormat::Float,
    };
    let mut writer = WavWriter::new(file, spec).map_err(io_error)?;
    let mut play = |engine: &mut Engine, transport: &Transport, is_first: bool, frames: u32| {
        let [mut left, mut right] = [[0.0; BLOCK_FRAMES]; 2];
        let mut ports = [&mut left[..], &mut right[..]];
        let mut notes = NoNotes;
        let mut block = engine.begin_block(transport, &mut ports, &mut notes);
        if is_first {
            block.wrap_from(export.end(sample_rate.into()));
        }
        block.play_until(frames);
        for frame in 0..frames as usize {
            writer.write_sample(left[frame]).map_err(io_error)?;
            writer.write_sample(right[frame]).map_err(io_error)?;
        }
        Ok(())
    };
    export.run(sample_rate.into(), progress, |transport, start, frames| {
        play(&mut engine, transport, start == 0, frames)
    })?;
    while tail && !engine.is_silent() {
        play(&mut engine, &Transport::default(), false, 256)?;
    }
    writer.finalize().map_err(io_error)
}

fn io_error(error: hound::Error) -> io::Error {
    match error {
        hound::Error::IoError(error) => error,
        other => io::Error::other(other),
    }
}
