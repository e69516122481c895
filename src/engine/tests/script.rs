//! A script says what a seeded random song, host and player do on each frame.

use fastrand::Rng;

use super::random_maps::{perhaps_a_map, usual_key};
use super::*;
use crate::patch::tests::random_patch;
use crate::patch::{Global, ParamId};
use crate::sequencer::{BarReport, ClockSource, Erasing, Meter, SCENES};

const METERS: [Meter; 5] = [
    Meter::new(4, 4),
    Meter::new(3, 4),
    Meter::new(7, 8),
    Meter::new(5, 16),
    Meter::new(1, 8),
];
/// A note-off with no id would also end the notes that the random player holds on its key.
const CLIP_NOTE_ID: i32 = 1000;
const SCENE_KEYS: Range<u8> = 24..32;

/// Makes any settings, scenes, edits and chain, with sounds of at most a tenth of a second.
pub fn random_song(random: &mut Rng) -> Patch {
    let mut patch = random_patch(random.u64(..));
    for source in &mut patch.sources {
        let hertz = 100.0 + 900.0 * random.f64();
        *source = source_of(&sine(hertz, RATE, random.usize(500..4800)));
    }
    // This lane's slices are as long as its steps at 120 BPM, so that they follow on.
    if random.bool() {
        let lane = random.usize(..crate::LANES);
        patch.sources[lane] = source_of(&sine(97.0, RATE, 4500));
        for assignment in [
            "Slices=3",
            "Slice Stride=1",
            "Rate=1/64",
            "Hits=64",
            "Tune=0",
            "Start=0",
        ] {
            patch
                .values
                .assign(&format!("L{} {assignment}", lane + 1))
                .unwrap();
        }
    }
    patch.values.set(Global::SceneKeys, 1.0);
    patch.values.set(Global::SceneSwitch, random.bool().into());
    patch
}

pub fn random_sizes(random: &mut Rng) -> Vec<usize> {
    let mut sizes = vec![random.usize(40..=4096)];
    for _ in 0..random.u8(..6) {
        let most = if random.bool() { 40 } else { 4096 };
        sizes.push(random.usize(1..=most));
    }
    sizes
}

/// The bars of a section share a meter.
#[derive(Clone, Copy, PartialEq)]
struct Section {
    start: f64,
    first_bar: i32,
    meter: Meter,
}

impl Section {
    fn bar_beats(&self) -> f64 {
        self.meter.bar_beats()
    }
}

/// The host reports its bars from this map of meters.
pub struct Meters {
    sections: Vec<Section>,
    has_bar_numbers: bool,
}

impl Meters {
    pub fn random(random: &mut Rng) -> Self {
        let mut sections = Vec::new();
        let mut start = 0.0;
        let mut first_bar = 0;
        for _ in 0..random.u8(1..8) {
            let section = Section {
                start,
                first_bar,
                meter: METERS[random.usize(..METERS.len())],
            };
            let bars = random.i32(1..4);
            start += f64::from(bars) * section.bar_beats();
            first_bar += bars;
            sections.push(section);
        }
        Self {
            sections,
            has_bar_numbers: random.bool(),
        }
    }

    fn four_four() -> Self {
        let section = Section {
            start: 0.0,
            first_bar: 0,
            meter: Meter::default(),
        };
        Self {
            sections: vec![section],
            has_bar_numbers: true,
        }
    }

    fn section_at(&self, beats: f64) -> Section {
        let mut sections = self.sections.iter();
        let begun = sections.rfind(|section| section.start <= beats + 1e-9);
        *begun.unwrap_or(&self.sections[0])
    }

    fn report(&self, beats: f64) -> BarReport {
        let section = self.section_at(beats);
        let bars_in = ((beats + 1e-9 - section.start) / section.bar_beats()).floor();
        BarReport {
            meter: Some(section.meter),
            start: Some(section.start + bars_in * section.bar_beats()),
            number: self
                .has_bar_numbers
                .then_some(section.first_bar + bars_in as i32),
        }
    }
}

/// This says where the host is on one frame.
#[derive(Clone, Copy)]
pub struct HostFrame {
    pub beats: f64,
    tempo: f64,
    pub playing: bool,
    /// The host has news, and so begins a block here whatever its size.
    begins_block: bool,
}

impl HostFrame {
    pub fn frame_beats(&self) -> f64 {
        self.tempo / 60.0 / f64::from(RATE)
    }

    /// Returns the number of the line that is in force on this frame, on a grid of `beats`. A host
    /// that rounds times down puts a line on the frame that it falls inside.
    pub fn line_of(&self, beats: f64) -> i64 {
        ((self.beats + self.frame_beats() - 1e-9) / beats).floor() as i64
    }
}

#[derive(Clone, Copy)]
struct Automation {
    frame: usize,
    id: ParamId,
    value: f32,
}

#[derive(Clone, Copy)]
struct PedalMove {
    frame: usize,
    channel: u8,
    value: f32,
}

pub struct Script {
    pub patch: Patch,
    meters: Meters,
    host_loop: Option<HostLoop>,
    pub host: Vec<HostFrame>,
    automation: Vec<Automation>,
    /// Each of these replaces the song's drum map on its frame.
    maps: Vec<(usize, Option<DrumMap>)>,
    /// The editor's keys hold each of these from its frame on.
    holds: Vec<(usize, Holds)>,
    pedal_moves: Vec<PedalMove>,
    /// The notes are in order, with frames that count from the script's start.
    incoming: Vec<Incoming>,
}

impl Script {
    /// Makes a script for any clock, with ramps, seeks, stops, keys, pedals, holds, automation and
    /// perhaps a loop.
    pub fn free(random: &mut Rng, frames: usize) -> Self {
        let mut script = Self::of_random_song(random);
        let clock = ClockSource::from_index(random.usize(..6).saturating_sub(3));
        script
            .patch
            .values
            .set(Global::Clock, f32::from(clock as u8));
        script.patch.values.set(Global::Play, 1.0);
        script.patch.arrangement.clock_meter = random.bool().then_some(Meter::new(7, 16));
        script.host_loop = script.host_loop.filter(|_| random.bool());
        let mut tempo = Tempo::random(random);
        while script.host.len() < frames {
            let beats = match random.bool() {
                true => f64::from(random.u8(..32)) / 4.0,
                false => 10.0 * random.f64() - 2.0,
            };
            let playing = random.u8(..8) > 0;
            let length = random.usize(1..if playing { frames } else { 3000 });
            script.add_take(beats, playing, length, &mut tempo);
        }
        script.host.truncate(frames);
        script.add_keys(random, frames);
        if random.bool() {
            script.add_chords(random.usize(..2) * 480);
        }
        if random.bool() {
            let lanes = script.patch.settings().rhythm.scenes[0].lanes;
            script.add_sixteenths(usual_key(&lanes[random.usize(..crate::LANES)]));
        }
        for _ in 0..random.u8(..100) {
            let id = ParamId::all().nth(random.usize(..ParamId::COUNT)).unwrap();
            let id = if random.u8(..10) == 0 {
                Global::Scene.into()
            } else {
                id
            };
            script.automation.push(Automation {
                frame: random.usize(..frames),
                id,
                value: id.kind().unnormalize(random.f32()),
            });
        }
        for _ in 0..random.u8(..12) {
            let frame = random.usize(..frames);
            script.maps.push((frame, perhaps_a_map(random)));
        }
        script.add_pedals(random);
        script.add_holds(random);
        let mut automated = script.automation.iter().map(|change| change.id);
        if clock == ClockSource::Free || automated.any(|id| id == Global::Clock.into()) {
            script.repeat_new_meters();
        }
        script
    }

    /// If the host wraps into another meter, the Free clock learns that only from the next block.
    /// That block begins on the next frame here, so that its size decides nothing.
    fn repeat_new_meters(&mut self) {
        for frame in 2..self.frames() {
            let section_on = |frame: usize| self.meters.section_at(self.host[frame].beats);
            if section_on(frame - 2) != section_on(frame - 1) {
                self.host[frame].begins_block = true;
            }
        }
    }

    /// Makes one pass of a host's loop, with a ramp and keys in it, to be played again and again.
    pub fn one_pass(random: &mut Rng) -> Self {
        let mut script = Self::of_random_song(random);
        let host_loop = script.host_loop.unwrap();
        script.add_take(
            host_loop.start,
            true,
            usize::MAX,
            &mut Tempo::random(random),
        );
        script.add_keys(random, script.frames());
        script
    }

    /// Plays `patch` in 4/4 at one tempo, perhaps in a loop, with stops and seeks on any frame.
    pub fn steady(random: &mut Rng, patch: Patch, tempo: f64, frames: usize) -> Self {
        let mut script = Self::new(random, patch, Meters::four_four());
        let end = script.host_loop.unwrap().end;
        script.host_loop = script.host_loop.filter(|_| random.bool());
        while script.frames() < frames {
            let anywhere = end * random.f64();
            let on_a_step = (4.0 * anywhere).floor() / 4.0;
            let beats = if random.bool() { anywhere } else { on_a_step };
            let playing = random.u8(..3) > 0;
            let length = random.usize(2..if playing { frames / 2 } else { 8000 });
            script.add_take(beats, playing, length, &mut Tempo::steady(tempo));
        }
        script.host.truncate(frames);
        script
    }

    /// Switches between A and B on any frame, at once or at the next bar.
    pub fn add_scene_changes(&mut self, random: &mut Rng) {
        self.patch
            .values
            .set(Global::SceneSwitch, random.bool().into());
        for _ in 0..random.u8(..12) {
            self.automation.push(Automation {
                frame: random.usize(..self.frames()),
                id: Global::Scene.into(),
                value: random.bool().into(),
            });
        }
    }

    /// Adds a clip that holds `root_of` each beat, and lifts it `gap` frames before the next.
    pub fn add_chords(&mut self, gap: usize) {
        self.add_clip(0, |host| {
            let beat = host.line_of(1.0);
            let end = (beat + 1) as f64 - gap as f64 * host.frame_beats();
            (host.beats < end).then_some((beat, root_of(beat)))
        });
    }

    /// Adds a clip with a note of two frames on every sixteenth.
    pub fn add_sixteenths(&mut self, key: u8) {
        self.add_clip(9, |host| {
            let step = host.line_of(0.25);
            (host.beats < step as f64 / 4.0 + host.frame_beats()).then_some((step, key))
        });
    }

    /// `note_at` gives the number in the clip and the key of the note that is down on a frame. The
    /// host chases notes at a start or a jump, and lifts them at a stop and at the script's end.
    fn add_clip(&mut self, channel: u8, note_at: impl Fn(&HostFrame) -> Option<(i64, u8)>) {
        let mut down = None;
        for (frame, host) in self.host.iter().enumerate() {
            let plays = host.playing && frame + 1 < self.host.len();
            let wanted = note_at(host).filter(|_| plays);
            if wanted == down {
                continue;
            }
            for (note, on) in [(down, false), (wanted, true)] {
                if let Some((_, number)) = note {
                    let key = sampler::Key {
                        channel,
                        number,
                        id: Some(CLIP_NOTE_ID),
                    };
                    self.incoming.push(Incoming {
                        frame: frame as u32,
                        key,
                        on,
                    });
                }
            }
            down = wanted;
        }
        self.incoming.sort_by_key(|note| note.frame);
    }

    /// Tells whether the host plays these frames, all within the script, with no jump among them.
    pub fn is_unbroken(&self, frames: Range<usize>) -> bool {
        let follows = |pair: &[HostFrame]| {
            let skipped = pair[1].beats - pair[0].beats - pair[0].frame_beats();
            pair[0].playing && pair[1].playing && skipped.abs() < 1e-9
        };
        self.host
            .get(frames)
            .is_some_and(|frames| frames.windows(2).all(follows))
    }

    pub fn note_ons(&self) -> Vec<usize> {
        let note_ons = self.incoming.iter().filter(|note| note.on);
        note_ons.map(|note| note.frame as usize).collect()
    }

    pub fn frames(&self) -> usize {
        self.host.len()
    }

    fn of_random_song(random: &mut Rng) -> Self {
        let mut patch = random_song(random);
        patch.values.set(Global::ChordKeys, random.bool().into());
        patch.arrangement.map = perhaps_a_map(random).map(Arc::new);
        let meters = Meters::random(random);
        Self::new(random, patch, meters)
    }

    fn new(random: &mut Rng, patch: Patch, meters: Meters) -> Self {
        let start = f64::from(random.u8(..24)) / 4.0;
        let end = start + f64::from(random.u8(1..24)) / 4.0;
        Self {
            patch,
            meters,
            host_loop: Some(HostLoop::between(start, end)),
            host: Vec::new(),
            automation: Vec::new(),
            maps: Vec::new(),
            holds: Vec::new(),
            pedal_moves: Vec::new(),
            incoming: Vec::new(),
        }
    }

    /// Adds unbroken playback or standstill. With no limit to its `frames` it ends at the first
    /// wrap.
    fn add_take(&mut self, mut beats: f64, playing: bool, frames: usize, tempo: &mut Tempo) {
        let mut section = None;
        for frame in 0..frames {
            let has_new_tempo = tempo.advance();
            let has_new_meter = section != Some(self.meters.section_at(beats));
            section = Some(self.meters.section_at(beats));
            self.host.push(HostFrame {
                beats,
                tempo: tempo.now,
                playing,
                // Two blocks in a row that begin at one place are a count-in to the clock, no seek.
                begins_block: frame <= 1 || has_new_tempo || has_new_meter,
            });
            let before = beats;
            if playing {
                beats += tempo.now / 60.0 / f64::from(RATE);
            }
            if let Some(host_loop) = self.host_loop
                && (before..=beats).contains(&host_loop.end)
                && playing
            {
                if frames == usize::MAX {
                    return;
                }
                beats -= host_loop.length();
            }
        }
    }

    /// Adds scene keys and the lanes' own notes, which may be a chord's. All are lifted again.
    fn add_keys(&mut self, random: &mut Rng, frames: usize) {
        for id in 0..random.i32(0..10) {
            let lane = self.patch.settings().rhythm.scenes[0].lanes[random.usize(..crate::LANES)];
            let key = sampler::Key {
                channel: [0, 9][random.usize(..2)],
                number: if random.bool() {
                    random.u8(SCENE_KEYS)
                } else {
                    usual_key(&lane)
                },
                id: Some(id),
            };
            let down = random.usize(..frames - 1);
            let up = random.usize(down + 1..frames);
            for (frame, on) in [(down as u32, true), (up as u32, false)] {
                self.incoming.push(Incoming { frame, key, on });
            }
        }
        self.incoming.sort_by_key(|note| note.frame);
    }

    /// Adds continuous sustain pedals, which are all up on the last frame.
    fn add_pedals(&mut self, random: &mut Rng) {
        let last_frame = self.frames() - 1;
        for channel in [0, 1, 9] {
            for _ in 0..random.u8(..8) {
                self.pedal_moves.push(PedalMove {
                    frame: random.usize(..last_frame),
                    channel,
                    value: [0.0, 0.3, 0.7, 1.0][random.usize(..4)],
                });
            }
            self.pedal_moves.push(PedalMove {
                frame: last_frame,
                channel,
                value: 0.0,
            });
        }
    }

    /// Adds rolls, held scenes and erasing, which have all ended on the last frame.
    fn add_holds(&mut self, random: &mut Rng) {
        let last_frame = self.frames() - 1;
        for _ in 0..random.u8(..12) {
            let erasing = Erasing {
                scene: random.usize(..SCENES) * random.usize(..2),
                lanes: random.u8(..),
            };
            let holds = Holds {
                rolls: random.u8(..) & random.u8(..),
                scene: random.bool().then(|| random.usize(..SCENES)),
                erasing: random.bool().then_some(erasing),
            };
            self.holds.push((random.usize(..last_frame), holds));
        }
        self.holds.push((last_frame, Holds::default()));
    }

    /// Plays the script once through, in blocks of `sizes` that are also cut at each change.
    pub fn perform(&self, rig: &mut Rig, sizes: &[usize]) {
        let mut sizes = sizes.iter().cycle();
        let mut at = 0;
        while at < self.frames() {
            for change in self.automation.iter().filter(|change| change.frame == at) {
                rig.patch.values.set(change.id, change.value);
                rig.configure();
            }
            for (_, map) in self.maps.iter().filter(|(frame, _)| *frame == at) {
                rig.set_map(map.clone());
            }
            for (_, holds) in self.holds.iter().filter(|(frame, _)| *frame == at) {
                rig.holds = *holds;
            }
            for pedal in self.pedal_moves.iter().filter(|pedal| pedal.frame == at) {
                rig.pedal_moves.push((pedal.channel, pedal.value));
            }
            let end = self.block_end(at, *sizes.next().unwrap());
            let mut incoming = self.incoming.clone();
            incoming.retain(|note| (at..end).contains(&(note.frame as usize)));
            for note in &mut incoming {
                note.frame -= at as u32;
            }
            rig.block(&self.transport(at), end - at, &incoming);
            at = end;
        }
    }

    fn block_end(&self, at: usize, size: usize) -> usize {
        let changes = self.automation.iter().map(|change| change.frame);
        let most = changes
            .chain(self.maps.iter().map(|(frame, _)| *frame))
            .chain(self.holds.iter().map(|(frame, _)| *frame))
            .chain(self.pedal_moves.iter().map(|pedal| pedal.frame))
            .filter(|&frame| frame > at)
            .fold(at + size, usize::min);
        let most = most.min(self.frames());
        let news = (at + 1..most).find(|&frame| self.host[frame].begins_block);
        news.unwrap_or(most)
    }

    fn transport(&self, frame: usize) -> Transport {
        let host = self.host[frame];
        Transport {
            playing: host.playing,
            bar: self.meters.report(host.beats),
            host_loop: self.host_loop,
            ..Transport::playing_at(host.beats, host.tempo)
        }
    }
}

/// The roots are near middle C, and no two beats in a row have the same one.
pub fn root_of(beat: i64) -> u8 {
    55 + (3 * beat).rem_euclid(11) as u8
}

/// A tempo is steady, or ramps in steps and turns round at the ends of its range.
struct Tempo {
    now: f64,
    step: f64,
    step_frames: u32,
    frames: u32,
}

impl Tempo {
    const RANGE: Range<f64> = 60.0..300.0;

    fn random(random: &mut Rng) -> Self {
        Self {
            now: if random.u8(..4) == 0 {
                120.0
            } else {
                70.0 + 220.0 * random.f64()
            },
            step: if random.bool() {
                6.0 * random.f64() - 3.0
            } else {
                0.0
            },
            step_frames: random.u32(64..3000),
            frames: 0,
        }
    }

    fn steady(now: f64) -> Self {
        Self {
            now,
            step: 0.0,
            step_frames: 1,
            frames: 0,
        }
    }

    /// Returns true if the tempo changes on this frame.
    fn advance(&mut self) -> bool {
        self.frames += 1;
        if self.step == 0.0 || !self.frames.is_multiple_of(self.step_frames) {
            return false;
        }
        if !Self::RANGE.contains(&(self.now + self.step)) {
            self.step = -self.step;
        }
        self.now += self.step;
        true
    }
}
