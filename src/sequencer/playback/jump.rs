//! A start, a seek and a wrap are all jumps: each ends one pass through the song and begins
//! another.

use super::context::Context;
use super::hidden_wrap::HiddenWrap;
use super::lane::Lane;
use super::sender::Sender;
use crate::LANES;
use crate::sequencer::output::{Interruption, Output};
use crate::sequencer::score::Hit;
use crate::sequencer::time::SongTime;

/// This is more than Humanize moves any hit, so in running time all that follows a seek is later.
const BEATS_BETWEEN_TAKES: f64 = 1024.0;

#[derive(Clone, Copy)]
enum Kind {
    /// A start counts as a seek.
    Seek,
    Wrap,
    HiddenWrap(HiddenWrap),
}

pub struct Jump {
    kind: Kind,
    /// The old pass was played up to here.
    from: SongTime,
    /// The new pass plays the hits from here on.
    pub landing: SongTime,
    /// Adding this to a place in the old pass gives the same instant in the new one.
    pub moved_by: f64,
    /// Running time gains this much on song time.
    pub back_by: f64,
}

impl Jump {
    /// The clock has come to the end of the host's loop, and goes on from `start`.
    pub fn wrap(context: &Context, start: SongTime) -> Self {
        let from = context.progress.played_to;
        Self {
            kind: Kind::Wrap,
            from,
            landing: start,
            moved_by: start - from,
            back_by: from - start,
        }
    }

    /// The host has started, or is somewhere else than the clock expected.
    pub fn by_host(context: &Context, back_by: Option<f64>) -> Self {
        let from = context.progress.played_to;
        let here = context.here();
        let landing = here.start - context.catch_up_beats();
        match back_by.and_then(|beats| HiddenWrap::of(beats, &here)) {
            Some(wrap) => Self {
                kind: Kind::HiddenWrap(wrap),
                from,
                landing,
                moved_by: -wrap.back_by,
                back_by: wrap.back_by,
            },
            None => Self {
                kind: Kind::Seek,
                from,
                landing,
                moved_by: here.horizon - from,
                back_by: from - landing + BEATS_BETWEEN_TAKES,
            },
        }
    }

    /// Carries the jump out. The clock is already in the new place.
    #[cold]
    pub fn land(
        &self,
        context: &mut Context,
        lanes: &mut [Lane; LANES],
        sender: &mut Sender,
        output: &mut impl Output,
    ) {
        sender.interrupt(context, Interruption::Jump, output);
        let leftovers = lanes
            .each_mut()
            .map(|lane| lane.end_pass(context.scores(), self));

        context.progress.jump(self.landing, self.back_by);
        context.song.land(context.latest_bars());
        sender.announce_scene_in_force(context, output);
        // A key may hold a Loop open across the jump, and that has to move with the song.
        output.retime(context.pulse_at(context.clock.beats()));
        sender.sweeper.land(context, output);

        let frame = context.here().frame(0);
        for (index, leftovers) in leftovers.into_iter().enumerate() {
            if let Some(hit) = lanes[index].begin_pass(context, self, leftovers) {
                sender.pick_up(context, index, &hit, &frame, output);
            }
        }
    }

    /// A loop still owes the hits that were moved too late to sound before this place. A seek has
    /// no such place, and owes nothing.
    pub fn loop_end(&self) -> Option<SongTime> {
        match self.kind {
            Kind::Seek => None,
            Kind::Wrap | Kind::HiddenWrap(_) => Some(self.from),
        }
    }

    pub fn time_of_owed(&self, hit: &Hit) -> SongTime {
        match self.kind {
            Kind::HiddenWrap(wrap) => wrap.time_of_owed(hit),
            Kind::Seek | Kind::Wrap => self.landing,
        }
    }

    /// The last hit before a hidden wrap may have its twin after it, which must not sound again.
    pub fn first_to_play(&self, last_stroke: Option<SongTime>) -> SongTime {
        let after_twin = match (self.kind, last_stroke) {
            (Kind::HiddenWrap(wrap), Some(time)) => wrap.after_twin_of(time),
            _ => None,
        };
        after_twin.map_or(self.landing, |beats| beats.max(self.landing))
    }
}
