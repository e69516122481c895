//! Shows one view at a time in the lower panel, with the tabs that choose it and the fold.

use egui::{Rect, Ui};

use super::array::ArrayPanel;
use super::mixer;
use super::song::SongPanel;
use crate::editor::controls::Button;
use crate::editor::drawing::icons::Icon;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::snapshot::Snapshot;
use crate::editor::drawing::theme;
use crate::editor::session::Session;
use crate::state::Panel;

const TABS: [(Panel, &str, &str); 3] = [
    (
        Panel::Array,
        "Array",
        "The numbers behind the selected lane's rhythm, and tools that change the whole lane.",
    ),
    (
        Panel::Song,
        "Song",
        "The whole chain with its bars and chords. Arrange your track here.",
    ),
    (
        Panel::Mixer,
        "Mixer",
        "A fader, pan and a meter for each lane.",
    ),
];

#[derive(Default)]
pub struct LowerPanel {
    array: ArrayPanel,
    song: SongPanel,
}

impl LowerPanel {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        session: &mut Session,
        snapshot: &Snapshot,
    ) {
        // The layout of this frame was made for the view as it is before any click.
        let view = session.view;
        let mut title = rect.cut_top(26.0);
        rect.cut_top(6.0);
        let body = (!view.folded).then_some(rect);
        fold_button(ui, title.cut_left(22.0), session);
        title.cut_left(2.0);
        tabs(ui, &mut title, session);
        title.cut_left(12.0);
        match view.panel {
            Panel::Array => self.array.show(ui, title, body, session, snapshot),
            Panel::Song => self.song.show(ui, title, body, session, snapshot),
            Panel::Mixer => mixer::show(ui, title, body, session, snapshot),
        }
    }
}

fn fold_button(ui: &Ui, rect: Rect, session: &mut Session) {
    let icon = if session.view.folded {
        Icon::Next
    } else {
        Icon::Down
    };
    let help = "Folds this panel away to give the rows its room, or opens it again.";
    let button = Button::icon(icon, "Fold the panel", help);
    if button.show(ui, rect).clicked() {
        session.change_view(|view| view.folded = !view.folded);
    }
}

/// The tabs take their room from the left of `row`.
fn tabs(ui: &Ui, row: &mut Rect, session: &mut Session) {
    for (panel, name, help) in TABS {
        row.cut_left(2.0);
        let label = format!("{name} view");
        let colour = (panel == session.view.panel).then_some(theme::DIM);
        let button = Button::text(&label, help).showing(name).lit(colour);
        if button.show(ui, row.cut_left(46.0)).clicked() {
            session.change_view(|view| {
                view.panel = panel;
                view.folded = false;
            });
        }
    }
}
