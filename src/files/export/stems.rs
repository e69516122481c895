//! Stems are the lanes of one render, kept apart. So they have every choke, and add up to the mix.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::BLOCK_FRAMES;
use crate::LANES;
use crate::files::is_forbidden;
use crate::sampler::Ports;

/// File systems count a name's bytes, and most stop at 255.
const MOST_TITLE_BYTES: usize = 60;

pub type Stereo = [[f32; BLOCK_FRAMES]; 2];

/// The buses hold one block of the mix, and of each lane if stems are wanted.
pub struct Buses {
    /// The mix comes first.
    buses: Vec<Stereo>,
    /// The sampler adds to this bus.
    current: usize,
}

impl Buses {
    pub fn new(has_stems: bool) -> Self {
        let count = if has_stems { 1 + LANES } else { 1 };
        Self {
            buses: vec![[[0.0; _]; 2]; count],
            current: 0,
        }
    }

    /// Has `render` make the next block.
    pub fn fill(&mut self, render: impl FnOnce(&mut Self)) {
        self.buses.as_flattened_mut().as_flattened_mut().fill(0.0);
        render(self);
        let (mix, stems) = self.buses.split_at_mut(1);
        for stem in stems {
            for (sum, sample) in mix[0]
                .as_flattened_mut()
                .iter_mut()
                .zip(stem.as_flattened())
            {
                *sum += sample;
            }
        }
    }

    /// Returns the lane's stem, or with `None` the mix.
    pub fn of(&self, lane: Option<usize>) -> &Stereo {
        &self.buses[lane.map_or(0, |lane| 1 + lane)]
    }
}

impl Ports for Buses {
    fn stereo(&mut self, _: Option<usize>) -> [&mut [f32]; 2] {
        self.buses[self.current]
            .each_mut()
            .map(|side| &mut side[..])
    }

    fn add_lane(&mut self, lane: usize, _: Range<usize>, render: impl FnOnce(&mut Self)) {
        if self.buses.len() > 1 {
            self.current = 1 + lane;
        }
        render(self);
        self.current = 0;
    }
}

/// Returns a path such as `Song - 2 Snare.wav` for `Song.wav`. The number keeps like names apart.
pub fn stem_path(mix: &Path, lane: usize, title: &str) -> PathBuf {
    let mut name = mix.file_stem().unwrap_or_default().to_owned();
    name.push(format!(" - {} {}", lane + 1, harmless(title)).trim_end_matches([' ', '.']));
    name.push(".wav");
    mix.with_file_name(name)
}

/// A title comes from a sample or a preset, and so may hold anything.
fn harmless(title: &str) -> String {
    let turns_the_text = |c| matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let mut name = title
        .trim()
        .replace(|c| is_forbidden(c) || turns_the_text(c), "_");
    name.truncate(name.floor_char_boundary(MOST_TITLE_BYTES));
    name
}
