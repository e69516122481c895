//! The rest of the selected lane's controls, on five tabs, or the selected step's.

mod cycles;
mod groups;
mod keyboard;
mod sound;
mod step;
mod waveform;

use egui::{Align2, Rect, Ui};

use self::groups::Group;
use self::sound::SoundPicker;
use crate::LANES;
use crate::editor::controls::Button;
use crate::editor::dialogs::Dialogs;
use crate::editor::drawing::layout::{Cut, SIDE_WIDTH};
use crate::editor::drawing::snapshot::Snapshot;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;
use crate::patch::LaneParam::*;
use crate::sampler::Routing;

#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Groove,
    Motion,
    Sound,
    Mix,
    Midi,
}

const TABS: [(Tab, &str, &str); 5] = [
    (
        Tab::Groove,
        "Groove",
        "Timing, dynamics and variation of the selected lane.",
    ),
    (
        Tab::Motion,
        "Motion",
        "How the selected lane leans, breathes and changes from cycle to cycle.",
    ),
    (
        Tab::Sound,
        "Sound",
        "The selected lane's drum or sample, and how it is played.",
    ),
    (
        Tab::Mix,
        "Mix",
        "The level of the selected lane, and where its sound goes.",
    ),
    (Tab::Midi, "MIDI", "The notes that the selected lane sends."),
];

const GROOVE: &[Group] = &[
    (
        "Timing",
        &[(Rate, "Rate"), (SwingAmount, "Swing"), (Even, "Even")],
    ),
    (
        "Pattern",
        &[
            (Sequence, "Sequence"),
            (Invert, "Invert"),
            (Chance, "Chance"),
        ],
    ),
    ("Dynamics", &[(Velocity, "Velocity"), (Contour, "Contour")]),
    (
        "Accents",
        &[
            (Accents, "Count"),
            (AccentShift, "Shift"),
            (AccentVelocity, "Velocity"),
        ],
    ),
    (
        "Ratchet",
        &[(Ratchet, "Strokes"), (RatchetChance, "Chance")],
    ),
    ("Logic", &[(Logic, "Rule"), (LogicLane, "Lane")]),
];
const MOTION: &[Group] = &[
    ("Feel", &[(Nudge, "Nudge")]),
    (
        "Humanize",
        &[(HumanizeTime, "Time"), (HumanizeVelocity, "Velocity")],
    ),
    ("Drift", &[(Drift, "Steps")]),
    (
        "Evolve",
        &[
            (Evolve, "Hits"),
            (EvolveShape, "Shape"),
            (EvolveCycles, "Cycles"),
        ],
    ),
];
const SOUND: &[Group] = &[
    (
        "Playback",
        &[(Playback, "Mode"), (Length, "Length"), (LoopLength, "Loop")],
    ),
    (
        "Shape",
        &[
            (Start, "Start"),
            (Reverse, "Reverse"),
            (Tune, "Tune"),
            (Decay, "Decay"),
        ],
    ),
    ("Filter", &[(Filter, "Cutoff"), (Resonance, "Resonance")]),
];
const MIX: &[Group] = &[
    ("Mix", &[(Level, "Level"), (Pan, "Pan")]),
    ("Routing", &[(Choke, "Choke"), (Output, "Output")]),
];
const MIDI: &[Group] = &[(
    "Notes",
    &[
        (Note, "Note"),
        (Channel, "Channel"),
        (Velocity, "Velocity"),
        (Length, "Length"),
    ],
)];

#[derive(Default)]
pub struct Inspector {
    tab: Tab,
    sound: SoundPicker,
}

impl Inspector {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        session: &mut Session,
        snapshot: &Snapshot,
        dialogs: &mut Dialogs,
    ) {
        let mut tabs = rect.cut_left(SIDE_WIDTH).with_height(103.0);
        tabs.cut_right(14.0);
        for (tab, name, help) in TABS {
            let colour = (tab == self.tab && session.step.is_none())
                .then_some(theme::LANE[session.view.lane]);
            if Button::text(&format!("{name} tab"), help)
                .showing(name)
                .lit(colour)
                .show(ui, tabs.cut_top(19.0))
                .clicked()
            {
                (self.tab, session.step) = (tab, None);
            }
            tabs.cut_top(2.0);
        }
        if let Some(column) = session.step {
            return step::show(ui, rect, column, session, snapshot);
        }
        match self.tab {
            Tab::Motion => {
                groups::show(ui, rect.cut_left(520.0), MOTION, false, session);
                rect.cut_left(groups::GAP);
                cycles::show(ui, rect, session.view.lane, snapshot);
            }
            Tab::Groove => groups::show(ui, rect, GROOVE, false, session),
            Tab::Sound => {
                groups::show(
                    ui,
                    rect.cut_right((rect.width() * 0.6).clamp(520.0, 720.0)),
                    SOUND,
                    true,
                    session,
                );
                rect.cut_right(groups::GAP);
                self.sound.show(ui, rect, session, dialogs);
            }
            Tab::Mix => {
                groups::show(ui, rect.cut_left(340.0), MIX, true, session);
                rect.cut_left(groups::GAP);
                outputs(ui, rect, session);
            }
            Tab::Midi => {
                groups::show(ui, rect.cut_left(290.0), MIDI, false, session);
                rect.cut_left(groups::GAP);
                keyboard::show(ui, rect, session);
            }
        }
    }
}

fn outputs(ui: &Ui, mut rect: Rect, session: &mut Session) {
    groups::heading(ui, &mut rect, "All lanes");
    let note = "Descent Multi and CLAP hosts have an output for each lane. Elsewhere a lane plays on Main.";
    paint::caption(
        ui.painter(),
        rect.cut_bottom(15.0),
        Align2::LEFT_CENTER,
        note,
    );
    rect.cut_top(8.0);
    let mut row = rect.with_height(26.0);
    for (name, routing) in [
        ("Each to its own output", Routing::Own),
        ("All to Main", Routing::Main),
    ] {
        if Button::text(name, "Sets Output in all eight lanes.")
            .show(ui, row.cut_left(160.0))
            .clicked()
        {
            session.change("routing the lanes", |patch| {
                (0..LANES).for_each(|lane| patch.values.set(Output.of(lane), routing as u8 as f32))
            });
        }
        row.cut_left(4.0);
    }
}
