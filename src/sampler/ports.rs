//! Ports are where the voices go.

use std::ops::Range;

/// These are the buffers of one block.
pub trait Ports {
    /// Gives the lane's own port if one is asked for and the host has it, or else the main one.
    fn stereo(&mut self, own_port: Option<usize>) -> [&mut [f32]; 2];

    /// Gives some frames of that port, or none if it is too short for them.
    fn part(&mut self, own_port: Option<usize>, frames: Range<usize>) -> [&mut [f32]; 2] {
        let sides = self.stereo(own_port);
        sides.map(|side| side.get_mut(frames.clone()).unwrap_or_default())
    }

    /// Has `render` add one lane to these frames. Ports that meter the lanes watch it do so.
    #[inline(always)]
    fn add_lane(&mut self, _lane: usize, _frames: Range<usize>, render: impl FnOnce(&mut Self)) {
        render(self);
    }
}

impl Ports for [&mut [f32]; 2] {
    fn stereo(&mut self, _: Option<usize>) -> [&mut [f32]; 2] {
        self.each_mut().map(|channel| &mut **channel)
    }
}
