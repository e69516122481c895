//! Guesses what an encoder has put before a sound, where the file does not say.

/// These are the delays of Apple's encoder and of ffmpeg's, with the longest first.
pub const AAC: &[u64] = &[2112, 1024];
pub const AAC_BY_FFMPEG: &[u64] = &[1024];
/// These are LAME's delay and the decoder's together, and then the decoder's alone.
pub const MP3: &[u64] = &[576 + 529, 529];

/// An encoder smears an attack backwards, but more softly than this share of it.
const LOUDEST_SMEAR: f32 = 0.15;
/// The encoder's own filter rings this near to an attack.
const RINGING_FRAMES: usize = 48;
/// The attack is looked for within this many times the delay.
const REACH: usize = 3;

/// Gives the longest of the `usual` delays that does not cut into the sound.
pub fn guess(usual: &[u64], channels: &[Vec<f32>]) -> u64 {
    let peak_before = |end: usize| {
        let samples = channels.iter().flat_map(|channel| channel.iter().take(end));
        samples.fold(0.0, |peak: f32, sample| peak.max(sample.abs()))
    };
    let is_clear = |&delay: &u64| {
        let delay = delay as usize;
        peak_before(delay - RINGING_FRAMES) <= LOUDEST_SMEAR * peak_before(REACH * delay)
    };
    usual.iter().copied().find(is_clear).unwrap_or(0)
}
