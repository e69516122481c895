//! Audio that is ready to play.

/// One or two channels of finite samples, all of one length, at the host's rate. The default is silence.
#[derive(Debug, Default, PartialEq)]
pub struct Sound {
    channels: Vec<Vec<f32>>,
    exact_frames: f64,
    sample_rate: u32,
    /// The same sound for going round, where rate conversion has left its ends unfit to join.
    lap: Option<Box<Sound>>,
    /// Its file ends before its header says.
    pub is_cut_short: bool,
}

impl Sound {
    /// `exact_frames` is the length before rate conversion rounded it up to whole frames.
    pub(super) fn new(channels: Vec<Vec<f32>>, exact_frames: f64, sample_rate: u32) -> Self {
        Self { channels, exact_frames, sample_rate, ..Self::default() }
    }

    pub(super) fn with_lap(self, lap: Option<Self>) -> Self {
        Self { lap: lap.map(Box::new), ..self }
    }

    /// What a loop plays: the sound once, or a short one several times over.
    pub(super) fn lap(&self) -> &Self {
        self.lap.as_deref().unwrap_or(self)
    }

    /// Left and right; the same slice twice for a mono sound.
    pub fn stereo(&self) -> [&[f32]; 2] {
        [self.channels.first(), self.channels.last()].map(|channel| channel.map_or(&[][..], Vec::as_slice))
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

    /// What keeps a loop locked to the song after many rounds.
    pub(super) fn exact_frames(&self) -> f64 {
        self.exact_frames
    }

    /// The lowest and the highest sample in each of `parts` equal parts, for drawing.
    pub fn outline(&self, parts: usize) -> Vec<(f32, f32)> {
        let edge = |part: usize| part * self.frames() / parts;
        let extremes = |part| {
            let range = edge(part)..edge(part + 1).max(edge(part) + 1);
            let samples = self.channels.iter().filter_map(|channel| channel.get(range.clone())).flatten();
            samples.fold((0.0_f32, 0.0_f32), |(low, high), &sample| (low.min(sample), high.max(sample)))
        };
        (0..parts).map(extremes).collect()
    }
}
