//! Shows what will happen to the files that hover over the window.

use std::path::PathBuf;

use egui::{Align2, Id, LayerId, Order, Rect, Stroke, StrokeKind, Ui, vec2};

use crate::editor::drawing::layout::Layout;
use crate::editor::drawing::{paint, theme};
use crate::editor::loading::Dropped;
use crate::files;

/// `lane` is where a single sample would go, and `row` is the row of that lane.
pub fn show(ui: &Ui, layout: &Layout, paths: &[PathBuf], lane: usize, row: Rect) {
    let name = paths
        .first()
        .map(|path| files::name_of(path))
        .unwrap_or_default();
    let (text, frame) = match Dropped::guess(paths) {
        Dropped::Sample => (format!("Load {name} into lane {}", lane + 1), row),
        Dropped::Other => (format!("Try {name} as a sample for lane {}", lane + 1), row),
        Dropped::Kit if paths.len() > 1 => (
            format!(
                "Fill the lanes with these {} files, or just lane {} if they are all of one kind",
                paths.len(),
                lane + 1
            ),
            layout.lanes,
        ),
        Dropped::Kit => (
            format!("Fill the lanes with the samples in {name}"),
            layout.lanes,
        ),
        Dropped::Preset => (format!("Load the preset {name}"), layout.lanes),
        Dropped::Map => (format!("Use {name} as the drum map"), layout.lanes),
        Dropped::Groove => (format!("Try the groove in {name}"), layout.lanes),
    };
    let painter = ui
        .ctx()
        .layer_painter(LayerId::new(Order::Tooltip, Id::unique("drop")));
    painter.rect(
        frame,
        theme::RADIUS,
        theme::TEXT.gamma_multiply(0.08),
        Stroke::new(2.0, theme::TEXT),
        StrokeKind::Inside,
    );
    painter.rect_filled(layout.scenes, theme::PANEL_RADIUS, theme::TEXT);
    let place = paint::text(
        &painter,
        layout.scenes.shrink2(vec2(12.0, 0.0)),
        Align2::CENTER_CENTER,
        &text,
        theme::strong(14.0),
        theme::BACKGROUND,
    );
    paint::describe(ui, place, &text, &text);
}
