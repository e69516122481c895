//! Sends out the sweeps that move all the time.
//!
//! They move on ticks, 96 to a beat, and at the start of each step. The value on a frame is that of
//! the last such place, so neither the block size nor a seek changes it.

use super::context::Context;
use crate::LANES;
use crate::sequencer::midi::{Controller, ControllerEvent};
use crate::sequencer::output::{Output, Swept};
use crate::sequencer::score::{Grid, Sweep, SweepTarget};
use crate::sequencer::time::{EPSILON, HOST_TICK, SongTime};

const TICKS_PER_BEAT: f64 = 96.0;

/// A lane is on this step. It is kept so that a tick has no need to search the grid.
#[derive(Clone, Copy)]
struct CurrentStep {
    index: f64,
    start: SongTime,
    end: SongTime,
    steps_per_beat: f64,
    /// The lane sends this controller for as long as the step and the settings last.
    controller: Option<Controller>,
}

impl CurrentStep {
    /// Finds the last step that starts before `horizon`.
    #[inline(never)]
    fn before(horizon: SongTime, grid: &Grid, controller: Option<Controller>) -> Self {
        let mut step = grid.step_at(horizon);
        if grid.start(step) >= horizon {
            step = grid.before(step);
        }
        Self {
            index: step.index as f64,
            start: grid.start(step),
            end: grid.start(grid.after(step)).max(horizon),
            steps_per_beat: grid.step_beats.recip(),
            controller,
        }
    }

    /// Returns the lane's position at `tick`, or at the step's start if that came later.
    fn position(&self, tick: SongTime) -> f64 {
        self.index + (tick - self.start).max(0.0) * self.steps_per_beat
    }
}

/// This is what a lane last sent out.
#[derive(Clone, Copy, Default)]
struct Sent {
    swept: Swept,
    controller: Option<(Controller, u8)>,
}

impl Sent {
    #[inline]
    fn sweep(&mut self, frame: u32, lane: usize, swept: Swept, output: &mut impl Output) {
        if swept != self.swept {
            self.swept = swept;
            output.sweep(frame, lane, swept);
        }
    }

    /// A value that the host refuses is tried again at the next tick.
    #[inline]
    fn control(&mut self, event: ControllerEvent, output: &mut impl Output) {
        let wanted = Some((event.controller, event.value));
        if wanted != self.controller && output.send_controller(event) {
            self.controller = wanted;
        }
    }
}

#[derive(Default)]
pub struct Sweeper {
    /// The steps are on this scene's grids.
    scene: usize,
    steps: [Option<CurrentStep>; LANES],
    sent: [Sent; LANES],
    /// Nothing is due while no lane sweeps in any scene.
    due: Option<SongTime>,
}

impl Sweeper {
    pub fn due(&self) -> Option<SongTime> {
        self.due
    }

    /// Takes on new settings or another scene, from the next tick.
    pub fn revise(&mut self, context: &Context) {
        if self.due.is_some() || has_sweeps(context) {
            let next_tick = tick_from(context.progress.played_to) / TICKS_PER_BEAT;
            self.steps = [None; LANES];
            self.due = Some(self.due.map_or(next_tick, |due| due.min(next_tick)));
        }
    }

    /// Sends every value again, on the first frame after a jump.
    pub fn land(&mut self, context: &Context, output: &mut impl Output) {
        let frame = context.progress.frame;
        self.steps = [None; LANES];
        let before = std::mem::take(&mut self.sent);
        // A host may have rounded the start of its loop down to the frame before.
        self.play(context, frame, context.here().horizon_before(2), output);
        for (lane, (before, sent)) in before.iter().zip(&self.sent).enumerate() {
            if sent.swept == Swept::Nothing && before.swept != Swept::Nothing {
                output.sweep(frame, lane, Swept::Nothing);
            }
        }
    }

    /// What still rings keeps the last value.
    pub fn stop(&mut self) {
        self.due = None;
    }

    /// Sends what has changed by `frame`, to which all that is due before `horizon` belongs.
    #[inline]
    pub fn play(
        &mut self,
        context: &Context,
        frame: u32,
        horizon: SongTime,
        output: &mut impl Output,
    ) {
        // Before the song begins, a sweep waits at its first value.
        let horizon = horizon.max(10.0 * EPSILON);
        let next = tick_from(horizon);
        let tick = (next - 1.0) / TICKS_PER_BEAT;
        let scene = context.scores().scene_at(tick);
        if scene != self.scene {
            self.scene = scene;
            self.steps = [None; LANES];
        }

        let score = &context.scores().by_scene[scene];
        let mut due = next / TICKS_PER_BEAT;
        let mut is_sweeping = false;
        for (lane, sent) in self.sent.iter_mut().enumerate() {
            let sweep = &score.settings().lanes[lane].sweep;
            if !sweep.target.is_continuous() {
                sent.sweep(frame, lane, Swept::Nothing, output);
                sent.controller = None;
                continue;
            }
            let step = &mut self.steps[lane];
            step.take_if(|step| step.end < horizon);
            let step = step.get_or_insert_with(|| {
                let held_rolls = context.song.holds().rolls;
                let controller = context.settings().controller_sent(scene, lane, held_rolls);
                CurrentStep::before(horizon, score.grid(lane), controller)
            });
            let offset = sweep.offset(step.position(tick));
            sent.sweep(frame, lane, swept(sweep.target, offset), output);
            if let Some(controller) = step.controller {
                let value = Sweep::controller_value(offset);
                sent.control(
                    ControllerEvent {
                        frame,
                        lane,
                        controller,
                        value,
                    },
                    output,
                );
            } else {
                sent.controller = None;
            }
            if step.end < due {
                due = step.end;
            }
            is_sweeping = true;
        }
        self.due = if is_sweeping {
            Some(due)
        } else {
            next_chance_to_sweep(context, tick)
        };
    }
}

fn swept(target: SweepTarget, offset: f64) -> Swept {
    match target {
        SweepTarget::Filter => Swept::Filter(offset as f32),
        SweepTarget::Pan => Swept::Pan(offset as f32),
        SweepTarget::Level => Swept::Level(offset as f32),
        _ => Swept::Nothing,
    }
}

/// Returns the number of the first tick at `beats` or later.
#[inline]
fn tick_from(beats: SongTime) -> f64 {
    let tick = (beats * TICKS_PER_BEAT).ceil();
    let is_rounded_down = tick / TICKS_PER_BEAT < beats;
    if is_rounded_down { tick + 1.0 } else { tick }
}

fn has_sweeps(context: &Context) -> bool {
    let mut lanes = context
        .settings()
        .scenes
        .iter()
        .flat_map(|scene| &scene.lanes);
    lanes.any(|lane| lane.sweep.target.is_continuous())
}

/// The scene in force at `tick` has no sweep, but the next bar may bring one that has.
#[cold]
fn next_chance_to_sweep(context: &Context, tick: SongTime) -> Option<SongTime> {
    let bars = &context.scores().bars;
    let line = bars.line(bars.bar_at(tick) + 1) - HOST_TICK;
    let after_tick = tick + 0.5 / TICKS_PER_BEAT;
    has_sweeps(context).then(|| tick_from(line.max(after_tick)) / TICKS_PER_BEAT)
}
