//! Random automation, seeks, loops, tempo changes and state loads, held against `model`.
//! `DESCENT_ENDURANCE_HOURS` makes the run that long, in the song's time.

use std::collections::HashSet;

use fastrand::Rng;

use crate::host::*;
use crate::model::{Edit, Groove, Lane, Model};

const RATES: [(&str, f64); 6] = [
    ("1/4", 1.0),
    ("1/8D", 0.75),
    ("1/8T", 1.0 / 3.0),
    ("1/16", 0.25),
    ("1/16T", 1.0 / 6.0),
    ("1/64", 0.0625),
];
const LOGICS: [&str; 5] = ["Off", "And", "Or", "Xor", "Except"];
const SCENES: [&str; 9] = ["A", "B", "C", "D", "E", "F", "G", "H", "Chain"];
const FIRST_KEY: u16 = 60;

fn put<T: Copy>(place: &mut T, value: T) -> T {
    *place = value;
    value
}

/// Gives the model new edits, scenes and a chain, and returns them as a song's state has them.
fn rearrange(groove: &mut Groove, random: &mut Rng) -> String {
    groove.chain = (0..random.u8(1..6)).map(|_| random.usize(..8)).collect();
    let mut text = format!(
        "chain = '{}'\n",
        Vec::from_iter(groove.chain.iter().map(|&scene| SCENES[scene])).join(" ")
    );
    for (lane, number) in groove.lanes.iter_mut().zip(1..) {
        for (scene, name) in lane.scenes.iter_mut().zip(SCENES).skip(1) {
            *scene = random
                .bool()
                .then(|| (random.i64(0..=32), random.i64(-9..=9)));
            text.extend(scene.map(|(hits, turn)| {
                format!("{name}.L{number} = {{ Hits = {hits}, Rotation = {turn} }}\n")
            }));
        }
        lane.edits.clear();
        for column in (0..64).step_by(random.usize(2..9)) {
            let (mut edit, turns) = (Edit::default(), random.i64(1..=8));
            let field = match random.u8(..7) {
                0 => format!("Velocity = {}", edit.velocity.insert(random.u8(1..=127))),
                1 => format!("Chance = {}", *edit.chance.insert(0.5) * 100.0),
                2 => format!("Ratchet = {}", edit.ratchet.insert(random.u32(1..=8))),
                3 => {
                    format!(
                        "Nudge = {}",
                        (*edit.nudge.insert(f64::from(random.i8(-50..=50)) / 100.0) * 100.0)
                            .round()
                    )
                }
                4 => format!(
                    "Cycle = '{}:{turns}'",
                    edit.cycle.insert((random.i64(1..=turns), turns)).0
                ),
                _ => format!("Hit = {}", edit.hit.insert(random.bool())),
            };
            text += &format!("L{number}.Edits.{column}.{field}\n");
            lane.edits.insert(column, edit);
        }
    }
    text
}

struct Session {
    plugin: Plugin,
    random: Rng,
    groove: Groove,
    model: Model,
    position: Position,
    /// The next block does not follow on from the last.
    has_jumped: bool,
    states: Vec<(Vec<u8>, Groove)>,
    held: HashSet<(u16, u16)>,
    hits: u64,
    switches: u64,
}

impl Session {
    fn new() -> Self {
        let lane = Lane {
            hits: 4,
            steps: 16,
            step_beats: 0.25,
            ratchet: 1,
            velocity: 100,
            chance: 1.0,
            cycles: 4,
            ..Lane::default()
        };
        let mut plugin = Plugin::with(&in_every_lane(
            "Hits=4, Steps=16, Rotation=0, Velocity=100, Logic Lane=1",
        ));
        (0..8).for_each(|lane| plugin.set(&format!("L{} Note={}", lane + 1, FIRST_KEY + lane)));
        let groove = Groove {
            swing: 0.5,
            lanes: [(); 8].map(|()| lane.clone()),
            chain: vec![0],
            ..Groove::default()
        };
        Self {
            states: vec![(plugin.controls.save(), groove.clone()); 4],
            plugin,
            random: Rng::with_seed(2026),
            groove,
            model: Model::default(),
            position: Position::at(0.0, 120.0),
            has_jumped: true,
            held: HashSet::new(),
            hits: 0,
            switches: 0,
        }
    }

    /// Changes one parameter of the model, and returns the same change for the plugin.
    fn automate(&mut self) -> Vec<Change> {
        let (random, number) = (&mut self.random, 1 + self.hits as usize % 8);
        let lane = &mut self.groove.lanes[number - 1];
        let share = f64::from(random.u8(..=100)) / 100.0 * f64::from(random.u8(..2));
        let assignment = match random.u8(..24) {
            0 => format!(
                "Swing={}",
                put(
                    &mut self.groove.swing,
                    f64::from(random.u8(50..=75)) / 100.0
                ) * 100.0
            ),
            1 => format!("L{number} Hits={}", put(&mut lane.hits, random.i64(0..=64))),
            2 => format!(
                "L{number} Steps={}",
                put(&mut lane.steps, random.i64(1..=64))
            ),
            3 => format!(
                "L{number} Rotation={}",
                put(&mut lane.rotation, random.i64(-63..=63))
            ),
            4 => format!(
                "L{number} Even={}",
                put(&mut lane.even, f64::from(random.u8(..=100)) / 100.0) * 100.0
            ),
            5 => format!(
                "L{number} Ratchet={}",
                put(&mut lane.ratchet, random.u32(..12).saturating_sub(3).max(1))
            ),
            6 => format!(
                "L{number} Velocity={}",
                put(&mut lane.velocity, random.u8(1..=127))
            ),
            7 => format!("L{number} Invert={}", put(&mut lane.invert, random.bool())),
            8 => format!(
                "L{number} Mute={}",
                put(&mut lane.mute, random.u8(..5) == 0)
            ),
            9 => format!("L{number} Length={}", random.u16(1..=400)),
            10 => format!("L{number} Channel={}", random.u8(1..=16)),
            11 => format!("L{number} Tune={}", random.i8(-24..=24)),
            12 => format!(
                "L{number} Chance={}",
                put(&mut lane.chance, 1.0 - share) * 100.0
            ),
            13 => format!(
                "L{number} Logic={}",
                LOGICS[put(&mut lane.logic, random.usize(..10).saturating_sub(5))]
            ),
            14 => format!(
                "L{number} Logic Lane={}",
                put(&mut lane.logic_lane, random.usize(..8)) + 1
            ),
            15 => format!(
                "L{number} Nudge={}",
                put(&mut lane.nudge, f64::from(random.i8(-50..=50)) / 100.0) * 100.0
            ),
            16 => format!(
                "L{number} Humanize Time={}",
                put(&mut lane.human_time, share) * 100.0
            ),
            17 => format!(
                "L{number} Humanize Velocity={}",
                put(&mut lane.human_velocity, share) * 100.0
            ),
            18 => format!(
                "L{number} Drift={}",
                put(&mut lane.drift, random.i64(-16..=16))
            ),
            19 => format!(
                "L{number} Evolve={}",
                put(&mut lane.evolve, random.i64(-32..=32))
            ),
            20 => format!(
                "L{number} Evolve Shape={}",
                ["Rise", "Arch", "Random"][put(&mut lane.shape, random.usize(..3))]
            ),
            21 => format!(
                "L{number} Evolve Cycles={}",
                put(&mut lane.cycles, random.i64(2..=16))
            ),
            22 => format!("Seed={}", put(&mut self.groove.seed, random.u64(..1000))),
            _ => format!(
                "L{number} Playback={}",
                ["One-shot", "Gate", "Loop"][random.usize(..3)]
            ),
        };
        self.plugin.controls.changes(&assignment)
    }

    /// What a user does between blocks. Rates, Restart and the arrangement change only with a jump,
    /// and Scene only well before a bar line, which the model needs.
    fn meddle(&mut self, block: &mut Block) {
        match self.random.u16(..600) {
            0..4 => self.position.tempo = 30.0 + 370.0 * self.random.f64(),
            action @ 4..8 => {
                let slot = self.random.usize(..self.states.len());
                if action == 4 {
                    let file = tone(self.random.usize(100..20_000), 1, 44_100, self.random.f32());
                    let mut state = with_sample(
                        self.plugin.controls.save_json(),
                        self.random.usize(..=8),
                        "",
                        &file,
                    );
                    state["fields"]["arrangement"] =
                        rearrange(&mut self.groove, &mut self.random).into();
                    self.states[slot] = (framed(&state), self.groove.clone());
                }
                if action < 6 {
                    assert!(self.plugin.controls.load(&self.states[slot].0));
                    self.groove = self.states[slot].1.clone();
                } else {
                    let (lane, (name, beats)) = (
                        self.random.usize(..8),
                        RATES[self.random.usize(..RATES.len())],
                    );
                    block.change(
                        0,
                        &self
                            .plugin
                            .controls
                            .changes(&format!("L{} Rate={name}", lane + 1)),
                    );
                    self.groove.lanes[lane].step_beats = beats;
                    let (name, beats) =
                        [("Off", None), ("1 bar", Some(4.0)), ("4 bars", Some(16.0))]
                            [self.random.usize(..3)];
                    block.change(0, &self.plugin.controls.changes(&format!("Restart={name}")));
                    self.groove.restart = beats;
                }
                if self.random.bool() {
                    self.play_stopped();
                }
                let start = f64::from(self.random.u16(..4000)) / 4.0;
                let cycle = (start, start + f64::from(self.random.u8(4..40)) / 4.0);
                let beats = start + self.random.f64() * 3.0 - 2.5;
                // Any nearer, and it could be drift. Back by whole sixteenths, it is taken for a loop's wrap.
                let sixteenths_back = 4.0 * (self.position.beats - beats);
                if sixteenths_back.abs() < 4.0
                    || (sixteenths_back > 0.0
                        && (sixteenths_back - sixteenths_back.round()).abs() < 0.004)
                    || self
                        .position
                        .cycle
                        .is_some_and(|(from, to)| (from - 1.0..to + 1.0).contains(&beats))
                {
                    self.play_stopped();
                }
                (self.position.beats, self.position.cycle, self.has_jumped) =
                    (beats, self.random.bool().then_some(cycle), true);
            }
            8..60 if (0.2..2.0).contains(&(self.position.beats % 4.0)) && !self.has_jumped => {
                let scene = put(&mut self.groove.scene, self.random.usize(..12).min(8));
                block.change(
                    0,
                    &self
                        .plugin
                        .controls
                        .changes(&format!("Scene={}", SCENES[scene])),
                );
                self.model.switch(self.position.beats, scene);
                self.switches += 1;
            }
            _ => {}
        }
    }

    fn play_stopped(&mut self) {
        assert!(
            self.process(&stopped()).is_empty() && self.held.is_empty(),
            "stuck: {:?}",
            self.held
        );
    }

    /// Checks the pairing, and returns the note-ons.
    fn process(&mut self, block: &Block) -> Vec<Note> {
        let notes = self.plugin.audio.process(block).to_vec();
        assert!(notes.is_sorted_by_key(|note| note.frame));
        for note in &notes {
            let address = (note.channel, note.key);
            assert!(
                if note.on {
                    self.held.insert(address)
                } else {
                    self.held.remove(&address)
                },
                "unpaired: {note:?}"
            );
        }
        notes.into_iter().filter(|note| note.on).collect()
    }

    /// The model's hits from `from` to `to` of the block, as (key, frame, velocity).
    fn expect(&mut self, mut from: u32, to: u32, want: &mut Vec<(u16, f64, u8)>) {
        let frame_beats = self.position.tempo / 60.0 / RATE;
        let millisecond = frame_beats * RATE / 1000.0;
        if std::mem::take(&mut self.has_jumped) {
            self.model
                .jump(&self.groove, None, self.position.beats - millisecond);
        }
        while from < to {
            let (now, (start, end)) = (
                self.position.beats,
                self.position.cycle.unwrap_or((0.0, f64::MAX)),
            );
            let frames = (((end - now) / frame_beats + 0.501) as u32).min(to - from);
            let wraps = frames < to - from;
            let until = (if wraps {
                end
            } else {
                now + (f64::from(frames) - 0.501) * frame_beats
            })
            .min(end - frame_beats);
            let hits = self.model.play(
                &self.groove,
                now,
                until,
                now - 0.501 * frame_beats - millisecond,
                end - frame_beats,
            );
            want.extend(hits.iter().map(|&(lane, time, velocity)| {
                (
                    FIRST_KEY + lane as u16,
                    f64::from(from) + (time - now) / frame_beats,
                    velocity,
                )
            }));
            self.position.beats += f64::from(frames) * frame_beats;
            from += frames;
            if wraps {
                self.position.beats -= end - start;
                self.model
                    .jump(&self.groove, Some(end - frame_beats), start - frame_beats);
            }
        }
    }

    fn play_block(&mut self) -> u32 {
        let frames = if self.random.bool() {
            self.random.u32(1..=MAX_FRAMES)
        } else {
            512
        };
        let (mut block, mut want, mut at) = (Block::new(frames, self.position), Vec::new(), 0);
        self.meddle(&mut block);
        block.transport = Some(self.position.event(0));
        while self.random.u8(..3) == 0 {
            let frame = self.random.u32(at..frames);
            if frame > at {
                self.expect(at, frame, &mut want);
            }
            block.change(frame, &self.automate());
            at = frame;
        }
        self.expect(at, frames, &mut want);

        let got = self.process(&block);
        want.sort_by(|a, b| a.1.total_cmp(&b.1));
        let is_near = |note: &Note, &(key, frame, _): &(u16, f64, u8)| {
            note.key == key && (note.frame as f64 - frame).abs() <= 0.51
        };
        for hit in &want {
            assert!(
                got.iter().any(|note| is_near(note, hit)),
                "lost {hit:?} near {:?}; got {got:?}",
                self.position
            );
        }
        // Each note needs a hit of its own. Strokes that fall on one frame may share a note.
        for note in &got {
            let hit = want
                .iter()
                .position(|hit| is_near(note, hit) && hit.2 == note.velocity);
            want.remove(hit.unwrap_or_else(|| {
                panic!(
                    "doubled or stray {note:?} near {:?}; wanted {want:?}",
                    self.position
                )
            }));
        }
        self.hits += got.len() as u64;
        frames
    }
}

#[test]
fn no_note_is_stuck_lost_or_doubled() {
    let long_run = std::env::var("DESCENT_ENDURANCE_HOURS")
        .ok()
        .map(|hours| hours.parse::<f64>().unwrap());
    let (mut session, hours) = (Session::new(), long_run.unwrap_or(0.1));
    let memory = [0.1, 0.9].map(|share| {
        let mut frames = 0.0;
        while frames < share * hours * 3600.0 * RATE {
            frames += f64::from(session.play_block());
        }
        resident_kib().unwrap_or(0)
    });
    session.play_stopped();
    println!(
        "endurance: {hours} hours, {} hits, {} changes of Scene; resident KiB after a tenth and at the end: {memory:?}",
        session.hits, session.switches
    );
    assert!(session.hits as f64 > hours * 100_000.0 && session.switches > 50);
    // In a short run the other tests share this process and its memory.
    assert!(long_run.is_none() || memory[1] < memory[0] + 1024);
}
