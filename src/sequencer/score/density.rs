//! Density thins a lane out or fills it up, by scaling its Hits.

/// Density and a lane's share of it are both set in thousandths.
const THOUSAND: f64 = 1000.0;
const MILLION: u32 = 1_000_000;

/// This is one lane's Density. It is a whole number, so that a product such as 5 × 30% is exactly
/// the half that rounds up.
#[derive(Clone, Copy)]
pub struct Density {
    millionths: u32,
}

impl Density {
    /// The lane plays as many hits as its Hits says.
    pub const PLAIN: Self = Self {
        millionths: MILLION,
    };

    /// `amount` is the lane's share of the song's Density, from 0 to 1.
    #[inline]
    pub fn of(percent: f64, amount: f64) -> Self {
        // Rounding is a call into the C library, on every step.
        if percent == 100.0 {
            return Self::PLAIN;
        }
        let change = ((percent / 100.0 - 1.0) * THOUSAND).round();
        let amount = (amount * THOUSAND).round();
        Self {
            millionths: MILLION.saturating_add_signed((change * amount) as i32),
        }
    }

    #[inline]
    pub fn scale(self, hits: u32, steps: u32) -> u32 {
        let scaled = (hits * self.millionths + MILLION / 2) / MILLION;
        scaled.min(steps)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_share_gives_the_hits_of_songs_from_before_there_were_shares() {
        for tenths in 0..=2000 {
            let percent = f64::from(tenths) / 10.0;
            for hits in 0..=64 {
                let released = (f64::from(hits) * percent / 100.0).round() as u32;
                assert_eq!(Density::of(percent, 1.0).scale(hits, 64), released.min(64));
            }
        }
    }

    #[test]
    fn a_lane_takes_its_share_and_a_half_rounds_up() {
        for (hits, percent, amount, played) in [
            (4, 135.0, 0.0, 4),
            (4, 0.0, 0.0, 4),
            (4, 200.0, 0.5, 6),
            (4, 0.0, 0.5, 2),
            (5, 0.0, 0.7, 2),
            (12, 200.0, 0.9, 16),
        ] {
            assert_eq!(Density::of(percent, amount).scale(hits, 16), played);
        }
    }
}
