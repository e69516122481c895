//! Shows what the drum map sends for the selected lane, and edits that.

use egui::{Align2, Rect, Ui};

use super::groups::heading;
use crate::editor::control::Control;
use crate::editor::controls::{Field, drum_name};
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::paint;
use crate::editor::session::Session;

const FIELD_HEIGHT: f32 = 24.0;

pub fn show(ui: &mut Ui, mut rect: Rect, session: &mut Session) {
    let lane = session.view.lane;
    heading(ui, &mut rect, "The map sends");
    drum_name(ui, rect.cut_top(FIELD_HEIGHT), lane, &mut session.document);
    let mut channel = rect.cut_right(66.0);
    rect.cut_right(4.0);
    for (column, caption) in [(&mut rect, "Note"), (&mut channel, "Channel")] {
        paint::caption(
            ui.painter(),
            column.cut_bottom(15.0),
            Align2::CENTER_CENTER,
            caption,
        );
    }
    Field::sent_note(lane, session).show(ui, rect.with_height(FIELD_HEIGHT), session);
    Field::new(Control::SentChannel(lane)).show(ui, channel.with_height(FIELD_HEIGHT), session);
}
