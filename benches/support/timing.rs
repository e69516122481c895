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

/// Returns the median seconds that a call of each workload takes, over rounds of `calls` calls.
pub fn compare<const N: usize>(calls: u32, mut workloads: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut times = [(); N].map(|()| Vec::with_capacity(ROUNDS));
    for _ in 0..ROUNDS {
        for (work, times) in workloads.iter_mut().zip(&mut times) {
            let round = seconds(|| {
                for _ in 0..calls {
                    work();
                }
            });
            times.push(round / f64::from(calls));
        }
    }
    times.map(|times| percentile(times, 0.5))
}
