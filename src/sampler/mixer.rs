//! The lanes' voices: starting, choking and summing them.

use std::mem;
use std::ops::Range;
use std::sync::Arc;

use super::course::Course;
use super::envelope::Envelope;
use super::kernel::Kernels;
use super::strip::{Slot, Strip};
use super::voice::{Scratch, Voice};
use super::{Choke, Key, LaneSettings, Playback, Ports, Routing, Settings, Sound, Trigger};
use crate::LANES;

const FADE_SECONDS: f64 = 0.004;
/// A voice that starts inside its sound also fades in, which has to be quick to keep the attack.
const QUICK_FADE_SECONDS: f64 = 0.002;
const GLIDE_SECONDS: f64 = 0.01;
/// Drums ring out when the host stops; a long sample must not play on for minutes.
const RING_OUT_SECONDS: f64 = 2.0;

pub struct Sampler {
    sample_rate: f64,
    settings: Settings,
    sounds: [Option<Arc<Sound>>; LANES],
    strips: Box<[Strip; LANES]>,
    /// Of all the strips, so that an idle block costs one test.
    is_silent: bool,
    kernels: &'static Kernels,
    scratch: Box<Scratch>,
}

impl Sampler {
    pub fn new(settings: &Settings, sample_rate: f64) -> Self {
        Self {
            sample_rate,
            settings: *settings,
            sounds: Default::default(),
            strips: Box::default(),
            is_silent: true,
            kernels: Kernels::shared(),
            scratch: Box::default(),
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn is_silent(&self) -> bool {
        self.is_silent
    }

    /// Level, Pan and Volume act on voices that are playing; the rest waits for the next hit.
    pub fn configure(&mut self, settings: &Settings) {
        let old = mem::replace(&mut self.settings, *settings);
        for (lane, own) in settings.lanes.iter().enumerate() {
            if !own.audible {
                self.strips[lane].close(|_| true);
            } else if *own != old.lanes[lane] || settings.volume != old.volume {
                self.glide(lane);
            }
        }
    }

    fn glide(&mut self, lane: usize) {
        let frames = self.frames(GLIDE_SECONDS);
        let gains = self.settings.gains(lane);
        for slot in self.strips[lane].slots() {
            let gains = gains.map(|gain| gain * slot.velocity_gain);
            slot.voice.envelope.glide_to(gains, frames);
        }
    }

    /// The caller keeps a reference to every sound until the sampler has let go of it, so that
    /// nothing is freed here.
    pub fn set_sound(&mut self, lane: usize, sound: Arc<Sound>) {
        let old = self.sounds[lane].as_ref();
        if !old.is_some_and(|old| Arc::ptr_eq(old, &sound)) {
            self.sounds[lane] = Some(sound);
            self.strips[lane].close(|_| true);
        }
    }

    pub fn trigger(&mut self, trigger: Trigger) {
        let lane = trigger.lane;
        let own = self.settings.lanes[lane];
        let loops = own.playback == Playback::Loop;
        if !own.audible || (trigger.joined_after.is_some() && !loops) {
            return;
        }
        self.choke_others(lane);
        let Some(sound) = self.sounds[lane].clone() else {
            return;
        };
        let mut slot = self.new_slot(&own, &trigger, sound);
        let strip = &mut self.strips[lane];
        let mut fades_in = !slot.voice.is_at_start();
        if loops {
            // A loop is one stream, so the new gate takes over from the old one.
            fades_in |= strip.has_voices();
            strip.close(|_| true);
        }
        if fades_in {
            let age = trigger.joined_after.unwrap_or(0.0).round() as u32;
            slot.voice.envelope.fade_in(age);
        }
        if let Some(frames) = trigger.gate
            && slot.gated
        {
            slot.voice.envelope.close_in(frames);
        }
        strip.start(slot, own.tone, self.sample_rate);
        self.is_silent = false;
    }

    fn choke_others(&mut self, lane: usize) {
        let group = self.settings.lanes[lane].choke;
        if group == Choke::Off {
            return;
        }
        for (other, strip) in self.strips.iter_mut().enumerate() {
            if other != lane && self.settings.lanes[other].choke == group {
                // Lanes that hit together both sound, whichever comes first.
                strip.close(|slot| slot.voice.envelope.age > 0);
            }
        }
    }

    fn new_slot(&self, own: &LaneSettings, trigger: &Trigger, sound: Arc<Sound>) -> Slot {
        let velocity_gain = trigger.velocity * trigger.velocity;
        let gains = self.settings.gains(trigger.lane);
        let fade_seconds = if own.playback == Playback::Loop || own.start > 0.0 {
            QUICK_FADE_SECONDS
        } else {
            FADE_SECONDS
        };
        let envelope = Envelope::new(
            gains.map(|gain| gain * velocity_gain),
            self.frames(fade_seconds),
            own.decay_seconds.map(|seconds| self.frames(seconds).max(1)),
        );
        let course = Course::new(own, trigger, &sound);
        Slot {
            voice: Voice::new(sound, course, self.kernels, envelope),
            velocity_gain,
            port: (own.routing == Routing::Own).then_some(trigger.lane),
            gated: own.playback != Playback::OneShot,
            key: trigger.key,
        }
    }

    /// Closes gates, by what opened them: an incoming key, or `None` for the sequencer.
    pub fn lift(&mut self, is_meant: impl Fn(Option<Key>) -> bool) {
        for strip in self.strips.iter_mut() {
            strip.close(|slot| slot.gated && is_meant(slot.key));
        }
    }

    /// Like `lift`, for one-shots too.
    pub fn silence(&mut self, is_meant: impl Fn(Option<Key>) -> bool) {
        for strip in self.strips.iter_mut() {
            strip.close(|slot| is_meant(slot.key));
        }
    }

    /// Only a gate that a key holds open outlasts this.
    pub fn ring_out(&mut self) {
        let frames = self.frames(RING_OUT_SECONDS) as u32;
        for slot in self.strips.iter_mut().flat_map(Strip::slots) {
            if !slot.gated || slot.key.is_none() {
                slot.voice.envelope.close_in(frames);
            }
        }
    }

    pub fn reset(&mut self) {
        self.strips.fill_with(Strip::default);
        self.is_silent = true;
    }

    /// Adds the voices to `range` of the ports.
    #[inline]
    pub fn render(&mut self, ports: &mut impl Ports, range: Range<usize>) {
        if !self.is_silent && !range.is_empty() {
            self.render_strips(ports, range);
        }
    }

    #[inline(never)]
    fn render_strips(&mut self, ports: &mut impl Ports, range: Range<usize>) {
        for (strip, own) in self.strips.iter_mut().zip(&self.settings.lanes) {
            if !strip.is_silent() {
                let range = range.clone();
                strip.render(ports, range, own.tone, self.sample_rate, &mut self.scratch);
            }
        }
        self.is_silent = self.strips.iter().all(Strip::is_silent);
    }

    fn frames(&self, seconds: f64) -> i32 {
        (seconds * self.sample_rate).round() as i32
    }
}
