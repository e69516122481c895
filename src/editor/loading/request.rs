//! Lists what can be asked of the loader, and what comes back.

use std::path::PathBuf;
use std::sync::Arc;

use super::presets::{self, LoadedPreset};
use super::samples::{self, LoadedSounds};
use super::{alike, neighbours};
use crate::drum_map::DrumMap;
use crate::editor::document::Draft;
use crate::files::maps::{self, ReadMap};
use crate::files::presets::Entry;
use crate::files::{name_of, read_clip};
use crate::patch::{self, Clip, Fitted, SongTiming, Source, Takes};
use crate::sampler::Drum;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forwards,
    Backwards,
}

#[derive(Clone)]
pub enum Request {
    Drum {
        lane: usize,
        drum: Drum,
    },
    Sample {
        lane: usize,
        path: PathBuf,
    },
    /// This asks for the next file in the sample's folder, or the next drum in the kit.
    Neighbour {
        lane: usize,
        direction: Direction,
    },
    /// One file, or one of several of a kind, goes to `lane`. Other files, or a folder, are dealt
    /// to all the lanes.
    Dropped {
        lane: usize,
        paths: Vec<PathBuf>,
    },
    /// A kit is loaded as a preset is.
    Preset(Entry),
    NextPreset {
        list: Vec<Entry>,
        direction: Direction,
    },
    Groove(PathBuf),
    Map(PathBuf),
    TrySample {
        lane: usize,
        path: PathBuf,
    },
    TryFit {
        file_name: String,
        clip: Arc<Clip>,
        choice: FitChoice,
    },
    KeepPreview,
    CancelPreview,
}

/// The user has chosen to fit a MIDI file in this way.
#[derive(Clone, PartialEq)]
pub struct FitChoice {
    pub request: patch::Request,
    pub takes: Takes,
    pub scene: usize,
    /// The file is read as written for this map's instrument, and otherwise as General MIDI.
    pub map: Option<Arc<DrumMap>>,
}

impl FitChoice {
    fn fit(&self, clip: &Clip) -> Result<Fitted, String> {
        match &self.map {
            Some(map) => clip.in_general_midi(map)?.fit(&self.request),
            None => clip.fit(&self.request),
        }
    }
}

pub enum Loaded {
    Sounds(LoadedSounds),
    /// A file that the user picked for this lane would not load.
    Refused {
        lane: usize,
        cause: String,
    },
    Preset(Box<LoadedPreset>),
    Groove {
        file_name: String,
        clip: Arc<Clip>,
    },
    Map(ReadMap),
    SampleToTry(LoadedSounds),
    FitToTry {
        file_name: String,
        choice: FitChoice,
        result: Result<Arc<Fitted>, String>,
    },
    KeepPreview,
    CancelPreview,
    /// Nothing was loaded, and nothing is wrong.
    Notice(String),
    Failed(String),
}

impl Loaded {
    pub(super) fn failure(cause: String) -> Self {
        Self::Failed(format!("Cannot load {cause}."))
    }
}

impl Request {
    pub(super) fn is_preview(&self) -> bool {
        matches!(self, Self::TrySample { .. } | Self::TryFit { .. })
    }

    /// Does the slow part of the request, on the worker's thread.
    pub(super) fn serve(self, draft: &Draft, sample_rate: u32, timing: SongTiming) -> Loaded {
        let mut loaded = self.load(draft, sample_rate, timing);
        if let Loaded::Sounds(sounds) | Loaded::SampleToTry(sounds) = &mut loaded {
            sounds.recognise(timing);
        }
        loaded
    }

    fn load(self, draft: &Draft, sample_rate: u32, timing: SongTiming) -> Loaded {
        let patch = &draft.patch;
        let refused = |lane| move |cause| Loaded::Refused { lane, cause };
        match self {
            Self::Drum { lane, drum } => samples::one(lane, Source::Drum(drum), sample_rate)
                .map_or_else(refused(lane), Loaded::Sounds),
            Self::Sample { lane, path } => {
                samples::file(lane, &path, sample_rate).map_or_else(refused(lane), Loaded::Sounds)
            }
            Self::TrySample { lane, path } => samples::file(lane, &path, sample_rate)
                .map_or_else(refused(lane), Loaded::SampleToTry),
            Self::Neighbour { lane, direction } => {
                neighbours::load(lane, &patch.sources[lane], direction, sample_rate)
            }
            Self::Dropped { lane, mut paths } if paths.len() == 1 && !paths[0].is_dir() => {
                let path = paths.swap_remove(0);
                Self::Sample { lane, path }.load(draft, sample_rate, timing)
            }
            Self::Dropped { lane, paths }
                if let Some(one) = alike::load(lane, &paths, sample_rate, timing) =>
            {
                Loaded::Sounds(one)
            }
            Self::Dropped { paths, .. } => samples::kit(&paths, patch, sample_rate)
                .map_or_else(Loaded::failure, Loaded::Sounds),
            Self::Preset(entry) => {
                presets::load(&entry, sample_rate).map_or_else(Loaded::failure, Loaded::Preset)
            }
            Self::NextPreset { list, direction } => {
                presets::next(list, &draft.preset.name, direction, sample_rate)
                    .map_or_else(Loaded::failure, Loaded::Preset)
            }
            Self::Groove(path) => {
                read_clip(&path).map_or_else(Loaded::failure, |clip| Loaded::Groove {
                    file_name: name_of(&path),
                    clip: Arc::new(clip),
                })
            }
            Self::Map(path) => maps::read(&path).map_or_else(Loaded::failure, Loaded::Map),
            Self::TryFit {
                file_name,
                clip,
                choice,
            } => Loaded::FitToTry {
                file_name,
                result: choice.fit(&clip).map(Arc::new),
                choice,
            },
            Self::KeepPreview => Loaded::KeepPreview,
            Self::CancelPreview => Loaded::CancelPreview,
        }
    }
}
