//! Plays the lanes along the clock, and puts their events in time order.

use std::array;

use super::claims::Claims;
use super::context::Context;
use super::eraser::erase_hits_before;
use super::jump::Jump;
use super::lane::Lane;
use super::late_chord::KeyChange;
use super::queue::Entrance;
use super::sender::Sender;
use crate::LANES;
use crate::sequencer::midi::HeldNotes;
use crate::sequencer::output::{Interruption, Output};
use crate::sequencer::score::Scores;
use crate::sequencer::time::{Bars, Frame, HOST_TICK, Motion, SongTime, earliest};

pub struct Player {
    lanes: Box<[Lane; LANES]>,
    sender: Sender,
    /// The lanes take the host's loop to end here.
    loop_end: Option<SongTime>,
    /// Nothing but a sweep is due before this place.
    lanes_due: Option<SongTime>,
    /// Nothing is due before this place, so that most blocks cost one comparison.
    due: Option<SongTime>,
}

impl Player {
    pub fn new(scores: &Scores) -> Self {
        Self {
            lanes: Box::new(array::from_fn(|lane| Lane::new(scores, lane))),
            sender: Sender::default(),
            loop_end: None,
            lanes_due: None,
            due: None,
        }
    }

    pub fn notes(&self) -> &HeldNotes {
        &self.sender.notes
    }

    /// This is for notes with no end in the song, as the player is not woken for any other.
    pub fn notes_mut(&mut self) -> &mut HeldNotes {
        &mut self.sender.notes
    }

    pub fn claims_mut(&mut self, lane: usize) -> &mut Claims {
        &mut self.lanes[lane].claims
    }

    /// Acts on what the clock has just read, and on any change in the song.
    #[inline(always)]
    pub fn follow(&mut self, context: &mut Context, motion: Motion, output: &mut impl Output) {
        let may_have_new_bars = matches!(motion, Motion::Corrected | Motion::Jumped { .. });
        if may_have_new_bars || context.song.is_stale() {
            self.take_on_changes(context, motion, output);
        }
        if context.clock.loop_end() != self.loop_end {
            self.move_loop_end(context.clock.loop_end());
        }
        match motion {
            Motion::Waiting | Motion::Steady => {}
            Motion::Corrected => output.retime(context.pulse_at(context.clock.beats())),
            Motion::Stopped => self.stop(context, output),
            Motion::Jumped { back_by } => {
                self.jump(&Jump::by_host(context, back_by), context, output)
            }
        }
    }

    /// Plays `frames` more frames of the block. The clock must be running.
    #[inline(always)]
    pub fn play(&mut self, context: &mut Context, frames: u32, output: &mut impl Output) {
        if context.song.holds().erasing.is_some() {
            return self.play_spans(context, frames, output);
        }
        match context.clock.skip_if_empty(frames, self.due) {
            Some(horizon) => context.progress.move_on(frames, horizon),
            None => self.play_spans(context, frames, output),
        }
    }

    #[inline(never)]
    fn play_spans(&mut self, context: &mut Context, mut frames: u32, output: &mut impl Output) {
        while frames > 0 {
            let span = context.clock.advance(frames);
            while let Some(due) = self.due.filter(|&due| due < span.horizon) {
                let frame = span.frame_for(due, context.catch_up_beats());
                self.play_frame(context, &frame, output);
            }
            if let Some(erasing) = context.song.holds().erasing {
                erase_hits_before(span.horizon, erasing, context, output);
            }
            context.progress.move_on(span.frames, span.horizon);
            frames -= span.frames;
            if let Some(start) = span.wraps_to {
                self.jump(&Jump::wrap(context, start), context, output);
            }
        }
    }

    fn play_frame(&mut self, context: &Context, frame: &Frame, output: &mut impl Output) {
        let is_due = |due: Option<SongTime>| due.is_some_and(|due| due < frame.horizon);
        let lanes_are_due = is_due(self.lanes_due);
        if lanes_are_due {
            self.sender
                .end_what_is_due(context, &self.lanes, frame, output);
        }
        if is_due(self.sender.sweeper.due()) {
            let in_block = context.progress.frame + frame.offset;
            self.sender
                .sweeper
                .play(context, in_block, frame.horizon, output);
        }
        if lanes_are_due {
            self.play_lanes(context, frame, output);
        }
        self.due = earliest([self.lanes_due, self.sender.sweeper.due()]);
    }

    fn play_lanes(&mut self, context: &Context, frame: &Frame, output: &mut impl Output) {
        for (index, lane) in self.lanes.iter_mut().enumerate() {
            if lane.due().is_some_and(|due| due < frame.horizon) {
                lane.play(context, frame, |hit, entrance| match entrance {
                    Entrance::FromStart => self.sender.sound(context, index, hit, frame, output),
                    Entrance::PickUp => self.sender.pick_up(context, index, hit, frame, output),
                    Entrance::InPlaceOfLast => {
                        self.sender.take_back(context, index, frame, output);
                        self.sender.sound(context, index, hit, frame, output);
                    }
                    Entrance::PickUpInPlaceOfLast => {
                        self.sender.take_back(context, index, frame, output);
                        self.sender.pick_up(context, index, hit, frame, output);
                    }
                });
            }
        }
        self.sender.finish_frame(output);
        self.refresh_due();
    }

    #[cold]
    fn jump(&mut self, jump: &Jump, context: &mut Context, output: &mut impl Output) {
        jump.land(context, &mut self.lanes, &mut self.sender, output);
        self.refresh_due();
    }

    #[cold]
    fn stop(&mut self, context: &mut Context, output: &mut impl Output) {
        // A stop on a bar line has played nothing of that bar.
        let last_played = context.progress.played_to - 2.0 * HOST_TICK;
        let scene = context.scores().scene_at(last_played);
        context.song.scores.timeline.stop_in(scene);
        self.sender.interrupt(context, Interruption::Stop, output);
        self.sender.announce_scene_in_force(context, output);
        self.stop_lanes();
    }

    /// Stops at a time when nothing can be sent.
    pub fn abandon(&mut self) {
        self.sender.abandon();
        self.stop_lanes();
    }

    fn stop_lanes(&mut self) {
        for lane in self.lanes.iter_mut() {
            lane.stop();
        }
    }

    /// Begins a file that ends at `end` with the late hits that each lane would carry over a wrap.
    pub fn wrap_from(&mut self, context: &Context, end: SongTime) {
        for lane in self.lanes.iter_mut() {
            lane.wrap_from(context, end);
        }
        self.refresh_due();
    }

    /// Takes on new settings, edits and bars at the frame that has been reached.
    #[inline(never)]
    pub fn take_on_changes(
        &mut self,
        context: &mut Context,
        motion: Motion,
        output: &mut impl Output,
    ) {
        let bars = context.latest_bars();
        if !context.song.is_stale() && bars == context.scores().bars {
            return;
        }
        // A new meter moves the grid, but not under the late hits that the old one has yet to play.
        let decided_to = end_of_old_meter(context, motion, &bars);
        if let Some(end) = decided_to {
            for lane in self.lanes.iter_mut() {
                lane.decide_before(context.scores(), end);
            }
        }

        let now = context.progress.played_to;
        let rejoin_from = context.song.update(bars, now);
        self.sender.release_silenced(context, output);
        match motion {
            Motion::Steady | Motion::Corrected => {
                let rejoin_from = earliest([rejoin_from, context.song.select_scene(now)]);
                self.revise_lanes(context, decided_to, rejoin_from);
                self.sender.announce_scene_in_force(context, output);
            }
            // If this is a wrap, the lanes owe it their late hits, in the scenes as they were.
            Motion::Jumped { back_by: Some(_) } => self.revise_lanes(context, decided_to, None),
            Motion::Waiting => self.sender.announce_scene_in_force(context, output),
            Motion::Jumped { back_by: None } | Motion::Stopped => {}
        }
        self.refresh_due();
    }

    /// Takes on what the editor's keys hold, from the frame that has been reached.
    #[cold]
    pub fn follow_holds(&mut self, context: &mut Context, output: &mut impl Output) {
        self.follow_held_scene(context, output);
        if context.clock.is_running() {
            // A roll lets a controller through a scene's Mute.
            self.sender.sweeper.revise(context);
            self.refresh_due();
        }
    }

    /// Plays the scene that is held, from the frame that has been reached.
    pub fn follow_held_scene(&mut self, context: &mut Context, output: &mut impl Output) {
        let Some(from) = context.song.hold_scene(context.progress.played_to) else {
            return;
        };
        if context.clock.is_running() {
            self.revise_lanes(context, None, Some(from));
        }
        self.sender.announce_scene_in_force(context, output);
        self.refresh_due();
    }

    /// Lets the lanes' last hits follow the chord, whose keys have just moved.
    pub fn follow_keys(&mut self, context: &Context, is_press: bool) {
        if context.clock.is_running() {
            let change = KeyChange::now(context, is_press);
            for lane in self.lanes.iter_mut() {
                lane.follow_keys(&change);
            }
            self.refresh_due();
        }
    }

    fn revise_lanes(
        &mut self,
        context: &Context,
        decided_to: Option<SongTime>,
        rejoin_from: Option<SongTime>,
    ) {
        let now = context.progress.played_to;
        self.sender.sweeper.revise(context);
        for lane in self.lanes.iter_mut() {
            lane.revise(context.scores(), now, decided_to);
            if let Some(from) = rejoin_from {
                lane.rejoin(context.scores(), from, now);
            }
        }
    }

    #[cold]
    fn move_loop_end(&mut self, end: Option<SongTime>) {
        self.loop_end = end;
        for lane in self.lanes.iter_mut() {
            lane.set_loop_end(end);
        }
        self.refresh_due();
    }

    fn refresh_due(&mut self) {
        let first_lane = earliest(self.lanes.iter().map(Lane::due));
        self.lanes_due = earliest([first_lane, self.sender.due()]);
        self.due = earliest([self.lanes_due, self.sender.sweeper.due()]);
    }
}

/// Returns `None` if the bars are the same, or if no hit of the old meter can still be owed.
fn end_of_old_meter(context: &Context, motion: Motion, new_bars: &Bars) -> Option<SongTime> {
    if *new_bars == context.scores().bars {
        return None;
    }
    match motion {
        Motion::Steady | Motion::Corrected => {
            let bar = new_bars.bar_at(context.clock.beats());
            Some(new_bars.line(bar) - HOST_TICK)
        }
        Motion::Jumped { back_by: Some(_) } => Some(context.progress.played_to),
        _ => None,
    }
}
