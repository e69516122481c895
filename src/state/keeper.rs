//! Owns the song. Every change to it comes through here, and from here reaches the audio thread.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use super::mailbox::{Mailbox, Posted};
use super::{Bank, Song, Stamp, lock};
use crate::patch::{Arrangement, ParamId, Sources};

/// A preview is lent to the audio thread, which plays it in place of the song. It is never saved.
#[derive(Clone, PartialEq)]
pub struct Loan {
    pub sources: Sources,
    pub arrangement: Arrangement,
    /// Only the values that differ from the host's are lent, so that the others can still be played.
    pub overrides: BTreeMap<ParamId, f32>,
}

#[derive(Default)]
pub struct SongKeeper {
    held: Mutex<Held>,
    pub mailbox: Mailbox,
    pub bank: Bank,
}

#[derive(Default)]
struct Held {
    song: Song,
    stamp: Stamp,
    loan: Option<Loan>,
    /// A bounce must hold the song itself, so it is not given the loan.
    is_bouncing: bool,
}

impl SongKeeper {
    pub fn get(&self) -> Song {
        lock(&self.held).song.clone()
    }

    pub fn get_stamped(&self) -> (Song, Stamp) {
        let held = lock(&self.held);
        (held.song.clone(), held.stamp)
    }

    pub fn stamp(&self) -> Stamp {
        lock(&self.held).stamp
    }

    /// Puts another song in the place of this one, which ends any preview.
    pub fn replace(&self, song: Song) {
        self.update(|held| {
            held.song = song;
            held.stamp = held.stamp.next();
            held.loan = None;
        });
    }

    /// Changes whichever song is there.
    pub fn change(&self, alter: impl FnOnce(&mut Song)) {
        self.update(|held| alter(&mut held.song));
    }

    /// Changes the song, unless the host has loaded another since `stamp`. Returns whether it did.
    pub fn change_if_still(&self, stamp: Stamp, alter: impl FnOnce(&mut Song)) -> bool {
        self.update(|held| {
            let is_the_same_song = held.stamp == stamp;
            if is_the_same_song {
                alter(&mut held.song);
            }
            is_the_same_song
        })
    }

    /// Has the audio thread play `loan`, or with `None` the song again.
    pub fn lend(&self, stamp: Stamp, loan: Option<Loan>) {
        self.update(|held| {
            if held.stamp == stamp {
                held.loan = loan;
            }
        });
    }

    pub(super) fn set_bouncing(&self, is_bouncing: bool) {
        self.update(|held| held.is_bouncing = is_bouncing);
    }

    /// Returns something for a new engine to play until it has read its mail.
    pub fn placeholder(&self) -> Arc<Posted> {
        self.mailbox
            .lend(&Arrangement::default(), BTreeMap::new(), Stamp::default())
    }

    /// Frees what the audio thread has let go of.
    pub fn free_unused(&self) {
        self.bank.free_unused();
        self.mailbox.free_unused();
    }

    /// Posts what `alter` has changed before it unlocks, so that posts come in the changes' order.
    fn update<T>(&self, alter: impl FnOnce(&mut Held) -> T) -> T {
        let mut held = lock(&self.held);
        let before = held.heard();
        let stamp_before = held.stamp;
        let result = alter(&mut held);
        let after = held.heard();
        self.bank.follow(&after.sources, &held.song.sources);
        let differs =
            after.arrangement != before.arrangement || after.overrides != before.overrides;
        if differs || held.stamp != stamp_before {
            self.mailbox
                .post(&after.arrangement, after.overrides, held.stamp);
        }
        result
    }
}

impl Held {
    fn heard(&self) -> Loan {
        let loan = self.loan.as_ref().filter(|_| !self.is_bouncing);
        loan.cloned().unwrap_or_else(|| Loan {
            sources: self.song.sources.clone(),
            arrangement: self.song.arrangement.clone(),
            overrides: BTreeMap::new(),
        })
    }
}
