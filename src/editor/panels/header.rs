//! Draws the top bar: the name, presets, undo, the global controls and the output.

use egui::{Align2, CursorIcon, Id, Popup, Rect, Sense, Stroke, Ui, pos2, vec2};

use super::more_menu::MoreMenu;
use super::{footer, preset_bar, record_button};
use crate::editor::actions::export;
use crate::editor::controls::{Button, Field, Switch, Toggle, menu_item};
use crate::editor::dialogs::Dialogs;
use crate::editor::document::timing;
use crate::editor::drawing::icons::Icon;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;
use crate::patch::{Global, Kind, ParamId};
use crate::sequencer::Selection;

const CONTROL_HEIGHT: f32 = 26.0;
/// In a narrower window the logo goes without its name.
const NARROW_WIDTH: f32 = 1040.0;
const PERFORM_WIDTH: f32 = 80.0;

#[derive(Default)]
pub struct Header {
    more: MoreMenu,
}

impl Header {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, session: &mut Session, dialogs: &mut Dialogs) {
        let mut row = Rect::from_min_size(
            pos2(rect.left(), rect.bottom() - 9.0 - CONTROL_HEIGHT),
            vec2(rect.width(), CONTROL_HEIGHT),
        );
        // Zoom is here too, as a large one can put the footer below the edge of the screen.
        let logo_width = if rect.width() < NARROW_WIDTH {
            36.0
        } else {
            116.0
        };
        let name = ui.interact(row.cut_left(logo_width), Id::unique("logo"), Sense::CLICK);
        logo(ui, name.rect);
        let help = concat!("Descent ", env!("CARGO_PKG_VERSION"), ". Click for zoom.");
        footer::zoom_menu(&name.on_hover_text(help), session);

        let export = Button::text("Export", "Saves the groove as a MIDI or a WAV file.");
        if export.show(ui, row.cut_right(58.0)).clicked() {
            dialogs.open_export(session);
        }
        row.cut_right(3.0);
        let caption = if session.drag_out.is_wav {
            "Drag WAV"
        } else {
            "Drag MIDI"
        };
        drag_handle(ui, captioned(ui, &mut row, caption, 64.0, 6.0), session);
        self.globals(ui, &mut row, session);
        row.cut_right(3.0);
        perform_switch(ui, row.cut_right(PERFORM_WIDTH), session);
        row.cut_right(8.0);

        let mut presets = row.cut_left((row.width() - 64.0).min(330.0));
        paint::caption(
            ui.painter(),
            caption_above(presets).translate(vec2(2.0, 0.0)),
            Align2::LEFT_CENTER,
            "Preset",
        );
        presets.cut_right(2.0);
        preset_bar::show(ui, presets, session, dialogs);
        row.cut_left(8.0);
        undo_and_redo(ui, row, session);
    }

    /// The global controls take their room from the right of `row`.
    fn globals(&mut self, ui: &mut Ui, row: &mut Rect, session: &mut Session) {
        let volume = captioned(ui, row, "Volume", 60.0, 6.0);
        Field::new(Global::Volume).show(ui, volume, session);
        meter_under(ui, volume, session);
        let more = captioned(ui, row, "More", 56.0, 3.0);
        self.more.show(ui, more, session);
        for (param, gap) in [(Global::Density, 3.0), (Global::Swing, 6.0)] {
            let rect = captioned(ui, row, ParamId::from(param).short_name(), 50.0, gap);
            Field::new(param).show(ui, rect, session);
        }
        clock_controls(ui, row, session);
    }
}

/// Over full scale the bar turns red and thick.
fn meter_under(ui: &Ui, volume: Rect, session: &Session) {
    let corner = volume.left_bottom() + vec2(3.0, 2.0);
    let share = Kind::Decibels.normalize(session.meters.main.louder_side());
    let bar = Rect::from_min_size(corner, vec2((volume.width() - 6.0) * share, 2.5));
    if session.meters.main.louder_side() > 0.0 {
        ui.painter().rect_filled(bar.expand(1.0), 1.0, theme::ERROR);
    } else {
        ui.painter().rect_filled(bar, 1.0, theme::DIM);
    }
}

fn perform_switch(ui: &Ui, rect: Rect, session: &mut Session) {
    let is_on = session.document.is_performing();
    let switch = Switch {
        label: "Perform",
        help: "Play your song live without rewriting it. Clicking a scene only plays it, and Return puts every control back.",
        is_on,
        colour: theme::PERFORMING,
    };
    if switch.show(ui, rect).clicked() {
        session.set_performing(!is_on);
    }
}

fn undo_and_redo(ui: &Ui, mut row: Rect, session: &mut Session) {
    let help = |verb: &str, label: Option<&str>, key| match label {
        Some(label) => format!("{verb} {label} (Ctrl+{key})."),
        None => format!("Nothing to {}.", verb.to_lowercase()),
    };
    let undo_help = help("Undo", session.document.undo_title(), 'Z');
    let redo_help = help("Redo", session.document.redo_title(), 'Y');
    let undo = Button::icon(Icon::Undo, "Undo", &undo_help)
        .enabled(session.document.undo_title().is_some());
    if undo.show(ui, row.cut_left(26.0)).clicked() {
        session.undo();
    }
    row.cut_left(2.0);
    let redo = Button::icon(Icon::Redo, "Redo", &redo_help)
        .enabled(session.document.redo_title().is_some());
    if redo.show(ui, row.cut_left(26.0)).clicked() {
        session.redo();
    }
}

/// The clock's controls take their room from the right of `row`.
fn clock_controls(ui: &mut Ui, row: &mut Rect, session: &mut Session) {
    let host_leads = (!timing::has_own_clock(&session.document))
        .then_some("No effect until you set Clock to Internal.");
    let text = Some(session.value(Global::Tempo).to_string());
    let rect = captioned(ui, row, "Tempo", 46.0, 3.0);
    let tempo = Field {
        text,
        ..Field::new(Global::Tempo)
    };
    tempo.idle_because(host_leads).show(ui, rect, session);
    let (caption, icon) = if session.is_on(Global::Play) {
        ("Stop", Icon::Stop)
    } else {
        ("Play", Icon::Play)
    };
    let rect = captioned(ui, row, caption, 32.0, 3.0);
    let play = Toggle {
        icon: Some(icon),
        note: host_leads,
        ..Toggle::new(Global::Play, caption, theme::TEXT)
    };
    play.show(ui, rect, session);
    let rect = captioned(ui, row, "Clock", 70.0, 3.0);
    Field::new(Global::Clock).show(ui, rect, session);
    record_button::show(ui, row.cut_right(30.0), session);
}

fn drag_handle(ui: &Ui, rect: Rect, session: &mut Session) {
    let holds = if ui.rect_contains_pointer(rect) {
        export::describe(&export::of(
            &session.document,
            session.drag_out.format(&session.document),
        ))
    } else {
        String::new()
    };
    let help = format!(
        "Drag this to a track to get {holds}. Drag a lane's name for that lane alone. \
         Click for the format."
    );
    let handle = Button::icon(Icon::DragOut, "Drag out", &help)
        .showing(Selection::NAMES[timing::selection(&session.document) as usize])
        .draggable()
        .show(ui, rect)
        .on_hover_cursor(CursorIcon::Grab);
    if handle.drag_started() {
        session.drag_out.start(&session.document, None);
    }
    Popup::menu(&handle).show(|ui| {
        for (label, is_wav) in [("Drag as MIDI", false), ("Drag as WAV", true)] {
            if menu_item(ui, label, session.drag_out.is_wav == is_wav).clicked() {
                session.drag_out.is_wav = is_wav;
            }
        }
    });
}

fn caption_above(control: Rect) -> Rect {
    Rect::from_min_size(control.min - vec2(0.0, 15.0), vec2(control.width(), 14.0))
}

/// Cuts room for a control off the right of `row`, and a gap to its left.
fn captioned(ui: &Ui, row: &mut Rect, caption: &str, width: f32, gap: f32) -> Rect {
    let rect = row.cut_right(width);
    row.cut_right(gap);
    paint::caption(
        ui.painter(),
        caption_above(rect),
        Align2::CENTER_CENTER,
        caption,
    );
    rect
}

/// The logo is a sawtooth with its descents lit.
fn logo(ui: &Ui, mut rect: Rect) {
    let mark = rect
        .cut_left(32.0)
        .with_height(18.0)
        .shrink2(vec2(3.0, 0.0));
    let points = [
        (0.0, 1.0),
        (0.36, 0.0),
        (0.36, 0.72),
        (0.68, 0.14),
        (0.68, 0.86),
        (1.0, 0.3),
        (1.0, 1.0),
    ]
    .map(|place| mark.lerp_inside(place));
    for (index, ends) in points.windows(2).enumerate() {
        let stroke = if index % 2 == 0 {
            Stroke::new(1.5, theme::DIM)
        } else {
            Stroke::new(2.5, theme::LANE[[0, 2, 4][index / 2]])
        };
        ui.painter().line_segment([ends[0], ends[1]], stroke);
    }
    rect.cut_left(4.0);
    if rect.width() <= 0.0 {
        return;
    }
    paint::text(
        ui.painter(),
        rect,
        Align2::LEFT_CENTER,
        "Descent",
        theme::strong(17.0),
        theme::TEXT,
    );
}
