//! Shows what every lane sends, and edits the drum map.

use std::sync::Arc;

use egui::{Align2, Color32, Rect, Ui, UiBuilder, vec2};

use super::buttons::{Pressed, one_button, two_buttons};
use crate::LANES;
use crate::drum_map::plain_name;
use crate::editor::actions::{maps, own_map, values};
use crate::editor::control::Control;
use crate::editor::controls::{Button, Field, drum_name};
use crate::editor::document::Document;
use crate::editor::drawing::icons::Icon;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;
use crate::patch::{Kind, LaneParam};
use crate::role::Role;

const ROW_HEIGHT: f32 = 24.0;

struct Columns {
    play: Rect,
    drum: Rect,
    name: Rect,
    note: Rect,
    channel: Rect,
    remark: Rect,
}

impl Columns {
    fn allocate(ui: &mut Ui) -> (Self, Ui) {
        let (_, mut row) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
        // Each row has a child of its own, as a text box would move the next row down.
        let child = ui.new_child(UiBuilder::new().max_rect(row));
        let mut column = |width| {
            let rect = row.cut_left(width);
            row.cut_left(6.0);
            rect
        };
        let columns = Self {
            play: column(26.0),
            drum: column(110.0),
            name: column(150.0),
            note: column(84.0),
            channel: column(72.0),
            remark: row,
        };
        (columns, child)
    }
}

/// Returns false once it is dismissed.
pub fn show(ui: &mut Ui, session: &mut Session) -> bool {
    let map = session.document.arrangement().map.clone();
    match &map {
        Some(map) => {
            ui.heading(format!("What each lane sends to {}", map.name));
            ui.weak("Changes here go into the drum map, so they hold for every preset.");
        }
        None => {
            ui.heading("What each lane sends");
            ui.weak(
                "With no drum map, each lane sends its own Note. Loading a preset changes those.",
            );
        }
    }
    headings(ui);
    for lane in 0..LANES {
        row(ui, lane, session);
    }
    let Some(map) = map else {
        let pressed = two_buttons(ui, "Done", "Make a map of these");
        if pressed == Some(Pressed::Other) {
            own_map::make(&mut session.document);
        }
        return pressed != Some(Pressed::Main);
    };
    melodies_box(ui, map.sends_melodies, &mut session.document);
    !one_button(ui, "Done")
}

fn headings(ui: &mut Ui) {
    let (columns, _) = Columns::allocate(ui);
    for (rect, caption, align) in [
        (columns.drum, "Lane", Align2::LEFT_CENTER),
        (columns.name, "Name", Align2::LEFT_CENTER),
        (columns.note, "Note", Align2::CENTER_CENTER),
        (columns.channel, "Channel", Align2::CENTER_CENTER),
    ] {
        paint::caption(ui.painter(), rect, align, caption);
    }
}

fn row(ui: &mut Ui, lane: usize, session: &mut Session) {
    let (columns, mut child) = Columns::allocate(ui);
    let ui = &mut child;
    let name = format!("Play lane {}", lane + 1);
    let help = "Sends the note once, so that you can hear which pad it finds.";
    if Button::icon(Icon::Play, &name, help)
        .show(ui, columns.play)
        .clicked()
    {
        let input = &session.shared().input;
        input.press_pad(lane);
        input.lift_pad(lane);
    }
    let drum = format!("{}  {}", lane + 1, what_it_is(&session.document, lane));
    text(
        ui,
        columns.drum,
        Align2::LEFT_CENTER,
        &drum,
        theme::LANE[lane],
    );

    if let Some(note) = maps::mapped_note(&session.document, lane) {
        drum_name(ui, columns.name, lane, &mut session.document);
        Field::sent_note(lane, session).show(ui, columns.note, session);
        Field::new(Control::SentChannel(lane)).show(ui, columns.channel, session);
        if maps::entry_for(&session.document, note).is_some_and(|entry| entry.is_stand_in) {
            paint::caption(
                ui.painter(),
                columns.remark,
                Align2::LEFT_CENTER,
                "Stand-in",
            );
        }
    } else if let Some(sent) = maps::sent_by(&session.document, lane) {
        let is_melodic = session
            .document
            .shown()
            .role(session.document.scene(), lane)
            .is_melodic();
        let note = match is_melodic {
            true => "Its melody".into(),
            false => Kind::Note.show(sent.note.into()),
        };
        let channel = (sent.channel + 1).to_string();
        text(ui, columns.note, Align2::CENTER_CENTER, &note, theme::TEXT);
        text(
            ui,
            columns.channel,
            Align2::CENTER_CENTER,
            &channel,
            theme::TEXT,
        );
    } else {
        text(
            ui,
            columns.note,
            Align2::CENTER_CENTER,
            "Nothing",
            theme::DIM,
        );
    }
}

fn what_it_is(document: &Document, lane: usize) -> &'static str {
    match document.shown().role(document.scene(), lane) {
        Role::Drum(_) => plain_name(values::in_scene(document, LaneParam::Note.of(lane)) as u8),
        Role::Melody { .. } => "Melody",
        Role::Slices => "Slices",
        Role::Loop => "Loop",
    }
}

fn text(ui: &Ui, rect: Rect, align: Align2, words: &str, colour: Color32) {
    paint::text(
        ui.painter(),
        rect,
        align,
        words,
        theme::strong(12.0),
        colour,
    );
}

fn melodies_box(ui: &mut Ui, mut sends_melodies: bool, document: &mut Document) {
    let help = "Switch this off in Ableton Live, which merges the channels, \
                or a bass line will play your drum pads.";
    let tick_box = ui.checkbox(&mut sends_melodies, "Send melodies, slices and loops too");
    if tick_box.on_hover_text(help).changed() {
        document.change("the drum map's melodies", |patch| {
            if let Some(map) = &mut patch.arrangement.map {
                Arc::make_mut(map).sends_melodies = sends_melodies;
            }
        });
    }
}
