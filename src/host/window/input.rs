//! The window's mouse and keyboard, as egui's events.

use baseview::dpi::PhysicalPosition;
use baseview::{MouseButton, MouseCursor, MouseEvent, ScrollDelta};
use copypasta::{ClipboardContext, ClipboardProvider};
use egui::{
    CursorIcon, Event, Key, Modifiers, MouseWheelSource, MouseWheelUnit, PointerButton, Pos2,
    TouchPhase,
};
use keyboard_types::{KeyState, KeyboardEvent};

#[derive(Default)]
pub struct Input {
    /// For the next frame.
    pub events: Vec<Event>,
    pointer: Option<Pos2>,
    modifiers: Modifiers,
    /// Opened at first use.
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
                self.button(button, matches!(event, MouseEvent::ButtonPressed { .. }));
            }
            MouseEvent::WheelScrolled { delta, modifiers } => {
                self.hold(modifiers);
                let (unit, x, y) = match delta {
                    ScrollDelta::Lines { x, y } => (MouseWheelUnit::Line, x, y),
                    ScrollDelta::Pixels { x, y } => (MouseWheelUnit::Point, x, y),
                };
                let delta = egui::vec2(if cfg!(target_os = "macos") { -x } else { x }, y);
                let (phase, source) = (TouchPhase::Move, MouseWheelSource::Unknown);
                self.events.push(Event::MouseWheel {
                    unit,
                    delta,
                    phase,
                    source,
                    modifiers: self.modifiers,
                });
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

    pub fn button(&mut self, button: PointerButton, pressed: bool) {
        let modifiers = self.modifiers;
        self.events
            .extend(self.pointer.map(|pos| Event::PointerButton {
                pos,
                button,
                pressed,
                modifiers,
            }));
    }

    /// Returns the key as egui knows it, and the modifiers that are down.
    pub fn keyboard(&mut self, event: &KeyboardEvent) -> (Option<Key>, Modifiers) {
        self.hold(event.modifiers);
        let (pressed, modifiers) = (event.state == KeyState::Down, self.modifiers);
        // A shortcut in a layout of another script goes by the key's place.
        let by_place = || {
            Key::from_name(
                event
                    .code
                    .to_string()
                    .strip_prefix("Key")
                    .filter(|_| modifiers.command)?,
            )
        };
        let name = event.key.to_string();
        let key = if name.is_ascii() {
            Key::from_name(&name)
        } else {
            by_place()
        };
        let repeat = event.repeat;
        self.events.extend(key.map(|key| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat,
            modifiers,
        }));
        // AltGr is Ctrl and Alt on Windows, and types such characters as the backslash.
        let is_shortcut = (modifiers.ctrl || modifiers.command) && !modifiers.alt;
        let typed = match (&event.key, key) {
            _ if !pressed => None,
            (_, Some(Key::X)) if is_shortcut => Some(Event::Cut),
            (_, Some(Key::C)) if is_shortcut => Some(Event::Copy),
            (_, Some(Key::V)) if is_shortcut => self
                .clipboard()
                .and_then(|it| it.get_contents().ok())
                .map(Event::Text),
            (keyboard_types::Key::Character(text), _) if !is_shortcut => {
                Some(Event::Text(text.clone()))
            }
            _ => None,
        };
        self.events.extend(typed);
        (key, modifiers)
    }

    pub fn copy(&mut self, text: String) {
        _ = self
            .clipboard()
            .map(|clipboard| clipboard.set_contents(text));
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
        if std::mem::replace(&mut self.modifiers, modifiers) != modifiers {
            self.events.push(Event::ModifiersChanged(modifiers));
        }
    }
}

/// Those that the editor uses.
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
