//! Which scene is in force at any place in the song.

use super::chain::Chain;
use crate::choice::choice;
use crate::sequencer::time::{Bars, HOST_TICK};

pub const SCENES: usize = 8;
/// Hosts and hands are a little late: a change up to a 1/32 note after a bar line is meant for it.
const GRACE_BEATS: f64 = 0.125;

choice! {
    /// What plays.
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

#[derive(Clone, Copy)]
pub struct Timeline {
    before: Selection,
    /// Steps that start here or later belong to `after`.
    switch_at: f64,
    after: Selection,
    /// A scene key is down, which overrides both.
    held: Option<usize>,
    /// From here on, other scenes are in force than the lanes have been told.
    rejoin_from: Option<f64>,
}

impl Default for Timeline {
    fn default() -> Self {
        Self {
            before: Selection::A,
            switch_at: f64::NEG_INFINITY,
            after: Selection::A,
            held: None,
            rejoin_from: None,
        }
    }
}

impl Timeline {
    /// Ends any wait, for lanes that are about to start afresh.
    pub fn settle(&mut self, wanted: Selection) {
        *self = Self {
            before: wanted,
            after: wanted,
            held: self.held,
            ..Self::default()
        };
    }

    /// Takes in the parameters while playing.
    pub fn select(&mut self, wanted: Selection, switch: SceneSwitch, now: f64, bars: &Bars) {
        let cuts_a_wait_short = switch == SceneSwitch::Now && now < self.switch_at;
        if wanted == self.after && !cuts_a_wait_short {
            return;
        }
        let next_line = || bars.line(bars.bar_at(now)) + bars.length - HOST_TICK;
        let at = match switch {
            SceneSwitch::Now => now,
            SceneSwitch::NextBar => line_just_passed(now, bars).unwrap_or_else(next_line),
        };
        // Otherwise this switch replaces the last one, which then never happened.
        let last_switch_stands =
            self.switch_at < at - HOST_TICK || (self.switch_at <= now && at >= now);
        if last_switch_stands {
            self.before = self.after;
        }
        self.switch_at = at;
        self.after = wanted;
        self.ask_to_rejoin(if self.held.is_some() { now } else { at });
    }

    /// Takes in the scene keys. False if they hold the same scene as before.
    pub fn hold(&mut self, scene: Option<usize>, now: f64, bars: &Bars) -> bool {
        let differs = scene != self.held;
        if differs {
            self.held = scene;
            self.ask_to_rejoin(line_just_passed(now, bars).unwrap_or(now));
        }
        differs
    }

    /// The chain, or the bars that it counts, are no longer the same.
    pub fn move_chain(&mut self, now: f64) {
        if self.before == Selection::Chain || self.after == Selection::Chain {
            self.ask_to_rejoin(now);
        }
    }

    /// The place from which the lanes must look again at which scene each step belongs to.
    pub fn take_rejoin(&mut self) -> Option<f64> {
        self.rejoin_from.take()
    }

    fn ask_to_rejoin(&mut self, from: f64) {
        self.rejoin_from = Some(self.rejoin_from.map_or(from, |asked| asked.min(from)));
    }

    pub fn is_waiting(&self, now: f64) -> bool {
        now < self.switch_at && self.before != self.after
    }

    /// While stopped. `None` for the chain, which has no place to go by.
    pub fn scene_at_rest(&self, selected: Selection) -> Option<usize> {
        self.held
            .or((selected != Selection::Chain).then_some(selected as usize))
    }

    pub fn scene_at(&self, beats: f64, chain: &Chain, bars: &Bars) -> usize {
        if let Some(held) = self.held {
            return held;
        }
        let selection = if beats < self.switch_at {
            self.before
        } else {
            self.after
        };
        match selection {
            Selection::Chain => chain.scene_at(bars.bar_at(beats)),
            scene => scene as usize,
        }
    }

    /// The first place from `beats` on at which `scene` is in force.
    pub fn entry(&self, scene: usize, beats: f64, chain: &Chain, bars: &Bars) -> Option<f64> {
        let entry_under = |selection, from: f64| match selection {
            Selection::Chain => {
                let bar = chain.next_bar_of(scene, bars.bar_at(from))?;
                Some(from.max(bars.line(bar) - HOST_TICK))
            }
            only => (only as usize == scene).then_some(from),
        };
        match self.held {
            Some(held) => (held == scene).then_some(beats),
            None if beats >= self.switch_at => entry_under(self.after, beats),
            None => entry_under(self.before, beats)
                .filter(|&at| at < self.switch_at)
                .or(entry_under(self.after, self.switch_at)),
        }
    }
}

/// The bar line that a change at `now` still counts for, if any.
fn line_just_passed(now: f64, bars: &Bars) -> Option<f64> {
    let line = bars.line(bars.bar_at(now));
    (now - line <= GRACE_BEATS).then_some(line - HOST_TICK)
}
