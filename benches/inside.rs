//! Times the sequencer and the editor by themselves.

#[path = "support/timing.rs"]
mod timing;

use descent::bench::{chain_block, editor_frame, melody_block, sequencer_block, sweep_block};

const BAR_BLOCKS: usize = 1500;
/// A block is 64 frames at 48 kHz.
const BLOCK_SECONDS: f64 = 64.0 / 48_000.0;

fn main() {
    sequencer();
    chain();
    editor();
}

fn sequencer() {
    let workloads: [&mut dyn FnMut(); 5] = [
        &mut sequencer_block(4, 0.0),
        &mut sequencer_block(64, 0.0),
        &mut sequencer_block(64, 1e6),
        &mut melody_block(),
        &mut sweep_block(),
    ];
    let [short, long, late, melodic, swept] =
        timing::compare(30_000, workloads).map(|seconds| seconds * 1e9);
    println!("Sequencer, a block of 64 frames (aim: 50 ns)");
    println!(
        "  N = 4: {short:.1} ns; N = 64: {long:.1} ns; N = 64 a million beats in: {late:.1} ns"
    );
    println!("  eight melodic lanes: {melodic:.1} ns");
    println!("  eight sweeping lanes: {swept:.1} ns (aim: 100 ns)");
}

fn chain() {
    let mut chain = chain_block();
    let times: Vec<f64> = (0..BAR_BLOCKS * 800)
        .map(|_| timing::seconds(&mut chain))
        .collect();
    let switch = timing::percentile(times.into_iter().step_by(BAR_BLOCKS).collect(), 0.99);
    let [average] = timing::compare(8 * BAR_BLOCKS as u32, [&mut chain]);
    println!(
        "A chain that switches all eight lanes at every bar \
         (aims: 50 ns, and 1% of a block with a switch)"
    );
    println!(
        "  on average: {:.1} ns; a block with a switch, 99th percentile: {:.2}%",
        average * 1e9,
        100.0 * switch / BLOCK_SECONDS
    );
}

fn editor() {
    let mut playing = editor_frame(true);
    let [frame] = timing::compare(30, [&mut || _ = playing()]);
    let mut stopped = editor_frame(false);
    // The editor gets one second to come to rest.
    for _ in 0..60 {
        stopped();
    }
    let repaints = (0..600).filter(|_| stopped()).count();
    println!("Editor, 8 lanes of 64 steps (aim: under 2 ms, and no repaints at rest)");
    println!(
        "  layout and tessellation: {:.2} ms; repaints asked for in 600 frames at rest: {repaints}",
        frame * 1e3
    );
}
