//! One synthesiser for all the drums after the classic kit: ringing modes and bands of noise.

use std::f64::consts::TAU;

use super::parts::{FRAME_SECONDS, Filter, Noise, attack, decay, record, saturate, square};

/// Hertz, level, and the time constant of its decay.
pub type Mode = (f64, f64, f64);
/// Hertz, Q, level, and the time constants of its attack and its decay. A negative level keeps two
/// neighbouring bands from cancelling where they meet.
pub type Band = (f64, f64, f64, f64, f64);

/// The six square waves from which analogue drum machines make their cymbals.
const METAL_HERTZ: [f64; 6] = [205.3, 304.4, 369.6, 522.7, 540.0, 800.0];

#[derive(Clone, Copy)]
pub struct Recipe {
    pub seconds: f64,
    pub peak: f64,
    pub modes: &'static [Mode],
    /// All modes start higher by this share, and fall with this time constant.
    pub bend: (f64, f64),
    /// Modes scattered as in a metal plate: how many, the highest, and the lowest as a `Mode`.
    pub scatter: Option<(usize, f64, Mode)>,
    pub bands: &'static [Band],
    /// The share of square waves in what the bands filter; the rest is noise.
    pub metal: f64,
    /// The bands are struck at these times too, with short bursts, before their own decay begins at the last.
    pub hands: &'static [f64],
    pub drive: f64,
}

impl Recipe {
    pub const fn new(
        seconds: f64,
        peak: f64,
        modes: &'static [Mode],
        bands: &'static [Band],
    ) -> Self {
        Self {
            seconds,
            peak,
            modes,
            bend: (0.0, 1.0),
            scatter: None,
            bands,
            metal: 0.0,
            hands: &[],
            drive: 0.3,
        }
    }

    pub fn synthesise(&self) -> Vec<f32> {
        let mut noise = Noise(0x51ED_270B ^ (self.seconds * 1e6) as u32);
        let mut plate = self.plate(&mut noise);
        let mut filters = Vec::from_iter(
            self.bands
                .iter()
                .map(|&(hertz, q, ..)| [(); 2].map(|()| Filter::new(hertz, q))),
        );
        let (mut rumble, last_hand) = (
            Filter::new(16.0, 0.6),
            self.hands.last().copied().unwrap_or(0.0),
        );
        record(self.seconds, self.peak, |time| {
            let bent = time + self.bend.0 * self.bend.1 * attack(time, self.bend.1);
            let modes: f64 = self
                .modes
                .iter()
                .map(|&(hertz, level, ring)| level * (TAU * hertz * bent).sin() * decay(time, ring))
                .sum();
            let ringing = plate.iter_mut().map(|([x, y], [cos, sin])| {
                (*x, *y) = (*x * *cos - *y * *sin, *x * *sin + *y * *cos);
                *y
            });
            let squares = if self.metal > 0.0 {
                METAL_HERTZ
                    .iter()
                    .map(|&hertz| square(time + 0.017, hertz))
                    .sum()
            } else {
                0.0
            };
            let source = (1.0 - self.metal) * noise.next() + self.metal * squares;
            let since = |at: f64| (time - at).max(0.0);
            let bursts: f64 = self
                .hands
                .iter()
                .map(|&at| attack(since(at), 0.0002) * decay(since(at), 0.004))
                .sum();
            let bands = self.bands.iter().zip(&mut filters).map(
                |(&(_, _, level, rise, ring), [first, second])| {
                    let shape = attack(since(last_hand), rise) * decay(since(last_hand), ring);
                    level
                        * second.band(first.band(source))
                        * if self.hands.is_empty() {
                            shape
                        } else {
                            bursts + 0.4 * shape
                        }
                },
            );
            rumble.high(saturate(
                (modes + ringing.sum::<f64>() + bands.sum::<f64>()) * attack(time, 0.000_15),
                self.drive,
            ))
        })
    }

    /// Each scattered mode as a point that is turned and shrunk in every frame.
    fn plate(&self, noise: &mut Noise) -> Vec<([f64; 2], [f64; 2])> {
        let Some((count, highest, (lowest, level, ring))) = self.scatter else {
            return Vec::new();
        };
        let mode = |number: usize| {
            let hertz = lowest
                * (highest / lowest)
                    .powf((number as f64 + 0.5 + 0.5 * noise.next()) / count as f64);
            let (shrink, size) = (
                decay(FRAME_SECONDS, ring * (lowest / hertz).powf(0.2)),
                level * (1.0 + 0.7 * noise.next()),
            );
            let ((sin, cos), (y, x)) = (
                (TAU * hertz * FRAME_SECONDS).sin_cos(),
                (TAU * noise.next()).sin_cos(),
            );
            ([size * x, size * y], [shrink * cos, shrink * sin])
        };
        (0..count).map(mode).collect()
    }
}
