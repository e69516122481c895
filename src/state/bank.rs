//! Owns the lanes' sounds: decodes them on the caller's thread, posts them to the audio thread,
//! and frees them once it has let go.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use crossbeam_utils::atomic::AtomicCell;

use super::lock;
use crate::LANES;
use crate::patch::{Source, Sources, default_sources};
use crate::sampler::Sound;

/// For checking a file before the host has given us its rate.
const FALLBACK_RATE: u32 = 48_000;

const LARGE_FILE_BYTES: usize = 8 << 20;

type Mailbox = AtomicCell<Option<Arc<Sound>>>;
const _: () = assert!(Mailbox::is_lock_free());

#[derive(Clone)]
pub struct LaneSound {
    pub source: Source,
    /// `None` until the host's rate is known. After an error the lane is silent, and keeps its
    /// bytes.
    pub sound: Option<Result<Arc<Sound>, String>>,
}

impl LaneSound {
    /// The sound, if it has been made and had no error.
    fn playable(&self) -> Option<Arc<Sound>> {
        match &self.sound {
            Some(Ok(sound)) => Some(sound.clone()),
            Some(Err(_)) | None => None,
        }
    }
}

pub struct Bank {
    /// The host's rate. It stays locked through a whole load, so that loads take turns.
    sample_rate: Mutex<Option<u32>>,
    lanes: Mutex<[LaneSound; LANES]>,
    /// A reference to every sound that was posted, so that the audio thread never holds the last.
    posted: Mutex<Vec<Arc<Sound>>>,
    mailboxes: [Mailbox; LANES],
    has_mail: AtomicBool,
}

impl Default for Bank {
    fn default() -> Self {
        Self {
            sample_rate: Mutex::default(),
            lanes: Mutex::new(default_sources().map(|source| LaneSound {
                source,
                sound: None,
            })),
            posted: Mutex::default(),
            mailboxes: Default::default(),
            has_mail: AtomicBool::new(false),
        }
    }
}

impl Bank {
    pub fn lanes(&self) -> [LaneSound; LANES] {
        lock(&self.lanes).clone()
    }

    pub fn sources(&self) -> Sources {
        self.lanes().map(|lane| lane.source)
    }

    /// Never waits for a load.
    pub fn sample_rate(&self) -> u32 {
        match self.lanes().iter().find_map(LaneSound::playable) {
            Some(sound) => sound.sample_rate(),
            None => FALLBACK_RATE,
        }
    }

    /// Makes every sound ready at this rate and posts it.
    pub fn prepare(&self, sample_rate: u32) {
        let mut current_rate = lock(&self.sample_rate);
        if *current_rate != Some(sample_rate) {
            *current_rate = Some(sample_rate);
            for lane in lock(&self.lanes).iter_mut() {
                lane.sound = None;
            }
        }
        self.put_all(self.sources().into_iter().enumerate(), *current_rate);
    }

    /// For sounds that were saved: one that cannot be decoded is kept, with its error.
    pub fn restore(&self, sources: impl IntoIterator<Item = (usize, Source)>) {
        let sample_rate = lock(&self.sample_rate);
        self.put_all(sources, *sample_rate);
    }

    /// For a sound that the user picks: on an error the lane keeps what it has.
    pub fn load(&self, lane: usize, source: Source) -> Result<(), String> {
        let sample_rate = lock(&self.sample_rate);
        let sound = self.sound_of(&source, sample_rate.unwrap_or(FALLBACK_RATE))?;
        let loaded = LaneSound {
            source,
            sound: Some(Ok(sound)),
        };
        self.put(lane, loaded);
        Ok(())
    }

    /// LiveInput over the sounds that were posted. Safe on the audio thread.
    #[inline]
    pub fn deliver(&self, receive: impl FnMut(usize, Arc<Sound>)) {
        if self.has_mail.load(Ordering::Relaxed) {
            self.empty_mailboxes(receive);
        }
    }

    #[cold]
    fn empty_mailboxes(&self, mut receive: impl FnMut(usize, Arc<Sound>)) {
        let had_mail = self.has_mail.swap(false, Ordering::Acquire);
        if !had_mail {
            return;
        }
        for (lane, mailbox) in self.mailboxes.iter().enumerate() {
            if let Some(sound) = mailbox.take() {
                receive(lane, sound);
            }
        }
    }

    pub fn free_unused(&self) {
        lock(&self.posted).retain(|sound| Arc::strong_count(sound) > 1);
    }

    fn put_all(
        &self,
        sources: impl IntoIterator<Item = (usize, Source)>,
        sample_rate: Option<u32>,
    ) {
        for (lane, source) in sources {
            let sound = sample_rate.map(|rate| self.sound_of(&source, rate));
            self.put(lane, LaneSound { source, sound });
        }
    }

    /// A file that some lane has already is not decoded again.
    fn sound_of(&self, source: &Source, sample_rate: u32) -> Result<Arc<Sound>, String> {
        let is_file = source.data().is_some();
        for lane in self.lanes() {
            let has_same_file = is_file && lane.source.data() == source.data();
            if has_same_file && let Some(sound) = lane.playable() {
                return Ok(sound);
            }
        }
        let sound = source.sound(sample_rate);
        if source
            .data()
            .is_some_and(|data| data.len() > LARGE_FILE_BYTES)
        {
            give_back_free_memory();
        }
        sound
    }

    fn put(&self, lane: usize, new: LaneSound) {
        // The default sound is silence.
        let sound = new.playable().unwrap_or_default();
        lock(&self.lanes)[lane] = new;
        self.keep_reference(&sound);
        let unread = self.mailboxes[lane].swap(Some(sound));
        drop(unread);
        self.has_mail.store(true, Ordering::Release);
        self.free_unused();
    }

    fn keep_reference(&self, sound: &Arc<Sound>) {
        let mut posted = lock(&self.posted);
        if !posted.iter().any(|other| Arc::ptr_eq(other, sound)) {
            posted.push(sound.clone());
        }
    }
}

/// Decoding a large file frees several times its size, which glibc would otherwise keep.
fn give_back_free_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it takes no pointer, and any thread may call it.
    unsafe {
        libc::malloc_trim(0);
    }
}

#[cfg(test)]
impl Bank {
    pub fn sounds_kept(&self) -> usize {
        lock(&self.posted).len()
    }
}
