//! The Song view shows the whole chain, and lets the pointer and the keys arrange it.

mod entry;
mod places;
mod text;
mod tools;

use egui::{
    Align2, CursorIcon, Id, Key, Rect, Response, Role, Sense, Stroke, Ui, UiBuilder, WidgetInfo,
};

use self::entry::Entry;
use self::text::ChainText;
use super::chain::Playhead;
use crate::editor::actions::{chain, scenes, tunes};
use crate::editor::controls::keep_arrow_keys;
use crate::editor::document::{Document, timing};
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::snapshot::Snapshot;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;
use crate::sequencer::{SCENES, Selection};

const EMPTY: &str = "A song is your scenes in a row. Click + beside Chain to add the scene that you are editing, or type one above.";
const HINT: &str = "Drag to move it, or double-click to edit its scene.";

#[derive(Default)]
pub struct SongPanel {
    text: ChainText,
}

impl SongPanel {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut title: Rect,
        body: Option<Rect>,
        session: &mut Session,
        snapshot: &Snapshot,
    ) {
        // An entry's Bars also stands in the scene bar, and needs an id of its own here.
        let ui = &mut ui.new_child(UiBuilder::new().id_salt("song"));
        keep_selection_in_chain(session);
        tools::show(ui, title.cut_left(tools::WIDTH), session);
        length(ui, title.cut_right(88.0), &session.document);
        self.text.show(ui, title.with_height(24.0), session);
        keep_selection_in_chain(session);
        if let Some(body) = body {
            blocks(ui, body, session, snapshot);
        }
    }
}

/// Undo, a preset or the scene bar may have shortened the chain.
fn keep_selection_in_chain(session: &mut Session) {
    let count = session.document.arrangement().chain().0.len();
    let entries = &mut session.focus.entries;
    *entries = entries.start.min(count)..entries.end.min(count);
}

fn length(ui: &Ui, rect: Rect, document: &Document) {
    let bars = document.arrangement().chain().bars();
    let beats = f64::from(bars) * timing::bar_beats(document);
    let seconds = (beats * 60.0 / timing::tempo(document)).round() as u32;
    let noun = if bars == 1 { "bar" } else { "bars" };
    let text = format!("{bars} {noun}, {}:{:02}", seconds / 60, seconds % 60);
    let place = paint::caption(ui.painter(), rect, Align2::RIGHT_CENTER, &text);
    paint::describe(
        ui,
        place,
        &text,
        "The song is this long, and then it repeats.",
    );
}

fn entries(document: &Document, snapshot: &Snapshot) -> Vec<Entry> {
    // The keys that are down replace the key, and with it the chords.
    let has_chords = tunes::has_harmony(document) && !snapshot.settings.chord_keys;
    let mut lanes_by_scene = [None; SCENES];
    let mut first_bar = 1;
    let mut entries = Vec::new();
    for &link in &document.arrangement().chain().0 {
        let find_lanes = || entry::playing_lanes(link.scene, document, snapshot);
        entries.push(Entry {
            link,
            first_bar,
            chord: has_chords.then(|| entry::chord_of(&link, document)),
            playing_lanes: *lanes_by_scene[link.scene].get_or_insert_with(find_lanes),
        });
        first_bar += link.bars;
    }
    entries
}

fn blocks(ui: &Ui, area: Rect, session: &mut Session, snapshot: &Snapshot) {
    let entries = entries(&session.document, snapshot);
    if entries.is_empty() {
        let font = theme::regular(12.0);
        paint::text(
            ui.painter(),
            area,
            Align2::CENTER_CENTER,
            EMPTY,
            font,
            theme::DIM,
        );
        return;
    }
    let places = places::of(&session.document.arrangement().chain().0, area);
    let is_on = timing::selection(&session.document) == Selection::Chain;
    let response = ui.interact(area, Id::unique("song"), Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(Role::Group, true, "Blocks of the song"));
    for (index, (entry, &place)) in entries.iter().zip(&places).enumerate() {
        entry.paint(
            ui.painter(),
            place,
            is_on,
            session.focus.entries.contains(&index),
        );
        let block = ui.interact(place, Id::unique(("block", index)), Sense::hover());
        block.widget_info(|| WidgetInfo {
            current_text_value: Some(entry.in_words()),
            ..WidgetInfo::labeled(Role::ListItem, true, format!("Block {}", index + 1))
        });
        if response
            .hover_pos()
            .is_some_and(|point| place.contains(point))
        {
            session.messages.hint = Some(format!("Scene {}. {HINT}", entry.in_words()));
            ui.ctx().set_cursor_icon(CursorIcon::Grab);
        }
    }
    if let Some(playhead) = Playhead::of(&session.document, snapshot.position) {
        let mut place = places[playhead.place];
        place.cut_top(entry::NUMBER_HEIGHT - 2.0);
        let x = place.left() + place.width() * playhead.share;
        ui.painter()
            .vline(x, place.y_range(), Stroke::new(1.5, theme::TEXT));
    }
    select(ui, &response, &places, session);
    drag(ui, &response, &places, session);
    if response.has_focus() {
        keep_arrow_keys(ui, &response);
        handle_keys(ui, places.len(), session);
    }
}

fn select(ui: &Ui, response: &Response, places: &[Rect], session: &mut Session) {
    if !response.clicked() && !response.drag_started() {
        return;
    }
    response.request_focus();
    let origin = ui.input(|input| input.pointer.press_origin());
    let Some(point) = origin.or(response.interact_pointer_pos()) else {
        return;
    };
    let pressed = places
        .iter()
        .position(|place| place.expand(1.0).contains(point));
    let old = session.focus.entries.clone();
    let extends = ui.input(|input| input.modifiers.shift) && !old.is_empty();
    session.focus.entries = match pressed {
        None => 0..0,
        Some(index) if extends => old.start.min(index)..old.end.max(index + 1),
        Some(index) if response.drag_started() && old.contains(&index) => old,
        Some(index) => index..index + 1,
    };
    if let Some(index) = pressed.filter(|_| response.double_clicked()) {
        let scene = session.document.arrangement().chain().0[index].scene;
        scenes::pick(&mut session.document, scene);
    }
}

/// Blocks differ in width, and would jump about if they moved before they were let go.
fn drag(ui: &Ui, response: &Response, places: &[Rect], session: &mut Session) {
    let entries = session.focus.entries.clone();
    let pointer = response
        .interact_pointer_pos()
        .filter(|_| !entries.is_empty());
    let Some((gap, edge)) = pointer.and_then(|point| places::gap_nearest_to(places, point)) else {
        return;
    };
    if response.drag_stopped() {
        session.focus.entries = chain::move_to(&mut session.document, entries, gap);
    } else if response.dragged() {
        ui.painter().rect_filled(edge, 1.5, theme::WARNING);
        ui.ctx().set_cursor_icon(CursorIcon::Grabbing);
    }
}

fn handle_keys(ui: &Ui, count: usize, session: &mut Session) {
    let presses = |key| ui.input(|input| input.num_presses(key) as i32);
    let across = presses(Key::ArrowRight) - presses(Key::ArrowLeft);
    let upwards = presses(Key::ArrowUp) - presses(Key::ArrowDown);
    let entries = session.focus.entries.clone();
    if across != 0 {
        let next = entries.start.saturating_add_signed(across as isize);
        let next = if entries.is_empty() {
            0
        } else {
            next.min(count - 1)
        };
        session.focus.entries = next..next + 1;
    } else if upwards != 0 {
        chain::transpose(&mut session.document, entries, upwards);
    } else if presses(Key::Delete) + presses(Key::Backspace) > 0 && !entries.is_empty() {
        session.focus.entries = chain::remove(&mut session.document, entries);
    }
}
