//! Gathers decoded packets into one or two channels of finite samples.

use std::f32::consts::FRAC_1_SQRT_2;

use symphonia::core::audio::{Channels, GenericAudioBufferRef, Position};

use super::chunks::Span;

/// Float files may go over full scale; beyond +36 dB it is damage, not music.
const LOUDEST: f32 = 64.0;
/// Far below hearing, and far above the denormal numbers that slow a processor down.
const QUIETEST: f32 = 1e-20;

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
            channel.extend(
                self.interleaved
                    .chunks_exact(weights.len().max(1))
                    .map(|frame| {
                        frame
                            .iter()
                            .zip(&weights)
                            .map(|(&sample, weight)| sanitise(sample) * weight[side])
                            .sum::<f32>()
                    }),
            );
        }
    }

    pub fn finish(mut self, span: Span) -> Vec<Vec<f32>> {
        for channel in &mut self.channels {
            channel.drain(..(span.delay as usize).min(channel.len()));
            channel.truncate(span.length.map_or(usize::MAX, |frames| frames as usize));
        }
        self.channels
    }
}

fn sanitise(sample: f32) -> f32 {
    if sample.is_finite() && sample.abs() > QUIETEST {
        sample.clamp(-LOUDEST, LOUDEST)
    } else {
        0.0
    }
}

/// How much of each channel goes left and right. A mix of more than two cannot exceed full scale.
fn weights(channels: &Channels) -> Vec<[f32; 2]> {
    let by_turns = |count| {
        (0..count)
            .map(|index| {
                if index % 2 == 0 {
                    [1.0, 0.0]
                } else {
                    [0.0, 1.0]
                }
            })
            .collect()
    };
    let mut weights: Vec<[f32; 2]> = match channels {
        _ if channels.count() == 1 => vec![[1.0; 2]],
        Channels::Positioned(positions) if channels.count() > 2 => {
            positions.iter().map(speaker_weights).collect()
        }
        _ => by_turns(channels.count()),
    };
    let [left, right] = [0, 1].map(|side| weights.iter().map(|weight| weight[side]).sum::<f32>());
    weights
        .iter_mut()
        .flatten()
        .for_each(|weight| *weight /= left.max(right));
    weights
}

/// The usual surround fold-down, except that the low-frequency channel is kept: it may be the kick.
fn speaker_weights(speaker: Position) -> [f32; 2] {
    let left = Position::REAR_LEFT | Position::SIDE_LEFT | Position::FRONT_LEFT_CENTER;
    let right = Position::REAR_RIGHT | Position::SIDE_RIGHT | Position::FRONT_RIGHT_CENTER;
    match speaker {
        Position::FRONT_LEFT => [1.0, 0.0],
        Position::FRONT_RIGHT => [0.0, 1.0],
        _ if left.contains(speaker) => [FRAC_1_SQRT_2, 0.0],
        _ if right.contains(speaker) => [0.0, FRAC_1_SQRT_2],
        _ => [FRAC_1_SQRT_2; 2],
    }
}
