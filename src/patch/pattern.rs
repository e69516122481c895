//! Reads a rhythm that is typed as a row of symbols, such as `x..x..x.`.

use crate::euclid::{MAX_STEPS, Rhythm};

/// Reads `x`, `X` or `1` as a hit and `.`, `-` or `0` as a rest. Spaces and `|` are ignored.
pub fn parse_pattern(text: &str) -> Result<Rhythm, String> {
    let mut hits = Vec::new();
    for symbol in text.chars() {
        match symbol {
            'x' | 'X' | '1' => hits.push(true),
            '.' | '-' | '0' => hits.push(false),
            _ if symbol == '|' || symbol.is_whitespace() => {}
            _ => {
                let number = hits.len() + 1;
                return Err(format!(
                    "step {number} cannot be {symbol:?}: \
                     expected x, X or 1 for a hit, or ., - or 0 for a rest"
                ));
            }
        }
    }
    let steps = hits.len();
    if !(1..=MAX_STEPS as usize).contains(&steps) {
        return Err(format!(
            "the pattern has {steps} steps, but it must have 1 to {MAX_STEPS}"
        ));
    }
    Ok(Rhythm::from_fn(steps as u32, |step| hits[step as usize]))
}
