//! A candidate is a file that may go into a kit. It is known by its names, and is decoded only once
//! it is nearly chosen.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::files::disk::read_at_most;
use crate::files::drumkit::{Drumkit, Layer};
use crate::files::sample::{folder_of, label_of, read_sample};
use crate::patch::{Closeness, Label, Naming, SampleKind, SongTiming, Words};
use crate::sampler::{MAX_FILE_BYTES, loudest_power};

/// Of more layers than this, some are measured that are spread evenly from the first to the last.
const MOST_MEASURED: usize = 8;
/// Layers within 1 dB of the loudest are as good as it.
const NEARLY_AS_LOUD: f32 = 0.8;
const LISTENING_RATE: u32 = 22_050;
const LOUD: &[&str] = &["hard", "harder", "hardest", "loud", "f", "ff", "fff"];
const MEDIUM: &[&str] = &["med", "medium", "mp", "mf"];
const SOFT: &[&str] = &["soft", "softer", "softest", "quiet", "p", "pp", "ppp"];

pub struct Candidate<'a> {
    pub path: &'a Path,
    pub naming: Option<Naming>,
    /// The names leave room for a loop or a tone.
    pub is_doubtful: bool,
    /// Another layer of its drum has been dealt.
    pub is_spare: bool,
    label: Label,
    layer: Option<Layer>,
    /// Each try compares this with that of thousands of files, so it is worked out once.
    name_of_drum: OnceCell<Words>,
}

impl<'a> Candidate<'a> {
    pub fn all(files: &'a [PathBuf]) -> Vec<Self> {
        let mut drumkits = HashMap::new();
        let mut candidate = |path: &'a Path| {
            let drumkit = drumkits
                .entry(folder_of(path))
                .or_insert_with(|| Drumkit::in_folder(folder_of(path)));
            let layer = drumkit.layer(path).cloned();
            let label = label_of(path, layer.as_ref());
            Self {
                path,
                naming: label.naming(),
                is_doubtful: layer.is_none() && label.may_be_no_drum(),
                is_spare: false,
                label,
                layer,
                name_of_drum: OnceCell::new(),
            }
        };
        files.iter().map(|path| candidate(path)).collect()
    }

    /// The files of a `drumkit.xml` come first, in its order.
    pub fn place_in_drumkit(&self) -> usize {
        self.layer.as_ref().map_or(usize::MAX, |layer| layer.place)
    }

    /// Gives a test for the layers of this file's drum, which are named alike but for numbers and
    /// words for loudness.
    pub fn same_drum(&self) -> impl Fn(&Self) -> bool + use<'a> {
        let (folder, naming) = (folder_of(self.path), self.naming);
        let (place, name) = (self.place_in_drumkit(), self.name_of_drum().clone());
        move |other| {
            (other.naming, other.place_in_drumkit()) == (naming, place)
                && folder_of(other.path) == folder
                && (other.layer.is_some() || *other.name_of_drum() == name)
        }
    }

    fn name_of_drum(&self) -> &Words {
        let name = || Words::of(&self.label.title).without(&[LOUD, MEDIUM, SOFT].concat());
        self.name_of_drum.get_or_init(name)
    }

    /// Listens to a doubtful file. A kick that is plainly called one still serves if it is in tune.
    pub fn is_a_drum(&self) -> bool {
        // A file that does not load is left for the loader, which says why.
        let Ok(source) = read_sample(self.path) else {
            return true;
        };
        let claims = source.claims();
        if !self.is_doubtful && claims.beats.is_none() {
            return true;
        }
        let Ok(sound) = source.sound(LISTENING_RATE) else {
            return true;
        };
        let is_plain = |naming: Naming| naming.closeness == Closeness::Plain;
        match SampleKind::of(&self.label, claims, &sound, SongTiming::USUAL) {
            Some(SampleKind::Loop { .. }) => false,
            Some(SampleKind::Tone { .. }) => self.naming.is_some_and(is_plain),
            Some(SampleKind::Drum(_)) | None => true,
        }
    }

    /// Lower is louder, by what the kit or the name says.
    fn softness(&self) -> f32 {
        let words = Words::of(&self.label.title);
        match &self.layer {
            Some(layer) => -layer.top_velocity,
            None => f32::from(words.has_any(SOFT)) - f32::from(words.has_any(LOUD)),
        }
    }

    fn power(&self) -> f32 {
        let bytes = read_at_most(self.path, MAX_FILE_BYTES).ok();
        bytes.and_then(|bytes| loudest_power(&bytes)).unwrap_or(0.0)
    }
}

/// Returns one of `layers`, which are places in `candidates`.
pub fn loud_layer(candidates: &[Candidate], layers: &[usize]) -> Option<usize> {
    let &first = layers.first()?;
    let by_softness = |&a: &usize, &b: &usize| {
        let [a, b] = [a, b].map(|place| candidates[place].softness());
        a.total_cmp(&b)
    };
    if layers.len() == 1 || candidates[first].layer.is_some() {
        return layers.iter().copied().min_by(by_softness);
    }
    let count = layers.len().min(MOST_MEASURED);
    let spread = (0..count).map(|number| layers[number * (layers.len() - 1) / (count - 1)]);
    let measured = Vec::from_iter(spread.map(|place| (place, candidates[place].power())));
    let most = measured.iter().map(|&(_, power)| power).fold(0.0, f32::max);
    let loud = measured
        .iter()
        .filter(|(_, power)| *power >= NEARLY_AS_LOUD * most);
    loud.map(|&(place, _)| place).min_by(by_softness)
}
