//! Writes a WAV file in stereo 32-bit float, which cannot clip whatever the levels are.

use std::io::{self, Seek, Write};

use hound::{SampleFormat, WavSpec, WavWriter};

use super::{BLOCK_FRAMES, Ending, Export, Progress};
use crate::engine::Engine;
use crate::sequencer::{NoteEvent, NoteSink, Transport};

/// A WAV file counts its bytes in 32 bits. This leaves room for the header and a tail.
const MAX_FRAMES: u64 = (u32::MAX as u64 - (16 << 20)) / 8;
const TAIL_BLOCK_FRAMES: u32 = 256;
/// Two octaves down, a sound lasts this many times as long.
const MOST_SLOWED: f64 = 4.0;
/// This leaves time for a filter to ring out, and for the hits that the lead-in's own start moves.
const LEAD_IN_SPARE_SECONDS: f64 = 4.0;

struct NoNotes;

impl NoteSink for NoNotes {
    fn send(&mut self, _: NoteEvent) -> bool {
        true
    }
}

/// Holds the engine, and the last block that it played.
struct Player {
    engine: Engine,
    left: [f32; BLOCK_FRAMES],
    right: [f32; BLOCK_FRAMES],
}

impl Player {
    /// `wraps_from` is for the first block of a file: see `Sequencer::wrap_from`.
    fn play(&mut self, transport: &Transport, frames: u32, wraps_from: Option<f64>) {
        self.left.fill(0.0);
        self.right.fill(0.0);
        let mut ports = [&mut self.left[..], &mut self.right[..]];
        let mut notes = NoNotes;
        let mut block = self.engine.begin_block(transport, &mut ports, &mut notes);
        if let Some(end) = wraps_from {
            block.wrap_from(end);
        }
        block.play_until(frames);
    }

    fn write(&self, frames: u32, writer: &mut WavWriter<impl Write + Seek>) -> io::Result<()> {
        for frame in 0..frames as usize {
            writer.write_sample(self.left[frame]).map_err(io_error)?;
            writer.write_sample(self.right[frame]).map_err(io_error)?;
        }
        Ok(())
    }
}

pub fn write(
    export: &Export,
    sample_rate: u32,
    ending: Ending,
    file: impl Write + Seek,
    progress: &Progress,
) -> io::Result<()> {
    let rate = f64::from(sample_rate);
    if export.frames(rate) > MAX_FRAMES {
        return Err(io::Error::other(format!(
            "{} bars would pass the 4 GiB that a WAV file can hold",
            export.bars
        )));
    }
    let edits_and_chain = export.patch.arrangement.edits_and_chain.clone();
    let mut player = Player {
        engine: Engine::new(
            &export.patch.settings(),
            edits_and_chain,
            rate,
            BLOCK_FRAMES,
        ),
        left: [0.0; _],
        right: [0.0; _],
    };
    let mut longest_seconds = 0.0_f64;
    for (lane, source) in export.patch.sources.iter().enumerate() {
        let sound = source.sound(sample_rate).map_err(io::Error::other)?;
        longest_seconds = longest_seconds.max(sound.seconds());
        player.engine.set_sound(lane, sound);
    }
    if ending == Ending::Loop {
        let seconds = MOST_SLOWED * longest_seconds + LEAD_IN_SPARE_SECONDS;
        lead_in(&mut player, export, rate, seconds, progress)?;
    }

    let spec = WavSpec {
        channels: 2,
        sample_rate,
        bits_per_sample: 32,
        sample_format: SampleFormat::Float,
    };
    let mut writer = WavWriter::new(file, spec).map_err(io_error)?;
    export.run(0, rate, progress, |transport, start, frames| {
        let starts_cold = start == 0 && ending != Ending::Loop;
        player.play(transport, frames, starts_cold.then(|| export.beats()));
        player.write(frames, &mut writer)
    })?;
    while ending == Ending::Tail && !player.engine.is_silent() {
        player.play(&Transport::default(), TAIL_BLOCK_FRAMES, None);
        player.write(TAIL_BLOCK_FRAMES, &mut writer)?;
    }
    writer.finalize().map_err(io_error)
}

/// Plays the loop up to its end for so many seconds, unheard, in as many passes as that takes.
fn lead_in(
    player: &mut Player,
    export: &Export,
    rate: f64,
    seconds: f64,
    progress: &Progress,
) -> io::Result<()> {
    let pass_frames = export.frames(rate).max(1);
    let lead_frames = (seconds * rate) as u64;
    let passes = lead_frames.div_ceil(pass_frames);
    let mut first_frame = passes * pass_frames - lead_frames;
    for _ in 0..passes {
        export.run(first_frame, rate, progress, |transport, _, frames| {
            player.play(transport, frames, None);
            Ok(())
        })?;
        first_frame = 0;
    }
    Ok(())
}

fn io_error(error: hound::Error) -> io::Error {
    match error {
        hound::Error::IoError(error) => error,
        other => io::Error::other(other),
    }
}
