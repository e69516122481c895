//! Times workloads by turns, so that a ratio between them holds up on a busy machine.

use std::time::Instant;

const ROUNDS: usize = 41;

pub fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

pub fn percentile(mut values: Vec<f64>, share: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    values[((values.len() - 1) as f64 * share).round() as usize]
}

/// The median seconds to a call of each workload, over rounds of `calls` calls.
pub fn compare<const N: usize>(calls: u32, mut workloads: [&mut dyn FnMut(); N]) -> [f64; N] {
    let rounds = [(); ROUNDS].map(|()| {
        workloads
            .each_mut()
            .map(|work| seconds(|| (0..calls).for_each(|_| work())) / f64::from(calls))
    });
    std::array::from_fn(|index| percentile(rounds.iter().map(|round| round[index]).collect(), 0.5))
}
