//! Shows Key, Scale, Transpose and Chord Keys above the rows of a song that has a melody.

use egui::{Align2, Rect, Ui, vec2};

use crate::editor::actions::tunes;
use crate::editor::controls::{Field, Toggle};
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;
use crate::patch::Global;

pub fn show(ui: &mut Ui, mut row: Rect, session: &mut Session) {
    if !tunes::has_harmony(&session.document) {
        return;
    }
    Toggle::new(Global::ChordKeys, "Chord Keys", theme::TEXT).show(
        ui,
        row.cut_right(74.0),
        session,
    );
    let by_keys = session.is_on(Global::ChordKeys).then_some(
        "Chord Keys is on, so the chord that you hold is used instead. Exports still use this \
         setting.",
    );
    Field::new(Global::Key)
        .idle_because(by_keys)
        .show(ui, row.cut_left(44.0), session);
    row.cut_left(2.0);
    Field::new(Global::Scale)
        .idle_because(by_keys)
        .show(ui, row.cut_left(120.0), session);
    let caption = row.cut_left(70.0).shrink2(vec2(5.0, 0.0));
    paint::caption(ui.painter(), caption, Align2::RIGHT_CENTER, "Transpose");
    Field::new(Global::Transpose).show(ui, row.cut_left(36.0), session);
}
