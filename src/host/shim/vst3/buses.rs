//! Lets a VST3 host turn off, leave out or pass as null any of the lanes' buses.
//!
//! The framework skips a block that lacks a bus, reads past the host's list and trusts its
//! pointers. So it is shown every bus or none. It makes a `&mut` slice of each channel, so each
//! missing bus gets spare memory of its own.

use std::cell::UnsafeCell;
use std::slice;
use std::sync::atomic::{AtomicU8, Ordering};

use arrayvec::ArrayVec;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{
    AudioBusBuffers, AudioBusBuffers__type0, ProcessData,
};

use crate::host::shim::MOST_BUSES;

/// Some hosts pass longer blocks than they have announced.
const LEAST_SPARE_FRAMES: usize = 8192;

/// These point to a bus's left and right channel.
type Sides = [*mut f32; 2];

pub struct Buses {
    /// This many lanes have a bus.
    lanes: usize,
    /// Each lane's bus has a bit here. All are off until the host says otherwise.
    turned_on: AtomicU8,
    spare: UnsafeCell<Vec<f32>>,
}

// SAFETY: only `make_room` and `show` touch `spare`, and their callers promise to take turns.
unsafe impl Sync for Buses {}

/// The framework is shown these buses. With none it takes the block for a change of parameters.
#[derive(Default)]
pub struct Shown {
    buses: ArrayVec<Sides, MOST_BUSES>,
    /// Each lane's bus has a bit here.
    pub lanes_stood_in_for: u8,
}

impl Buses {
    pub fn new(lanes: usize) -> Self {
        Self {
            lanes,
            turned_on: AtomicU8::default(),
            spare: UnsafeCell::default(),
        }
    }

    /// Bus 0 is Main, which is always on.
    pub fn turn(&self, bus: i32, on: bool) {
        if !(1..=self.lanes as i32).contains(&bus) {
            return;
        }
        let bit = 1 << (bus - 1);
        if on {
            self.turned_on.fetch_or(bit, Ordering::Relaxed);
        } else {
            self.turned_on.fetch_and(!bit, Ordering::Relaxed);
        }
    }

    /// # Safety
    ///
    /// No block is being processed, and no other thread is in this function.
    pub unsafe fn make_room(&self, max_frames: i32) {
        let frames = LEAST_SPARE_FRAMES.max(max_frames.max(0) as usize);
        let samples = 2 * self.lanes * frames;
        // SAFETY: the caller promises that nothing else uses the memory.
        let spare = unsafe { &mut *self.spare.get() };
        if spare.len() < samples {
            *spare = vec![0.0; samples];
        }
    }

    /// Chooses the buses for a block, and clears those of the host's that are not among them.
    ///
    /// # Safety
    ///
    /// `block` is the one that the host is having processed, and the result serves only for that.
    #[inline]
    pub unsafe fn show(&self, block: &ProcessData) -> Shown {
        let frames = block.numSamples.max(0) as usize;
        // SAFETY: the caller promises the host's own list of buses, and that no other call uses the
        // spare memory. Nothing else refers to a bus while its flags are written.
        unsafe {
            for number in 0..list(block.outputs, block.numOutputs).len() {
                (*block.outputs.add(number)).silenceFlags = 0;
            }
            let given = list(block.outputs, block.numOutputs);
            let sides_of = |number: usize| stereo_sides(given.get(number)?);
            let shown = self.choose(sides_of, &mut *self.spare.get(), frames);
            let shown = shown.unwrap_or_default();
            for (number, bus) in given.iter().enumerate() {
                if !shown.has_the_hosts(number) {
                    silence(bus, frames);
                }
            }
            shown
        }
    }

    /// Returns `None` if there is no Main, or the block is too long for the spare memory.
    #[inline]
    fn choose(
        &self,
        sides_of: impl Fn(usize) -> Option<Sides>,
        spare: &mut [f32],
        frames: usize,
    ) -> Option<Shown> {
        let turned_on = self.turned_on.load(Ordering::Relaxed);
        let mut spare = spare.chunks_mut(frames.max(1));
        let mut next_spare = || Some(spare.next()?.get_mut(..frames)?.as_mut_ptr());
        let main = sides_of(0)?;
        let mut shown = Shown::default();
        shown.buses.push(main);
        for lane in 0..self.lanes {
            let is_on = turned_on & (1 << lane) != 0;
            let is_apart = |own: &Sides| !own.iter().any(|side| main.contains(side));
            match sides_of(1 + lane) {
                Some(own) if is_on && is_apart(&own) => shown.buses.push(own),
                _ => {
                    shown.buses.push([next_spare()?, next_spare()?]);
                    shown.lanes_stood_in_for |= 1 << lane;
                }
            }
        }
        Some(shown)
    }
}

impl Shown {
    /// The result points into `frame`.
    pub fn one_frame(frame: &mut [[f32; 2]; MOST_BUSES]) -> Self {
        let sides = |bus: &mut [f32; 2]| bus.each_mut().map(std::ptr::from_mut);
        Self {
            buses: frame.iter_mut().map(sides).collect(),
            lanes_stood_in_for: u8::MAX,
        }
    }

    /// The result points into `self`.
    #[inline]
    pub fn as_buses(&mut self) -> ArrayVec<AudioBusBuffers, MOST_BUSES> {
        let bus = |sides: &mut Sides| AudioBusBuffers {
            numChannels: 2,
            silenceFlags: 0,
            __field0: AudioBusBuffers__type0 {
                channelBuffers32: sides.as_mut_ptr(),
            },
        };
        self.buses.iter_mut().map(bus).collect()
    }

    fn has_the_hosts(&self, bus: usize) -> bool {
        bus < self.buses.len() && (bus == 0 || self.lanes_stood_in_for & (1 << (bus - 1)) == 0)
    }
}

/// # Safety
///
/// `first` is null, or leads to `count` items that outlive the list.
pub unsafe fn list<'a, T>(first: *const T, count: i32) -> &'a [T] {
    if first.is_null() {
        return &[];
    }
    // SAFETY: the caller promises `count` items, and `first` is not null.
    unsafe { slice::from_raw_parts(first, count.max(0) as usize) }
}

/// # Safety
///
/// The bus is one that the host has passed for this block.
unsafe fn channels(bus: &AudioBusBuffers) -> &[*mut f32] {
    // SAFETY: the caller promises a bus that the host has passed for this block.
    unsafe { list(bus.__field0.channelBuffers32, bus.numChannels) }
}

/// # Safety
///
/// The bus is one that the host has passed for this block.
unsafe fn stereo_sides(bus: &AudioBusBuffers) -> Option<Sides> {
    // SAFETY: the caller promises what `channels` needs.
    let sides: Sides = *unsafe { channels(bus) }.first_chunk()?;
    sides.iter().all(|side| !side.is_null()).then_some(sides)
}

/// # Safety
///
/// The bus is one that the host has passed for this block, which has this many frames.
unsafe fn silence(bus: &AudioBusBuffers, frames: usize) {
    // SAFETY: the caller promises what `channels` needs, and this many frames in each channel.
    unsafe {
        for channel in channels(bus) {
            if !channel.is_null() {
                channel.write_bytes(0, frames);
            }
        }
    }
}
