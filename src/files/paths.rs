//! Folders as the browser lists them, and paths as people paste them.

use std::fs;
use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;

use super::disk::{cause_of, has_extension, name_of};

const AUDIO_EXTENSIONS: [&str; 11] = [
    "wav", "wave", "aif", "aiff", "aifc", "flac", "mp3", "ogg", "oga", "m4a", "caf",
];

pub struct FolderEntry {
    pub path: PathBuf,
    pub name: String,
    pub is_folder: bool,
}

/// A guess from the name, for lists. Loading goes by the content.
pub fn is_audio(path: &Path) -> bool {
    has_extension(path, &AUDIO_EXTENSIONS)
}

/// Folders first, without hidden files, and with "Kick 2" before "Kick 10". On Windows the
/// empty path lists the drives.
pub fn list_folder(folder: &Path) -> Result<Vec<FolderEntry>, String> {
    if cfg!(windows) && folder.as_os_str().is_empty() {
        let drive = |letter| FolderEntry {
            path: format!("{letter}:\\").into(),
            name: format!("{letter}:"),
            is_folder: true,
        };
        return Ok(('A'..='Z')
            .map(drive)
            .filter(|drive| drive.path.is_dir())
            .collect());
    }
    let entries = fs::read_dir(folder)
        .map_err(|error| format!("{}: {}", folder.display(), cause_of(&error)))?;
    let entry = |path: PathBuf| FolderEntry {
        name: name_of(&path),
        is_folder: path.is_dir(),
        path,
    };
    let mut entries: Vec<_> = entries
        .flatten()
        .map(|found| entry(found.path()))
        .filter(|entry| !entry.name.starts_with('.'))
        .collect();
    entries.sort_by_cached_key(|entry| {
        (
            !entry.is_folder,
            with_padded_numbers(&entry.name),
            entry.name.clone(),
        )
    });
    Ok(entries)
}

pub(super) fn with_padded_numbers(name: &str) -> String {
    let letters: Vec<char> = name.to_lowercase().chars().collect();
    let runs = letters
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit())
        .map(String::from_iter);
    runs.map(|run| {
        if run.starts_with(|c: char| c.is_ascii_digit()) {
            format!("{run:0>20}")
        } else {
            run
        }
    })
    .collect()
}

/// Takes a path plain, in quotes, with a shell's escaped spaces, from `~`, or as a `file://` URL.
pub fn pasted_path(text: &str) -> PathBuf {
    let text = text.trim().lines().next().unwrap_or_default().trim();
    let unquoted = [('"', '"'), ('\'', '\''), ('“', '”')]
        .iter()
        .find_map(|&(open, close)| text.strip_prefix(open)?.strip_suffix(close));
    let text = unquoted.unwrap_or(text);
    if let Some(url) = text.strip_prefix("file://") {
        let path =
            percent_decode_str(url.strip_prefix("localhost").unwrap_or(url)).decode_utf8_lossy();
        let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
        if cfg!(windows) && !path.starts_with('/') {
            return format!("//{path}").into();
        }
        return path
            .strip_prefix('/')
            .filter(|_| has_drive)
            .unwrap_or(&path)
            .into();
    }
    let text = if cfg!(unix) && unquoted.is_none() {
        text.replace("\\ ", " ")
    } else {
        text.into()
    };
    match (Path::new(&text).strip_prefix("~"), dirs::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => text.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pasted_path_may_be_quoted_or_a_url() {
        for text in [
            "/kits/é 1.wav",
            " \"/kits/é 1.wav\"\r\n",
            "'/kits/é 1.wav'",
            "file:///kits/%C3%A9%201.wav\nfile:///b",
            "file://localhost/kits/é 1.wav",
        ] {
            assert_eq!(pasted_path(text), Path::new("/kits/é 1.wav"), "{text}");
        }
        assert_eq!(
            pasted_path("~/a.wav"),
            dirs::home_dir().unwrap().join("a.wav")
        );
    }

    #[test]
    #[cfg(windows)]
    fn drives_are_listed_and_windows_paths_are_taken_as_explorer_copies_them() {
        assert!(
            list_folder(Path::new(""))
                .unwrap()
                .iter()
                .any(|drive| drive.path == Path::new(r"C:\"))
        );
        for text in [
            r#""C:\My kits\ 太鼓.wav""#,
            r"C:\My kits\ 太鼓.wav",
            "file:///C:/My%20kits/%20太鼓.wav",
        ] {
            assert_eq!(
                pasted_path(text),
                Path::new(r"C:\My kits\ 太鼓.wav"),
                "{text}"
            );
        }
        assert_eq!(
            pasted_path("file://studio/kits/a.wav"),
            Path::new(r"\\studio\kits\a.wav")
        );
    }
}
