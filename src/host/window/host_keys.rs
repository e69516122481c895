//! Carries to a text box the keys that a VST3 host catches before they reach the window, as REAPER
//! does with Space, Backspace and the arrows.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use egui::{Event, Key};
use nice_plug::editor::{Modifiers, VirtualKeyCode};

use crate::state::lock;

#[derive(Default)]
pub struct HostKeys {
    is_typing: AtomicBool,
    /// These events wait for the next frame.
    events: Mutex<Vec<Event>>,
}

impl HostKeys {
    pub fn set_typing(&self, is_typing: bool) {
        self.is_typing.store(is_typing, Ordering::Relaxed);
    }

    /// Returns false for a key that is left to the host.
    pub fn offer(&self, code: VirtualKeyCode, pressed: bool, held: Modifiers) -> bool {
        let is_typing = self.is_typing.load(Ordering::Relaxed);
        let Some(key) = key_of(code).filter(|_| is_typing) else {
            return false;
        };
        if pressed {
            // Enter ends the typing, so its release would never be taken. Each press brings its own.
            let modifiers = modifiers_of(held);
            let mut events = lock(&self.events);
            events.extend([true, false].map(|pressed| Event::Key {
                key,
                physical_key: None,
                pressed,
                repeat: false,
                modifiers,
            }));
            if key == Key::Space {
                events.push(Event::Text(" ".into()));
            }
        }
        true
    }

    pub fn take_events(&self) -> Vec<Event> {
        std::mem::take(&mut lock(&self.events))
    }
}

fn key_of(code: VirtualKeyCode) -> Option<Key> {
    Some(match code {
        VirtualKeyCode::Space => Key::Space,
        VirtualKeyCode::Backspace => Key::Backspace,
        VirtualKeyCode::Delete => Key::Delete,
        VirtualKeyCode::ArrowLeft => Key::ArrowLeft,
        VirtualKeyCode::ArrowRight => Key::ArrowRight,
        VirtualKeyCode::ArrowUp => Key::ArrowUp,
        VirtualKeyCode::ArrowDown => Key::ArrowDown,
        VirtualKeyCode::Home => Key::Home,
        VirtualKeyCode::End => Key::End,
        VirtualKeyCode::Tab => Key::Tab,
        VirtualKeyCode::Escape => Key::Escape,
        VirtualKeyCode::Return | VirtualKeyCode::NumpadEnter => Key::Enter,
        _ => return None,
    })
}

fn modifiers_of(held: Modifiers) -> egui::Modifiers {
    let is_mac = cfg!(target_os = "macos");
    let command = held.contains(Modifiers::COMMAND);
    egui::Modifiers {
        alt: held.contains(Modifiers::ALT),
        ctrl: held.contains(Modifiers::CONTROL) || (command && !is_mac),
        shift: held.contains(Modifiers::SHIFT),
        mac_cmd: command && is_mac,
        command,
    }
}

#[cfg(test)]
mod tests {
    use egui_kittest::Harness;

    use super::*;

    #[test]
    fn the_hosts_keys_edit_a_text_box_and_are_otherwise_left_to_the_host() {
        use VirtualKeyCode::{ArrowLeft, Backspace, F1, Space};

        let keys = HostKeys::default();
        let press = |code| keys.offer(code, true, Modifiers::empty());
        assert!(!press(Space));

        let text_box = |ui: &mut egui::Ui, text: &mut String| {
            ui.text_edit_singleline(text).request_focus();
        };
        let mut harness = Harness::builder()
            .with_accessibility_check(false)
            .build_ui_state(text_box, String::from("Hihats"));
        harness.step();
        keys.set_typing(harness.ctx.text_edit_focused());
        assert!(!press(F1));
        for code in [Backspace, ArrowLeft, ArrowLeft, ArrowLeft, Space] {
            assert!(press(code));
            assert!(keys.offer(code, false, Modifiers::empty()));
        }
        harness.input_mut().events.extend(keys.take_events());
        harness.step();
        assert_eq!(harness.state(), "Hi hat");
    }
}
