//! Says where a lane's sound comes from: a built-in drum, or the bytes of a user's file.

use std::array;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};

use super::Attacks;
use crate::LANES;
use crate::sampler::{self, Claims, DecodeError, Drum, Sound};

/// Holds a file's bytes as base64, the form that they are saved in, because some hosts save at
/// every edit.
pub type SampleData = Arc<str>;

/// Attacks are the same at any rate, so a file that no host has asked for is decoded at this one.
const ANY_RATE: u32 = 48_000;

pub type Sources = [Source; LANES];

#[derive(Clone, Debug)]
pub enum Source {
    Drum(Drum),
    /// The path only serves to find the file's neighbours; it is never read again.
    File {
        name: String,
        path: Option<PathBuf>,
        data: SampleData,
        attacks: Attacks,
    },
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        if let (Self::Drum(drum), Self::Drum(other_drum)) = (self, other) {
            return drum == other_drum;
        }
        self.name() == other.name() && self.path() == other.path() && self.has_same_file(other)
    }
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
            attacks: Attacks::default(),
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Drum(drum) => drum.name(),
            Self::File { name, .. } => name,
        }
    }

    /// Returns the name without a file's extension.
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

    /// Says whether both are files with the same bytes and attacks, whatever their names. It reads
    /// no bytes if one is a clone of the other, or if their lengths differ.
    pub fn has_same_file(&self, other: &Self) -> bool {
        match (self.contents(), other.contents()) {
            (Some((data, attacks)), Some((other_data, other_attacks))) => {
                is_same_data(data, other_data) && attacks.may_equal(other_attacks)
            }
            _ => false,
        }
    }

    fn contents(&self) -> Option<(&SampleData, &Attacks)> {
        match self {
            Self::Drum(_) => None,
            Self::File { data, attacks, .. } => Some((data, attacks)),
        }
    }

    /// Returns a file's attacks, and decodes it if that has not been done yet.
    pub(super) fn attacks(&self) -> Option<&[u32]> {
        let (_data, attacks) = self.contents()?;
        if attacks.known().is_none() {
            self.sound(ANY_RATE).ok()?;
        }
        attacks.known()
    }

    /// Notes that this file plays as `sound`, which was decoded from a copy of it.
    pub fn take_attacks_of(&self, sound: &Sound) {
        if let Some((_data, attacks)) = self.contents() {
            attacks.settle(&sound.marks.attacks);
        }
    }

    /// Returns what the user should know about `sound`, which came from this source.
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

    /// Returns what the file's chunks say about its music.
    pub fn claims(&self) -> Claims {
        let bytes = self
            .data()
            .and_then(|data| BASE64_STANDARD.decode(&**data).ok());
        bytes.map_or_else(Claims::default, |bytes| Claims::of(&bytes))
    }

    /// Errors begin with the file's name.
    pub fn sound(&self, sample_rate: u32) -> Result<Arc<Sound>, String> {
        let sound = match self {
            Self::Drum(drum) => drum.sound(sample_rate),
            Self::File { data, attacks, .. } => {
                decode(data, attacks, sample_rate).map_err(|error| error.to_string())
            }
        };
        sound.map_err(|cause| format!("{}: {cause}", self.name()))
    }
}

/// Patches are compared at every move of a drag, and `==` on `Arc<str>` reads all the bytes even of
/// two clones.
fn is_same_data(a: &SampleData, b: &SampleData) -> bool {
    Arc::ptr_eq(a, b) || a == b
}

fn decode(
    data: &SampleData,
    attacks: &Attacks,
    sample_rate: u32,
) -> Result<Arc<Sound>, DecodeError> {
    let bytes = BASE64_STANDARD
        .decode(data.as_bytes())
        .map_err(|_| DecodeError::Damaged("its stored bytes are not base64".into()))?;
    let mut sound = sampler::decode(&bytes, sample_rate)?;
    sound.marks.attacks = attacks.settle(&sound.marks.attacks).to_vec();
    Ok(Arc::new(sound))
}

/// Adds `data` to the files to be stored unless it is there, and returns its number, counted from
/// 1.
pub fn pool(stored: &mut Vec<SampleData>, data: &SampleData) -> usize {
    if let Some(index) = stored.iter().position(|other| is_same_data(other, data)) {
        return index + 1;
    }
    stored.push(data.clone());
    stored.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn file(name: &str, bytes: &[u8]) -> Source {
        Source::of_file(name.into(), None, bytes)
    }

    #[test]
    fn two_sources_have_the_same_file_if_their_bytes_are_the_same() {
        assert!(file("a.wav", b"one").has_same_file(&file("b.wav", b"one")));
        assert!(!file("a.wav", b"one").has_same_file(&file("a.wav", b"two")));
        assert_ne!(file("a.wav", b"one"), file("b.wav", b"one"));
        let kick = Source::Drum(Drum::Kick);
        assert!(!kick.has_same_file(&kick));
    }

    /// Ends the process with a segmentation fault if `run` reads all of `data`.
    #[cfg(target_os = "linux")]
    fn while_unreadable(data: &str, run: impl FnOnce()) {
        const LARGEST_PAGE_BYTES: usize = 64 << 10;
        let start = data.as_ptr().align_offset(LARGEST_PAGE_BYTES);
        let pages = data[start..][..LARGEST_PAGE_BYTES].as_ptr().cast_mut();
        let protect = |access| {
            // SAFETY: these pages lie wholly inside `data`, which no other thread has.
            let status = unsafe { libc::mprotect(pages.cast(), LARGEST_PAGE_BYTES, access) };
            assert_eq!(status, 0);
        };
        protect(libc::PROT_NONE);
        run();
        protect(libc::PROT_READ | libc::PROT_WRITE);
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn copies_of_a_patch_are_compared_pooled_and_fingerprinted_without_reading_a_sample() {
        let mut patch = crate::patch::Patch::default();
        patch.sources[0] = file("long.wav", &vec![7; 1 << 20]);
        let copy = patch.clone();
        let data = patch.sources[0].data().unwrap();
        while_unreadable(data, || {
            assert!(patch == copy);
            assert!(patch.sources[0].has_same_file(&copy.sources[0]));
            assert_eq!(pool(&mut vec![data.clone()], data), 1);
            assert_eq!(patch.fingerprint(), copy.fingerprint());
        });
    }
}
