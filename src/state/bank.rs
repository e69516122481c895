//! Holds the decoded form of the song's sounds, posts them to the audio thread, and frees them once
//! it has let go. It only follows the song, so nothing in it is ever saved.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use crossbeam_utils::atomic::AtomicCell;

use super::lock;
use crate::LANES;
use crate::patch::{Source, Sources, default_sources};
use crate::sampler::Sound;

/// A file is checked at this rate if the host has not yet given its own.
const FALLBACK_RATE: u32 = 48_000;

const LARGE_FILE_BYTES: usize = 8 << 20;

type Mailbox = AtomicCell<Option<Arc<Sound>>>;
const _: () = assert!(Mailbox::is_lock_free());

#[derive(Clone)]
pub struct LaneSound {
    pub source: Source,
    /// This is `None` until it has been decoded, which waits for the host's rate. After an error
    /// the lane is silent, and keeps its bytes.
    pub sound: Option<Result<Arc<Sound>, String>>,
}

impl LaneSound {
    /// Decodes `source` on the caller's thread.
    pub fn decode(source: Source, sample_rate: u32) -> Self {
        let sound = Some(source.sound(sample_rate));
        let size = source.data().map_or(0, |data| data.len());
        if size > LARGE_FILE_BYTES {
            give_back_free_memory();
        }
        Self { source, sound }
    }

    fn undecoded(source: Source) -> Self {
        Self {
            source,
            sound: None,
        }
    }

    /// Returns the sound, if it has been decoded and had no error.
    pub fn playable(&self) -> Option<&Arc<Sound>> {
        self.sound.as_ref()?.as_ref().ok()
    }

    /// Takes over what `other` has decoded, if that is the same file or drum.
    fn fill_from(&mut self, other: &Self) {
        if self.sound.is_some() || other.sound.is_none() {
            return;
        }
        // An error names its file, so only a sound can be shared under another name.
        let shares_sound = other.playable().is_some() && self.source.has_same_file(&other.source);
        if shares_sound || self.source == other.source {
            self.sound.clone_from(&other.sound);
        }
        if let Some(sound) = self.playable() {
            self.source.take_attacks_of(sound);
        }
    }
}

#[derive(Default)]
pub struct Bank {
    /// This stays locked through a whole decoding, so that decodings take turns.
    turn: Mutex<()>,
    stock: Mutex<Stock>,
    mailboxes: [Mailbox; LANES],
    has_mail: AtomicBool,
}

struct Stock {
    sample_rate: Option<u32>,
    heard: [LaneSound; LANES],
    /// The song's own sounds stay decoded under a preview, so that they are back at once.
    saved: [LaneSound; LANES],
    /// A reference to every posted sound is kept here, so that the audio thread never holds the last.
    posted: Vec<Arc<Sound>>,
}

impl Default for Stock {
    fn default() -> Self {
        let lanes = default_sources().map(LaneSound::undecoded);
        Self {
            sample_rate: None,
            heard: lanes.clone(),
            saved: lanes,
            posted: Vec::new(),
        }
    }
}

impl Stock {
    fn all(&self) -> impl Iterator<Item = &LaneSound> {
        self.heard.iter().chain(&self.saved)
    }

    fn all_mut(&mut self) -> impl Iterator<Item = &mut LaneSound> {
        self.heard.iter_mut().chain(&mut self.saved)
    }

    /// Returns a source that is still to be decoded, and the rate for it.
    fn missing(&self) -> Option<(Source, u32)> {
        let lane = self.all().find(|lane| lane.sound.is_none())?;
        Some((lane.source.clone(), self.sample_rate?))
    }

    fn find(&self, source: &Source) -> LaneSound {
        let mut found = LaneSound::undecoded(source.clone());
        for known in self.all() {
            found.fill_from(known);
        }
        found
    }

    fn free_unused(&mut self) {
        self.posted.retain(|sound| Arc::strong_count(sound) > 1);
    }
}

impl Bank {
    /// Returns what the lane plays, which is a preview's sound while there is one.
    pub fn lane(&self, lane: usize) -> LaneSound {
        lock(&self.stock).heard[lane].clone()
    }

    pub fn sample_rate(&self) -> u32 {
        lock(&self.stock).sample_rate.unwrap_or(FALLBACK_RATE)
    }

    /// Makes every sound ready at this rate, and posts it.
    pub fn prepare(&self, sample_rate: u32) {
        let mut stock = lock(&self.stock);
        if stock.sample_rate.replace(sample_rate) != Some(sample_rate) {
            for lane in stock.all_mut() {
                lane.sound = None;
            }
        }
        self.post(&mut stock);
        drop(stock);

        self.decode_missing();
    }

    /// Posts the sounds that are decoded already. A lane whose new sound is not plays its old one
    /// until that is added, or until `decode_missing`.
    pub(super) fn follow(&self, heard: &Sources, saved: &Sources) {
        let mut stock = lock(&self.stock);
        let sources = stock.all().map(|lane| &lane.source);
        if sources.eq(heard.iter().chain(saved)) {
            return;
        }
        let heard = heard.each_ref().map(|source| stock.find(source));
        let saved = saved.each_ref().map(|source| stock.find(source));
        stock.heard = heard;
        stock.saved = saved;
        self.post(&mut stock);
    }

    /// Gives a sound that was decoded elsewhere to the lanes that wait for it.
    pub fn add(&self, decoded: &LaneSound, sample_rate: u32) {
        let mut stock = lock(&self.stock);
        // The host may have changed its rate during the decoding.
        if stock.sample_rate.unwrap_or(FALLBACK_RATE) != sample_rate {
            return;
        }
        for lane in stock.all_mut() {
            lane.fill_from(decoded);
        }
        self.post(&mut stock);
    }

    pub fn has_missing(&self) -> bool {
        lock(&self.stock).missing().is_some()
    }

    /// Decodes and posts every sound that a lane waits for, on the caller's thread.
    pub fn decode_missing(&self) {
        let _turn = lock(&self.turn);
        loop {
            let missing = lock(&self.stock).missing();
            let Some((source, sample_rate)) = missing else {
                return;
            };
            self.add(&LaneSound::decode(source, sample_rate), sample_rate);
        }
    }

    /// Hands over the sounds that were posted. It is safe on the audio thread.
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

    pub(super) fn free_unused(&self) {
        lock(&self.stock).free_unused();
    }

    /// Posts every decoded sound. The sampler takes no notice of one that it has already.
    fn post(&self, stock: &mut Stock) {
        for (lane, mailbox) in stock.heard.iter().zip(&self.mailboxes) {
            let Some(decoded) = lane.sound.clone() else {
                continue;
            };
            // The default sound is silence.
            let sound = decoded.unwrap_or_default();
            if !stock.posted.iter().any(|other| Arc::ptr_eq(other, &sound)) {
                stock.posted.push(sound.clone());
            }
            let unread = mailbox.swap(Some(sound));
            drop(unread);
        }
        self.has_mail.store(true, Ordering::Release);
        stock.free_unused();
    }
}

/// Decoding a large file frees several times its size, which glibc would otherwise keep.
fn give_back_free_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: It takes no pointer, and any thread may call it.
    unsafe {
        libc::malloc_trim(0);
    }
}
