//! Keeps the global controls that are seldom touched behind one button, which says what is set.

use egui::{Align2, Popup, PopupCloseBehavior, Rect, Ui, vec2};

use super::meter_menu;
use crate::editor::controls::{Button, Field};
use crate::editor::document::timing;
use crate::editor::drawing::icons::Icon;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;
use crate::editor::words::listed;
use crate::patch::{Global, ParamId};
use crate::sequencer::Meter;

const NAME: &str = "More settings";

#[derive(Default)]
pub struct MoreMenu {
    /// egui remembers only one open menu, and the controls in this one have their own.
    is_open: bool,
}

/// This setting is not at its default.
struct Setting {
    name: &'static str,
    value: String,
}

impl MoreMenu {
    pub fn show(&mut self, ui: &Ui, rect: Rect, session: &mut Session) {
        let settings = settings_in_use(session);
        let help = help(&settings);
        let face = face(&settings);
        let button = match &face {
            Some(face) => Button::text(NAME, &help).showing(face),
            None => Button::icon(Icon::More, NAME, &help),
        };
        let button = button.lit(face.is_some().then_some(theme::DIM));
        let button = button.show(ui, rect);
        self.is_open ^= button.clicked();
        let has_inner_menu = Popup::is_any_open(ui.ctx());
        let closing = if has_inner_menu {
            PopupCloseBehavior::IgnoreClicks
        } else {
            PopupCloseBehavior::CloseOnClickOutside
        };
        Popup::from_response(&button)
            .open_bool(&mut self.is_open)
            .close_behavior(closing)
            .show(|ui| controls(ui, session));
    }
}

fn settings_in_use(session: &Session) -> Vec<Setting> {
    let mut settings = Vec::new();
    for id in [Global::Restart, Global::Seed].map(ParamId::from) {
        let value = session.value(id);
        if value != id.default() {
            settings.push(Setting {
                name: id.short_name(),
                value: id.kind().show(value),
            });
        }
    }
    let meter = timing::meter(&session.document);
    if timing::has_own_clock(&session.document) && meter != Meter::new(4, 4) {
        settings.push(Setting {
            name: "Meter",
            value: meter.to_string(),
        });
    }
    settings
}

/// Returns what the button reads. A meter needs no name, and there is no room for more.
fn face(settings: &[Setting]) -> Option<String> {
    match settings {
        [] => None,
        [only] if only.name == "Meter" => Some(only.value.clone()),
        [only] => Some(only.name.into()),
        several => Some(format!("{} set", several.len())),
    }
}

fn help(settings: &[Setting]) -> String {
    let describe = |setting: &Setting| format!("{} is {}", setting.name, setting.value);
    match listed(&Vec::from_iter(settings.iter().map(describe))).as_str() {
        "" => "Restart, Seed and the Internal clock's Meter.".into(),
        in_use => format!("{in_use}. Click to change Restart, Seed or Meter."),
    }
}

fn controls(ui: &mut Ui, session: &mut Session) {
    let rect = line(ui, "Restart", "Brings all lanes back to step 1");
    Field::new(Global::Restart).show(ui, rect, session);
    let rect = line(ui, "Seed", "Another take of random parts");
    Field::new(Global::Seed).show(ui, rect, session);
    let source = if timing::has_own_clock(&session.document) {
        "Internal clock's time signature"
    } else {
        "The host's, until Clock is Internal"
    };
    let rect = line(ui, "Meter", source);
    meter_menu::show(ui, rect, session);
}

/// Adds a line to the menu, and returns the place for its control.
fn line(ui: &mut Ui, name: &str, purpose: &str) -> Rect {
    let (_, mut rect) = ui.allocate_space(vec2(260.0, 32.0));
    let control = rect.cut_right(72.0).with_height(26.0);
    rect.cut_left(4.0);
    let (painter, left) = (ui.painter(), Align2::LEFT_CENTER);
    let font = theme::strong(theme::BODY);
    paint::text(painter, rect.cut_top(17.0), left, name, font, theme::TEXT);
    paint::caption(painter, rect, left, purpose);
    control
}
