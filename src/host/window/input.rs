//! Turns the window's mouse and keyboard into egui's events.

use baseview::dpi::PhysicalPosition;
use baseview::{MouseButton, MouseCursor, MouseEvent, ScrollDelta};
use copypasta::{ClipboardContext, ClipboardProvider};
use egui::{
    CursorIcon, Event, Key, Modifiers, MouseWheelSource, MouseWheelUnit, PointerButton, Pos2,
    TouchPhase,
};
use keyboard_types::{Code, KeyState, KeyboardEvent};

#[derive(Default)]
pub struct Input {
    /// These events wait for the next frame.
    pub events: Vec<Event>,
    pointer: Option<Pos2>,
    modifiers: Modifiers,
    /// The clipboard is opened at its first use.
    clipboard: Option<ClipboardContext>,
}

impl Input {
    /// `scale` is in pixels to a point.
    pub fn mouse(&mut self, event: &MouseEvent, scale: f64) {
        match *event {
            MouseEvent::CursorMoved {
                position,
                modifiers,
            } => {
                self.hold(modifiers);
                self.point_at(position, scale);
            }
            MouseEvent::ButtonPressed { button, modifiers }
            | MouseEvent::ButtonReleased { button, modifiers } => {
                self.hold(modifiers);
                let button = match button {
                    MouseButton::Left => PointerButton::Primary,
                    MouseButton::Right => PointerButton::Secondary,
                    _ => return,
                };
                let pressed = matches!(event, MouseEvent::ButtonPressed { .. });
                self.button(button, pressed);
            }
            MouseEvent::WheelScrolled { delta, modifiers } => {
                self.hold(modifiers);
                self.scroll(delta);
            }
            MouseEvent::CursorLeft => self.events.push(Event::PointerGone),
            _ => {}
        }
    }

    pub fn point_at(&mut self, position: PhysicalPosition<f64>, scale: f64) {
        let point = egui::pos2((position.x / scale) as f32, (position.y / scale) as f32);
        self.pointer = Some(point);
        self.events.push(Event::PointerMoved(point));
    }

    /// Stands in for a real release that will not reach the window.
    pub fn release_primary_button(&mut self) {
        let pressed = false;
        self.button(PointerButton::Primary, pressed);
    }

    fn button(&mut self, button: PointerButton, pressed: bool) {
        if let Some(pos) = self.pointer {
            self.events.push(Event::PointerButton {
                pos,
                button,
                pressed,
                modifiers: self.modifiers,
            });
        }
    }

    fn scroll(&mut self, delta: ScrollDelta) {
        let (unit, mut delta) = match delta {
            ScrollDelta::Lines { x, y } => (MouseWheelUnit::Line, egui::vec2(x, y)),
            ScrollDelta::Pixels { x, y } => (MouseWheelUnit::Point, egui::vec2(x, y)),
        };
        // egui and macOS say how far the content moves. Windows and X11 say how far the view does.
        if !cfg!(target_os = "macos") {
            delta.x = -delta.x;
        }
        self.events.push(Event::MouseWheel {
            unit,
            delta,
            phase: TouchPhase::Move,
            source: MouseWheelSource::Unknown,
            modifiers: self.modifiers,
        });
    }

    /// Returns the modifiers that were down at the last event.
    pub fn modifiers(&self) -> Modifiers {
        self.modifiers
    }

    /// Returns the key as egui knows it.
    pub fn keyboard(&mut self, event: &KeyboardEvent) -> Option<Key> {
        self.hold(event.modifiers);
        let pressed = event.state == KeyState::Down;
        let key = key_of(event);
        if let Some(key) = key {
            self.events.push(Event::Key {
                key,
                physical_key: None,
                pressed,
                repeat: event.repeat,
                modifiers: self.modifiers,
            });
        }
        if pressed && let Some(typed) = self.typed(event, key) {
            self.events.push(typed);
        }
        key
    }

    /// Returns what a key press does to text.
    fn typed(&mut self, event: &KeyboardEvent, key: Option<Key>) -> Option<Event> {
        // AltGr is Ctrl and Alt on Windows, and types such characters as the backslash.
        let is_shortcut = (self.modifiers.ctrl || self.modifiers.command) && !self.modifiers.alt;
        if is_shortcut {
            match key? {
                Key::X => Some(Event::Cut),
                Key::C => Some(Event::Copy),
                Key::V => self.clipboard()?.get_contents().ok().map(Event::Text),
                _ => None,
            }
        } else if let keyboard_types::Key::Character(text) = &event.key {
            Some(Event::Text(text.clone()))
        } else {
            None
        }
    }

    pub fn copy(&mut self, text: String) {
        if let Some(clipboard) = self.clipboard() {
            _ = clipboard.set_contents(text);
        }
    }

    fn clipboard(&mut self) -> Option<&mut ClipboardContext> {
        if self.clipboard.is_none() {
            self.clipboard = ClipboardContext::new().ok();
        }
        self.clipboard.as_mut()
    }

    fn hold(&mut self, held: keyboard_types::Modifiers) {
        let mac_cmd = cfg!(target_os = "macos") && held.meta();
        let command = if cfg!(target_os = "macos") {
            mac_cmd
        } else {
            held.ctrl()
        };
        let modifiers = Modifiers {
            alt: held.alt(),
            ctrl: held.ctrl(),
            shift: held.shift(),
            mac_cmd,
            command,
        };
        if modifiers != self.modifiers {
            self.modifiers = modifiers;
            self.events.push(Event::ModifiersChanged(modifiers));
        }
    }
}

fn key_of(event: &KeyboardEvent) -> Option<Key> {
    let name = event.key.to_string();
    if name.is_ascii() {
        Key::from_name(&name)
    } else {
        // A shortcut in a layout of another script goes by the key's place.
        place_of(event)
    }
}

/// Returns the letter, the digit or the comma that a US keyboard has in the key's place.
pub fn place_of(event: &KeyboardEvent) -> Option<Key> {
    if event.code == Code::Comma {
        return Some(Key::Comma);
    }
    let code = event.code.to_string();
    Key::from_name(code.strip_prefix("Key").or(code.strip_prefix("Digit"))?)
}

/// Translates only the cursors that the editor uses.
pub fn cursor(icon: CursorIcon) -> MouseCursor {
    match icon {
        CursorIcon::PointingHand | CursorIcon::Grab => MouseCursor::Hand,
        CursorIcon::Grabbing => MouseCursor::HandGrabbing,
        CursorIcon::Text => MouseCursor::Text,
        CursorIcon::ResizeHorizontal => MouseCursor::EwResize,
        CursorIcon::ResizeVertical => MouseCursor::NsResize,
        CursorIcon::ResizeNwSe => MouseCursor::NwseResize,
        _ => MouseCursor::Default,
    }
}
