//! Starts, chokes and sums the lanes' voices.

use std::ops::Range;
use std::sync::Arc;

use super::kernel::Kernels;
use super::launch::Launch;
use super::motion::Motion;
use super::strip::{Slot, Strip};
use super::voice::Scratch;
use super::{Cause, Choke, MOST_VOICES, Ports, Settings, Sound, Tone, Trigger};
use crate::LANES;
use crate::sequencer::{Playback, Pulse, Swept};

const GLIDE_SECONDS: f64 = 0.01;
/// At usual tempos a Sweep's next value comes after about this long.
const SWEEP_GLIDE_SECONDS: f64 = 0.005;
/// A Sweep that moves Filter by more than this has leapt, as it does from one stair to the next.
const LEAST_FILTER_LEAP: f64 = 0.05;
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
    motions: [Motion; LANES],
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
            motions: Default::default(),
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
        for lane in 0..LANES {
            let (_, tone) = self.mix_of(lane);
            self.strips[lane].prepare_for(tone);
        }
        self.remix();
    }

    fn remix(&mut self) {
        let frames = self.frames(GLIDE_SECONDS);
        for lane in 0..LANES {
            let (gains, tone) = self.mix_of(lane);
            let strip = &mut self.strips[lane];
            strip.set_mix(gains, tone, frames);
            if !self.settings.audible[lane] {
                strip.close(|_| true);
            }
        }
    }

    fn mix_of(&self, lane: usize) -> ([f32; 2], Tone) {
        let own = &self.settings.scenes[self.scene][lane];
        self.motions[lane].mix(own, self.settings.volume)
    }

    /// The lane glides to this offset, and keeps it until the next. After a stop it keeps the last
    /// until its next hit, or a ducked tail would burst out.
    pub fn sweep(&mut self, lane: usize, swept: Swept) {
        if swept == Swept::Nothing && self.motions[lane].has_stopped {
            return;
        }
        let motion = Motion {
            swept,
            has_stopped: false,
            ..self.motions[lane]
        };
        self.set_motion(lane, motion);
    }

    fn set_motion(&mut self, lane: usize, motion: Motion) {
        self.motions[lane] = motion;
        let (gains, tone) = self.mix_of(lane);
        let frames = self.frames(SWEEP_GLIDE_SECONDS);
        let strip = &mut self.strips[lane];
        let moves_filter = tone != strip.tone();
        strip.set_mix(gains, tone, frames);
        if moves_filter {
            strip.ramp_filters(self.sample_rate);
        }
    }

    /// Sees to it that a hit's attack has the Filter of its step, or of a Sweep that has just leapt.
    fn ready_filter(&mut self, trigger: &Trigger, playback: Playback) {
        let lane = trigger.lane;
        let before = self.motions[lane];
        let motion = Motion {
            swept: if before.has_stopped {
                Swept::Nothing
            } else {
                before.swept
            },
            has_stopped: false,
            step_filter: trigger.voicing.filter,
        };
        if (motion.step_filter, motion.swept) != (before.step_filter, before.swept) {
            self.set_motion(lane, motion);
            self.strips[lane].renew_filter(0.0, self.sample_rate);
        } else if matches!(motion.swept, Swept::Filter(_)) && playback != Playback::Loop {
            // A loop is one stream, which has no attack here and is better served by a glide.
            self.strips[lane].renew_filter(LEAST_FILTER_LEAP, self.sample_rate);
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
        self.ready_filter(&trigger, own.playback);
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
        for motion in &mut self.motions {
            motion.has_stopped = true;
        }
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
        self.motions = Default::default();
        self.remix();
        self.last_strikes.fill(f64::NEG_INFINITY);
        self.is_sounding.fill(false);
    }

    /// Has the sounding lanes' data fetched while the sequencer does its part of a block.
    #[inline(always)]
    pub fn prefetch(&self) {
        if self.is_silent() {
            return;
        }
        for (strip, is_sounding) in self.strips.iter().zip(self.is_sounding) {
            if is_sounding {
                strip.prefetch();
            }
        }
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
