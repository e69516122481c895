//! Draws the bottom bar: messages and hints, what goes out, zoom, and the corner that resizes.

use egui::text::LayoutJob;
use egui::{
    Align2, Color32, CursorIcon, Id, Painter, Popup, Rect, Response, Sense, Stroke, Ui, Vec2,
    ViewportCommand, vec2,
};

use super::map_menu;
use crate::editor::actions::{kept, offers};
use crate::editor::controls::{Button, Toggle, menu_item};
use crate::editor::dialogs::Dialogs;
use crate::editor::document::timing;
use crate::editor::drawing::icons::Icon;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::snapshot::Snapshot;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;
use crate::patch::Global;
use crate::sequencer::{ClockSource, Selection};
use crate::state::View;

const FIRST_HINT: &str =
    "Click a step, or drag across several, to add or remove hits. Hover over anything for help.";
const CHORD_HINT: &str =
    "Chord Keys is on: melodic lanes play only while keys are down, on any channel but 10.";
const PERFORM_HINT: &str =
    "Hold 1 to 8 for a scene. Keys A to K play the lanes, Shift rolls, and Z to comma mute.";
const SCENE_HINT: &str =
    "Dots mark changes from scene A; double-click to reset. Linked rings mean all scenes.";

pub fn show(
    ui: &mut Ui,
    rect: Rect,
    session: &mut Session,
    snapshot: &Snapshot,
    dialogs: &mut Dialogs,
) {
    resize_corner(
        ui,
        Rect::from_min_max(
            rect.right_bottom() - vec2(8.0, 18.0),
            rect.right_bottom() + vec2(10.0, 0.0),
        ),
    );
    let mut row = rect.with_height(20.0);
    row.cut_right(12.0);
    let zoom = percent(session.view.zoom);
    zoom_menu(
        &Button::menu(
            "Zoom",
            &zoom,
            "Makes everything larger or smaller (Ctrl and +, − or 0).",
        )
        .show(ui, row.cut_right(64.0)),
        session,
    );
    row.cut_right(7.0);
    let mut place = |width| {
        row.cut_right(3.0);
        row.cut_right(width)
    };
    Toggle::new(Global::Bypass, "Bypass", theme::WARNING).show(ui, place(64.0), session);
    map_menu::show(ui, place(146.0), session, dialogs);
    Toggle::new(Global::MidiOut, "MIDI Out", theme::DIM).show(ui, place(64.0), session);
    Toggle::new(Global::Sound, "Sound", theme::DIM).show(ui, place(64.0), session);
    row.cut_right(12.0);
    buttons_in_use(ui, &mut row, session);
    status_line(ui, row, session, snapshot);
}

/// Shows the buttons that apply just now, taking their room from the right of `row`.
fn buttons_in_use(ui: &Ui, row: &mut Rect, session: &mut Session) {
    let mut is_clicked = |button: Button, width| {
        let place = row.cut_right(width);
        row.cut_right(3.0);
        button.show(ui, place).clicked()
    };
    let list = Button::text(
        "Controllers",
        "Lists the MIDI knobs and buttons that you have linked. Set their ranges or remove them \
         there.",
    );
    if !session.document.arrangement().controllers.list.is_empty() && is_clicked(list, 84.0) {
        session.learning.wants_list = true;
    }
    let keep_timing = Button::text(
        "Keep timing",
        "Keeps your feel when you record, by saving how early or late each hit was as its Nudge. \
         Switch it off to quantise to the steps.",
    );
    if session.recording.is_on()
        && is_clicked(
            keep_timing.lit(session.recording.keeps_timing.then_some(theme::DIM)),
            88.0,
        )
    {
        session.recording.keeps_timing = !session.recording.keeps_timing;
    }
    let click = Button::text(
        "Click",
        "A metronome to play along to while you record. It is never in an export or a bounce.",
    );
    let click = click.lit((!session.view.mutes_click).then_some(theme::DIM));
    let can_click = session.recording.is_on() && timing::has_own_clock(&session.document);
    if can_click && is_clicked(click, 48.0) {
        session.change_view(|view| view.mutes_click ^= true);
    }
    if session.learning.parameter.is_some()
        && is_clicked(
            Button::text("Cancel", "Stops waiting for a MIDI controller (Escape)."),
            60.0,
        )
    {
        session.learning.parameter = None;
    }
}

/// Returns a line that says what the editor is listening for.
fn listening(session: &Session) -> Option<String> {
    if let Some(knob) = session.learning.watched_knob() {
        return Some(format!("Keep moving {} for a moment.", knob.name()));
    }
    if let Some(id) = session.learning.parameter {
        return Some(format!(
            "Turn the MIDI knob, or tap the button, that you want for {}.",
            id.name()
        ));
    }
    let scene = Selection::NAMES[session.document.scene()];
    (session.recording.is_on() && session.recording.waits_for(&session.document).is_none()).then(
        || {
            format!(
                "Recording into scene {scene}. Play the keys A to K, erase with Shift, and stop with R."
            )
        },
    )
}

/// Shows whichever is the most pressing of a message, a kept state and a hint.
fn status_line(ui: &Ui, mut row: Rect, session: &mut Session, snapshot: &Snapshot) {
    offer_buttons(ui, &mut row, session);
    let kept = kept_state(ui, &mut row, session);
    let listening = listening(session);
    let (text, icon, colour) = match (session.messages.current(), hint(session, snapshot)) {
        (Some(message), _) if message.is_error() => {
            (message.text.as_str(), Some(Icon::Warning), theme::ERROR)
        }
        _ if let Some(listening) = &listening => (listening.as_str(), None, theme::WARNING),
        (Some(message), _) => (message.text.as_str(), None, theme::TEXT),
        _ if let Some(hint) = &session.messages.hint => (hint.as_str(), None, theme::TEXT),
        _ if let Some(kept) = &kept => (kept.as_str(), Some(Icon::Warning), theme::WARNING),
        (None, Some(hint)) => (hint, Some(Icon::Play), theme::WARNING),
        (None, None) if session.document.is_performing() => (PERFORM_HINT, None, theme::DIM),
        (None, None) if snapshot.settings.chord_keys => (CHORD_HINT, None, theme::DIM),
        (None, None) if session.document.scene() > 0 => (SCENE_HINT, None, theme::DIM),
        (None, None) => (FIRST_HINT, None, theme::DIM),
    };
    row.cut_left(4.0);
    if let Some(icon) = icon {
        let centre = row.cut_left(22.0).center() - vec2(3.0, 0.0);
        icon.paint(ui.painter(), centre, colour);
    }
    let place = paint_status(ui.painter(), row, text, colour);
    paint::describe(ui, place, text, text);
}

/// A long message ends with what to do, so it gets two smaller lines before it is cut.
fn paint_status(painter: &Painter, row: Rect, text: &str, colour: Color32) -> Rect {
    let mut galley = painter.layout_no_wrap(text.into(), theme::regular(12.0), colour);
    if galley.size().x > row.width() {
        let font = theme::regular(theme::SMALL);
        let mut job = LayoutJob::simple(text.into(), font, colour, row.width());
        job.wrap.max_rows = 2;
        galley = painter.layout_job(job);
    }
    let place = Align2::LEFT_CENTER.align_size_within_rect(galley.size(), row);
    painter.galley(place.min, galley, colour);
    place
}

/// Shows the buttons that the message offers, taking their room from the right of `row`.
fn offer_buttons(ui: &Ui, row: &mut Rect, session: &mut Session) {
    let offers = session
        .messages
        .current()
        .map(|message| message.offers.clone());
    for offer in offers.unwrap_or_default() {
        let button = Button::text(
            offer.label(),
            "Sets the lane up to play the sample this way. You can undo it.",
        );
        if button.show(ui, row.cut_right(104.0)).clicked() {
            offers::accept(&mut session.document, &mut session.messages, offer);
        }
        row.cut_right(3.0);
    }
}

/// Shows the buttons for a kept state, and returns the line that describes it.
fn kept_state(ui: &Ui, row: &mut Rect, session: &mut Session) -> Option<String> {
    let state = kept::shown(&session.document)?;
    let discard = Button::text(
        "Discard…",
        "Removes the saved work that was set aside in this song. What you hear now stays.",
    )
    .show(ui, row.cut_right(68.0));
    Popup::menu(&discard).show(|ui| {
        if menu_item(ui, "Discard the kept state", false).clicked() {
            kept::discard(&mut session.document, &state);
        }
    });
    row.cut_right(3.0);
    if let Err(reason) = &state.contents {
        return Some(format!(
            "The saved state is kept in the song but not loaded: {reason}."
        ));
    }
    let load = Button::text(
        "Load it",
        "Loads that saved work in place of what you have now. You can undo it.",
    );
    if load.show(ui, row.cut_right(60.0)).clicked() {
        kept::load(&mut session.document, &state);
    }
    Some("This song keeps a state that an older Descent could not read.".into())
}

/// Returns a hint about what stands between the user and a sound.
fn hint(session: &Session, snapshot: &Snapshot) -> Option<&'static str> {
    let settings = &snapshot.settings;
    Some(match snapshot.position {
        _ if settings.bypass => "Bypassed. Switch Bypass off to hear Descent.",
        None if settings.clock.source != ClockSource::Internal
            && session.document.host().is_app() =>
        {
            "Stopped. Set Clock to Internal and press Play."
        }
        None if settings.clock.source != ClockSource::Internal => {
            "Stopped. Press play in your DAW, or set Clock to Internal and press Play."
        }
        None if settings.clock.play => {
            "Waiting for the audio to start. Check that your audio engine is on."
        }
        None => "Stopped. Press Play to start the Internal clock.",
        Some(position) if position.beats < 0.0 => "Counting in.",
        Some(_) if !session.is_on(Global::Sound) && !settings.midi_out => {
            "Sound and MIDI Out are both off."
        }
        Some(_) => return None,
    })
}

fn percent(zoom: f32) -> String {
    format!("{}%", (zoom * 100.0).round())
}

pub fn zoom_menu(button: &Response, session: &mut Session) {
    Popup::menu(button).show(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for zoom in View::ZOOMS {
            if menu_item(ui, &percent(zoom), zoom == session.view.zoom).clicked() {
                session.change_view(|view| view.zoom = zoom);
            }
        }
    });
}

/// Some hosts give a plugin's window no border to drag.
fn resize_corner(ui: &Ui, rect: Rect) {
    let response = ui
        .interact(rect, Id::unique("resize"), Sense::DRAG)
        .on_hover_cursor(CursorIcon::ResizeNwSe);
    if response.drag_started() {
        let size = ui.ctx().content_rect().size();
        ui.data_mut(|data| data.insert_temp(response.id, size));
    }
    let start = ui.data(|data| data.get_temp::<Vec2>(response.id));
    if let Some(start) = start
        && let Some(moved) = response.total_drag_delta()
        && response.drag_delta() != Vec2::ZERO
    {
        let size = (start + moved).clamp(View::MIN_SIZE.into(), View::MAX_SIZE.into());
        ui.send_viewport_cmd(ViewportCommand::InnerSize(size.round()));
    }
    let corner = rect.right_bottom() - vec2(3.0, 3.0);
    for length in [4.0, 9.0] {
        ui.painter().line_segment(
            [corner - vec2(length, 0.0), corner - vec2(0.0, length)],
            Stroke::new(1.2, theme::DIM),
        );
    }
}
