//! Holds the editor, which outlives its windows, and lets one caller at a time use it.
//!
//! The system or the host may call from within one of the editor's own calls, or from another
//! thread. What must not be missed is then owed, and done as soon as the editor is free.

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Mutex, MutexGuard, TryLockError};

use egui::Key;

use crate::editor::{Editor, Host};
use crate::files;
use crate::host::instance::Instance;
use crate::state::lock;

pub struct EditorSlot {
    instance: Arc<Instance>,
    /// The editor is made at the first opening, so that an instance nobody looks at pays nothing.
    editor: Mutex<Option<Editor>>,
    owes_lifting_keys: AtomicBool,
    owes_disconnecting: AtomicBool,
}

impl EditorSlot {
    pub fn new(instance: Arc<Instance>) -> Self {
        Self {
            instance,
            editor: Mutex::default(),
            owes_lifting_keys: AtomicBool::new(false),
            owes_disconnecting: AtomicBool::new(false),
        }
    }

    pub fn connect(&self, host: Arc<dyn Host>) {
        let shared = self.instance.shared.clone();
        let make = || Editor::new(shared, host.clone(), files::user_folder());
        lock(&self.editor).get_or_insert_with(make).connect(host);
    }

    /// Returns `None` if the editor is in use.
    pub fn try_with<T>(&self, work: impl FnOnce(&mut Editor) -> T) -> Option<T> {
        let result = self.try_lock()?.as_mut().map(work);
        self.do_what_is_owed();
        result
    }

    /// Waits for the editor, so it must not be called from within one of the editor's own calls.
    pub fn with<T>(&self, work: impl FnOnce(&mut Editor) -> T) -> Option<T> {
        let result = lock(&self.editor).as_mut().map(work);
        self.do_what_is_owed();
        result
    }

    /// If the editor is in use, all keys are lifted, as that is better than one that sticks.
    pub fn lift_key(&self, place: Key) {
        if self.try_with(|editor| editor.lift_key(place)).is_none() {
            self.lift_keys();
        }
    }

    pub fn lift_keys(&self) {
        self.instance.shared.input.lift_pads();
        self.owes_lifting_keys.store(true, SeqCst);
        self.do_what_is_owed();
    }

    /// Ends what the user was doing, as the window has been closed or hidden.
    pub fn disconnect(&self) {
        self.instance.shared.silence_editor();
        self.owes_disconnecting.store(true, SeqCst);
        self.do_what_is_owed();
    }

    /// Every user of the editor calls this after unlocking it, so no debt can go unseen.
    fn do_what_is_owed(&self) {
        while (self.owes_lifting_keys.load(SeqCst) || self.owes_disconnecting.load(SeqCst))
            && let Some(mut editor) = self.try_lock()
        {
            let lifts_keys = self.owes_lifting_keys.swap(false, SeqCst);
            let disconnects = self.owes_disconnecting.swap(false, SeqCst);
            match editor.as_mut() {
                Some(editor) if disconnects => self.disconnect_now(editor),
                Some(editor) if lifts_keys => editor.lift_keys(),
                _ => {}
            }
        }
    }

    fn disconnect_now(&self, editor: &mut Editor) {
        self.instance.is_finishing_work.store(true, SeqCst);
        // A panic that reached the host would take the user's unsaved song with it.
        if panic::catch_unwind(AssertUnwindSafe(|| editor.disconnect())).is_err() {
            self.instance.shared.silence_editor();
        }
        self.instance.is_finishing_work.store(false, SeqCst);
    }

    fn try_lock(&self) -> Option<MutexGuard<'_, Option<Editor>>> {
        match self.editor.try_lock() {
            Ok(editor) => Some(editor),
            Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => None,
        }
    }
}
