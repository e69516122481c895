//! Says why a file does not load.

use symphonia::core::errors::Error as SymphoniaError;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum DecodeError {
    #[error("the file is empty")]
    EmptyFile,
    #[error("the file holds no audio frames")]
    NoFrames,
    #[error("the file is larger than the limit of 20 MiB")]
    TooLarge,
    #[error("the sound is longer than the limit of 2 minutes")]
    TooLong,
    #[error("this is not a WAV, AIFF, FLAC, MP3, Ogg Vorbis, M4A or CAF file")]
    NotAudio,
    /// Damage is only claimed where it is certain: a checksum fails, or the header is incomplete or
    /// contradicts itself.
    #[error("the file is damaged ({0})")]
    Damaged(String),
    #[error("{0} is not supported")]
    Unsupported(String),
    /// Symphonia gives the same error for damage and for some forms that it does not know.
    #[error("the decoder cannot read it ({0})")]
    Unreadable(String),
}

impl DecodeError {
    pub(super) fn cut_short() -> Self {
        Self::Damaged("it ends before its audio begins".into())
    }
}

impl From<SymphoniaError> for DecodeError {
    fn from(error: SymphoniaError) -> Self {
        match error {
            SymphoniaError::Unsupported(what) => {
                Self::Unsupported(format!("its encoding ({what})"))
            }
            SymphoniaError::ResetRequired => Self::Unsupported("a chain of several streams".into()),
            SymphoniaError::IoError(_) => Self::cut_short(),
            SymphoniaError::DecodeError(what) | SymphoniaError::LimitError(what) => {
                Self::Unreadable(what.into())
            }
            other => Self::Unreadable(other.to_string()),
        }
    }
}
