//! Which scene is in force at any place in the song.

use super::{Bars, Chain, HOST_TICK};
use crate::choice::choice;

pub const SCENES: usize = 8;
/// Hosts and hands are a little late: a change up to a 1/32 note after a bar line is meant for it.
const GRACE_BEATS: f64 = 0.125;

choice! {
    /// What plays.
    Selection { A = "A", B = "B", C = "C", D = "D", E = "E", F = "F", G = "G", H = "H", Chain = "Chain" }
}

choice! {
    SceneSwitch { NextBar = "Next bar", Now = "Now" }
}

#[derive(Clone, Copy)]
pub struct Timeline {
    before: Selection,
    /// Steps that start here or later belong to `after`.
    pub switch_at: f64,
    after: Selection,
    /// A scene key is down, which overrides both.
    pub held: Option<usize>,
}

impl Default for Timeline {
    fn default() -> Self {
        Self {
            before: Selection::A,
            switch_at: f64::NEG_INFINITY,
            after: Selection::A,
            held: None,
        }
    }
}

impl Timeline {
    /// Ends any wait.
    pub fn settle(&mut self, wanted: Selection) {
        *self = Self {
            before: wanted,
            after: wanted,
            held: self.held,
            ..Self::default()
        };
    }

    /// Takes in the parameters while playing. False if they change nothing.
    pub fn select(
        &mut self,
        wanted: Selection,
        switch: SceneSwitch,
        now: f64,
        bars: &Bars,
    ) -> bool {
        if wanted == self.after && (switch == SceneSwitch::NextBar || self.switch_at <= now) {
            return false;
        }
        let line = bars.line(bars.bar_at(now));
        let at = match switch {
            SceneSwitch::Now => now,
            SceneSwitch::NextBar if now - line <= GRACE_BEATS => line - HOST_TICK,
            SceneSwitch::NextBar => line + bars.length - HOST_TICK,
        };
        if self.switch_at < at - HOST_TICK || (self.switch_at <= now && at >= now) {
            self.before = self.after;
        }
        (self.switch_at, self.after) = (at, wanted);
        true
    }

    pub fn is_waiting(&self, now: f64) -> bool {
        now < self.switch_at && self.before != self.after
    }

    pub fn follows_bars(&self) -> bool {
        [self.before, self.after].contains(&Selection::Chain)
    }

    pub fn scene_at(&self, beats: f64, chain: &Chain, bars: &Bars) -> usize {
        self.held.unwrap_or_else(|| {
            match if beats < self.switch_at {
                self.before
            } else {
                self.after
            } {
                Selection::Chain => chain.scene_at(bars.bar_at(beats)),
                scene => scene as usize,
            }
        })
    }

    /// The first place from `beats` on at which `scene` is in force.
    pub fn entry(&self, scene: usize, beats: f64, chain: &Chain, bars: &Bars) -> Option<f64> {
        let entry = |selection, from: f64| match selection {
            Selection::Chain => {
                Some(from.max(bars.line(chain.next_bar_of(scene, bars.bar_at(from))?) - HOST_TICK))
            }
            only => (only as usize == scene).then_some(from),
        };
        match self.held {
            Some(held) => (held == scene).then_some(beats),
            None if beats >= self.switch_at => entry(self.after, beats),
            None => entry(self.before, beats)
                .filter(|&at| at < self.switch_at)
                .or(entry(self.after, self.switch_at)),
        }
    }
}
