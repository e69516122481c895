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
    Group {
        caption: "Timing",
        params: &[(Rate, "Rate"), (SwingAmount, "Swing"), (Even, "Even")],
    },
    Group {
        caption: "Pattern",
        params: &[
            (Sequence, "Sequence"),
            (Invert, "Invert"),
            (Chance, "Chance"),
        ],
    },
    Group {
        caption: "Dynamics",
        params: &[(Velocity, "Velocity"), (Contour, "Contour")],
    },
    Group {
        caption: "Accents",
        params: &[
            (Accents, "Count"),
            (AccentShift, "Shift"),
            (AccentVelocity, "Velocity"),
        ],
    },
    Group {
        caption: "Ratchet",
        params: &[(Ratchet, "Strokes"), (RatchetChance, "Chance")],
    },
    Group {
        caption: "Logic",
        params: &[(Logic, "Rule"), (LogicLane, "Lane")],
    },
];
const MOTION: &[Group] = &[
    Group {
        caption: "Feel",
        params: &[(Nudge, "Nudge")],
    },
    Group {
        caption: "Humanize",
        params: &[(HumanizeTime, "Time"), (HumanizeVelocity, "Velocity")],
    },
    Group {
        caption: "Drift",
        params: &[(Drift, "Steps")],
    },
    Group {
        caption: "Evolve",
        params: &[
            (Evolve, "Hits"),
            (EvolveShape, "Shape"),
            (EvolveCycles, "Cycles"),
        ],
    },
];
const SOUND: &[Group] = &[
    Group {
        caption: "Playback",
        params: &[(Playback, "Mode"), (Length, "Length"), (LoopLength, "Loop")],
    },
    Group {
        caption: "Shape",
        params: &[
            (Start, "Start"),
            (Reverse, "Reverse"),
            (Tune, "Tune"),
            (Decay, "Decay"),
        ],
    },
    Group {
        caption: "Filter",
        params: &[(Filter, "Cutoff"), (Resonance, "Resonance")],
    },
];
const MIX: &[Group] = &[
    Group {
        caption: "Mix",
        params: &[(Level, "Level"), (Pan, "Pan")],
    },
    Group {
        caption: "Routing",
        params: &[(Choke, "Choke"), (Output, "Output")],
    },
];
const MIDI: &[Group] = &[Group {
    caption: "Notes",
    params: &[
        (Note, "Note"),
        (Channel, "Channel"),
        (Velocity, "Velocity"),
        (Length, "Length"),
    ],
}];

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
        self.tabs(ui, rect.cut_left(SIDE_WIDTH), session);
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

    fn tabs(&mut self, ui: &Ui, rect: Rect, session: &mut Session) {
        let mut tabs = rect.with_height(103.0);
        tabs.cut_right(14.0);
        for (tab, name, help) in TABS {
            let colour = (tab == self.tab && session.step.is_none())
                .then_some(theme::LANE[session.view.lane]);
            let label = format!("{name} tab");
            let button = Button::text(&label, help).showing(name).lit(colour);
            if button.show(ui, tabs.cut_top(19.0)).clicked() {
                self.tab = tab;
                session.step = None;
            }
            tabs.cut_top(2.0);
        }
    }
}

fn outputs(ui: &Ui, mut rect: Rect, session: &mut Session) {
    groups::heading(ui, &mut rect, "All lanes");
    let note = "Descent Multi and CLAP hosts have an output for each lane. Elsewhere a lane \
        plays on Main.";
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
        let button = Button::text(name, "Sets Output in all eight lanes.");
        if button.show(ui, row.cut_left(160.0)).clicked() {
            session.change("routing the lanes", |patch| {
                for lane in 0..LANES {
                    patch.values.set(Output.of(lane), routing as u8 as f32);
                }
            });
        }
        row.cut_left(4.0);
    }
}
