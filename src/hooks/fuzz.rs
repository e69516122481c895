//! Fuzzes our own parsers with seeded mutations. `DESCENT_FUZZ_SECONDS` sets how long it runs.

use std::time::{Duration, Instant};

use fastrand::Rng;

const QUICK_ROUNDS: u64 = 3000;
/// Parsers tend to trip over these texts.
const TOKENS: [&str; 24] = [
    "nan",
    "-inf",
    "1e39",
    "-0",
    "99999999999999999999",
    "-2147483648",
    "0.5",
    "♯",
    "\u{FEFF}",
    "\0",
    "\r",
    "\n",
    "\"",
    "\\",
    "[",
    "]",
    "{",
    "}",
    "=",
    ",",
    "null",
    "true",
    "L9",
    "\"\"",
];

/// Calls `check` with damaged copies of the `seeds`. `check` returns whether the parser took the
/// input, and both answers must come up.
pub fn run(name: &str, seeds: &[Vec<u8>], mut check: impl FnMut(&[u8]) -> bool) {
    let seconds =
        std::env::var("DESCENT_FUZZ_SECONDS").map_or(0, |seconds| seconds.parse().unwrap());
    let deadline = Instant::now() + Duration::from_secs(seconds);
    let mut random = Rng::with_seed(7);
    let mut rounds = 0;
    let mut accepted = 0;
    while rounds < QUICK_ROUNDS || Instant::now() < deadline {
        let input = damaged_seed(seeds, &mut random);
        if check(&input) {
            accepted += 1;
        }
        rounds += 1;
    }
    println!("fuzzed {name}: {rounds} inputs, {accepted} accepted");
    assert!(0 < accepted && accepted < rounds);
}

/// Returns one of the seeds, with a few short stretches replaced.
fn damaged_seed(seeds: &[Vec<u8>], random: &mut Rng) -> Vec<u8> {
    let mut input = seeds[random.usize(..seeds.len())].clone();
    for _ in 0..random.usize(1..4) {
        let start = random.usize(..=input.len());
        let end = (start + random.usize(..6)).min(input.len());
        let donor = &seeds[random.usize(..seeds.len())];
        input.splice(start..end, replacement(donor, random));
    }
    input
}

/// Returns nothing, a byte, a number, a token or a piece of `donor`.
fn replacement(donor: &[u8], random: &mut Rng) -> Vec<u8> {
    match random.u8(..5) {
        0 => Vec::new(),
        1 => vec![random.u8(..)],
        2 => random.i32(-300..300).to_string().into(),
        3 => TOKENS[random.usize(..TOKENS.len())].into(),
        _ => {
            let rest = &donor[random.usize(..=donor.len())..];
            let length = random.usize(..60).min(rest.len());
            rest[..length].to_vec()
        }
    }
}
