//! Keeps the user's own presets and kits. A kit is a preset file of which only the sounds count.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::Preset;
use crate::LANES;
use crate::patch::{LaneParam, Patch};

const KIT_STYLE: &str = "Kit";

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Shelf {
    #[default]
    Presets,
    Kits,
}

impl Shelf {
    pub const ALL: [Self; 2] = [Self::Presets, Self::Kits];

    pub fn folder(self, user_folder: &Path) -> PathBuf {
        user_folder.join(match self {
            Self::Presets => "Presets",
            Self::Kits => "Kits",
        })
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Presets => "preset",
            Self::Kits => "kit",
        }
    }
}

impl Preset {
    pub fn kit(name: String, from: &Patch) -> Self {
        let mut patch = Patch::default();
        for lane in 0..LANES {
            patch.take_sound(lane, from, lane);
            // The Note tells the kind of a sample whose name does not.
            let note = LaneParam::Note.of(lane);
            patch.values.set(note, from.values[note]);
        }
        Self {
            style: KIT_STYLE.into(),
            ..Self::new(name, patch)
        }
    }

    pub fn is_kit(&self) -> bool {
        self.style == KIT_STYLE
    }
}

/// Fails with `AlreadyExists` rather than replace another file. A change of case is no other file.
pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    let is_listed = |folder: fs::ReadDir| {
        let mut entries = folder.flatten();
        entries.any(|entry| Some(entry.file_name().as_os_str()) == to.file_name())
    };
    let differs_only_in_case =
        from.to_string_lossy().to_lowercase() == to.to_string_lossy().to_lowercase();
    let is_taken = if differs_only_in_case {
        from != to && is_listed(fs::read_dir(to.parent().unwrap_or(to))?)
    } else {
        to.exists()
    };
    if is_taken {
        return Err(io::Error::new(
            io::ErrorKind::AlreadyExists,
            "that name is taken",
        ));
    }
    fs::rename(from, to)
}
