//! Lists the built-in drums, and makes each when it is first used at a sample rate.

mod drums;
mod parts;
mod recipe;
mod recipes;
mod tuned;

use std::sync::{Arc, Mutex, PoisonError};

use super::Sound;
use super::resample::resample;
use crate::LANES;
use crate::choice::choice;

choice! {
    /// The drums come kit by kit in the order of the lanes, then those of no kit, and then the
    /// tuned sounds.
    Drum {
        Kick = "Kick",
        Snare = "Snare",
        ClosedHat = "Closed hat",
        OpenHat = "Open hat",
        Clap = "Clap",
        Tom = "Tom",
        Clave = "Clave",
        Cowbell = "Cowbell",
        DeepKick = "Deep kick",
        DeepSnare = "Deep snare",
        DeepClosedHat = "Deep closed hat",
        DeepOpenHat = "Deep open hat",
        DeepClap = "Deep clap",
        DeepTom = "Deep tom",
        DeepRim = "Deep rim",
        DeepCymbal = "Deep cymbal",
        ClubKick = "Club kick",
        ClubSnare = "Club snare",
        ClubClosedHat = "Club closed hat",
        ClubOpenHat = "Club open hat",
        ClubClap = "Club clap",
        ClubTom = "Club tom",
        ClubClick = "Club click",
        ClubMetal = "Club metal",
        Surdo = "Surdo",
        HighConga = "High conga",
        Shaker = "Shaker",
        Tambourine = "Tambourine",
        Bongo = "Bongo",
        LowConga = "Low conga",
        Triangle = "Triangle",
        Agogo = "Agogô",
        Rim = "Rim",
        Crash = "Crash",
        Ride = "Ride",
        SubBass = "Sub bass",
        SawBass = "Saw bass",
        Pluck = "Pluck",
        Mallet = "Mallet",
        Bell = "Bell",
        Stab = "Stab",
        Keys = "Keys",
    }
}

choice! {
    Kit {
        Classic = "Classic",
        Deep = "Deep analogue",
        Club = "Hard club",
        Hand = "Hand percussion",
    }
}

impl Kit {
    pub fn drums(self) -> [Drum; LANES] {
        std::array::from_fn(|lane| Drum::from_index(self as usize * LANES + lane))
    }
}

impl Drum {
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        let plain = |name: &str| name.trim().to_lowercase().replace('ô', "o");
        Self::ALL
            .iter()
            .copied()
            .find(|drum| plain(drum.name()) == plain(name))
    }

    /// Gives the MIDI note of a tuned sound. It lies amid those that the sound is for, as a voice
    /// can move it by two octaves.
    pub fn note(self) -> Option<u8> {
        match self {
            Self::SubBass | Self::SawBass => Some(36),
            Self::Pluck | Self::Stab | Self::Keys => Some(60),
            Self::Mallet | Self::Bell => Some(72),
            _ => None,
        }
    }

    /// Gives the drum nearest to a General MIDI note.
    pub fn for_note(note: u8) -> Self {
        match note {
            // Electronic kits send these for the edge of the hi-hat.
            22 => Self::ClosedHat,
            26 => Self::OpenHat,
            ..=36 => Self::Kick,
            38 | 40 => Self::Snare,
            39 => Self::Clap,
            37 => Self::Rim,
            42 | 44 => Self::ClosedHat,
            46 => Self::OpenHat,
            41 | 43 | 45 | 47 | 48 | 50 | 58 | 65 | 66 => Self::Tom,
            49 | 52 | 55 | 57 => Self::Crash,
            51 | 53 | 59 => Self::Ride,
            54 | 83 => Self::Tambourine,
            56 => Self::Cowbell,
            60 | 61 => Self::Bongo,
            62 | 63 | 78 => Self::HighConga,
            64 | 79 => Self::LowConga,
            67 | 68 => Self::Agogo,
            69 | 70 | 73 | 74 | 82 => Self::Shaker,
            80 | 81 => Self::Triangle,
            86 | 87 => Self::Surdo,
            _ => Self::Clave,
        }
    }

    /// Every drum is made at one high rate and converted, so it sounds the same at all rates.
    /// Sounds are kept for the life of the process, and so are never freed by a voice.
    pub fn sound(self, sample_rate: u32) -> Result<Arc<Sound>, String> {
        static CACHE: Mutex<Cache> = Mutex::new(Cache(Vec::new()));
        let lock_cache = || CACHE.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(sound) = lock_cache().find(self, sample_rate) {
            return Ok(sound);
        }
        // A drum is made with the cache unlocked, so that several can be made at once.
        let channels = vec![drums::synthesise(self)];
        let mut sound = resample(channels, parts::RATE, sample_rate)?;
        sound.note = self.note();
        Ok(lock_cache().keep_first(self, sample_rate, Arc::new(sound)))
    }
}

/// The cache holds the drums that have been made so far.
struct Cache(Vec<CachedDrum>);

struct CachedDrum {
    drum: Drum,
    sample_rate: u32,
    sound: Arc<Sound>,
}

impl Cache {
    fn find(&self, drum: Drum, sample_rate: u32) -> Option<Arc<Sound>> {
        self.0
            .iter()
            .find(|cached| cached.drum == drum && cached.sample_rate == sample_rate)
            .map(|cached| cached.sound.clone())
    }

    /// Keeps and returns `sound`, unless another thread has made the same drum meanwhile.
    fn keep_first(&mut self, drum: Drum, sample_rate: u32, sound: Arc<Sound>) -> Arc<Sound> {
        if let Some(first) = self.find(drum, sample_rate) {
            return first;
        }
        self.0.push(CachedDrum {
            drum,
            sample_rate,
            sound: sound.clone(),
        });
        sound
    }
}
