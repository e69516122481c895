//! Undoes what the framework does to the transport when it slices a block at automation.
//!
//! In a later slice it recomputes the bar from beat 0, which is wrong after a meter change. Under
//! CLAP it also adds the slice's offset to the position of a transport event inside the block,
//! which already has it. It does not say which slice we are in, but a later one's buffer begins
//! where the last one's ended.

use nice_plug::prelude::{PluginApi, Transport as HostTransport};

use crate::sequencer::{BarReport, HostLoop, Meter, Transport};

/// CLAP counts positions in whole units, and a beat has this many.
const CLAP_UNITS_PER_BEAT: f64 = (1_u64 << 31) as f64;

#[derive(Default)]
pub struct Slices {
    is_clap: bool,
    max_frames: usize,
    next_address: usize,
    next_offset: usize,
    last: Report,
}

/// A report is what the host itself said, before the framework added to it.
#[derive(Default)]
struct Report {
    beats: f64,
    /// The report came at this frame of the block.
    offset: usize,
    tempo: f64,
    playing: bool,
}

impl Report {
    fn says_the_same_as(&self, other: &Self) -> bool {
        let is_same_place = (self.beats - other.beats).abs() < 1e-9;
        is_same_place && self.tempo == other.tempo && self.playing == other.playing
    }
}

impl Slices {
    pub fn new(api: PluginApi, max_frames: usize) -> Self {
        Self {
            is_clap: api == PluginApi::Clap,
            max_frames,
            ..Self::default()
        }
    }

    #[inline(always)]
    pub fn transport(&mut self, host: &HostTransport, address: usize, frames: u32) -> Transport {
        let frames = frames as usize;
        let finite = |value: Option<f64>| value.filter(|value| value.is_finite());
        let signature = host.time_sig_numerator.zip(host.time_sig_denominator);
        let mut transport = Transport {
            playing: host.playing,
            tempo: finite(host.tempo),
            beats: finite(host.pos_beats()),
            bar: BarReport {
                meter: signature.map(|(top, bottom)| Meter::new(top, bottom)),
                start: finite(host.bar_start_pos_beats),
                number: host.bar_number,
            },
            host_loop: host
                .loop_range_beats()
                .map(|(start, end)| HostLoop::between(start, end)),
            later_slice: address == self.next_address
                && self.next_offset + frames <= self.max_frames,
        };
        if transport.later_slice {
            self.correct(&mut transport, host.sample_rate.into());
        }
        if !transport.later_slice {
            self.next_offset = 0;
            self.last = Report {
                beats: transport.beats.unwrap_or(0.0),
                offset: 0,
                tempo: transport.tempo.unwrap_or(0.0),
                playing: transport.playing,
            };
        }
        self.next_address = address.wrapping_add(frames * size_of::<f32>());
        self.next_offset += frames;
        transport
    }

    /// Clears `later_slice` if it was the host that cut its own buffer here.
    #[cold]
    fn correct(&mut self, transport: &mut Transport, sample_rate: f64) {
        let (Some(beats), Some(tempo)) = (transport.beats, transport.tempo) else {
            return;
        };
        let report = Report {
            beats: beats - beats_in(self.next_offset, tempo, sample_rate),
            offset: self.next_offset,
            tempo,
            playing: transport.playing,
        };
        if !report.says_the_same_as(&self.last) {
            if !self.is_transport_event(&report, beats, transport.host_loop, sample_rate) {
                transport.later_slice = false;
                return;
            }
            self.last = report;
        }
        transport.beats = Some(beats - beats_in(self.last.offset, tempo, sample_rate));
        transport.bar = BarReport::of_meter(transport.bar.meter);
    }

    /// Returns true if a report came in mid-block. `given` is the framework's position.
    fn is_transport_event(
        &self,
        report: &Report,
        given: f64,
        host_loop: Option<HostLoop>,
        sample_rate: f64,
    ) -> bool {
        let last = &self.last;
        let frame_beats = beats_in(1, report.tempo, sample_rate);
        let is_given = |beats: f64| (given - beats).abs() <= frame_beats;
        let since_last = beats_in(report.offset - last.offset, last.tempo, sample_rate);
        let went_on = last.playing && is_given(last.beats + since_last);
        let wrapped = host_loop.is_some_and(|host_loop| is_given(host_loop.start));

        let units = report.beats * CLAP_UNITS_PER_BEAT;
        let noise = 1e-6 + given.abs() * CLAP_UNITS_PER_BEAT * 4.0 * f64::EPSILON;
        let could_be_claps = (units - units.round()).abs() <= noise;
        let given_could_be_claps = (given * CLAP_UNITS_PER_BEAT).fract() == 0.0;
        self.is_clap && could_be_claps && !(given_could_be_claps && (went_on || wrapped))
    }
}

fn beats_in(frames: usize, tempo: f64, sample_rate: f64) -> f64 {
    frames as f64 / sample_rate / 60.0 * tempo
}
