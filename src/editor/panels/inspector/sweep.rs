//! Shows the lane's Sweep. While it is Off, only its target and its examples take room.

use egui::{Popup, Rect, Ui};

use super::groups::{self, heading};
use crate::editor::actions::sweeps;
use crate::editor::controls::{Button, Field, menu_item};
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::snapshot::Snapshot;
use crate::editor::session::Session;
use crate::patch::LaneParam::{self, *};
use crate::patch::Starter;
use crate::sequencer::SweepTarget;

const MENU_WIDTH: f32 = 90.0;
const MENU_HEIGHT: f32 = 24.0;
const MENU_GAP: f32 = 4.0;
const KNOBS: [(LaneParam, &str); 6] = [
    (SweepFrom, "From"),
    (SweepTo, "To"),
    (SweepSteps, "Steps"),
    (SweepStride, "Stride"),
    (SweepShift, "Shift"),
    (SweepCc, "CC"),
];

pub fn knob_count(target: SweepTarget) -> usize {
    match target {
        SweepTarget::Off => 0,
        SweepTarget::Controller => KNOBS.len(),
        _ => KNOBS.len() - 1,
    }
}

pub fn width(knobs: usize, knob_width: f32) -> f32 {
    MENU_WIDTH + MENU_GAP + knobs as f32 * knob_width
}

pub fn show(ui: &mut Ui, mut rect: Rect, session: &mut Session, snapshot: &Snapshot) {
    let lane = session.view.lane;
    let target = snapshot.lanes[lane].sweep.target;
    let trouble = why_unheard(session, snapshot, target);
    match &trouble {
        Some(trouble) => groups::warning_heading(ui, &mut rect, &trouble.heading, &trouble.why),
        None => heading(ui, &mut rect, "Sweep"),
    }
    let why = trouble.as_ref().map(|trouble| trouble.why.as_str());

    let mut menus = rect.cut_left(MENU_WIDTH);
    rect.cut_left(MENU_GAP);
    let mut next_menu = || {
        let menu = menus.cut_top(MENU_HEIGHT);
        menus.cut_top(MENU_GAP);
        menu
    };
    let field = Field::new(Sweep.of(lane)).idle_because(why);
    field.show(ui, next_menu(), session);
    examples(ui, next_menu(), session, snapshot);
    if target == SweepTarget::Off {
        return;
    }
    Field::new(SweepShape.of(lane)).show(ui, next_menu(), session);
    let knobs = &KNOBS[..knob_count(target)];
    let knob_width = rect.width() / knobs.len() as f32;
    for &(param, label) in knobs {
        let id = param.of(lane).into();
        groups::control(ui, rect.cut_left(knob_width), id, label, why, session);
    }
}

fn examples(ui: &Ui, rect: Rect, session: &mut Session, snapshot: &Snapshot) {
    let help = "Ready-made sweeps, timed to your song. Pick one, then adjust it.";
    let button = Button::menu("Sweep examples", "Examples", help).show(ui, rect);
    Popup::menu(&button).show(|ui| {
        for starter in Starter::ALL {
            let item = menu_item(ui, starter.name(), false).on_hover_text(starter.help());
            if item.clicked() {
                sweeps::start(&mut session.document, snapshot, session.view.lane, starter);
            }
        }
    });
}

struct Trouble {
    heading: String,
    why: String,
}

fn why_unheard(session: &Session, snapshot: &Snapshot, target: SweepTarget) -> Option<Trouble> {
    if target != SweepTarget::Controller {
        return None;
    }
    if !snapshot.settings.midi_out {
        return Some(Trouble {
            heading: "Sweep: MIDI Out is off".into(),
            why: "Switch MIDI Out on, at the bottom, to send the controller.".into(),
        });
    }
    let scene = session.document.scene();
    let rival = snapshot
        .settings
        .controller_rival(scene, session.view.lane)?
        + 1;
    Some(Trouble {
        heading: format!("Sweep: lane {rival} already sends this controller"),
        why: format!(
            "Lane {rival} sends the same CC on the same channel, and the lane with the lower \
             number wins. Choose another CC or Channel."
        ),
    })
}
