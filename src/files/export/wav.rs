//! Plays the song into a WAV file, and into one for each lane if stems are wanted.

use std::io;
use std::iter::once;
use std::path::Path;

use super::stems::{Buses, stem_path};
use super::wav_file::{Bits, Peak, WavFile};
use super::{BLOCK_FRAMES, Ending, Export, Progress, Wav, Written};
use crate::LANES;
use crate::engine::Engine;
use crate::files::IfPresent;
use crate::files::drafts::{Draft, error_of, put_in_place};
use crate::sequencer::{NoteEvent, NoteSink, Transport};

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

pub fn write(
    export: &Export,
    options: Wav,
    path: &Path,
    if_present: IfPresent,
    progress: &Progress,
) -> io::Result<Written> {
    if export.frames(options.sample_rate.into()) > options.bits.most_frames() {
        return Err(io::Error::other(format!(
            "{} bars would pass the 4 GiB that a WAV file can hold",
            export.bars
        )));
    }
    let audible = export.patch.settings().sound.audible;
    let lanes = Vec::from_iter((0..LANES).filter(|&lane| options.stems && audible[lane]));
    let path_of = |&lane: &usize| stem_path(path, lane, export.patch.sources[lane].title());
    let paths = Vec::from_iter(once(path.into()).chain(lanes.iter().map(path_of)));
    if_present.check(&paths)?;
    let mut drafts = vec![Draft::new(path)?];
    for stem in &paths[1..] {
        drafts.push(Draft::new(stem).map_err(|error| error_of(stem, &error))?);
    }

    let peaks = record(export, options, &lanes, &drafts, progress)?;
    // The mix is written even if it is silent.
    let mut is_wanted = once(true).chain(peaks[1..].iter().map(|peak| peak.0 > 0.0));
    drafts.retain(|_| is_wanted.next() == Some(true));
    let stems = drafts.len() - 1;
    put_in_place(drafts, if_present)?;
    Ok(Written {
        peak: peaks.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)),
        stems,
        can_clip: options.bits != Bits::Float,
    })
}

/// Writes the mix into the first draft and `lanes` into the others, and returns their peaks.
fn record(
    export: &Export,
    options: Wav,
    lanes: &[usize],
    drafts: &[Draft],
    progress: &Progress,
) -> io::Result<Vec<Peak>> {
    let mut files = Vec::new();
    for (lane, draft) in once(None)
        .chain(lanes.iter().copied().map(Some))
        .zip(drafts)
    {
        let seed = files.len() as u64;
        files.push((
            lane,
            WavFile::new(draft.file(), options.sample_rate, options.bits, seed)?,
        ));
    }
    Player::new(export, options, progress)?.play_all(|buses, frames| {
        for (lane, file) in &mut files {
            file.write(buses.of(*lane), frames as usize)?;
        }
        Ok(())
    })?;
    files.into_iter().map(|(_, file)| file.finish()).collect()
}

/// Holds the engine, and the last block that it played.
struct Player<'a> {
    export: &'a Export,
    ending: Ending,
    rate: f64,
    engine: Engine,
    buses: Buses,
    /// A loop is first played for this long, unheard.
    lead_in_frames: u64,
    frames_played: u64,
    progress: &'a Progress,
}

impl<'a> Player<'a> {
    fn new(export: &'a Export, options: Wav, progress: &'a Progress) -> io::Result<Self> {
        let rate = f64::from(options.sample_rate);
        let edits_and_chain = export.patch.arrangement.edits_and_chain.clone();
        let mut engine = Engine::new(
            &export.patch.settings(),
            edits_and_chain,
            rate,
            BLOCK_FRAMES,
        );
        let mut longest_seconds = 0.0_f64;
        for (lane, source) in export.patch.sources.iter().enumerate() {
            let sound = source
                .sound(options.sample_rate)
                .map_err(io::Error::other)?;
            longest_seconds = longest_seconds.max(sound.seconds());
            engine.set_sound(lane, sound);
        }
        let lead_in_seconds = match options.ending {
            Ending::Loop => MOST_SLOWED * longest_seconds + LEAD_IN_SPARE_SECONDS,
            Ending::Cut | Ending::Tail => 0.0,
        };
        Ok(Self {
            export,
            ending: options.ending,
            rate,
            engine,
            buses: Buses::new(options.stems),
            lead_in_frames: (lead_in_seconds * rate) as u64,
            frames_played: 0,
            progress,
        })
    }

    /// Calls `write` with each block of the file, and its length.
    fn play_all(mut self, mut write: impl FnMut(&Buses, u32) -> io::Result<()>) -> io::Result<()> {
        self.lead_in()?;
        let export = self.export;
        export.run(0, self.rate, |transport, start, frames| {
            let starts_cold = start == 0 && self.ending != Ending::Loop;
            self.play(transport, frames, starts_cold.then(|| export.beats()))?;
            write(&self.buses, frames)
        })?;
        while self.ending == Ending::Tail && !self.engine.is_silent() {
            self.buses
                .fill(|buses| self.engine.play_tail(buses, TAIL_BLOCK_FRAMES));
            self.count(TAIL_BLOCK_FRAMES)?;
            write(&self.buses, TAIL_BLOCK_FRAMES)?;
        }
        Ok(())
    }

    /// Plays the loop up to its end, in as many passes as the lead-in takes.
    fn lead_in(&mut self) -> io::Result<()> {
        let export = self.export;
        let pass_frames = export.frames(self.rate).max(1);
        let passes = self.lead_in_frames.div_ceil(pass_frames);
        let mut first_frame = passes * pass_frames - self.lead_in_frames;
        for _ in 0..passes {
            export.run(first_frame, self.rate, |transport, _, frames| {
                self.play(transport, frames, None)
            })?;
            first_frame = 0;
        }
        Ok(())
    }

    /// In a file's first block, `wraps_from` is its end, whose late hits then sound as at a wrap.
    fn play(
        &mut self,
        transport: &Transport,
        frames: u32,
        wraps_from: Option<f64>,
    ) -> io::Result<()> {
        self.buses.fill(|buses| {
            let mut notes = NoNotes;
            let mut block = self.engine.begin_block(transport, buses, &mut notes);
            if let Some(end) = wraps_from {
                block.wrap_from(end);
            }
            block.play_until(frames);
        });
        self.count(frames)
    }

    fn count(&mut self, frames: u32) -> io::Result<()> {
        self.frames_played += u64::from(frames);
        let total = self.lead_in_frames + self.export.frames(self.rate);
        self.progress.reach(self.frames_played, total)
    }
}
