//! Owns the lanes' sounds: decodes them on the caller's thread, posts them to the audio thread,
//! and frees them once it has let go.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, Once};
use std::{iter, thread};

use crossbeam_utils::atomic::AtomicCell;

use super::lock;
use crate::LANES;
use crate::patch::{Source, Sources, default_sources};
use crate::sampler::Sound;

/// For checking a file before the host has given us its rate.
const FALLBACK_RATE: u32 = 48_000;

type Mailbox = AtomicCell<Option<Arc<Sound>>>;
const _: () = assert!(Mailbox::is_lock_free());

#[derive(Clone)]
pub struct LaneSound {
    pub source: Source,
    /// `None` until the host's rate is known. After an error the lane is silent, and keeps its bytes.
    pub sound: Option<Result<Arc<Sound>, String>>,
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
        let sounds = self.lanes().map(|lane| lane.sound.and_then(Result::ok));
        sounds
            .iter()
            .flatten()
            .next()
            .map_or(FALLBACK_RATE, |sound| sound.sample_rate())
    }

    /// Makes every sound ready at this rate and posts it.
    pub fn prepare(&self, sample_rate: u32) {
        let mut current = lock(&self.sample_rate);
        if current.replace(sample_rate) != Some(sample_rate) {
            lock(&self.lanes)
                .iter_mut()
                .for_each(|lane| lane.sound = None);
        }
        // Making the kit is most of what the first instance costs, so a second thread shares it.
        static FIRST: Once = Once::new();
        FIRST.call_once(|| {
            let drums = Mutex::new(
                self.sources()
                    .into_iter()
                    .filter(|source| source.data().is_none()),
            );
            let make = || {
                iter::from_fn(|| lock(&drums).next()).for_each(|drum| _ = drum.sound(sample_rate))
            };
            thread::scope(|scope| {
                _ = thread::Builder::new().spawn_scoped(scope, make);
                make();
            });
        });
        self.put_all(self.sources().into_iter().enumerate(), *current);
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
        self.put(
            lane,
            LaneSound {
                source,
                sound: Some(Ok(sound)),
            },
        );
        Ok(())
    }

    /// Hands over the sounds that were posted. Safe on the audio thread.
    #[inline]
    pub fn deliver(&self, receive: impl FnMut(usize, Arc<Sound>)) {
        if self.has_mail.load(Ordering::Relaxed) {
            self.empty_mailboxes(receive);
        }
    }

    #[cold]
    fn empty_mailboxes(&self, mut receive: impl FnMut(usize, Arc<Sound>)) {
        if self.has_mail.swap(false, Ordering::Acquire) {
            let mail = self
                .mailboxes
                .iter()
                .enumerate()
                .filter_map(|(lane, mailbox)| Some((lane, mailbox.take()?)));
            mail.for_each(|(lane, sound)| receive(lane, sound));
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
        let twins = self
            .lanes()
            .into_iter()
            .filter(|lane| source.data().is_some() && lane.source.data() == source.data());
        twins
            .filter_map(|lane| lane.sound?.ok())
            .next()
            .map_or_else(|| source.sound(sample_rate), Ok)
    }

    fn put(&self, lane: usize, new: LaneSound) {
        let sound = new.sound.clone().and_then(Result::ok).unwrap_or_default();
        lock(&self.lanes)[lane] = new;
        let mut posted = lock(&self.posted);
        if !posted.iter().any(|other| Arc::ptr_eq(other, &sound)) {
            posted.push(sound.clone());
        }
        drop(posted);
        drop(self.mailboxes[lane].swap(Some(sound)));
        self.has_mail.store(true, Ordering::Release);
        self.free_unused();
    }
}

#[cfg(test)]
impl Bank {
    pub fn sounds_kept(&self) -> usize {
        lock(&self.posted).len()
    }
}
