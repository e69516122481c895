//! Shows the rest of the selected lane's controls on five tabs, or those of the selected step.

mod cuts;
mod cycles;
mod groups;
mod keyboard;
mod melodic;
mod sends;
mod sound;
mod step;
mod sweep;
mod waveform;

use egui::{Rect, Ui, Vec2, vec2};

use self::groups::Group;
use self::sound::SoundPicker;
use crate::editor::actions::maps;
use crate::editor::controls::{Button, Switch};
use crate::editor::dialogs::Dialogs;
use crate::editor::drawing::layout::{Cut, SIDE_WIDTH};
use crate::editor::drawing::snapshot::Snapshot;
use crate::editor::drawing::theme;
use crate::editor::session::Session;
use crate::patch::LaneParam::*;
use crate::patch::SCENE_A;
use crate::sequencer;
use crate::state::Panel;

#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Groove,
    Motion,
    Notes,
    Sound,
    Mix,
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
        "Makes the selected lane change over time, with a sweep, a looser feel, or a pattern that \
         varies as it repeats.",
    ),
    (
        Tab::Notes,
        "Notes",
        "The note that the selected lane sends, or its melody.",
    ),
    (
        Tab::Sound,
        "Sound",
        "The selected lane's drum or sample, and how it is played.",
    ),
    (
        Tab::Mix,
        "Mix",
        "The level and the filter of the selected lane, and where its sound goes.",
    ),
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
        caption: "Live",
        params: &[(DensityAmount, "Density"), (Roll, "Roll")],
    },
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
const PLAYBACK: Group = Group {
    caption: "Playback",
    params: &[(Playback, "Mode"), (Length, "Length")],
};
const SHAPE: Group = Group {
    caption: "Shape",
    params: &[
        (Start, "Start"),
        (Reverse, "Reverse"),
        (Tune, "Tune"),
        (Decay, "Decay"),
    ],
};
const SLICES: Group = Group {
    caption: "Slices",
    params: &[
        (Slices, "Count"),
        (SliceStride, "Stride"),
        (SliceSnap, "Snap"),
    ],
};
/// A loop has no slices and nothing else has a length, so the two share a place.
const LOOP: Group = Group {
    caption: "The loop lasts",
    params: &[(LoopLength, "Length"), (LoopBeats, "Or beats")],
};
const MIX: &[Group] = &[
    Group {
        caption: "Mix",
        params: &[(Level, "Level"), (Pan, "Pan")],
    },
    Group {
        caption: "Filter",
        params: &[(Filter, "Cutoff"), (Resonance, "Resonance")],
    },
    Group {
        caption: "Routing",
        params: &[(Voices, "Voices"), (Choke, "Choke"), (Output, "Output")],
    },
];
const NOTES: &[Group] = &[
    Group {
        caption: "MIDI",
        params: &[(Note, "Note"), (Channel, "Channel"), (Length, "Length")],
    },
    Group {
        caption: "Melody",
        params: &[(Range, "Range"), (Stride, "Stride"), (SampleNote, "Sample")],
    },
];

/// Under a drum map, a lane's Note only says which drum it is.
const MAPPED_DRUM: &[Group] = &[Group {
    caption: "General MIDI",
    params: &[(Note, "Drum"), (Channel, "Channel"), (Length, "Length")],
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
        let shows_sound = matches!(self.tab, Tab::Sound | Tab::Mix) && session.focus.step.is_none();
        let shows_mixer = session.view.panel == Panel::Mixer && !session.view.folded;
        if shows_sound || shows_mixer {
            only_in_this_scene(ui, rect, session);
        }
        if let Some(column) = session.focus.step {
            return step::show(
                ui,
                rect,
                column,
                &mut self.sound.waveform,
                session,
                snapshot,
            );
        }
        match self.tab {
            Tab::Motion => motion(ui, rect, session, snapshot),
            Tab::Groove => groups::show(ui, rect, GROOVE, false, session),
            Tab::Sound => {
                groups::show(
                    ui,
                    rect.cut_right((rect.width() * 0.6).clamp(520.0, 720.0)),
                    &sound_groups(session),
                    true,
                    session,
                );
                rect.cut_right(groups::GAP);
                self.sound.show(ui, rect, session, dialogs);
            }
            Tab::Mix => groups::show(ui, rect.cut_left(560.0), MIX, true, session),
            Tab::Notes => {
                let mut left = rect.cut_left(400.0);
                if maps::mapped_note(&session.document, session.view.lane).is_some() {
                    groups::show(ui, left.cut_left(172.0), MAPPED_DRUM, false, session);
                    left.cut_left(groups::GAP);
                    sends::show(
                        ui,
                        left.with_max_x(left.right() - groups::GAP / 2.0),
                        session,
                    );
                } else {
                    groups::show(ui, left, NOTES, false, session);
                }
                melodic::button(ui, rect.cut_left(100.0), session);
                rect.cut_left(groups::GAP);
                keyboard::show(ui, rect, session);
            }
        }
    }

    fn tabs(&mut self, ui: &Ui, rect: Rect, session: &mut Session) {
        let mut tabs = rect.with_height(103.0);
        tabs.cut_right(14.0);
        for (tab, name, help) in TABS {
            let colour = (tab == self.tab && session.focus.step.is_none())
                .then_some(theme::LANE[session.view.lane]);
            let label = format!("{name} tab");
            let button = Button::text(&label, help).showing(name).lit(colour);
            if button.show(ui, tabs.cut_top(19.0)).clicked() {
                self.tab = tab;
                session.focus.step = None;
            }
            tabs.cut_top(2.0);
        }
    }
}

/// The knobs of a Sweep take their room from the picture of the cycles, and then from each other.
fn motion(ui: &mut Ui, mut rect: Rect, session: &mut Session, snapshot: &Snapshot) {
    const GROUPS_WIDTH: f32 = 570.0;
    const KNOB_WIDTH: f32 = 54.0;
    const NARROWEST_CYCLES: f32 = 140.0;
    let lane = session.view.lane;
    let knobs = sweep::knob_count(snapshot.lanes[lane].sweep.target);
    let room = rect.width() - sweep::width(0, 0.0) - groups::GAP;
    let squeeze = (room / (GROUPS_WIDTH + knobs as f32 * KNOB_WIDTH)).min(1.0);
    let sweep_width = sweep::width(knobs, squeeze * KNOB_WIDTH);
    sweep::show(ui, rect.cut_left(sweep_width), session, snapshot);
    rect.cut_left(groups::GAP);
    let groups = rect.cut_left(squeeze * GROUPS_WIDTH);
    groups::show(ui, groups, MOTION, false, session);
    if rect.width() >= NARROWEST_CYCLES {
        rect.cut_left(groups::GAP);
        cycles::show(ui, rect, lane, snapshot);
    }
}

fn sound_groups(session: &Session) -> [Group; 3] {
    let playback = session.value(Playback.of(session.view.lane)) as usize;
    match sequencer::Playback::from_index(playback) {
        sequencer::Playback::Loop => [PLAYBACK, SHAPE, LOOP],
        _ => [PLAYBACK, SHAPE, SLICES],
    }
}

/// The switch sits on the upper edge of the panel, so that no control moves when it appears.
fn only_in_this_scene(ui: &Ui, controls: Rect, session: &mut Session) {
    const SIZE: Vec2 = vec2(134.0, 20.0);
    let scene = session.document.scene();
    if scene == SCENE_A || session.document.is_performing() {
        return;
    }
    let is_on = session.focus.own_sound_scene == Some(scene);
    let switch = Switch {
        label: "Only in this scene",
        help: "Switch this on to give the scene that you are editing a sound or a mix of its own. \
               While it is off, those controls change all scenes.",
        is_on,
        colour: theme::EDITING,
    };
    let rect = Rect::from_min_size(controls.right_top() - SIZE, SIZE);
    if switch.show(ui, rect).clicked() {
        session.focus.own_sound_scene = (!is_on).then_some(scene);
    }
}
