//! Handles drag, Shift for fine, wheel, arrow keys, typing and double-click in the same way for
//! every parameter.

use egui::{
    CursorIcon, Event, EventFilter, Key, MouseWheelUnit, PointerButton, Popup, Rect, Response,
    RichText, Role, ScrollArea, Sense, Stroke, StrokeKind, Ui, WidgetInfo,
};

use super::{context_menu, menu_item, typing};
use crate::editor::actions::values::Scope;
use crate::editor::actions::{texts, values};
use crate::editor::control::Control;
use crate::editor::document::Document;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;
use crate::patch::{Kind, Knob, SCENE_A};
use crate::sequencer::Selection;

const POINTS_FOR_WHOLE_RANGE: f32 = 240.0;
/// Short lists take less of a drag, and long ranges of whole numbers more.
const POINTS_FOR_ALL_STEPS: f32 = POINTS_FOR_WHOLE_RANGE * 1.6;
const MIN_POINTS_PER_STEP: f32 = 2.0;
const MAX_POINTS_PER_STEP: f32 = 16.0;
const FINE_GRAIN: f32 = 0.001;
const FINE_SPEED: f32 = 0.12;
const WHEEL_POINTS_PER_NOTCH: f32 = 36.0;

/// Handles the input for `id` in `rect`. The caller paints, and then calls `finish`.
pub fn interact(ui: &Ui, rect: Rect, id: Control, session: &mut Session) -> Response {
    interact_over(ui, rect, id, points_for_range(id.kind()), session)
}

/// Does what `interact` does, for a control whose whole range is a drag of `travel` points.
pub fn interact_over(
    ui: &Ui,
    rect: Rect,
    id: Control,
    travel: f32,
    session: &mut Session,
) -> Response {
    // One control can stand in two places, as in a panel and in a dialog over it.
    let response = ui.interact(rect, ui.scope_id().with(id), Sense::click_and_drag());
    let kind = id.kind();
    let fine = ui.input(|input| input.modifiers.shift);
    if response.clicked() || response.secondary_clicked() || response.drag_started() {
        response.request_focus();
        if let Some(lane) = id.lane() {
            session.select(lane);
        }
    }

    if kind == Kind::Switch {
        // Quick clicks are two flips, not a reset: that is how mutes are played.
        if response.clicked() {
            session.flip(id);
        }
    } else if response.double_clicked() {
        values::reset(&mut session.document, &session.focus, id);
    }
    if response.dragged_by(PointerButton::Primary) {
        drag(ui, &response, id, travel, fine, session);
    }
    let notches = wheel_notches(ui, &response) + arrow_presses(ui, &response);
    if notches != 0 {
        session.set(id, nudged(kind, session.base_value(id), notches, fine));
    }

    response.widget_info(|| match kind {
        Kind::Switch => WidgetInfo::selected(Role::CheckBox, true, session.is_on(id), id.name()),
        _ => WidgetInfo {
            current_text_value: Some(session.text(id)),
            ..WidgetInfo::slider(true, session.value(id).into(), id.name())
        },
    });
    response
}

/// Adds what lies on top of a control: its text box, its menu and its tooltip.
pub fn finish(
    ui: &mut Ui,
    response: Response,
    id: Control,
    note: Option<&str>,
    session: &mut Session,
) {
    let is_asked_to_type = context_menu::show(&response, id, session);
    if typing::show(ui, &response, id, is_asked_to_type, session) {
        return;
    }
    let scope = values::scope(&session.document, &session.focus, id);
    match scope {
        Scope::Own => paint::own_mark(ui.painter(), response.rect),
        Scope::AllScenes => paint::shared_mark(ui.painter(), response.rect),
        Scope::Overridden(_) => paint::veil(ui.painter(), response.rect),
        Scope::Plain => {}
    }
    let knob = mark_controller(ui, response.rect, id, session);
    let reset = reset_hint(id, scope, &session.document);
    if let Kind::Choice(names) = id.kind() {
        menu(&response, id, names.len(), session);
    }
    let cursor = match id.kind() {
        Kind::Switch | Kind::Choice(_) => CursorIcon::PointingHand,
        _ => CursorIcon::ResizeVertical,
    };
    response.on_hover_cursor(cursor).on_hover_ui(|ui| {
        let title = format!("{}: {}", id.name(), session.text(id));
        ui.label(RichText::new(title).font(theme::strong(theme::BODY)));
        ui.label(id.help());
        if let Some(note) = note {
            ui.colored_label(theme::WARNING, note);
        }
        if let Scope::Overridden(own) = scope {
            let letter = Selection::NAMES[session.document.scene()];
            let own = texts::show(&session.document, id, own);
            let why = format!(
                "Scene {letter} has its own value, {own}, so you hear this only in other scenes."
            );
            ui.colored_label(theme::WARNING, why);
        }
        if let Some(knob) = knob {
            ui.label(format!("{} moves it.", knob.name()));
        }
        let usage = usage_hint(id.kind(), &session.document);
        ui.label(RichText::new(format!("{usage} {reset}")).small().weak());
    });
}

/// Marks a control that is learning or has learned, and returns the knob that it has learned.
fn mark_controller(ui: &Ui, rect: Rect, id: Control, session: &Session) -> Option<Knob> {
    let Control::Param(param) = id else {
        return None;
    };
    if session.learning.parameter == Some(param) {
        ui.painter().rect_stroke(
            rect,
            theme::RADIUS,
            Stroke::new(1.5, theme::WARNING),
            StrokeKind::Inside,
        );
    }
    let knob = session.document.arrangement().controllers.of(param)?.knob;
    paint::learned_mark(ui.painter(), rect);
    Some(knob)
}

fn usage_hint(kind: Kind, document: &Document) -> &'static str {
    match kind {
        Kind::Switch => "Click to switch.",
        Kind::Choice(_) => "Click for the list, or drag or scroll.",
        _ if document.is_performing() => {
            "Drag or scroll, and hold Shift for fine adjustment. To type a value, click and press Enter."
        }
        _ => "Drag or scroll, and hold Shift for fine adjustment. Or click and type a value.",
    }
}

fn reset_hint(id: Control, scope: Scope, document: &Document) -> &'static str {
    let edits_own_values = document.scene() != SCENE_A && !document.is_performing();
    match (id, scope) {
        (_, Scope::AllScenes) => "It changes all scenes.",
        _ if id.kind() == Kind::Switch => "",
        (Control::Step { .. }, _) => "Double-click to use the lane's setting again.",
        (Control::Param(param), _) if edits_own_values && param.is_scenic() => {
            "Double-click to use scene A's value again."
        }
        _ => "Double-click for the default.",
    }
}

fn menu(response: &Response, id: Control, choices: usize, session: &mut Session) {
    Popup::menu(response).show(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        ScrollArea::vertical().max_height(400.0).show(ui, |ui| {
            for value in (0..choices).map(|index| index as f32) {
                let name = texts::show(&session.document, id, value);
                if menu_item(ui, &name, session.value(id) == value).clicked() {
                    session.set(id, value);
                }
            }
        });
    });
}

/// Up and right both raise the value. The place in the range is kept unrounded between frames.
fn drag(ui: &Ui, response: &Response, id: Control, travel: f32, fine: bool, session: &mut Session) {
    let kind = id.kind();
    let delta = response.drag_delta();
    let speed = if fine { FINE_SPEED } else { 1.0 };
    let moved = (delta.x - delta.y) / travel * speed;
    let start = kind.normalize(session.base_value(id));
    let kept = ui
        .data(|data| data.get_temp::<f32>(response.id))
        .filter(|_| !response.drag_started());
    let place = (kept.unwrap_or(start) + moved).clamp(0.0, 1.0);
    ui.data_mut(|data| data.insert_temp(response.id, place));
    if moved != 0.0 {
        let value = kind.unnormalize(place);
        let grain = if fine {
            FINE_GRAIN
        } else {
            step_size(kind, false).min(1.0)
        };
        session.drag_to(id, (value / grain).round() * grain);
    }
}

fn points_for_range(kind: Kind) -> f32 {
    if !kind.is_stepped() {
        return POINTS_FOR_WHOLE_RANGE;
    }
    let (min, max) = kind.bounds();
    let steps = max - min;
    let per_step = (POINTS_FOR_ALL_STEPS / steps).clamp(MIN_POINTS_PER_STEP, MAX_POINTS_PER_STEP);
    per_step * steps
}

fn wheel_notches(ui: &Ui, response: &Response) -> i32 {
    if !response.hovered() {
        return 0;
    }
    // Some systems turn the wheel sideways while Shift is down.
    let turn = |event: &Event| match event {
        Event::MouseWheel {
            unit: MouseWheelUnit::Point,
            delta,
            ..
        } => (delta.x + delta.y) / WHEEL_POINTS_PER_NOTCH,
        Event::MouseWheel { delta, .. } => delta.x + delta.y,
        _ => 0.0,
    };
    let turned: f32 = ui.input(|input| input.events.iter().map(turn).sum());
    ui.data_mut(|data| {
        let total = data.get_temp_mut_or_default::<f32>(response.id.with("wheel"));
        let notches = (*total + turned).trunc();
        *total += turned - notches;
        notches as i32
    })
}

fn arrow_presses(ui: &Ui, response: &Response) -> i32 {
    if !response.has_focus() {
        return 0;
    }
    keep_arrow_keys(ui, response);
    let presses = |key| ui.input(|input| input.num_presses(key) as i32);
    let raises = presses(Key::ArrowUp) + presses(Key::ArrowRight);
    let lowers = presses(Key::ArrowDown) + presses(Key::ArrowLeft);
    raises - lowers
}

/// Keeps the arrow keys for the control, as egui would take them to move the focus.
pub fn keep_arrow_keys(ui: &Ui, response: &Response) {
    let arrows = EventFilter {
        horizontal_arrows: true,
        vertical_arrows: true,
        ..EventFilter::default()
    };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
}

fn nudged(kind: Kind, value: f32, notches: i32, fine: bool) -> f32 {
    match kind {
        Kind::Decay => {
            let ratio: f32 = if fine { 1.02 } else { 1.15 };
            value * ratio.powi(notches) + notches.signum() as f32 / 2.0
        }
        _ => value + notches as f32 * step_size(kind, fine),
    }
}

fn step_size(kind: Kind, fine: bool) -> f32 {
    let (coarse_size, fine_size) = match kind {
        Kind::Percent(..) | Kind::Tempo => (1.0, 0.1),
        Kind::Decibels => (0.5, 0.1),
        Kind::Pan => (5.0, 1.0),
        Kind::Semitones => (1.0, 0.05),
        _ => (1.0, 1.0),
    };
    if fine { fine_size } else { coarse_size }
}
