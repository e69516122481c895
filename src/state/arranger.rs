//! Owns the edits, scenes and chain: posts them to the audio thread, and frees them once it has
//! let go.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use crossbeam_utils::atomic::AtomicCell;

use super::lock;
use crate::patch::Arrangement;

#[derive(Default)]
pub struct Arranger {
    current: Mutex<Arrangement>,
    /// A reference to each that was posted, so that the audio thread never holds the last.
    posted: Mutex<Vec<Arc<Arrangement>>>,
    mailbox: AtomicCell<Option<Arc<Arrangement>>>,
    has_mail: AtomicBool,
}

const _: () = assert!(AtomicCell::<Option<Arc<Arrangement>>>::is_lock_free());

impl Arranger {
    pub fn get(&self) -> Arrangement {
        lock(&self.current).clone()
    }

    pub fn set(&self, arrangement: Arrangement) {
        let mut current = lock(&self.current);
        *current = arrangement;
        let copy = self.lend(&current);
        let unread = self.mailbox.swap(Some(copy));
        drop(unread);
        self.has_mail.store(true, Ordering::Release);
        self.free_unused();
    }

    /// A copy that the audio thread may drop. Its edits and chain are its own, so that the count of
    /// references tells when the sequencer is done with it.
    pub fn lend(&self, arrangement: &Arrangement) -> Arc<Arrangement> {
        let copy = Arc::new(Arrangement {
            edits_and_chain: Arc::new((*arrangement.edits_and_chain).clone()),
            ..arrangement.clone()
        });
        lock(&self.posted).push(copy.clone());
        copy
    }

    /// Safe on the audio thread.
    #[inline]
    pub fn take_posted(&self) -> Option<Arc<Arrangement>> {
        // Most blocks have no mail, and a load costs less than a swap.
        if !self.has_mail.load(Ordering::Relaxed) {
            return None;
        }
        let had_mail = self.has_mail.swap(false, Ordering::Acquire);
        if had_mail { self.mailbox.take() } else { None }
    }

    pub fn free_unused(&self) {
        lock(&self.posted).retain(|posted| {
            Arc::strong_count(posted) > 1 || Arc::strong_count(&posted.edits_and_chain) > 1
        });
    }
}
