//! Lays out a row of captioned groups of controls.

use egui::{Align2, Color32, Rect, Stroke, Ui, vec2};

use crate::editor::actions::maps;
use crate::editor::control::Control;
use crate::editor::controls::{Field, Toggle, knob};
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::{paint, theme};
use crate::editor::panels::mixer::has_lane_outputs;
use crate::editor::session::Session;
use crate::patch::{Global, Kind, LaneParam};
use crate::sequencer::{EditField, Playback, SweepTarget};

pub struct Group {
    pub caption: &'static str,
    /// Each parameter comes with its short label.
    pub params: &'static [(LaneParam, &'static str)],
}

pub const GAP: f32 = 14.0;
const HEADING_HEIGHT: f32 = 16.0;

/// `for_sound` is set where the controls are about the lane's sound and not its notes.
pub fn show(ui: &mut Ui, mut rect: Rect, groups: &[Group], for_sound: bool, session: &mut Session) {
    let weight_of = |group: &Group| {
        group
            .params
            .iter()
            .map(|&(param, _)| weight(param))
            .sum::<f32>()
    };
    let gaps = GAP * (groups.len() - 1) as f32;
    let total_weight: f32 = groups.iter().map(weight_of).sum();
    let unit = (rect.width() - gaps) / total_weight;
    for group in groups {
        let mut area = rect.cut_left(unit * weight_of(group));
        rect.cut_left(GAP);
        heading(ui, &mut area, group.caption);
        for &(param, label) in group.params {
            let idle = idle_because(param, for_sound, session);
            control(
                ui,
                area.cut_left(unit * weight(param)),
                param.of(session.view.lane).into(),
                label,
                idle,
                session,
            );
        }
    }
}

/// The heading takes its room from the top of `area`.
pub fn heading(ui: &Ui, area: &mut Rect, caption: &str) {
    heading_in(ui, area, caption, theme::DIM);
}

/// Paints a heading that warns, with `why` as its tooltip.
pub fn warning_heading(ui: &Ui, area: &mut Rect, caption: &str, why: &str) {
    paint::describe(
        ui,
        area.with_max_y(area.top() + HEADING_HEIGHT),
        caption,
        why,
    );
    heading_in(ui, area, caption, theme::WARNING);
}

fn heading_in(ui: &Ui, area: &mut Rect, caption: &str, colour: Color32) {
    let line = area.cut_top(HEADING_HEIGHT);
    let taken = paint::text(
        ui.painter(),
        line,
        Align2::LEFT_CENTER,
        caption,
        theme::strong(theme::SMALL),
        colour,
    );
    ui.painter().hline(
        taken.right() + 6.0..=line.right(),
        line.center().y.round() + 0.5,
        Stroke::new(1.0, theme::HOVERED),
    );
    area.cut_top(4.0);
}

fn weight(param: LaneParam) -> f32 {
    match param {
        LaneParam::Sequence | LaneParam::Playback => 1.75,
        LaneParam::Rate | LaneParam::Logic | LaneParam::EvolveShape => 1.4,
        // With Loop Beats it is as wide as the three controls of the slices.
        LaneParam::LoopLength => 2.0,
        LaneParam::Output | LaneParam::Note | LaneParam::SampleNote | LaneParam::Resonance => 1.15,
        _ => 1.0,
    }
}

pub fn control(
    ui: &mut Ui,
    mut rect: Rect,
    id: Control,
    label: &str,
    idle: Option<&str>,
    session: &mut Session,
) {
    let lane = session.view.lane;
    if !matches!(id.kind(), Kind::Switch | Kind::Choice(_)) {
        return knob(ui, rect, id, label, idle, session);
    }
    paint::caption(
        ui.painter(),
        rect.cut_bottom(15.0),
        Align2::CENTER_CENTER,
        label,
    );
    rect.cut_top(8.0);
    let plate = rect.with_height(26.0).shrink2(vec2(2.0, 0.0));
    if id.kind() == Kind::Switch {
        Toggle::new(id, &id.kind().show(session.value(id)), theme::LANE[lane])
            .show(ui, plate, session);
    } else {
        Field::new(id).idle_because(idle).show(ui, plate, session);
    }
}

fn has_moving_filter(session: &Session) -> bool {
    let lane = session.view.lane;
    let target = SweepTarget::from_index(session.value(LaneParam::Sweep.of(lane)) as usize);
    let edits_and_chain = &session.document.arrangement().edits_and_chain;
    let mut edits = edits_and_chain
        .edits(session.document.scene(), lane)
        .values();
    target == SweepTarget::Filter || edits.any(|edit| edit.get(EditField::Filter).is_some())
}

/// Returns the reason why turning the control would change nothing just now.
fn idle_because(param: LaneParam, for_sound: bool, session: &Session) -> Option<&'static str> {
    let value = |param: LaneParam| session.value(param.of(session.view.lane));
    let is_off = |param: LaneParam| {
        let (min, _) = param.of(0).kind().bounds();
        value(param) == min
    };
    let loops = Playback::from_index(value(LaneParam::Playback) as usize) == Playback::Loop;
    let (is_idle, reason) = match param {
        LaneParam::SwingAmount => (
            session.value(Global::Swing) == 50.0,
            "No effect until Swing, at the top, is above 50%.",
        ),
        LaneParam::DensityAmount => (
            session.value(Global::Density) == 100.0,
            "No effect until you move Density, at the top, away from 100%.",
        ),
        LaneParam::Even | LaneParam::Contour => (
            !is_off(LaneParam::Sequence) || !is_off(LaneParam::Invert),
            "No effect unless Sequence is Euclid and Invert is off.",
        ),
        LaneParam::AccentShift | LaneParam::AccentVelocity => (
            is_off(LaneParam::Accents),
            "No effect until Count, under Accents, is above 0.",
        ),
        LaneParam::RatchetChance => (
            is_off(LaneParam::Ratchet),
            "No effect until Strokes is 2 or more.",
        ),
        LaneParam::EvolveShape | LaneParam::EvolveCycles => (
            value(LaneParam::Evolve) == 0.0,
            "No effect while Evolve is 0.",
        ),
        LaneParam::Resonance => (
            value(LaneParam::Filter) == 0.0 && !has_moving_filter(session),
            "No effect while Filter is 0.",
        ),
        LaneParam::LoopLength => (
            !is_off(LaneParam::LoopBeats),
            "Loop Beats sets the length now.",
        ),
        LaneParam::SampleNote => (
            is_off(LaneParam::Range),
            "No effect until the lane is melodic.",
        ),
        LaneParam::Tune => (
            loops && !(is_off(LaneParam::LoopLength) && is_off(LaneParam::LoopBeats)),
            "No effect while Loop Length or Loop Beats sets the loop's speed.",
        ),
        LaneParam::Stride => (
            value(LaneParam::Range) < 2.0,
            "No effect until Range is 2 or more.",
        ),
        LaneParam::Channel => (
            maps::mapped_note(&session.document, session.view.lane).is_some()
                && session.is_on(Control::SentChannel(session.view.lane)),
            "The drum map chooses this drum's channel.",
        ),
        LaneParam::SliceStride => (
            is_off(LaneParam::Slices),
            "No effect until the sound plays in slices.",
        ),
        LaneParam::Output => (
            !has_lane_outputs(session),
            "There is only one output here. Descent Multi and CLAP hosts have one for each lane.",
        ),
        LaneParam::LogicLane => (is_off(LaneParam::Logic), "No effect while Logic is off."),
        LaneParam::Length => (
            for_sound && is_off(LaneParam::Playback),
            "A one-shot ignores Length; the lane's notes still use it.",
        ),
        _ => return None,
    };
    is_idle.then_some(reason)
}
