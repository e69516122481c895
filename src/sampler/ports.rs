//! Where the voices go.

use std::ops::Range;

/// The buffers of one block.
pub trait Ports {
    /// The lane's own port if one is asked for and the host has it; otherwise the main one.
    fn stereo(&mut self, own_port: Option<usize>) -> [&mut [f32]; 2];

    /// Some frames of that port, or none if it is too short for them.
    fn part(&mut self, own_port: Option<usize>, frames: Range<usize>) -> [&mut [f32]; 2] {
        let sides = self.stereo(own_port);
        sides.map(|side| side.get_mut(frames.clone()).unwrap_or_default())
    }
}

impl Ports for [&mut [f32]; 2] {
    fn stereo(&mut self, _: Option<usize>) -> [&mut [f32]; 2] {
        self.each_mut().map(|channel| &mut **channel)
    }
}
