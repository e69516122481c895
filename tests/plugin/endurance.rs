//! Holds the plugin against `model` through random automation, seeks, loops, changes of tempo and
//! meter, chords, sweeps and state loads. `DESCENT_ENDURANCE_HOURS` makes the run that long, in the song's
//! time.

use std::collections::HashSet;

use clack_host::events::event_types::{TransportEvent, TransportFlags};
use clack_host::utils::BeatTime;
use fastrand::Rng;

use crate::groove::{CHAIN, FIRST_NOTE, Groove, LANES, Lane};
use crate::host::*;
use crate::keyboard::Keyboard;
use crate::meddling::{SCENES, automate, rearrange, regrid};
use crate::meters::Meters;
use crate::model::{Hit, Model, Span};
use crate::sawtooth::FIRST_CONTROLLER;
use crate::tally::{Expected, Tally, is_a_tie};

#[derive(Clone)]
struct Saved {
    state: Vec<u8>,
    groove: Groove,
}

struct Session {
    plugin: Plugin,
    random: Rng,
    groove: Groove,
    meters: Meters,
    model: Model,
    keyboard: Keyboard,
    tally: Tally,
    /// The chord changes on the next sixteenth's line, as a quantised clip's does.
    chord_is_due: bool,
    position: Position,
    /// The next block does not follow on from the last.
    has_jumped: bool,
    saved: Vec<Saved>,
    /// Each held note is a channel and a key.
    held: HashSet<(u16, u16)>,
    hits: u64,
    switches: u64,
    /// This many hits took their notes from Chord Keys.
    chord_hits: u64,
    /// Each lane last sent this value of its controller.
    controllers: [u8; LANES],
    controllers_checked: u64,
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
            stride: 1,
            ..Lane::default()
        };
        let as_that_lane = "Hits=4, Steps=16, Rotation=0, Velocity=100, Logic Lane=1";
        let mut plugin = Plugin::with(&in_every_lane(as_that_lane));
        for lane in 0..LANES as i64 {
            plugin.set(&format!("L{} Note={}", lane + 1, FIRST_NOTE + lane));
            let controller = i64::from(FIRST_CONTROLLER) + lane;
            plugin.set(&format!("L{} Sweep CC={controller}", lane + 1));
        }
        let groove = Groove {
            swing: 0.5,
            lanes: [(); LANES].map(|()| lane.clone()),
            chain: vec![(0, 0)],
            ..Groove::default()
        };
        let saved = Saved {
            state: plugin.controls.save(),
            groove: groove.clone(),
        };
        let mut random = Rng::with_seed(2026);
        let mut session = Self {
            saved: vec![saved; 4],
            plugin,
            meters: Meters::random(&mut random),
            random,
            groove,
            model: Model::default(),
            keyboard: Keyboard::default(),
            tally: Tally::default(),
            chord_is_due: false,
            position: Position::at(0.0, 120.0),
            has_jumped: true,
            held: HashSet::new(),
            hits: 0,
            switches: 0,
            chord_hits: 0,
            controllers: [0; LANES],
            controllers_checked: 0,
        };
        session.visit_every_meter();
        session
    }

    /// A Restart can lie in an earlier meter, which the plugin knows only once it has been there.
    fn visit_every_meter(&mut self) {
        for section in self.meters.0.clone() {
            let mut block = stopped();
            let mut transport = self.transport(Position::at(section.start, 120.0));
            transport.flags.remove(TransportFlags::IS_PLAYING);
            block.transport = Some(transport);
            self.process(&block);
        }
    }

    fn transport(&self, position: Position) -> TransportEvent {
        let section = self.meters.section_at(position.beats);
        let bar = section.bar_at(position.beats);
        let (top, bottom) = section.meter;
        TransportEvent {
            bar_start: BeatTime::from_float(section.line(bar)),
            bar_number: bar as i32,
            time_signature_numerator: top,
            time_signature_denominator: bottom,
            ..position.event(0)
        }
    }

    /// Does what a user does between blocks. The model takes on a new grid or arrangement only at a
    /// jump.
    fn meddle(&mut self, block: &mut Block) {
        match self.random.u16(..600) {
            0..4 => self.position.tempo = 30.0 + 370.0 * self.random.f64(),
            action @ 4..6 => {
                let slot = self.random.usize(..self.saved.len());
                if action == 4 {
                    self.saved[slot] = self.new_state();
                }
                if self.groove.chord_keys {
                    self.stop_and_lift_the_chord();
                }
                assert!(self.plugin.controls.load(&self.saved[slot].state));
                self.groove = self.saved[slot].groove.clone();
                self.jump();
            }
            6..8 => {
                for assignment in regrid(&mut self.groove, &mut self.random) {
                    block.change(0, &self.plugin.controls.changes(&assignment));
                }
                self.jump();
            }
            8..80 => self.switch_scene(block),
            80 => {
                self.stop_and_lift_the_chord();
                self.groove.chord_keys = self.random.bool();
                let assignment = format!("Chord Keys={}", self.groove.chord_keys);
                block.change(0, &self.plugin.controls.changes(&assignment));
                self.jump();
            }
            81..140 => self.chord_is_due = true,
            _ => {}
        }
        self.chord_is_due &= self.groove.chord_keys;
        let past_the_line = (self.position.beats + 1e-7).rem_euclid(0.25);
        if self.chord_is_due && past_the_line < 2.0 * self.frame_beats() {
            self.keyboard.play_a_chord(block, &mut self.random);
            self.chord_is_due = false;
        }
    }

    fn new_state(&mut self) -> Saved {
        let random = &mut self.random;
        let file = tone(random.usize(100..20_000), 1, 44_100, random.f32());
        let json = self.plugin.controls.save_json();
        let mut state = with_sample(json, random.usize(..=8), "", &file);
        state["fields"]["arrangement"] = rearrange(&mut self.groove, random).into();
        Saved {
            state: framed(&state),
            groove: self.groove.clone(),
        }
    }

    fn jump(&mut self) {
        let start = f64::from(self.random.u16(..4000)) / 4.0;
        let end = start + f64::from(self.random.u8(4..40)) / 4.0;
        let beats = start + self.random.f64() * 3.0 - 2.5;
        if self.random.bool() || !self.is_plain_seek(beats) {
            self.play_stopped();
        }
        self.keyboard.jump(beats - self.position.beats);
        self.position.beats = beats;
        self.position.cycle = self.random.bool().then_some((start, end));
        self.has_jumped = true;
    }

    /// The clock takes any other seek for drift or a loop's wrap, and its own tests cover those.
    fn is_plain_seek(&self, beats: f64) -> bool {
        let sixteenths_back = 4.0 * (self.position.beats - beats);
        let is_near = sixteenths_back.abs() < 4.0;
        let is_whole = (sixteenths_back - sixteenths_back.round()).abs() < 0.004;
        let old_loop = self.position.cycle;
        let is_in_loop = old_loop.is_some_and(|(from, to)| (from - 1.0..to + 1.0).contains(&beats));
        !(is_near || is_in_loop || (is_whole && sixteenths_back > 0.0))
    }

    /// Switches only where the switch waits for the bar line, and no step after that line is due
    /// yet.
    fn switch_scene(&mut self, block: &mut Block) {
        let now = self.position.beats;
        let section = self.meters.section_at(now);
        let bar = section.bar_at(now);
        let line = section.line(bar + 1);
        if self.has_jumped || !(section.line(bar) + 0.2..line - 2.0).contains(&now) {
            return;
        }
        self.groove.scene = self.random.usize(..12).min(CHAIN);
        let assignment = format!("Scene={}", SCENES[self.groove.scene]);
        block.change(0, &self.plugin.controls.changes(&assignment));
        self.model.switch(line, self.groove.scene);
        self.switches += 1;
    }

    fn stop_and_lift_the_chord(&mut self) {
        self.play_stopped();
        let mut block = stopped();
        self.keyboard.lift(&mut block);
        assert!(self.process(&block).is_empty());
    }

    fn play_stopped(&mut self) {
        self.keyboard.stop();
        assert!(self.process(&stopped()).is_empty());
        assert!(self.held.is_empty(), "stuck: {:?}", self.held);
    }

    /// Checks the pairing, and returns the note-ons.
    fn process(&mut self, block: &Block) -> Vec<Note> {
        let notes = self.plugin.audio.process(block).to_vec();
        for message in self.plugin.audio.messages() {
            let [_, controller, value] = message.bytes;
            self.controllers[usize::from(controller - FIRST_CONTROLLER)] = value;
        }
        assert!(notes.is_sorted_by_key(|note| note.frame));
        for note in &notes {
            let address = (note.channel, note.key);
            let is_paired = match note.on {
                true => self.held.insert(address),
                false => self.held.remove(&address),
            };
            assert!(is_paired, "unpaired: {note:?}");
        }
        notes.into_iter().filter(|note| note.on).collect()
    }

    fn frame_beats(&self) -> f64 {
        self.position.tempo / 60.0 / RATE
    }

    /// Adds to `want` the model's hits from frame `from` to frame `to` of the block.
    fn expect(&mut self, mut from: u32, to: u32, want: &mut Vec<Expected>) {
        let frame_beats = self.frame_beats();
        let millisecond = frame_beats * RATE / 1000.0;
        if std::mem::take(&mut self.has_jumped) {
            let beats = self.position.beats - millisecond;
            self.model
                .jump(&self.groove, &self.meters, None, beats, self.position.beats);
        }
        while from < to {
            let now = self.position.beats;
            let (start, end) = self.position.cycle.unwrap_or((0.0, f64::MAX));
            let frames = (((end - now) / frame_beats + 0.501) as u32).min(to - from);
            let wraps = frames < to - from;
            let loop_end = end - frame_beats;
            let last_frame_end = now + (f64::from(frames) - 0.501) * frame_beats;
            let span = Span {
                now,
                until: if wraps {
                    loop_end
                } else {
                    last_frame_end.min(loop_end)
                },
                overdue: now - 0.501 * frame_beats - millisecond,
                loop_end,
                frame_beats,
            };
            for hit in self.hits_in(&span) {
                want.push(Expected {
                    key: hit.note,
                    frame: f64::from(from) + (hit.time - now).max(0.0) / frame_beats,
                    is_tied_at_start: from == 0 && is_a_tie((hit.time - now) / frame_beats, 0),
                    velocity: hit.velocity,
                });
            }
            self.position.beats += f64::from(frames) * frame_beats;
            from += frames;
            if wraps {
                self.position.beats -= end - start;
                self.keyboard.jump(start - end);
                self.model.jump(
                    &self.groove,
                    &self.meters,
                    Some(loop_end),
                    start - frame_beats,
                    start,
                );
            }
        }
    }

    fn hits_in(&mut self, span: &Span) -> Vec<Hit> {
        let hits = self.model.play(&self.groove, span);
        if !self.groove.chord_keys {
            return hits;
        }
        let heard = self.keyboard.hear(&self.groove, span, &hits);
        self.chord_hits += heard.iter().filter(|hit| hit.degree.is_some()).count() as u64;
        heard
    }

    /// The host ends its block at a change of meter, so as to report it on time, and at a chord.
    fn block_frames(&mut self) -> u32 {
        let frames = if self.random.bool() {
            self.random.u32(1..=MAX_FRAMES)
        } else {
            512
        };
        let now = self.position.beats;
        let to_the_line = 0.25 - (now + 1e-7).rem_euclid(0.25);
        let frames = match self.chord_is_due {
            true => frames.min((to_the_line / self.frame_beats()).ceil() as u32),
            false => frames,
        };
        let changes = self.meters.0.iter().map(|section| section.start);
        let loop_end = self.position.cycle.map(|(_, end)| end);
        let next = changes
            .chain(loop_end)
            .filter(|&beats| beats > now + 1e-7)
            .fold(f64::MAX, f64::min);
        let in_another_meter = self.position.cycle.is_some_and(|(start, _)| {
            self.meters.section_at(start).start != self.meters.section_at(now).start
        });
        if Some(next) == loop_end && !in_another_meter {
            return frames;
        }
        frames.min(((next - now) / self.frame_beats()).ceil() as u32)
    }

    fn play_block(&mut self) -> u32 {
        let mut block = Block::new(0, self.position);
        if !self.has_jumped {
            self.model
                .follow_meter(&self.groove, &self.meters, self.position.beats);
        }
        self.meddle(&mut block);
        block.frames = self.block_frames();
        block.transport = Some(self.transport(self.position));
        let mut want = Vec::new();
        let mut at = 0;
        while self.random.u8(..3) == 0 {
            let frame = self.random.u32(at..block.frames);
            if frame > at {
                self.expect(at, frame, &mut want);
            }
            let assignment = automate(&mut self.groove, &mut self.random);
            block.change(frame, &self.plugin.controls.changes(&assignment));
            at = frame;
        }
        self.expect(at, block.frames, &mut want);
        let got = self.process(&block);
        let verdict = self.tally.settle(&got, want, block.frames);
        verdict.unwrap_or_else(|fault| panic!("{fault} near {:?}", self.position));
        self.hits += got.len() as u64;
        self.compare_controllers(block.frames - at);
        block.frames
    }

    /// Holds the controllers against the last tick, if that came since the last change.
    fn compare_controllers(&mut self, frames_unchanged: u32) {
        let tick = (96.0 * self.position.beats).floor() / 96.0;
        let frames_ago = (self.position.beats - tick) / self.frame_beats();
        if tick < 0.0 || !(2.0..f64::from(frames_unchanged) - 2.0).contains(&frames_ago) {
            return;
        }
        for (lane, own) in self.groove.lanes.iter().enumerate() {
            if own.sweep.target == "Controller" && !own.mute {
                let want = 127.0 * self.model.sweep_at(&self.groove, lane, tick).max(0.0);
                let got = f64::from(self.controllers[lane]);
                assert!(
                    (got - want).abs() < 0.501,
                    "{got} for {want} at {tick}: {:?}",
                    own.sweep
                );
                self.controllers_checked += 1;
            }
        }
    }
}

#[test]
fn no_note_is_stuck_lost_or_doubled() {
    let long_run = std::env::var("DESCENT_ENDURANCE_HOURS")
        .ok()
        .map(|hours| hours.parse::<f64>().unwrap());
    let hours = long_run.unwrap_or(0.2);
    let mut session = Session::new();
    let memory = [0.1, 0.9].map(|share| {
        let mut frames = 0.0;
        while frames < share * hours * 3600.0 * RATE {
            frames += f64::from(session.play_block());
        }
        resident_kib().unwrap_or(0)
    });
    session.play_stopped();
    println!(
        "endurance: {hours} hours, {} hits, {} of them from chords, {} changes of Scene, \
         {} values of controllers; resident KiB after a tenth and at the end: {memory:?}",
        session.hits, session.chord_hits, session.switches, session.controllers_checked
    );
    assert!(session.hits as f64 > hours * 100_000.0 && session.switches > 50);
    assert!(session.chord_hits > session.hits / 20);
    assert!(session.controllers_checked > session.hits / 10);
    // In a short run the other tests share this process and its memory.
    assert!(long_run.is_none() || memory[1] < memory[0] + 1024);
}
