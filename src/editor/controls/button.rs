//! Draws the buttons that do something, rather than hold a parameter.

use egui::{Align2, Color32, CursorIcon, Id, Rect, Response, Role, Sense, Ui, WidgetInfo, vec2};

use super::plate;
use crate::editor::drawing::icons::Icon;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::{paint, theme};

pub struct Button<'a> {
    /// Screen readers and tests find the button by this name, which is unique in the window.
    name: &'a str,
    help: &'a str,
    text: Option<&'a str>,
    icon: Option<Icon>,
    lit: Option<Color32>,
    enabled: bool,
    sense: Sense,
}

impl<'a> Button<'a> {
    pub fn text(name: &'a str, help: &'a str) -> Self {
        Self {
            name,
            help,
            text: Some(name),
            icon: None,
            lit: None,
            enabled: true,
            sense: Sense::click(),
        }
    }

    pub fn icon(icon: Icon, name: &'a str, help: &'a str) -> Self {
        Self {
            text: None,
            icon: Some(icon),
            ..Self::text(name, help)
        }
    }

    /// Makes a button that shows what is chosen and opens a list.
    pub fn menu(name: &'a str, chosen: &'a str, help: &'a str) -> Self {
        Self {
            text: Some(chosen),
            icon: Some(Icon::Down),
            ..Self::text(name, help)
        }
    }

    pub fn showing(self, text: &'a str) -> Self {
        Self {
            text: Some(text),
            ..self
        }
    }

    pub fn lit(self, colour: Option<Color32>) -> Self {
        Self {
            lit: colour,
            ..self
        }
    }

    pub fn draggable(self) -> Self {
        Self {
            sense: Sense::click_and_drag(),
            ..self
        }
    }

    pub fn enabled(self, enabled: bool) -> Self {
        Self { enabled, ..self }
    }

    pub fn show(self, ui: &Ui, mut rect: Rect) -> Response {
        let sense = if self.enabled {
            self.sense
        } else {
            Sense::hover()
        };
        let response = ui.interact(rect, Id::unique(("button", self.name)), sense);
        let value = self.text.filter(|&text| text != self.name).map(Into::into);
        response.widget_info(|| WidgetInfo {
            current_text_value: value.clone(),
            ..WidgetInfo::labeled(Role::Button, self.enabled, self.name)
        });
        let disabled_fill = (!self.enabled).then_some(theme::PANEL);
        plate(ui, &response, self.lit.or(disabled_fill));
        let ink = self.ink();
        if let Some(icon) = self.icon {
            if self.text.is_some() {
                let beside_text = rect.cut_right(18.0).translate(vec2(-2.0, 0.0));
                icon.paint(ui.painter(), beside_text.center(), theme::DIM);
            } else {
                icon.paint(ui.painter(), rect.center(), ink);
            }
        }
        if let Some(text) = self.text {
            paint::text(
                ui.painter(),
                rect.shrink2(vec2(4.0, 0.0)),
                Align2::CENTER_CENTER,
                text,
                theme::strong(12.0),
                ink,
            );
        }
        let cursor = if self.enabled {
            CursorIcon::PointingHand
        } else {
            CursorIcon::Default
        };
        response.on_hover_cursor(cursor).on_hover_text(self.help)
    }

    fn ink(&self) -> Color32 {
        if self.lit.is_some() {
            theme::BACKGROUND
        } else if self.enabled {
            theme::TEXT
        } else if self.text.is_some() {
            theme::DIM
        } else {
            theme::FAINT
        }
    }
}

pub fn menu_item(ui: &mut Ui, text: &str, is_chosen: bool) -> Response {
    ui.add(
        egui::Button::selectable(is_chosen, text)
            .wrap_mode(egui::TextWrapMode::Extend)
            .min_size(vec2(72.0, 22.0)),
    )
}
