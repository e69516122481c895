//! Starts, chokes and sums the lanes' voices.

use std::ops::Range;
use std::sync::Arc;

use super::kernel::Kernels;
use super::launch::Launch;
use super::strip::{Slot, Strip};
use super::voice::Scratch;
use super::{Cause, Choke, MOST_VOICES, Ports, Settings, Sound, Trigger};
use crate::LANES;
use crate::sequencer::Pulse;

const GLIDE_SECONDS: f64 = 0.01;
/// A loop that is further than this from its place in the song fades over to that place.
const MOST_ASTRAY_SECONDS: f64 = 0.003;
/// Drums ring out when the host stops; a long sample must not play on for minutes.
const RING_OUT_SECONDS: f64 = 2.0;

pub struct Sampler {
    sample_rate: f64,
    settings: Box<Settings>,
    /// This scene is in force.
    scene: usize,
    sounds: [Option<Arc<Sound>>; LANES],
    strips: Box<[Strip; LANES]>,
    /// This holds the steady time of each lane's last strike.
    last_strikes: [f64; LANES],
    /// This is kept beside the strips, so that an idle block costs one test and an idle strip no
    /// fetch.
    is_sounding: [bool; LANES],
    kernels: &'static Kernels,
    scratch: Box<Scratch>,
}

impl Sampler {
    pub fn new(settings: &Settings, sample_rate: f64) -> Self {
        let mut sampler = Self {
            sample_rate,
            settings: Box::new(*settings),
            scene: 0,
            sounds: Default::default(),
            strips: Box::default(),
            last_strikes: [f64::NEG_INFINITY; LANES],
            is_sounding: [false; LANES],
            kernels: Kernels::shared(),
            scratch: Box::default(),
        };
        sampler.remix();
        sampler
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn is_silent(&self) -> bool {
        self.is_sounding == [false; LANES]
    }

    /// Level, Pan, Volume and the filter act on voices that are playing; the rest waits for the next hit.
    pub fn configure(&mut self, change: impl FnOnce(&mut Settings)) {
        change(&mut self.settings);
        self.remix();
    }

    pub fn scene(&self) -> usize {
        self.scene
    }

    pub fn enter_scene(&mut self, scene: usize) {
        self.scene = scene;
        for (strip, own) in self.strips.iter_mut().zip(&self.settings.scenes[scene]) {
            strip.prepare_for(own.tone);
        }
        self.remix();
    }

    fn remix(&mut self) {
        let frames = self.frames(GLIDE_SECONDS);
        for (lane, strip) in self.strips.iter_mut().enumerate() {
            let own = &self.settings.scenes[self.scene][lane];
            strip.set_mix(own.gains(self.settings.volume), own.tone, frames);
            if !self.settings.audible[lane] {
                strip.close(|_| true);
            }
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
        if !self.settings.audible[lane] {
            return;
        }
        let is_new_hit = trigger.joined_after.is_none();
        let choked_in = if is_new_hit {
            self.choke(&trigger)
        } else {
            None
        };
        let Some(sound) = self.sounds[lane].clone() else {
            return;
        };
        let own = self.settings.scenes[trigger.scene][lane].for_hit(&trigger.voicing);
        let launch = Launch {
            trigger: &trigger,
            own: &own,
            sample_rate: self.sample_rate,
        };
        let strip = &mut self.strips[lane];
        let mut slot = launch.slot(sound, strip.gains(), self.kernels, strip);
        if let Some(frames) = choked_in {
            slot.voice.envelope.close_in(frames);
        }
        strip.start(slot, own.voices, self.sample_rate);
        self.is_sounding[lane] = true;
    }

    /// Silences the earlier hits of the other lanes in the group, as they would lie without
    /// Humanize. If that has let a later hit go first, this one lasts only the frames returned.
    fn choke(&mut self, trigger: &Trigger) -> Option<u32> {
        let frames_until = |other: Option<f64>| {
            let beats = other? - trigger.cause.steady_beats()?;
            Some(beats / trigger.pulse?.beats_per_frame)
        };
        if let Some(beats) = trigger.cause.steady_beats() {
            self.last_strikes[trigger.lane] = beats;
        }
        let lanes = &self.settings.scenes[trigger.scene];
        let group = lanes[trigger.lane].choke;
        let mut choked_in: Option<u32> = None;
        for (other, strip) in self.strips.iter_mut().enumerate() {
            let is_rival = other != trigger.lane && lanes[other].choke == group;
            if group == Choke::Off || !is_rival {
                continue;
            }
            // Lanes that hit together both sound, whichever comes first.
            strip.close(|slot| {
                let frames = frames_until(slot.cause.steady_beats());
                slot.voice.envelope.age > 0 && frames.is_none_or(|frames| frames < -0.5)
            });
            if let Some(frames) = frames_until(Some(self.last_strikes[other]))
                && frames >= 1.0
                && strip.slots().all(|slot| slot.has_sounded)
            {
                choked_in = Some(choked_in.unwrap_or(u32::MAX).min(frames as u32));
            }
        }
        choked_in
    }

    /// Keeps the loops that have a Loop Length with the song.
    pub fn retime(&mut self, pulse: &Pulse) {
        let most_frames = self.frames(MOST_ASTRAY_SECONDS) as u64;
        for strip in self.strips.iter_mut() {
            if !strip.has_voices() {
                continue;
            }
            let mut successor = None;
            for slot in strip.slots().filter(|slot| slot.is_open()) {
                if let Some(mut voice) = slot.voice.follow(pulse, self.kernels, most_frames) {
                    voice.envelope.fade_in(voice.envelope.age as u32);
                    slot.voice.envelope.close_in(0);
                    successor = Some(Slot { voice, ..*slot });
                }
            }
            if let Some(slot) = successor {
                strip.start(slot, MOST_VOICES, self.sample_rate);
            }
        }
    }

    pub fn close_gate(&mut self, lane: usize, strike: u32) {
        let is_its = |slot: &Slot| matches!(slot.cause, Cause::Strike { id, .. } if id == strike);
        self.strips[lane].close(is_its);
    }

    /// Closes gates, by what opened them.
    pub fn lift(&mut self, is_meant: impl Fn(Cause) -> bool) {
        for strip in self.strips.iter_mut() {
            strip.close(|slot| slot.gated && is_meant(slot.cause));
        }
    }

    /// Does what `lift` does, to one-shots too.
    pub fn silence(&mut self, is_meant: impl Fn(Cause) -> bool) {
        for strip in self.strips.iter_mut() {
            strip.close(|slot| is_meant(slot.cause));
        }
    }

    /// Only a gate that a key holds open outlasts this.
    pub fn ring_out(&mut self) {
        let frames = self.frames(RING_OUT_SECONDS) as u32;
        for slot in self.strips.iter_mut().flat_map(Strip::slots) {
            if !slot.gated || !slot.cause.is_held_by_hand() {
                slot.voice.envelope.close_in(frames);
            }
        }
    }

    pub fn reset(&mut self) {
        for strip in self.strips.iter_mut() {
            strip.reset();
        }
        self.last_strikes.fill(f64::NEG_INFINITY);
        self.is_sounding.fill(false);
    }

    /// Adds the voices to `range` of the ports.
    #[inline]
    pub fn render(&mut self, ports: &mut impl Ports, range: Range<usize>) {
        if !self.is_silent() && !range.is_empty() {
            self.render_strips(ports, range);
        }
    }

    #[inline(never)]
    fn render_strips(&mut self, ports: &mut impl Ports, range: Range<usize>) {
        for (lane, strip) in self.strips.iter_mut().enumerate() {
            if self.is_sounding[lane] {
                ports.add_lane(lane, range.clone(), |ports| {
                    strip.render(ports, range.clone(), self.sample_rate, &mut self.scratch);
                });
                self.is_sounding[lane] = !strip.is_silent();
            }
        }
    }

    fn frames(&self, seconds: f64) -> i32 {
        (seconds * self.sample_rate).round() as i32
    }
}
