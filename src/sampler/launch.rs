//! Makes the voice for one hit, with its envelope.

use std::sync::Arc;

use super::course::Course;
use super::envelope::Envelope;
use super::kernel::Kernels;
use super::slicing::Cut;
use super::strip::{AwaitedSlice, Slot, Strip};
use super::voice::Voice;
use super::{Cause, LaneSettings, Routing, Sound, Trigger};
use crate::sequencer::Playback;

const FADE_SECONDS: f64 = 0.004;
/// A voice that starts inside its sound also fades in, which has to be quick to keep the attack.
const QUICK_FADE_SECONDS: f64 = 0.002;
/// A slice that begins on a sample of this size, or more, takes the whole quick fade to come in.
const LOUD_SAMPLE: f32 = 0.5;

/// A launch is one hit, on its way to a strip.
pub struct Launch<'a> {
    pub trigger: &'a Trigger,
    /// These are the lane's settings in the hit's scene, with what its step replaces.
    pub own: &'a LaneSettings,
    pub sample_rate: f64,
}

impl Launch<'_> {
    /// `gains` are the lane's. A voice that this one takes over from is faded out.
    pub fn slot(
        &self,
        sound: Arc<Sound>,
        gains: [f32; 2],
        kernels: &'static Kernels,
        strip: &mut Strip,
    ) -> Slot {
        let Self { trigger, own, .. } = *self;
        let velocity_gain = trigger.velocity * trigger.velocity;
        let mut envelope = Envelope::new(
            gains.map(|gain| gain * velocity_gain),
            self.frames(self.fade_seconds()),
            own.decay_seconds.map(|seconds| self.frames(seconds).max(1)),
        );
        let mut course = Course::new(own, trigger, &sound);
        let mut awaited = None;
        if let Some(slice) = trigger.voicing.slice {
            let cut = Cut::new(slice, own, trigger, &sound, course.speed);
            course.start = cut.start;
            course.comes_round = cut.waits_for_next.is_some() && slice.is_last();
            course.slice_end = Some(cut.end);
            self.open_slice(&mut envelope, &cut, &sound, strip);
            awaited = close_slice(&mut envelope, &cut);
        }

        let mut voice = Voice::new(sound, course, kernels, envelope);
        let takes_over = own.playback == Playback::Loop && strip.hand_over();
        if trigger.voicing.slice.is_none() && (takes_over || !voice.is_at_start()) {
            let age = trigger.joined_after.unwrap_or(0.0).round() as u32;
            voice.envelope.fade_in(age);
        }
        let gated = own.playback != Playback::OneShot;
        if let Cause::Audition { gate_frames } = trigger.cause
            && gated
        {
            voice.envelope.close_in(gate_frames);
        }
        Slot {
            voice,
            velocity_gain,
            port: (own.routing == Routing::Own).then_some(trigger.lane),
            gated,
            cause: trigger.cause,
            has_sounded: false,
            awaited,
            filter_number: strip.filter_number(),
        }
    }

    /// A slice that follows on fades in as the last fades out, and the two add up to the loop. Any
    /// other fades in no longer than its first sample needs.
    fn open_slice(
        &self,
        envelope: &mut Envelope,
        cut: &Cut,
        sound: &Arc<Sound>,
        strip: &mut Strip,
    ) {
        let is_the_sequencers = matches!(self.trigger.cause, Cause::Strike { .. });
        let reverse = self.own.reverse;
        if is_the_sequencers && !reverse && strip.hand_over_slice(sound, cut.start) {
            envelope.fade_in(0);
        } else {
            let first_step = cut.first_step(sound, reverse);
            let share = f64::from((first_step / LOUD_SAMPLE).min(1.0)).sqrt();
            envelope.fade_in_over(self.frames(share * QUICK_FADE_SECONDS));
        }
    }

    fn fade_seconds(&self) -> f64 {
        let starts_inside = self.own.start > 0.0 || self.trigger.voicing.slice.is_some();
        if self.own.playback == Playback::Loop || starts_inside {
            QUICK_FADE_SECONDS
        } else {
            FADE_SECONDS
        }
    }

    fn frames(&self, seconds: f64) -> i32 {
        (seconds * self.sample_rate).round() as i32
    }
}

/// A slice that expects the next one keeps its level to its end, and fades out after it if no hit
/// comes. Any other has faded out by its end.
fn close_slice(envelope: &mut Envelope, cut: &Cut) -> Option<AwaitedSlice> {
    let Some(slack) = cut.waits_for_next else {
        envelope.end_at(cut.frames as u32);
        return None;
    };
    envelope.close_in((cut.frames + slack).ceil() as u32 + 1);
    Some(AwaitedSlice {
        start: cut.end.fract(),
        from_age: (cut.frames - slack) as i32 - 1,
    })
}
