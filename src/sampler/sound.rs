//! Audio that is ready to play.

/// One or two channels of finite samples, all of one length, at the host's rate. The default is silence.
#[derive(Debug, Default, PartialEq)]
pub struct Sound {
    pub(super) channels: Vec<Vec<f32>>,
    /// The length before rate conversion rounded it up to whole frames.
    pub(super) exact_frames: f64,
    pub(super) sample_rate: u32,
    /// For going round, where rate conversion has left the ends unfit to join.
    pub(super) lap: Option<Lap>,
    /// The same sound at half the rate, which a fast voice reads with half as many taps.
    pub(super) half: Option<Box<Sound>>,
    /// Its file ends before its header says.
    pub is_cut_short: bool,
}

/// What a loop plays: the sound with other ends. A short one is all ends, and holds several rounds.
#[derive(Debug, PartialEq)]
pub(super) struct Lap {
    /// The head and the tail of each channel.
    pub ends: Vec<[Vec<f32>; 2]>,
    pub frames: usize,
    pub exact_frames: f64,
}

impl Sound {
    /// A channel as the pieces that a voice plays one after another.
    pub(super) fn pieces(&self, channel: usize, loops: bool) -> [&[f32]; 3] {
        let whole = self.channels.get(channel).map_or(&[][..], Vec::as_slice);
        match self
            .lap
            .as_ref()
            .filter(|_| loops)
            .and_then(|lap| Some((lap.ends.get(channel)?, lap.frames)))
        {
            Some(([head, tail], frames)) => [
                head,
                whole
                    .get(head.len()..frames - tail.len())
                    .unwrap_or_default(),
                tail,
            ],
            None => [whole, &[], &[]],
        }
    }

    /// The length of those pieces, and the exact one that keeps a loop locked to the song after many rounds.
    pub(super) fn lengths(&self, loops: bool) -> (usize, f64) {
        let lap = self.lap.as_ref().filter(|_| loops);
        lap.map_or((self.frames(), self.exact_frames), |lap| {
            (lap.frames, lap.exact_frames)
        })
    }

    /// Left and right; the same slice twice for a mono sound.
    pub fn stereo(&self) -> [&[f32]; 2] {
        [self.channels.first(), self.channels.last()]
            .map(|channel| channel.map_or(&[][..], Vec::as_slice))
    }

    pub fn sample_rate(&self) -> u32 {
        self.sample_rate
    }

    pub fn is_mono(&self) -> bool {
        self.channels.len() == 1
    }

    pub fn frames(&self) -> usize {
        self.stereo()[0].len()
    }

    pub fn seconds(&self) -> f64 {
        self.exact_frames / f64::from(self.sample_rate.max(1))
    }

    /// The lowest and the highest sample in each of `parts` equal parts, for drawing.
    pub fn outline(&self, parts: usize) -> Vec<(f32, f32)> {
        let edge = |part: usize| part * self.frames() / parts;
        let extremes = |part| {
            let range = edge(part)..edge(part + 1).max(edge(part) + 1);
            let samples = self
                .channels
                .iter()
                .filter_map(|channel| channel.get(range.clone()))
                .flatten();
            samples.fold((0.0_f32, 0.0_f32), |(low, high), &sample| {
                (low.min(sample), high.max(sample))
            })
        };
        (0..parts).map(extremes).collect()
    }
}
