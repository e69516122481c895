//! The lanes' voices: starting, stealing, choking and summing them.

use std::array;
use std::ops::Range;
use std::sync::Arc;

use super::envelope::Envelope;
use super::filter::Filter;
use super::kernel::Kernels;
use super::voice::{Course, Scratch, Voice};
use super::{Choke, LaneSettings, Playback, Routing, Settings, Sound};
use crate::LANES;

const VOICES_PER_LANE: usize = 4;
/// The slots beyond the voices hold stolen ones while they fade.
const SLOTS_PER_LANE: usize = 8;
const FADE_SECONDS: f64 = 0.004;
/// A voice that starts inside its sound also fades in, which has to be quick to keep the attack.
const QUICK_FADE_SECONDS: f64 = 0.002;
const BUS_FRAMES: usize = 128;
const GLIDE_SECONDS: f64 = 0.01;
/// Drums ring out when the host stops; a long sample must not play on for minutes.
const RING_OUT_SECONDS: f64 = 2.0;

/// The buffers of one block.
pub trait Ports {
    /// The lane's own port if one is asked for and the host has it; otherwise the main one.
    fn stereo(&mut self, own_port: Option<usize>) -> [&mut [f32]; 2];
}

impl Ports for [&mut [f32]; 2] {
    fn stereo(&mut self, _: Option<usize>) -> [&mut [f32]; 2] {
        self.each_mut().map(|channel| &mut **channel)
    }
}

/// An incoming note.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Key {
    pub channel: u8,
    pub number: u8,
    /// The host's id for the note.
    pub id: Option<i32>,
}

/// The song's tempo and bars, for a loop that follows them.
#[derive(Clone, Copy, Debug)]
pub struct Pulse {
    pub beat_frames: f64,
    pub bar_beats: f64,
    /// Where bar 0 would start had the meter always been this one.
    pub origin_beats: f64,
}

/// Times are in frames.
#[derive(Clone, Copy, Debug, Default)]
pub struct Trigger {
    pub lane: usize,
    /// From 0 to 1.
    pub velocity: f32,
    /// In semitones, on top of Tune.
    pub pitch: f32,
    /// How long the gate stays open; without it, until `lift`.
    pub gate: Option<u32>,
    /// The incoming key that plays the lane, if it is not the sequencer.
    pub key: Option<Key>,
    pub song_position: f64,
    pub pulse: Option<Pulse>,
    /// Playback landed this far into the hit. Only a loop picks up from there.
    pub joined_after: Option<f64>,
}

struct Slot {
    voice: Voice,
    velocity_gain: f32,
    own_port: bool,
    gated: bool,
    key: Option<Key>,
}

pub struct Sampler {
    sample_rate: f64,
    settings: Settings,
    sounds: [Option<Arc<Sound>>; LANES],
    slots: Box<[Option<Slot>; LANES * SLOTS_PER_LANE]>,
    /// A bit for each slot in use, so that idle ones cost nothing.
    busy: u64,
    filters: [Filter; LANES],
    /// A bit for each lane whose filter has something in it.
    ringing: u8,
    /// Where each lane's last hit went, and so where its filter does.
    own_ports: [bool; LANES],
    kernels: &'static Kernels,
    scratch: Box<Scratch>,
}

impl Sampler {
    pub fn new(settings: &Settings, sample_rate: f64) -> Self {
        Self {
            sample_rate,
            settings: *settings,
            sounds: Default::default(),
            slots: Box::new(array::from_fn(|_| None)),
            busy: 0,
            filters: Default::default(),
            ringing: 0,
            own_ports: [false; LANES],
            kernels: Kernels::shared(),
            scratch: Box::default(),
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn is_silent(&self) -> bool {
        self.busy == 0 && self.ringing == 0
    }

    /// Level, Pan and Volume act on voices that are playing; the rest waits for the next hit.
    pub fn configure(&mut self, settings: &Settings) {
        let (old, glide) = (
            std::mem::replace(&mut self.settings, *settings),
            self.frames(GLIDE_SECONDS),
        );
        for (lane, own) in settings.lanes.iter().enumerate() {
            if !own.audible {
                self.close(lane, |_| true);
            } else if *own != old.lanes[lane] || settings.volume != old.volume {
                let gains = settings.gains(lane);
                for slot in self.lane_slots(lane).iter_mut().flatten() {
                    slot.voice
                        .envelope
                        .glide_to(gains.map(|gain| gain * slot.velocity_gain), glide);
                }
            }
        }
    }

    /// The caller keeps a reference to every sound until the sampler has let go of it, so that
    /// nothing is freed here.
    pub fn set_sound(&mut self, lane: usize, sound: Arc<Sound>) {
        if !self.sounds[lane]
            .as_ref()
            .is_some_and(|old| Arc::ptr_eq(old, &sound))
        {
            self.sounds[lane] = Some(sound);
            self.close(lane, |_| true);
        }
    }

    pub fn trigger(&mut self, trigger: Trigger) {
        let (lane, own) = (trigger.lane, self.settings.lanes[trigger.lane]);
        let loops = own.playback == Playback::Loop;
        if !own.audible || (trigger.joined_after.is_some() && !loops) {
            return;
        }
        for other in (0..LANES).filter(|&other| other != lane && own.choke != Choke::Off) {
            if self.settings.lanes[other].choke == own.choke {
                // Lanes that hit together both sound, whichever comes first.
                self.close(other, |slot| slot.voice.envelope.age > 0);
            }
        }
        let Some(sound) = self.sounds[lane].clone() else {
            return;
        };

        let velocity_gain = trigger.velocity * trigger.velocity;
        let envelope = Envelope::new(
            self.settings.gains(lane).map(|gain| gain * velocity_gain),
            self.frames(if loops || own.start > 0.0 {
                QUICK_FADE_SECONDS
            } else {
                FADE_SECONDS
            }),
            own.decay_seconds.map(|seconds| self.frames(seconds).max(1)),
        );
        let course = course(&own, &trigger, &sound);
        let mut voice = Voice::new(sound, course, self.kernels, envelope);
        if self.voices_of(lane) == 0 && self.ringing >> lane & 1 == 0 {
            self.filters[lane] = Filter::settled(own.tone, self.sample_rate);
        }
        self.own_ports[lane] = own.routing == Routing::Own;
        if loops {
            // A loop is one stream, so the new gate takes over from the old one.
            let takes_over = self.lane_slots(lane).iter().any(Option::is_some);
            self.close(lane, |_| true);
            if takes_over || !voice.is_at_start() {
                voice
                    .envelope
                    .fade_in(trigger.joined_after.unwrap_or(0.0).round() as u32);
            }
        } else if !voice.is_at_start() {
            voice.envelope.fade_in(0);
        }
        let gated = own.playback != Playback::OneShot;
        if let Some(frames) = trigger.gate.filter(|_| gated) {
            voice.envelope.close_in(frames);
        }
        let index = lane * SLOTS_PER_LANE + self.make_room(lane);
        self.slots[index] = Some(Slot {
            voice,
            velocity_gain,
            own_port: own.routing == Routing::Own,
            gated,
            key: trigger.key,
        });
        self.busy |= 1 << index;
    }

    /// Closes gates, by what opened them: an incoming key, or `None` for the sequencer.
    pub fn lift(&mut self, is_meant: impl Fn(Option<Key>) -> bool) {
        (0..LANES).for_each(|lane| self.close(lane, |slot| slot.gated && is_meant(slot.key)));
    }

    /// Like `lift`, for one-shots too.
    pub fn silence(&mut self, is_meant: impl Fn(Option<Key>) -> bool) {
        (0..LANES).for_each(|lane| self.close(lane, |slot| is_meant(slot.key)));
    }

    /// Only a gate that a key holds open outlasts this.
    pub fn ring_out(&mut self) {
        let frames = self.frames(RING_OUT_SECONDS) as u32;
        for slot in self
            .slots
            .iter_mut()
            .flatten()
            .filter(|slot| !slot.gated || slot.key.is_none())
        {
            slot.voice.envelope.close_in(frames);
        }
    }

    pub fn reset(&mut self) {
        self.slots.fill_with(|| None);
        (self.busy, self.ringing) = (0, 0);
    }

    /// Adds the voices to `range` of the ports.
    #[inline]
    pub fn render(&mut self, ports: &mut impl Ports, range: Range<usize>) {
        if !self.is_silent() && !range.is_empty() {
            self.render_voices(ports, range);
        }
    }

    #[inline(never)]
    fn render_voices(&mut self, ports: &mut impl Ports, range: Range<usize>) {
        for lane in 0..LANES {
            let tone = self.settings.lanes[lane].tone;
            if self.voices_of(lane) == 0 && self.ringing >> lane & 1 == 0 {
                continue;
            } else if self.filters[lane].is_bypassed(tone) {
                self.render_lane(lane, ports, range.clone());
                continue;
            }
            for start in range.clone().step_by(BUS_FRAMES) {
                let ([mut left, mut right], frames) =
                    ([[0.0; BUS_FRAMES]; 2], BUS_FRAMES.min(range.end - start));
                self.render_lane(lane, &mut [&mut left[..], &mut right[..]], 0..frames);
                let output = part(
                    ports.stereo(self.own_ports[lane].then_some(lane)),
                    start..start + frames,
                );
                self.filters[lane].mix(tone, self.sample_rate, [&left, &right], output);
            }
            self.ringing =
                self.ringing & !(1 << lane) | u8::from(self.filters[lane].is_ringing()) << lane;
        }
    }

    fn render_lane(&mut self, lane: usize, ports: &mut impl Ports, range: Range<usize>) {
        let mut waiting = self.voices_of(lane);
        while waiting != 0 {
            let index = lane * SLOTS_PER_LANE + waiting.trailing_zeros() as usize;
            waiting &= waiting - 1;
            let Some(slot) = &mut self.slots[index] else {
                continue;
            };
            if !slot.voice.render(
                part(ports.stereo(slot.own_port.then_some(lane)), range.clone()),
                &mut self.scratch,
            ) {
                self.slots[index] = None;
                self.busy &= !(1 << index);
            }
        }
    }

    /// A bit for each of the lane's slots that is in use.
    fn voices_of(&self, lane: usize) -> u8 {
        self.busy.to_le_bytes()[lane]
    }

    /// Fades out the oldest voice if the lane has all of its voices, and picks the slot to use.
    fn make_room(&mut self, lane: usize) -> usize {
        let slots = self.lane_slots(lane);
        let is_open = |slot: &Slot| !slot.voice.envelope.is_closing();
        if slots.iter().flatten().filter(|slot| is_open(slot)).count() >= VOICES_PER_LANE
            && let Some(oldest) = slots
                .iter_mut()
                .flatten()
                .filter(|slot| is_open(slot))
                .max_by_key(|slot| slot.voice.envelope.age)
        {
            oldest.voice.envelope.close_in(0);
        }
        let frames_left = |index: &usize| {
            slots[*index]
                .as_ref()
                .map(|slot| (is_open(slot), slot.voice.envelope.frames_left()))
        };
        (0..SLOTS_PER_LANE).min_by_key(frames_left).unwrap_or(0)
    }

    fn close(&mut self, lane: usize, which: impl Fn(&Slot) -> bool) {
        for slot in self
            .lane_slots(lane)
            .iter_mut()
            .flatten()
            .filter(|slot| which(slot))
        {
            slot.voice.envelope.close_in(0);
        }
    }

    fn lane_slots(&mut self, lane: usize) -> &mut [Option<Slot>] {
        &mut self.slots[lane * SLOTS_PER_LANE..][..SLOTS_PER_LANE]
    }

    fn frames(&self, seconds: f64) -> i32 {
        (seconds * self.sample_rate).round() as i32
    }
}

fn part(sides: [&mut [f32]; 2], range: Range<usize>) -> [&mut [f32]; 2] {
    sides.map(|side| side.get_mut(range.clone()).unwrap_or_default())
}

fn course(own: &LaneSettings, trigger: &Trigger, sound: &Sound) -> Course {
    let looped_frames = (own.playback == Playback::Loop).then_some(trigger.song_position);
    let semitones = (own.tune_semitones + f64::from(trigger.pitch)).clamp(-24.0, 24.0);
    let tuned = Course {
        speed: (semitones / 12.0).exp2(),
        start: own.start,
        reverse: own.reverse,
        looped_frames,
    };
    let fitted = looped_frames
        .zip(trigger.pulse)
        .and_then(|(frames, pulse)| {
            let speed =
                sound.exact_frames / (own.loop_length.beats(pulse.bar_beats)? * pulse.beat_frames);
            let octaves = Some(speed.log2()).filter(|octaves| octaves.is_finite())?;
            let speed = speed / ((octaves.abs() - 2.0).ceil().max(0.0) * octaves.signum()).exp2();
            Some(Course {
                speed,
                looped_frames: Some(frames - pulse.origin_beats * pulse.beat_frames),
                ..tuned
            })
        });
    fitted.unwrap_or(tuned)
}
