//! Times the sequencer and the editor by themselves.

#[path = "support/instructions.rs"]
mod instructions;
#[path = "support/timing.rs"]
mod timing;

use descent::bench::{chain_block, editor_frame, melody_block, sequencer_block, sweep_block};

const BAR_BLOCKS: usize = 1500;
/// A block is 64 frames at 48 kHz.
const BLOCK_SECONDS: f64 = 64.0 / 48_000.0;

type Workload = Box<dyn FnMut()>;
type Recipe = (&'static str, fn() -> Workload);

const SEQUENCERS: [Recipe; 6] = [
    ("N = 4", || Box::new(sequencer_block(4, 0.0))),
    ("N = 64", || Box::new(sequencer_block(64, 0.0))),
    ("N = 64, a million beats in", || {
        Box::new(sequencer_block(64, 1e6))
    }),
    ("eight melodic lanes", || Box::new(melody_block())),
    ("a chain that switches at every bar", || {
        Box::new(chain_block())
    }),
    ("eight sweeping lanes", || Box::new(sweep_block())),
];

fn main() {
    if let Some((wanted, calls)) = instructions::job() {
        let (_, make) = SEQUENCERS.iter().find(|(name, _)| *name == wanted).unwrap();
        let mut workload = make();
        for _ in 0..calls {
            workload();
        }
        return;
    }
    sequencer();
    switches();
    editor();
}

fn sequencer() {
    const CALLS: u32 = 24 * BAR_BLOCKS as u32;
    let mut workloads = SEQUENCERS.map(|(_, make)| make());
    let workloads = workloads
        .each_mut()
        .map(|workload| workload as &mut dyn FnMut());
    let times = timing::compare(CALLS, workloads);
    println!("Sequencer, a block of 64 frames (aim: 50 ns, and 100 ns with Sweep)");
    for ((name, _), seconds) in SEQUENCERS.into_iter().zip(times) {
        let count = match instructions::per_call(name, CALLS) {
            Some(count) => format!("{count:.0} instructions"),
            None => "counting instructions needs Valgrind".into(),
        };
        println!("  {name}: {:.1} ns, {count}", seconds * 1e9);
    }
}

fn switches() {
    let mut chain = chain_block();
    let times: Vec<f64> = (0..BAR_BLOCKS * 800)
        .map(|_| timing::seconds(&mut chain))
        .collect();
    let switch = timing::percentile(times.into_iter().step_by(BAR_BLOCKS).collect(), 0.99);
    println!(
        "A block in which all eight lanes switch scene, 99th percentile (aim: 1% of its time): {:.2}%",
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
    println!("Editor, 8 lanes of 64 steps (aim: 1 ms, and no repaints at rest)");
    println!(
        "  layout and tessellation: {:.2} ms; repaints asked for in 600 frames at rest: {repaints}",
        frame * 1e3
    );
}
