//! Lists folders for the browser, and reads paths as people paste them.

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

/// Guesses from the name, which is enough for lists. Loading goes by the content.
pub fn is_audio(path: &Path) -> bool {
    has_extension(path, &AUDIO_EXTENSIONS)
}

/// Lists folders first, leaves out hidden files, and puts "Kick 2" before "Kick 10". On Windows the
/// empty path lists the drives.
pub fn list_folder(folder: &Path) -> Result<Vec<FolderEntry>, String> {
    if cfg!(windows) && folder.as_os_str().is_empty() {
        return Ok(drives());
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

fn drives() -> Vec<FolderEntry> {
    let drive = |letter| FolderEntry {
        path: format!("{letter}:\\").into(),
        name: format!("{letter}:"),
        is_folder: true,
    };
    ('A'..='Z')
        .map(drive)
        .filter(|drive| drive.path.is_dir())
        .collect()
}

/// Gives the name in lower case and with all numbers equally long, so that they sort by their
/// value.
pub(super) fn with_padded_numbers(name: &str) -> String {
    const DIGITS: usize = 20;
    let letters: Vec<char> = name.to_lowercase().chars().collect();
    let mut padded = String::new();
    for run in letters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        let text = String::from_iter(run);
        if run[0].is_ascii_digit() {
            padded += &format!("{text:0>DIGITS$}");
        } else {
            padded += &text;
        }
    }
    padded
}

/// Takes a path plain, in quotes, with a shell's escaped spaces, from `~`, or as a `file://` URL.
pub fn pasted_path(text: &str) -> PathBuf {
    let first_line = text.trim().lines().next().unwrap_or_default().trim();
    let unquoted = within_quotes(first_line);
    let text = unquoted.unwrap_or(first_line);
    if let Some(url) = text.strip_prefix("file://") {
        return path_of_url(url);
    }
    if cfg!(unix) && unquoted.is_none() {
        with_home(&text.replace("\\ ", " "))
    } else {
        with_home(text)
    }
}

fn within_quotes(text: &str) -> Option<&str> {
    [('"', '"'), ('\'', '\''), ('“', '”')]
        .iter()
        .find_map(|&(open, close)| text.strip_prefix(open)?.strip_suffix(close))
}

/// `url` is what follows `file://`.
fn path_of_url(url: &str) -> PathBuf {
    let encoded = url.strip_prefix("localhost").unwrap_or(url);
    let path = percent_decode_str(encoded).decode_utf8_lossy();
    if cfg!(windows) {
        let Some(after_slash) = path.strip_prefix('/') else {
            // Such a URL begins with the name of a server.
            return format!("//{path}").into();
        };
        let has_drive = after_slash.as_bytes().get(1) == Some(&b':');
        if has_drive {
            return after_slash.into();
        }
    }
    path.into_owned().into()
}

fn with_home(text: &str) -> PathBuf {
    if let Ok(rest) = Path::new(text).strip_prefix("~")
        && let Some(home) = dirs::home_dir()
    {
        return home.join(rest);
    }
    text.into()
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
