//! Where a lane's sound comes from: a built-in drum, or the bytes of a user's file.

use std::array;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::LANES;
use crate::sampler::{self, DecodeError, Drum, Sound};

/// A file's bytes as base64, the form that they are saved in: some hosts save at every edit.
pub type SampleData = Arc<str>;

pub type Sources = [Source; LANES];

#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    Drum(Drum),
    /// The path only serves to find the file's neighbours; it is never read again.
    File {
        name: String,
        path: Option<PathBuf>,
        data: SampleData,
    },
}

pub fn default_sources() -> Sources {
    array::from_fn(|lane| Source::Drum(Drum::from_index(lane)))
}

impl Source {
    pub fn of_file(name: String, path: Option<PathBuf>, bytes: &[u8]) -> Self {
        Self::File {
            name,
            path,
            data: BASE64_STANDARD.encode(bytes).into(),
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Drum(drum) => drum.name(),
            Self::File { name, .. } => name,
        }
    }

    /// The name without a file's extension.
    pub fn title(&self) -> &str {
        match self.name().rsplit_once('.') {
            Some((stem, _extension)) if !stem.is_empty() => stem,
            _ => self.name(),
        }
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Drum(_) => None,
            Self::File { path, .. } => path.as_deref(),
        }
    }

    pub fn data(&self) -> Option<&SampleData> {
        match self {
            Self::Drum(_) => None,
            Self::File { data, .. } => Some(data),
        }
    }

    /// What the user should know about `sound`, which came from this source.
    pub fn warning(&self, sound: &Sound) -> Option<String> {
        if !sound.is_cut_short {
            return None;
        }
        let name = self.name();
        let seconds = sound.seconds();
        Some(format!(
            "{name} was cut short; the {seconds:.2} s that are there play"
        ))
    }

    /// Errors begin with the file's name.
    pub fn sound(&self, sample_rate: u32) -> Result<Arc<Sound>, String> {
        let sound = match self {
            Self::Drum(drum) => drum.sound(sample_rate),
            Self::File { data, .. } => decode(data, sample_rate).map_err(|error| error.to_string()),
        };
        sound.map_err(|cause| format!("{}: {cause}", self.name()))
    }
}

fn decode(data: &SampleData, sample_rate: u32) -> Result<Arc<Sound>, DecodeError> {
    let bytes = BASE64_STANDARD
        .decode(data.as_bytes())
        .map_err(|_| DecodeError::Damaged("its stored bytes are not base64".into()))?;
    let sound = sampler::decode(&bytes, sample_rate)?;
    Ok(Arc::new(sound))
}

/// The number, from 1, that `data` has among the files to be stored. Each is stored once.
pub fn pool(stored: &mut Vec<SampleData>, data: &SampleData) -> usize {
    if let Some(index) = stored.iter().position(|other| other == data) {
        return index + 1;
    }
    stored.push(data.clone());
    stored.len()
}
