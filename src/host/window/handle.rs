//! Gives the host's thread its handle on an open window.

use std::cell::RefCell;
use std::sync::Arc;

use baseview::Error;
use nice_plug::editor::dpi::NativeSize;
use nice_plug::editor::{
    EditorHandle, HostCallbacks, Modifiers, ParentWindowHandle, ResizeHint, VirtualKeyCode,
};

use super::host_keys::HostKeys;
use super::link::Link;
use super::slot::EditorSlot;
use crate::state::Repaint;

pub struct Opened {
    window: baseview::Window,
    /// This field comes after the window, so that it is dropped once the window's thread has ended.
    ending: Ending,
    callbacks: Option<RefCell<Box<dyn HostCallbacks>>>,
}

/// Parts the editor from the host when it is dropped.
struct Ending {
    link: Arc<Link>,
    editor: Arc<EditorSlot>,
}

impl Opened {
    pub fn new(
        window: baseview::Window,
        callbacks: Option<Box<dyn HostCallbacks>>,
        link: Arc<Link>,
        editor: Arc<EditorSlot>,
    ) -> Self {
        Self {
            window,
            ending: Ending { link, editor },
            callbacks: callbacks.map(RefCell::new),
        }
    }
}

impl Drop for Ending {
    fn drop(&mut self) {
        self.link.close();
        self.editor.disconnect();
    }
}

pub struct Handle {
    pub repaint: Repaint,
    pub limits: ResizeHint,
    pub keys: Arc<HostKeys>,
}

impl EditorHandle for Handle {
    type Window = Opened;
    type Error = Error;

    fn host_main_thread_callback(&self, opened: &Opened) {
        opened.window.host_main_thread_callback();
        if let Some(callbacks) = &opened.callbacks
            && let Ok(mut callbacks) = callbacks.try_borrow_mut()
        {
            opened.ending.link.deliver(Some(&mut callbacks));
        }
    }

    fn run_until_closed(opened: Opened) -> Result<(), Error> {
        opened.window.run_until_closed()
    }

    fn set_parent(&self, parent: ParentWindowHandle, opened: &Opened) -> Result<(), Error> {
        opened.window.set_parent(&parent)
    }

    fn show(&self, opened: &Opened) -> Result<(), Error> {
        opened.window.show()?;
        self.repaint.request();
        Ok(())
    }

    fn hide(&self, opened: &Opened) -> Result<(), Error> {
        let hidden = opened.window.hide();
        // Some hosts close an editor in this way, and the user can no longer end what it plays.
        opened.ending.editor.disconnect();
        hidden
    }

    fn set_size(&self, size: NativeSize<u32>, opened: &Opened) -> Result<(), Error> {
        opened.window.resize(size)
    }

    fn adjust_size(&self, size: NativeSize<u32>, opened: &Opened) -> Option<NativeSize<u32>> {
        let now = opened.window.size();
        let current = NativeSize::from_logical_or_physical(now.logical, now.physical);
        Some(self.limits.adjust_size(size, current, now.scale_factor))
    }

    fn set_fallback_scale_factor(&self, scale: f64, opened: &Opened) -> Result<(), Error> {
        opened.window.suggest_fallback_scale_factor(scale)
    }

    fn on_virtual_key_from_host(
        &self,
        key: VirtualKeyCode,
        is_down: bool,
        held: Modifiers,
    ) -> bool {
        let is_taken = self.keys.offer(key, is_down, held);
        if is_taken {
            self.repaint.request();
        }
        is_taken
    }

    fn state_changed(&self) {
        self.repaint.request();
    }

    fn param_value_changed(&self, _: &str, _: f32) {
        self.repaint.request();
    }

    fn param_modulation_changed(&self, _: &str, _: f32) {
        self.repaint.request();
    }
}
