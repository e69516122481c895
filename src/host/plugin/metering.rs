//! Measures the lanes and the main output for the editor's meters.
//!
//! Voices are added straight to their ports, and summing a lane apart would round differently. So a
//! lane's sound is taken to be what its ports have gained while it was rendered.

use std::ops::Range;

use crate::sampler::Ports;
use crate::state::Peaks;

/// This is room for a lane's two ports as they were before it was added.
#[derive(Default)]
pub struct Copies([[Vec<f32>; 2]; 2]);

impl Copies {
    pub fn new(max_block_frames: usize) -> Self {
        let stereo = [(); 2].map(|()| vec![0.0; max_block_frames]);
        Self([stereo.clone(), stereo])
    }
}

/// These ports pass everything on to the host's, and without `copies` they do nothing more.
pub struct Metered<'a, P> {
    ports: &'a mut P,
    copies: Option<&'a mut Copies>,
    peaks: Peaks,
}

impl<'a, P: Ports> Metered<'a, P> {
    #[inline(always)]
    pub fn new(ports: &'a mut P, copies: Option<&'a mut Copies>) -> Self {
        Self {
            ports,
            copies,
            peaks: Peaks::default(),
        }
    }

    /// Returns the highest samples of the block.
    pub fn finish(self) -> Peaks {
        let sides = self.ports.stereo(None);
        Peaks {
            main: sides.map(|side| peak(side.iter().copied())),
            ..self.peaks
        }
    }

    #[inline(never)]
    fn copy_ports(&mut self, lane: usize, frames: Range<usize>) {
        self.for_each_side(lane, frames, |_, port, copy| {
            for (copied, sample) in copy.iter_mut().zip(port) {
                *copied = *sample;
            }
        });
    }

    #[inline(never)]
    fn measure_gain(&mut self, lane: usize, frames: Range<usize>) {
        let mut peaks = self.peaks.lanes[lane];
        self.for_each_side(lane, frames, |side, port, copy| {
            let added = port.iter().zip(copy).map(|(now, before)| now - *before);
            peaks[side] = peaks[side].max(peak(added));
        });
        self.peaks.lanes[lane] = peaks;
    }

    /// After a change of Output a lane can sound on the main port and on its own at once.
    fn for_each_side(
        &mut self,
        lane: usize,
        frames: Range<usize>,
        mut visit: impl FnMut(usize, &[f32], &mut [f32]),
    ) {
        let Some(Copies(copies)) = &mut self.copies else {
            return;
        };
        for (own_port, copy) in [None, Some(lane)].into_iter().zip(copies) {
            let port = self.ports.part(own_port, frames.clone());
            for (side, samples) in port.into_iter().enumerate() {
                visit(side, samples, &mut copy[side]);
            }
        }
    }
}

impl<P: Ports> Ports for Metered<'_, P> {
    #[inline(always)]
    fn stereo(&mut self, own_port: Option<usize>) -> [&mut [f32]; 2] {
        self.ports.stereo(own_port)
    }

    #[inline(always)]
    fn add_lane(&mut self, lane: usize, frames: Range<usize>, render: impl FnOnce(&mut Self)) {
        let is_metered = self.copies.is_some();
        if is_metered {
            self.copy_ports(lane, frames.clone());
        }
        render(self);
        if is_metered {
            self.measure_gain(lane, frames);
        }
    }
}

fn peak(samples: impl Iterator<Item = f32>) -> f32 {
    samples.fold(0.0, |peak, sample| sample.abs().max(peak))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The first port is the main one, and the second is lane 3's own.
    struct TwoPorts([[Vec<f32>; 2]; 2]);

    impl Ports for TwoPorts {
        fn stereo(&mut self, own_port: Option<usize>) -> [&mut [f32]; 2] {
            let port = &mut self.0[usize::from(own_port == Some(2))];
            port.each_mut().map(Vec::as_mut_slice)
        }
    }

    #[test]
    fn a_lane_is_measured_apart_from_the_others_and_on_its_own_port_too() {
        let mut ports = TwoPorts(Copies::new(8).0);
        let mut copies = Copies::new(8);
        let mut metered = Metered::new(&mut ports, Some(&mut copies));
        for (lane, samples) in [(0, [0.5, 0.25]), (1, [-0.125, 0.5]), (2, [0.0, 2.0])] {
            metered.add_lane(lane, 4..8, |ports| {
                for (side, sample) in ports.stereo(Some(lane)).into_iter().zip(samples) {
                    side[5] += sample;
                }
            });
        }
        let peaks = metered.finish();
        let lanes = [[0.5, 0.25], [0.125, 0.5], [0.0, 2.0], [0.0, 0.0]];
        assert_eq!(peaks.lanes[..4], lanes);
        assert_eq!(peaks.main, [0.375, 0.75]);
    }
}
