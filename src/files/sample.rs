//! Takes in a sample file's bytes.

use std::io::ErrorKind;
use std::path::{self, Path};

use super::disk::{cause_of, name_of, read_at_most};
use crate::patch::Source;
use crate::sampler::{DecodeError, MAX_FILE_BYTES};

/// Errors begin with the file's name.
pub fn read_sample(path: &Path) -> Result<Source, String> {
    let name = name_of(path);
    match read_at_most(path, MAX_FILE_BYTES) {
        Ok(bytes) => Ok(Source::of_file(name, path::absolute(path).ok(), &bytes)),
        Err(error) if error.kind() == ErrorKind::FileTooLarge => {
            Err(format!("{name}: {}", DecodeError::TooLarge))
        }
        Err(error) => Err(format!("{name}: {}", cause_of(&error))),
    }
}
