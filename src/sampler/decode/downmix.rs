//! Gathers decoded packets into one or two channels of finite samples.

use std::f32::consts::FRAC_1_SQRT_2;

use symphonia::core::audio::{Channels, GenericAudioBufferRef, Position};

use super::chunks::{Delay, Span};
use super::delay;

/// Float files may go over full scale; beyond +36 dB it is damage, not music.
const LOUDEST: f32 = 64.0;
/// This is far below hearing, and far above the denormal numbers that slow a processor down.
const QUIETEST: f32 = 1e-20;

/// These say how much of a channel goes left, and how much right.
type Weights = [f32; 2];
const LEFT: Weights = [1.0, 0.0];
const RIGHT: Weights = [0.0, 1.0];
const BOTH: Weights = [1.0, 1.0];

pub struct Downmix {
    expected_frames: usize,
    channels: Vec<Vec<f32>>,
    interleaved: Vec<f32>,
}

impl Downmix {
    pub fn new(expected_frames: usize) -> Self {
        Self {
            expected_frames,
            channels: Vec::new(),
            interleaved: Vec::new(),
        }
    }

    pub fn frames(&self) -> usize {
        self.channels.first().map_or(0, Vec::len)
    }

    pub fn append(&mut self, packet: &GenericAudioBufferRef) {
        let weights = weights(packet.spec().channels());
        if self.channels.is_empty() {
            self.channels = (0..weights.len().min(2))
                .map(|_| Vec::with_capacity(self.expected_frames))
                .collect();
        }
        self.interleaved.resize(packet.samples_interleaved(), 0.0);
        packet.copy_to_slice_interleaved(&mut self.interleaved);
        for (side, channel) in self.channels.iter_mut().enumerate() {
            let frames = self.interleaved.chunks_exact(weights.len().max(1));
            channel.extend(frames.map(|frame| mix(frame, &weights, side)));
        }
    }

    pub fn finish(mut self, span: Span) -> Vec<Vec<f32>> {
        let delay = match span.delay {
            Delay::Stated(frames) => frames,
            Delay::Usual(usual) => delay::guess(usual, &self.channels),
        };
        for channel in &mut self.channels {
            channel.drain(..(delay as usize).min(channel.len()));
            if let Some(length) = span.length {
                channel.truncate(length as usize);
            }
        }
        self.channels
    }
}

/// Gives what one side gets of a frame.
fn mix(frame: &[f32], weights: &[Weights], side: usize) -> f32 {
    frame
        .iter()
        .zip(weights)
        .map(|(&sample, weight)| sanitise(sample) * weight[side])
        .sum()
}

fn sanitise(sample: f32) -> f32 {
    if sample.is_finite() && sample.abs() > QUIETEST {
        sample.clamp(-LOUDEST, LOUDEST)
    } else {
        0.0
    }
}

/// Gives the weights of each channel. A mix of more than two cannot exceed full scale.
fn weights(channels: &Channels) -> Vec<Weights> {
    let count = channels.count();
    let mut weights: Vec<Weights> = match channels {
        _ if count == 1 => vec![BOTH],
        Channels::Positioned(positions) if count > 2 => {
            positions.iter().map(speaker_weights).collect()
        }
        _ => [LEFT, RIGHT].into_iter().cycle().take(count).collect(),
    };
    let left_sum: f32 = weights.iter().map(|[left, _]| left).sum();
    let right_sum: f32 = weights.iter().map(|[_, right]| right).sum();
    let louder_sum = left_sum.max(right_sum);
    for weight in weights.as_flattened_mut() {
        *weight /= louder_sum;
    }
    weights
}

/// This is the usual surround fold-down, except that the low-frequency channel is kept: it may be
/// the kick.
fn speaker_weights(speaker: Position) -> Weights {
    let left = Position::REAR_LEFT | Position::SIDE_LEFT | Position::FRONT_LEFT_CENTER;
    let right = Position::REAR_RIGHT | Position::SIDE_RIGHT | Position::FRONT_RIGHT_CENTER;
    match speaker {
        Position::FRONT_LEFT => LEFT,
        Position::FRONT_RIGHT => RIGHT,
        _ if left.contains(speaker) => [FRAC_1_SQRT_2, 0.0],
        _ if right.contains(speaker) => [0.0, FRAC_1_SQRT_2],
        _ => [FRAC_1_SQRT_2; 2],
    }
}
