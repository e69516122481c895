//! The timeline says which scene is in force at any place in the song.

use super::chain::Chain;
use crate::choice::choice;
use crate::sequencer::time::{Bars, HOST_TICK, SongTime};

pub const SCENES: usize = 8;
/// Hosts and hands are a little late: a change up to a 1/32 note after a bar line is meant for it.
const GRACE_BEATS: f64 = 0.125;

choice! {
    /// The Scene parameter selects one scene, or the chain.
    Selection {
        A = "A",
        B = "B",
        C = "C",
        D = "D",
        E = "E",
        F = "F",
        G = "G",
        H = "H",
        Chain = "Chain",
    }
}

choice! {
    SceneSwitch { NextBar = "Next bar", Now = "Now" }
}

/// A switch is a change of the Scene parameter, and may still be waiting for its bar line.
#[derive(Clone, Copy)]
struct Switch {
    /// Steps that start before this place belong to `before`.
    at: SongTime,
    before: Selection,
}

#[derive(Default)]
pub struct Timeline {
    selected: Selection,
    last_switch: Option<Switch>,
    /// A late hit from before this switch may still be waiting for its chord.
    earlier_switch: Option<Switch>,
    /// A scene key holds this scene, whatever is selected.
    held: Option<usize>,
    scene_at_stop: usize,
}

impl Timeline {
    /// Ends any wait, for lanes that are about to start afresh.
    pub fn settle(&mut self, wanted: Selection) {
        self.selected = wanted;
        self.last_switch = None;
        self.earlier_switch = None;
    }

    /// Takes in the parameters while playing. If they switch, it returns the place from which the
    /// lanes must look again at which scene each step belongs to.
    pub fn select(
        &mut self,
        wanted: Selection,
        when: SceneSwitch,
        now: SongTime,
        bars: &Bars,
    ) -> Option<SongTime> {
        let cuts_a_wait_short = when == SceneSwitch::Now && self.switch_after(now).is_some();
        if wanted == self.selected && !cuts_a_wait_short {
            return None;
        }
        let next_line = || bars.line(bars.bar_at(now)) + bars.length - HOST_TICK;
        let at = match when {
            SceneSwitch::Now => now,
            SceneSwitch::NextBar => line_just_passed(now, bars).unwrap_or_else(next_line),
        };
        // A last switch that does not stand is replaced by this one, and so never happened.
        let stands = |last: &Switch| last.at < at - HOST_TICK || (last.at <= now && at >= now);
        let replaced = self.last_switch.filter(|last| !stands(last));
        let before = replaced.map_or(self.selected, |last| last.before);
        if replaced.is_none() {
            self.earlier_switch = self.last_switch;
        }
        self.last_switch = Some(Switch { at, before });
        self.selected = wanted;
        Some(if self.held.is_some() { now } else { at })
    }

    /// Takes in the scene keys. If they hold another scene than before, it returns as `select`
    /// does.
    pub fn hold(&mut self, scene: Option<usize>, now: SongTime, bars: &Bars) -> Option<SongTime> {
        if scene == self.held {
            return None;
        }
        self.held = scene;
        Some(line_just_passed(now, bars).unwrap_or(now))
    }

    pub fn let_go(&mut self) {
        self.held = None;
    }

    pub fn stop_in(&mut self, scene: usize) {
        self.scene_at_stop = scene;
    }

    pub fn uses_chain(&self) -> bool {
        let before = self.last_switch.map(|switch| switch.before);
        self.selected == Selection::Chain || before == Some(Selection::Chain)
    }

    pub fn is_waiting(&self, now: SongTime) -> bool {
        self.selection_at(now) != self.selected
    }

    /// While the clock is stopped the chain has no place to go by, and stays in its last scene.
    pub fn scene_at_rest(&self, selected: Selection) -> usize {
        self.held.unwrap_or(match selected {
            Selection::Chain => self.scene_at_stop,
            scene => scene as usize,
        })
    }

    pub fn scene_at(&self, beats: SongTime, chain: &Chain, bars: &Bars) -> usize {
        match (self.held, self.selection_at(beats)) {
            (Some(held), _) => held,
            (None, Selection::Chain) => chain.scene_at(bars.bar_at(beats)),
            (None, scene) => scene as usize,
        }
    }

    /// Returns what the chain adds to Transpose. A scene key's fill keeps the chain's chord.
    pub fn transpose_at(&self, beats: SongTime, chain: &Chain, bars: &Bars) -> i32 {
        let selection = match self.earlier_switch {
            Some(switch) if beats < switch.at => switch.before,
            _ => self.selection_at(beats),
        };
        match selection {
            Selection::Chain => chain.transpose_at(bars.bar_at(beats)),
            _ => 0,
        }
    }

    /// Returns the first place from `beats` on at which `scene` is in force.
    pub fn entry(
        &self,
        scene: usize,
        beats: SongTime,
        chain: &Chain,
        bars: &Bars,
    ) -> Option<SongTime> {
        let entry_under = |selection, from: SongTime| match selection {
            Selection::Chain => {
                let bar = chain.next_bar_of(scene, bars.bar_at(from))?;
                Some(from.max(bars.line(bar) - HOST_TICK))
            }
            only => (only as usize == scene).then_some(from),
        };
        match (self.held, self.switch_after(beats)) {
            (Some(held), _) => (held == scene).then_some(beats),
            (None, None) => entry_under(self.selected, beats),
            (None, Some(switch)) => entry_under(switch.before, beats)
                .filter(|&at| at < switch.at)
                .or(entry_under(self.selected, switch.at)),
        }
    }

    fn selection_at(&self, beats: SongTime) -> Selection {
        self.switch_after(beats)
            .map_or(self.selected, |switch| switch.before)
    }

    fn switch_after(&self, beats: SongTime) -> Option<Switch> {
        self.last_switch.filter(|switch| beats < switch.at)
    }
}

/// Returns the bar line that a change at `now` still counts for, if there is one.
fn line_just_passed(now: SongTime, bars: &Bars) -> Option<SongTime> {
    let line = bars.line(bars.bar_at(now));
    (now - line <= GRACE_BEATS).then_some(line - HOST_TICK)
}
