//! Makes random changes to the model's groove, each with the text that makes it in the plugin.

use fastrand::Rng;

use crate::groove::{Edit, Groove, Lane, Rhythm, SCALES};
use crate::sawtooth::{SHAPES, Sawtooth, TARGETS};

pub const SCENES: [&str; 9] = ["A", "B", "C", "D", "E", "F", "G", "H", "Chain"];
const KEYS: [&str; 12] = [
    "C", "Db", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B",
];
const LOGICS: [&str; 5] = ["Off", "And", "Or", "Xor", "Except"];
const RATES: [(&str, f64); 6] = [
    ("1/4", 1.0),
    ("1/8D", 0.75),
    ("1/8T", 1.0 / 3.0),
    ("1/16", 0.25),
    ("1/16T", 1.0 / 6.0),
    ("1/64", 0.0625),
];

/// Stores a value, and gives it for the text.
fn put<T: Copy>(place: &mut T, value: T) -> T {
    *place = value;
    value
}

fn put_percent(share: &mut f64, percent: i8) -> i8 {
    *share = f64::from(percent) / 100.0;
    percent
}

/// Makes new edits, scenes and a chain, and returns them as a song's state has them.
pub fn rearrange(groove: &mut Groove, random: &mut Rng) -> String {
    groove.chain = (0..random.u8(1..6))
        .map(|_| (random.usize(..8), random.i64(-7..=7)))
        .collect();
    let entries = groove.chain.iter();
    let chain =
        Vec::from_iter(entries.map(|&(scene, degrees)| format!("{}:{degrees}", SCENES[scene])));
    let mut text = format!("chain = '{}'\n", chain.join(" "));
    for (transpose, name) in groove.transposes.iter_mut().zip(SCENES).skip(1) {
        text += &format!(
            "{name}.global.Transpose = {}\n",
            transpose.insert(random.i64(-7..=7))
        );
    }
    for (lane, number) in groove.lanes.iter_mut().zip(1..) {
        for (scene, name) in lane.scenes.iter_mut().zip(SCENES).skip(1) {
            let (rate, step_beats) = RATES[random.usize(..RATES.len())];
            *scene = random.bool().then(|| Rhythm {
                hits: random.i64(0..=32),
                rotation: random.i64(-9..=9),
                step_beats,
            });
            if let Some(Rhythm { hits, rotation, .. }) = scene {
                let values = format!(
                    "Hits = {hits}, Rotation = {rotation}, Rate = '{rate}', Filter = {rotation}"
                );
                text += &format!("{name}.L{number} = {{ {values} }}\n");
            }
        }
        lane.edits.clear();
        for column in (0..64).step_by(random.usize(2..9)) {
            let field = change_edit(lane.edits.entry(column).or_default(), random);
            text += &format!("L{number}.Edits.{column}.{field}\n");
        }
    }
    text
}

fn change_edit(edit: &mut Edit, random: &mut Rng) -> String {
    match random.u8(..8) {
        0 => format!("Velocity = {}", edit.velocity.insert(random.u8(1..=127))),
        1 => format!("Chance = {}", put_percent(edit.chance.insert(0.0), 50)),
        2 => format!("Ratchet = {}", edit.ratchet.insert(random.u32(1..=8))),
        3 => format!(
            "Nudge = {}",
            put_percent(edit.nudge.insert(0.0), random.i8(-50..=50))
        ),
        4 => {
            let turns = random.i64(1..=8);
            let turn = random.i64(1..=turns);
            edit.cycle = Some((turn, turns));
            format!("Cycle = '{turn}:{turns}'")
        }
        5 => format!("Degree = {}", edit.degree.insert(random.i64(-16..=31))),
        _ => format!("Hit = {}", edit.hit.insert(random.bool())),
    }
}

/// Changes Restart and one lane's Rate.
pub fn regrid(groove: &mut Groove, random: &mut Rng) -> [String; 2] {
    let lane = random.usize(..8);
    let (rate, step_beats) = RATES[random.usize(..RATES.len())];
    let (restart, bars) =
        [("Off", None), ("1 bar", Some(1)), ("4 bars", Some(4))][random.usize(..3)];
    groove.lanes[lane].step_beats = step_beats;
    groove.restart_bars = bars;
    [
        format!("L{} Rate={rate}", lane + 1),
        format!("Restart={restart}"),
    ]
}

/// Changes one of the parameters that `regrid` leaves alone.
pub fn automate(groove: &mut Groove, random: &mut Rng) -> String {
    match random.u8(..24) {
        0 => format!(
            "Swing={}",
            put_percent(&mut groove.swing, random.i8(50..=75))
        ),
        1 => format!("Seed={}", put(&mut groove.seed, random.u64(..1000))),
        2 => format!(
            "Key={}",
            KEYS[put(&mut groove.key, random.i64(0..12)) as usize]
        ),
        3 => format!(
            "Scale={}",
            SCALES[put(&mut groove.scale, random.usize(..4))].0
        ),
        4 => format!(
            "Transpose={}",
            groove.transposes[0].insert(random.i64(-7..=7))
        ),
        5..9 => {
            let lane = random.usize(..8);
            change_sweep(&mut groove.lanes[lane].sweep, lane + 1, random)
        }
        _ => {
            let lane = random.usize(..8);
            format!(
                "L{} {}",
                lane + 1,
                automate_lane(&mut groove.lanes[lane], random)
            )
        }
    }
}

/// With an odd number of steps and fours of percent no hit's offset rounds from a half, where the
/// last bit would decide.
fn change_sweep(sweep: &mut Sawtooth, number: usize, random: &mut Rng) -> String {
    let often_a_controller = random.usize(..13).min(9);
    *sweep = Sawtooth {
        target: TARGETS[often_a_controller],
        from: 4 * random.i64(-25..=25),
        to: 4 * random.i64(-25..=25),
        steps: 1 + 2 * random.i64(1..128),
        stride: random.i64(-15..=15),
        shift: random.i64(0..256),
        shape: SHAPES[random.usize(..SHAPES.len())],
    };
    let Sawtooth {
        target,
        from,
        to,
        steps,
        stride,
        shift,
        shape,
    } = sweep;
    let name = format!("L{number} Sweep");
    format!(
        "{name}={target}, {name} From={from}, {name} To={to}, {name} Steps={steps}, \
         {name} Stride={stride}, {name} Shift={shift}, {name} Shape={shape}"
    )
}

fn automate_lane(lane: &mut Lane, random: &mut Rng) -> String {
    let often_none = random.i8(0..=100) * random.i8(0..2);
    let mostly_one = random.u32(..12).saturating_sub(3).max(1);
    let logic = random.usize(..10).saturating_sub(5);
    let one_of_three = random.usize(..3);
    let (name, value) = match random.u8(..27) {
        0 => ("Hits", put(&mut lane.hits, random.i64(0..=64)).to_string()),
        1 => (
            "Steps",
            put(&mut lane.steps, random.i64(1..=64)).to_string(),
        ),
        2 => (
            "Rotation",
            put(&mut lane.rotation, random.i64(-63..=63)).to_string(),
        ),
        3 => (
            "Even",
            put_percent(&mut lane.even, random.i8(0..=100)).to_string(),
        ),
        4 => ("Ratchet", put(&mut lane.ratchet, mostly_one).to_string()),
        5 => (
            "Velocity",
            put(&mut lane.velocity, random.u8(1..=127)).to_string(),
        ),
        6 => ("Invert", put(&mut lane.invert, random.bool()).to_string()),
        7 => ("Mute", put(&mut lane.mute, random.u8(..5) == 0).to_string()),
        8 => ("Length", random.u16(1..=400).to_string()),
        9 => ("Channel", random.u8(1..=16).to_string()),
        10 => ("Tune", random.i8(-24..=24).to_string()),
        11 => (
            "Chance",
            put_percent(&mut lane.chance, 100 - often_none).to_string(),
        ),
        12 => ("Logic", LOGICS[put(&mut lane.logic, logic)].into()),
        13 => (
            "Logic Lane",
            (put(&mut lane.logic_lane, random.usize(..8)) + 1).to_string(),
        ),
        14 => (
            "Nudge",
            put_percent(&mut lane.nudge, random.i8(-50..=50)).to_string(),
        ),
        15 => (
            "Humanize Time",
            put_percent(&mut lane.human_time, often_none).to_string(),
        ),
        16 => (
            "Humanize Velocity",
            put_percent(&mut lane.human_velocity, often_none).to_string(),
        ),
        17 => (
            "Drift",
            put(&mut lane.drift, random.i64(-16..=16)).to_string(),
        ),
        18 => (
            "Evolve",
            put(&mut lane.evolve, random.i64(-32..=32)).to_string(),
        ),
        19 => (
            "Evolve Shape",
            ["Rise", "Arch", "Random"][put(&mut lane.shape, one_of_three)].into(),
        ),
        20 => (
            "Evolve Cycles",
            put(&mut lane.cycles, random.i64(2..=16)).to_string(),
        ),
        21 => (
            "Range",
            put(&mut lane.range, random.i64(-8..=16).max(0)).to_string(),
        ),
        22 => (
            "Stride",
            put(&mut lane.stride, random.i64(-15..=15)).to_string(),
        ),
        23 => ("Slices", random.i8(-30..=64).max(1).to_string()),
        24 => ("Slice Stride", random.i8(-15..=15).to_string()),
        25 => ("Voices", random.u8(1..=4).to_string()),
        _ => (
            "Playback",
            ["One-shot", "Gate", "Loop"][one_of_three].into(),
        ),
    };
    format!("{name}={value}")
}
