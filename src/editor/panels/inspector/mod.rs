//! The rest of the selected lane's controls, on three tabs.

mod groups;
mod keyboard;
mod sound;
mod waveform;

use egui::{Rect, Ui};

use self::groups::Group;
use self::sound::SoundPicker;
use crate::editor::controls::Button;
use crate::editor::dialogs::Dialogs;
use crate::editor::drawing::layout::{Cut, SIDE_WIDTH};
use crate::editor::drawing::theme;
use crate::editor::session::Session;
use crate::patch::LaneParam::*;

#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Groove,
    Sound,
    Midi,
}

const TABS: [(Tab, &str, &str); 3] = [
    (Tab::Groove, "Groove", "Timing, dynamics and variation of the selected lane."),
    (Tab::Sound, "Sound", "The selected lane's drum or sample, and how it is played."),
    (Tab::Midi, "MIDI", "The notes that the selected lane sends."),
];

const GROOVE: &[Group] = &[
    ("Timing", &[(Rate, "Rate"), (SwingAmount, "Swing"), (Even, "Even")]),
    ("Pattern", &[(Sequence, "Sequence"), (Invert, "Invert"), (Chance, "Chance")]),
    ("Dynamics", &[(Velocity, "Velocity"), (Contour, "Contour")]),
    ("Accents", &[(Accents, "Count"), (AccentShift, "Shift"), (AccentVelocity, "Velocity")]),
    ("Ratchet", &[(Ratchet, "Strokes"), (RatchetChance, "Chance")]),
    ("Logic", &[(Logic, "Rule"), (LogicLane, "Lane")]),
];
const SOUND: &[Group] = &[
    ("Shape", &[(Playback, "Playback"), (Length, "Length"), (Tune, "Tune"), (Decay, "Decay")]),
    ("Mix", &[(Level, "Level"), (Pan, "Pan"), (Choke, "Choke"), (Output, "Output")]),
];
const MIDI: &[Group] =
    &[("Notes", &[(Note, "Note"), (Channel, "Channel"), (Velocity, "Velocity"), (Length, "Length")])];

#[derive(Default)]
pub struct Inspector {
    tab: Tab,
    sound: SoundPicker,
}

impl Inspector {
    pub fn show(&mut self, ui: &mut Ui, mut rect: Rect, session: &mut Session, dialogs: &mut Dialogs) {
        let mut tabs = rect.cut_left(SIDE_WIDTH).with_height(92.0);
        tabs.cut_right(14.0);
        for (tab, name, help) in TABS {
            let colour = (tab == self.tab).then_some(theme::LANE[session.view.lane]);
            if Button::text(&format!("{name} tab"), help)
                .showing(name)
                .lit(colour)
                .show(ui, tabs.cut_top(28.0))
                .clicked()
            {
                self.tab = tab;
            }
            tabs.cut_top(4.0);
        }
        match self.tab {
            Tab::Groove => groups::show(ui, rect, GROOVE, false, session),
            Tab::Sound => {
                groups::show(ui, rect.cut_right((rect.width() * 0.52).clamp(470.0, 640.0)), SOUND, true, session);
                rect.cut_right(groups::GAP);
                self.sound.show(ui, rect, session, dialogs);
            }
            Tab::Midi => {
                groups::show(ui, rect.cut_left(290.0), MIDI, false, session);
                rect.cut_left(groups::GAP);
                keyboard::show(ui, rect, session);
            }
        }
    }
}
