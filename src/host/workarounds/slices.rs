//! Undoes what the framework does to the transport when it slices a block at automation.
//!
//! In a later slice it recomputes the bar from beat 0, which is wrong after a meter change. Under
//! CLAP it also adds the slice's offset to the position of a transport event inside the block,
//! which already has it. It does not say which slice we are in, but a later one's buffer begins
//! where the last one's ended.

use nice_plug::prelude::{PluginApi, Transport as HostTransport};

use crate::sequencer::{BarReport, Transport};

/// CLAP positions are whole numbers of these to a beat.
const CLAP_UNITS_PER_BEAT: f64 = (1_u64 << 31) as f64;

#[derive(Default)]
pub struct Slices {
    is_clap: bool,
    max_frames: usize,
    next_address: usize,
    next_offset: usize,
    last: LastSlice,
}

#[derive(Default)]
struct LastSlice {
    /// The position in the host's own report, before the framework added to it.
    host_beats: f64,
    /// The offset at which that report came.
    report_offset: usize,
    tempo: f64,
    playing: bool,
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
        let mut transport = Transport {
            playing: host.playing,
            tempo: finite(host.tempo),
            beats: finite(host.pos_beats()),
            bar: BarReport {
                meter: host.time_sig_numerator.zip(host.time_sig_denominator),
                start: finite(host.bar_start_pos_beats),
                number: host.bar_number,
            },
            host_loop: host.loop_range_beats(),
            later_slice: address == self.next_address
                && self.next_offset + frames <= self.max_frames,
        };
        let mut offset = 0;
        if transport.later_slice {
            (transport, offset) = self.corrected(transport, host.sample_rate.into());
        }
        if offset == 0 {
            let (host_beats, tempo) = (
                transport.beats.unwrap_or(0.0),
                transport.tempo.unwrap_or(0.0),
            );
            self.last = LastSlice {
                host_beats,
                report_offset: 0,
                tempo,
                playing: transport.playing,
            };
        }
        (self.next_address, self.next_offset) = (
            address.wrapping_add(frames * size_of::<f32>()),
            offset + frames,
        );
        transport
    }

    /// Also returns the slice's offset: 0 if it was the host that cut its own buffer here.
    #[cold]
    fn corrected(&mut self, mut transport: Transport, sample_rate: f64) -> (Transport, usize) {
        let (offset, last) = (self.next_offset, &mut self.last);
        let (Some(beats), Some(tempo)) = (transport.beats, transport.tempo) else {
            return (transport, offset);
        };
        let beats_in = |frames: usize, tempo: f64| frames as f64 / sample_rate / 60.0 * tempo;
        let host_beats = beats - beats_in(offset, tempo);
        let is_same_report = (host_beats - last.host_beats).abs() < 1e-9
            && (tempo, transport.playing) == (last.tempo, last.playing);
        if !is_same_report {
            let within_a_frame = |other: f64| (beats - other).abs() <= beats_in(1, tempo);
            let went_on = last.playing
                && within_a_frame(
                    last.host_beats + beats_in(offset - last.report_offset, last.tempo),
                );
            let wrapped = transport
                .host_loop
                .is_some_and(|(start, _)| within_a_frame(start));
            let units = host_beats * CLAP_UNITS_PER_BEAT;
            let is_clap_position = (units - units.round()).abs()
                <= 1e-6 + beats.abs() * CLAP_UNITS_PER_BEAT * 4.0 * f64::EPSILON;
            let is_off_grid = (beats * CLAP_UNITS_PER_BEAT).fract() != 0.0;
            if !(self.is_clap && is_clap_position && (is_off_grid || !(went_on || wrapped))) {
                return (
                    Transport {
                        later_slice: false,
                        ..transport
                    },
                    0,
                );
            }
            *last = LastSlice {
                host_beats,
                report_offset: offset,
                tempo,
                playing: transport.playing,
            };
        }
        transport.beats = Some(beats - beats_in(last.report_offset, tempo));
        transport.bar = BarReport {
            meter: transport.bar.meter,
            ..BarReport::default()
        };
        (transport, offset)
    }
}
