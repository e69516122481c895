//! Reads and decodes samples.

use std::path::{Path, PathBuf};

use crate::editor::words::listed;
use crate::files::{self, kit};
use crate::patch::{Patch, SampleKind, SongTiming, Source};
use crate::state::{Bank, LaneSound};

/// This sound has been decoded without an error, so the bank need not decode it again.
pub struct Decoded {
    pub sound: LaneSound,
    /// This says what a file that the user has picked turned out to be.
    pub kind: Option<SampleKind>,
    sample_rate: u32,
}

impl Decoded {
    pub fn of(source: Source, sample_rate: u32) -> Result<Self, String> {
        let sound = LaneSound::decode(source, sample_rate);
        match sound.sound {
            Some(Err(cause)) => Err(cause),
            _ => Ok(Self {
                sound,
                kind: None,
                sample_rate,
            }),
        }
    }

    pub fn note(&self) -> Option<u8> {
        self.kind?.note()
    }

    pub fn add_to(&self, bank: &Bank) {
        bank.add(&self.sound, self.sample_rate);
    }
}

pub struct LoadedSounds {
    pub by_lane: Vec<(usize, Decoded)>,
    /// This names the files that were passed over, and says why.
    pub skipped: Option<String>,
    /// Several files of one kind were dropped, and the lane has taken this one.
    pub is_one_of_several: bool,
}

impl LoadedSounds {
    pub(super) fn recognise(&mut self, timing: SongTiming) {
        for (_, Decoded { sound, kind, .. }) in &mut self.by_lane {
            let file = sound.playable().filter(|_| sound.source.data().is_some());
            *kind = file.and_then(|file| files::recognise(&sound.source, file, timing));
        }
    }
}

pub fn one(lane: usize, source: Source, sample_rate: u32) -> Result<LoadedSounds, String> {
    Ok(LoadedSounds {
        by_lane: vec![(lane, Decoded::of(source, sample_rate)?)],
        skipped: None,
        is_one_of_several: false,
    })
}

pub fn file(lane: usize, path: &Path, sample_rate: u32) -> Result<LoadedSounds, String> {
    one(lane, files::read_sample(path)?, sample_rate)
}

/// Deals files and folders of samples to the lanes of `patch`, by their kinds of drum.
pub fn kit(paths: &[PathBuf], patch: &Patch, sample_rate: u32) -> Result<LoadedSounds, String> {
    let files = kit::gather(paths)?;
    let mut sounds = Vec::new();
    let mut errors = Vec::new();
    let try_file = |lane, path: &Path| match file(lane, path, sample_rate) {
        Ok(loaded) => {
            sounds.extend(loaded.by_lane);
            true
        }
        Err(error) => {
            errors.push(error);
            false
        }
    };
    let left_over = kit::deal(&files, patch.families(), try_file);
    if sounds.is_empty() && !errors.is_empty() {
        return Err(errors.swap_remove(0));
    }
    if sounds.is_empty() {
        let names = some_names(&left_over);
        return Err(format!(
            "{names} as a kit: none suits a drum lane. Drop one file on a lane"
        ));
    }
    let mut skipped = Vec::from_iter(errors.first().cloned());
    if errors.len() > 1 {
        skipped.push(format!("{} more that would not load", errors.len() - 1));
    }
    if !left_over.is_empty() {
        skipped.push(format!("{}, which no lane needed", some_names(&left_over)));
    }
    Ok(LoadedSounds {
        by_lane: sounds,
        skipped: (!skipped.is_empty()).then(|| skipped.join("; ")),
        is_one_of_several: false,
    })
}

fn some_names(paths: &[&Path]) -> String {
    const MOST_NAMED: usize = 3;
    let mut names = Vec::from_iter(
        paths
            .iter()
            .take(MOST_NAMED)
            .map(|path| files::name_of(path)),
    );
    if paths.len() > MOST_NAMED {
        names.push(format!("{} more", paths.len() - MOST_NAMED));
    }
    listed(&names)
}
