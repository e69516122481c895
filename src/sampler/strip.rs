//! A lane's strip of the mixer has its voices, and the filter that they share.
//!
//! A hit that needs another Filter for its attack gets a new filter. The voices before it keep the
//! old one, which glides to the same place, so nothing clicks.

use std::mem::offset_of;
use std::ops::Range;
use std::sync::Arc;

use super::filter::Filter;
use super::prefetch::prefetch;
use super::voice::{Scratch, Voice};
use super::{Cause, MOST_VOICES, Ports, Sound, Tone};

/// The slots beyond the voices hold stolen ones while they fade.
const SLOTS: usize = 2 * MOST_VOICES;
/// A filtered lane is summed this many frames at a time.
const BUS_FRAMES: usize = 128;

/// A slot holds a voice, and what started it.
pub struct Slot {
    pub voice: Voice,
    pub velocity_gain: f32,
    /// This is the lane's own port, if the voice goes there.
    pub port: Option<usize>,
    pub gated: bool,
    pub cause: Cause,
    /// Some of the voice has been rendered.
    pub has_sounded: bool,
    pub awaited: Option<AwaitedSlice>,
    /// The voice goes through the strip's filter of this number.
    pub filter_number: u32,
}

/// A slice expects this one to take over from it.
#[derive(Clone, Copy)]
pub struct AwaitedSlice {
    /// It starts at this share of the sound.
    pub start: f64,
    /// It may come once the voice that waits is this old.
    pub from_age: i32,
}

impl Slot {
    pub fn is_open(&self) -> bool {
        !self.voice.envelope.is_closing()
    }
}

/// What every block reads comes first, so that it can be fetched in one piece.
#[repr(C)]
pub struct Strip {
    /// This many slots are in use.
    voices: usize,
    filter_number: u32,
    is_ringing: bool,
    /// The gains and the tone are the lane's in the scene in force, and act on all its voices.
    tone: Tone,
    /// These filters, with their numbers, last as long as their voices and their own ringing. There
    /// is room for `SLOTS` of them, and the list never grows beyond that.
    old_filters: Vec<(u32, Filter)>,
    filter: Filter,
    slots: [Option<Slot>; SLOTS],
    gains: [f32; 2],
    /// The filter's output goes where the last hit went.
    port: Option<usize>,
}

impl Default for Strip {
    fn default() -> Self {
        Self {
            voices: 0,
            filter_number: 0,
            is_ringing: false,
            tone: Tone::default(),
            old_filters: Vec::with_capacity(SLOTS),
            filter: Filter::default(),
            slots: Default::default(),
            gains: [0.0; 2],
            port: None,
        }
    }
}

impl Strip {
    /// Asks for all up to the end of the first slot, which is the only one of most lanes.
    #[inline(always)]
    pub fn prefetch(&self) {
        prefetch(self, offset_of!(Self, slots) + size_of::<Option<Slot>>());
    }

    pub fn has_voices(&self) -> bool {
        self.voices > 0
    }

    pub fn is_silent(&self) -> bool {
        !self.has_voices() && !self.is_ringing
    }

    pub fn slots(&mut self) -> impl Iterator<Item = &mut Slot> {
        self.slots.iter_mut().flatten()
    }

    pub fn gains(&self) -> [f32; 2] {
        self.gains
    }

    pub fn tone(&self) -> Tone {
        self.tone
    }

    pub fn filter_number(&self) -> u32 {
        self.filter_number
    }

    /// The voices take `frames` to glide to the gains.
    pub fn set_mix(&mut self, gains: [f32; 2], tone: Tone, frames: i32) {
        let tone_before = self.tone;
        self.for_each_filter(|filter| filter.wake(tone_before));
        self.tone = tone;
        if gains == self.gains {
            return;
        }
        self.gains = gains;
        for slot in self.slots() {
            let gains = gains.map(|gain| gain * slot.velocity_gain);
            slot.voice.envelope.glide_to(gains, frames);
        }
    }

    /// Readies the filter before a scene comes into force with this tone.
    pub fn prepare_for(&mut self, tone: Tone) {
        if tone != self.tone {
            self.for_each_filter(Filter::tick_now);
        }
    }

    /// Has the filters reach the tone in a straight line, which begins on this frame.
    pub fn ramp_filters(&mut self, sample_rate: f64) {
        let tone = self.tone;
        if !self.is_silent() {
            self.for_each_filter(|filter| filter.ramp_to(tone, sample_rate));
        }
    }

    /// Gives the next voice a filter that has the tone already, if the present one is further from
    /// it than `most_distance`.
    pub fn renew_filter(&mut self, most_distance: f64, sample_rate: f64) {
        if self.is_silent() || self.filter.distance_to(self.tone) <= most_distance {
            return;
        }
        if self.old_filters.len() == SLOTS {
            let is_unused = |(number, _): &(u32, Filter)| !uses_filter(&self.slots, *number);
            // If each has a voice, the present filter has none, and only its ringing is lost.
            if let Some(unused) = self.old_filters.iter().position(is_unused) {
                self.old_filters.remove(unused);
            }
        }
        if self.old_filters.len() < SLOTS {
            self.old_filters.push((self.filter_number, self.filter));
        }
        self.filter = Filter::settled(self.tone, sample_rate);
        self.filter_number = self.filter_number.wrapping_add(1);
    }

    fn for_each_filter(&mut self, mut act: impl FnMut(&mut Filter)) {
        act(&mut self.filter);
        for (_, filter) in &mut self.old_filters {
            act(filter);
        }
    }

    /// Falls silent at once.
    pub fn reset(&mut self) {
        self.voices = 0;
        self.filter_number = 0;
        self.is_ringing = false;
        self.old_filters.clear();
        self.filter = Filter::default();
        self.slots = Default::default();
        self.port = None;
    }

    /// Fades out the voices that are meant.
    pub fn close(&mut self, is_meant: impl Fn(&Slot) -> bool) {
        for slot in self.slots() {
            if is_meant(slot) {
                slot.voice.envelope.close_in(0);
            }
        }
    }

    /// Makes way for the next voice of a loop, which is one stream. Returns false if nothing was
    /// sounding.
    pub fn hand_over(&mut self) -> bool {
        for place in &mut self.slots {
            if place.take_if(|slot| !slot.has_sounded).is_some() {
                self.voices -= 1;
            }
        }
        self.close(|_| true);
        self.has_voices()
    }

    /// Fades out a slice that has reached its end and waits for the one at `start` of `sound`.
    /// Returns false if there is none.
    pub fn hand_over_slice(&mut self, sound: &Arc<Sound>, start: f64) -> bool {
        let is_waiting = |slot: &&mut Slot| {
            let age = slot.voice.envelope.age;
            let is_due = |next: AwaitedSlice| next.start == start && next.from_age <= age;
            slot.awaited.is_some_and(is_due) && slot.voice.plays(sound)
        };
        let Some(slot) = self.slots().find(is_waiting) else {
            return false;
        };
        slot.awaited = None;
        slot.voice.run_into_next_slice();
        true
    }

    /// The oldest voices fade out, so that no more than `most_voices` go on.
    pub fn start(&mut self, slot: Slot, most_voices: usize, sample_rate: f64) {
        if self.is_silent() {
            self.filter = Filter::settled(self.tone, sample_rate);
        }
        self.port = slot.port;
        let open = self.slots().filter(|slot| slot.is_open()).count();
        for _ in most_voices..=open {
            self.close_oldest();
        }
        let index = self.least_missed_slot();
        if self.slots[index].replace(slot).is_none() {
            self.voices += 1;
        }
    }

    fn close_oldest(&mut self) {
        let open = self.slots().filter(|slot| slot.is_open());
        if let Some(oldest) = open.max_by_key(|slot| slot.voice.envelope.age) {
            oldest.voice.envelope.close_in(0);
        }
    }

    /// Gives an empty slot, or else that of the voice whose fade is nearest to its end.
    fn least_missed_slot(&self) -> usize {
        let loss = |&index: &usize| {
            let slot = self.slots[index].as_ref()?;
            Some((slot.is_open(), slot.voice.envelope.frames_left()))
        };
        (0..SLOTS).min_by_key(loss).unwrap_or(0)
    }

    /// Adds the lane to `range` of the ports.
    pub fn render(
        &mut self,
        ports: &mut impl Ports,
        range: Range<usize>,
        sample_rate: f64,
        scratch: &mut Scratch,
    ) {
        if !self.old_filters.is_empty() {
            self.render_old_filters(ports, range.clone(), sample_rate, scratch);
        }
        if self.filter.is_bypassed(self.tone) {
            self.render_voices(self.filter_number, ports, range, scratch);
        } else {
            let present = (self.filter_number, self.filter);
            self.filter = self.render_through(present, ports, range, sample_rate, scratch);
        }
        self.is_ringing = self.filter.is_ringing() || !self.old_filters.is_empty();
    }

    #[cold]
    fn render_old_filters(
        &mut self,
        ports: &mut impl Ports,
        range: Range<usize>,
        sample_rate: f64,
        scratch: &mut Scratch,
    ) {
        for index in 0..self.old_filters.len() {
            let old @ (number, filter) = self.old_filters[index];
            if filter.is_bypassed(self.tone) {
                self.render_voices(number, ports, range.clone(), scratch);
            } else {
                self.old_filters[index].1 =
                    self.render_through(old, ports, range.clone(), sample_rate, scratch);
            }
        }
        self.old_filters
            .retain(|(number, filter)| filter.is_ringing() || uses_filter(&self.slots, *number));
    }

    /// Adds the voices of one filter, and returns the filter as that leaves it.
    fn render_through(
        &mut self,
        (number, mut filter): (u32, Filter),
        ports: &mut impl Ports,
        range: Range<usize>,
        sample_rate: f64,
        scratch: &mut Scratch,
    ) -> Filter {
        for start in range.clone().step_by(BUS_FRAMES) {
            let frames = BUS_FRAMES.min(range.end - start);
            let [mut left, mut right] = [[0.0; BUS_FRAMES]; 2];
            let bus = &mut [&mut left[..], &mut right[..]];
            self.render_voices(number, bus, 0..frames, scratch);
            let output = ports.part(self.port, start..start + frames);
            filter.mix(self.tone, sample_rate, [&left, &right], output);
        }
        filter
    }

    fn render_voices(
        &mut self,
        filter_number: u32,
        ports: &mut impl Ports,
        range: Range<usize>,
        scratch: &mut Scratch,
    ) {
        let mut voices_left = self.voices;
        for place in &mut self.slots {
            // The empty slots after the last voice stay out of the processor's cache.
            if voices_left == 0 {
                break;
            }
            let Some(slot) = place else {
                continue;
            };
            voices_left -= 1;
            if slot.filter_number != filter_number {
                continue;
            }
            let output = ports.part(slot.port, range.clone());
            let plays_on = slot.voice.render(output, scratch);
            slot.has_sounded = true;
            if !plays_on {
                *place = None;
                self.voices -= 1;
            }
        }
    }
}

fn uses_filter(slots: &[Option<Slot>], number: u32) -> bool {
    let mut slots = slots.iter().flatten();
    slots.any(|slot| slot.filter_number == number)
}
