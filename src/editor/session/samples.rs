//! Changes the lanes' sounds. Files are read and decoded by the worker, never by the window.

use std::path::{Path, PathBuf};

use super::history::Change;
use super::{Outcome, Session};
use crate::files::{self, is_audio, list_folder};
use crate::patch::Source;
use crate::sampler::Drum;
use crate::state::Shared;

pub struct Loaded {
    /// By lane, before and after.
    pub(super) sounds: Vec<(usize, [Source; 2])>,
    /// The first file that had to be passed over on the way to this one.
    pub(super) skipped: Option<String>,
}

impl Session {
    /// Why the lane's last file did not load, or why its saved one cannot be played.
    pub fn sound_error(&self, lane: usize) -> Option<&str> {
        self.load_errors[lane]
            .as_deref()
            .or_else(|| Some(self.sounds[lane].sound.as_ref()?.as_ref().err()?))
    }

    pub fn load_drum(&mut self, lane: usize, drum: Drum) {
        self.load(lane, move |shared| put(shared, lane, Source::Drum(drum)));
    }

    pub fn load_file(&mut self, lane: usize, path: PathBuf) {
        self.load(lane, move |shared| {
            put(shared, lane, files::read_sample(&path)?)
        });
    }

    /// The next or previous file in the sample's folder, or drum in the kit.
    pub fn load_neighbour(&mut self, lane: usize, forwards: bool) {
        self.load(lane, move |shared| match &shared.bank.sources()[lane] {
            Source::Drum(drum) => {
                let count = Drum::ALL.len();
                put(
                    shared,
                    lane,
                    Source::Drum(Drum::from_index(
                        (*drum as usize + if forwards { 1 } else { count - 1 }) % count,
                    )),
                )
            }
            Source::File {
                name, path: None, ..
            } => Err(format!("{name} came from a preset, so it has no folder")),
            Source::File {
                path: Some(path), ..
            } => put_neighbour(shared, lane, path, forwards),
        });
    }

    pub(super) fn load(
        &mut self,
        lane: usize,
        job: impl FnOnce(&Shared) -> Result<Loaded, String> + Send + 'static,
    ) {
        let shared = self.shared.clone();
        self.sounds_awaited += 1;
        self.worker.run(move || Outcome::Sample(lane, job(&shared)));
    }

    pub(super) fn finish_sample(&mut self, lane: usize, result: Result<Loaded, String>) {
        self.load_errors[lane] = result.as_ref().err().cloned();
        self.message.take_if(|message| message.is_error());
        let Loaded {
            mut sounds,
            skipped,
        } = match result {
            Ok(loaded) => loaded,
            Err(error) => return self.fail(format!("Cannot load {error}.")),
        };
        skipped
            .into_iter()
            .for_each(|error| self.announce(format!("Skipped {error}.")));
        for (lane, [_, source]) in &sounds {
            let sound = self.shared.bank.lanes()[*lane]
                .sound
                .take()
                .and_then(Result::ok);
            sound
                .and_then(|sound| source.warning(&sound))
                .into_iter()
                .for_each(|text| self.announce(text + "."));
            (self.coming[*lane], self.load_errors[*lane]) = (None, None);
        }
        let title = match &sounds[..] {
            [(lane, [_, source])] => {
                if self.shared.telemetry.position().is_none() {
                    self.shared.telemetry.audition(*lane);
                }
                format!("loading {}", source.name())
            }
            _ => "loading a kit".into(),
        };
        sounds.retain(|(_, [before, after])| before != after);
        if !sounds.is_empty() {
            self.history.record(
                Change {
                    title,
                    sounds,
                    ..Change::default()
                },
                self.now,
            );
            self.host.mark_song_changed();
        }
    }

    pub(super) fn restore_sounds(&mut self, sounds: Vec<(usize, Source)>) {
        for (lane, source) in &sounds {
            (self.coming[*lane], self.load_errors[*lane]) = (Some(source.clone()), None);
        }
        let shared = self.shared.clone();
        self.sounds_awaited += 1;
        self.worker.run(move || {
            shared.bank.restore(sounds);
            Outcome::SoundsRestored
        });
    }
}

pub(super) fn put(shared: &Shared, lane: usize, source: Source) -> Result<Loaded, String> {
    let before = shared.bank.sources()[lane].clone();
    shared.bank.load(lane, source.clone())?;
    Ok(Loaded {
        sounds: vec![(lane, [before, source])],
        skipped: None,
    })
}

/// Passes over files that do not load, or the user could never get past one.
fn put_neighbour(
    shared: &Shared,
    lane: usize,
    current: &Path,
    forwards: bool,
) -> Result<Loaded, String> {
    const MOST_TRIES: usize = 16;
    let mut files = list_folder(current.parent().unwrap_or(current))?;
    files.retain(|entry| !entry.is_folder && (is_audio(&entry.path) || entry.path == current));
    if !forwards {
        files.reverse();
    }
    let after = files
        .iter()
        .position(|entry| entry.path == current)
        .map_or(0, |index| index + 1);
    files.rotate_left(after);
    let mut skipped = None;
    for entry in files
        .iter()
        .filter(|entry| entry.path != current)
        .take(MOST_TRIES)
    {
        match files::read_sample(&entry.path).and_then(|source| put(shared, lane, source)) {
            Ok(loaded) => return Ok(Loaded { skipped, ..loaded }),
            Err(error) => _ = skipped.get_or_insert(error),
        }
    }
    Err(skipped.unwrap_or_else(|| {
        format!(
            "{} is the only sample in its folder",
            files::name_of(current)
        )
    }))
}
