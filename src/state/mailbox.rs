//! Posts the arrangement to the audio thread, and frees each once that thread has let go of it.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use crossbeam_utils::atomic::AtomicCell;

use super::{Stamp, lock};
use crate::patch::{Arrangement, ParamId};

/// The audio thread plays this, together with the host's parameters.
pub struct Posted {
    pub arrangement: Arrangement,
    /// A preview's values are played in place of the host's.
    pub overrides: BTreeMap<ParamId, f32>,
    pub stamp: Stamp,
}

#[derive(Default)]
pub struct Mailbox {
    /// A reference to each is kept here, so that the audio thread never holds the last.
    lent: Mutex<Vec<Arc<Posted>>>,
    slot: AtomicCell<Option<Arc<Posted>>>,
    has_mail: AtomicBool,
}

const _: () = assert!(AtomicCell::<Option<Arc<Posted>>>::is_lock_free());

impl Mailbox {
    pub(super) fn post(
        &self,
        arrangement: &Arrangement,
        overrides: BTreeMap<ParamId, f32>,
        stamp: Stamp,
    ) {
        let copy = self.lend(arrangement, overrides, stamp);
        let unread = self.slot.swap(Some(copy));
        drop(unread);
        self.has_mail.store(true, Ordering::Release);
        self.free_unused();
    }

    /// Makes a copy that the audio thread may drop. Its edits and chain are its own, so that the
    /// count of references tells when the sequencer is done with it.
    pub(super) fn lend(
        &self,
        arrangement: &Arrangement,
        overrides: BTreeMap<ParamId, f32>,
        stamp: Stamp,
    ) -> Arc<Posted> {
        let arrangement = Arrangement {
            edits_and_chain: Arc::new((*arrangement.edits_and_chain).clone()),
            ..arrangement.clone()
        };
        let copy = Arc::new(Posted {
            arrangement,
            overrides,
            stamp,
        });
        lock(&self.lent).push(copy.clone());
        copy
    }

    /// Returns what was posted since the last call. It is safe on the audio thread.
    #[inline]
    pub fn take(&self) -> Option<Arc<Posted>> {
        // Most blocks have no mail, and a load costs less than a swap.
        if !self.has_mail.load(Ordering::Relaxed) {
            return None;
        }
        let had_mail = self.has_mail.swap(false, Ordering::Acquire);
        if had_mail { self.slot.take() } else { None }
    }

    pub(super) fn free_unused(&self) {
        lock(&self.lent).retain(|posted| {
            let edits_and_chain = &posted.arrangement.edits_and_chain;
            Arc::strong_count(posted) > 1 || Arc::strong_count(edits_and_chain) > 1
        });
    }
}
