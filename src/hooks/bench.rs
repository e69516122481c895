//! Provides workloads for `benches/inside.rs`, which cannot reach private modules by itself.

use std::hint::black_box;
use std::sync::Arc;

use egui::{Context, RawInput, Rect};

use crate::LANES;
use crate::editor::{Editor, Host};
use crate::files::presets::read_arrangement;
use crate::patch::{Global, LaneParam, ParamId, Patch, Values};
use crate::sequencer::{
    Bars, ControllerEvent, NoteEvent, NoteSink, Output, Position, SCENES, Selection, Sequencer,
    SweepTarget, Swept, Transport,
};
use crate::state::{Peaks, Shared, View};

const SAMPLE_RATE: f64 = 48_000.0;
const BLOCK_FRAMES: u32 = 64;
const BAR_BLOCKS: u32 = 1500;
const BEATS_PER_MINUTE: f64 = 120.0;
const BEATS_PER_SECOND: f64 = BEATS_PER_MINUTE / 60.0;
const BEATS_PER_BLOCK: f64 = BLOCK_FRAMES as f64 * BEATS_PER_SECOND / SAMPLE_RATE;
const SECONDS_PER_EDITOR_FRAME: f64 = 1.0 / 60.0;

#[derive(Default)]
struct Sink {
    note_ons: u32,
    swept_values: u32,
}

impl NoteSink for Sink {
    fn send(&mut self, event: NoteEvent) -> bool {
        self.note_ons += u32::from(black_box(event).on);
        true
    }

    fn send_controller(&mut self, event: ControllerEvent) -> bool {
        black_box(event);
        self.swept_values += 1;
        true
    }
}

impl Output for Sink {
    fn sweep(&mut self, frame: u32, lane: usize, swept: Swept) {
        black_box((frame, lane, swept));
        self.swept_values += 1;
    }
}

/// Plain values serve as a host in which nothing ever changes.
impl Host for Values {
    fn value(&self, id: ParamId) -> f32 {
        self[id]
    }
    fn base_value(&self, id: ParamId) -> f32 {
        self[id]
    }
    fn begin_gesture(&self, _: ParamId) {}
    fn set_in_gesture(&self, _: ParamId, _: f32) {}
    fn end_gesture(&self, _: ParamId) {}
    fn mark_song_changed(&self) {}
    fn is_app(&self) -> bool {
        false
    }
}

/// Three steps in four are hits, in every lane.
fn busy_lanes(steps: u32) -> Values {
    let mut values = Values::default();
    for lane in 0..LANES {
        values.set(LaneParam::Hits.of(lane), (steps * 3 / 4) as f32);
        values.set(LaneParam::Steps.of(lane), steps as f32);
    }
    values
}

/// Each call plays 64 frames at 48 kHz and 120 BPM.
pub fn sequencer_block(steps: u32, from_beat: f64) -> impl FnMut() {
    let patch = Patch {
        values: busy_lanes(steps),
        ..Patch::default()
    };
    blocks_of(patch, from_beat)
}

/// Each call plays a block as `sequencer_block` does, but with eight melodic lanes.
pub fn melody_block() -> impl FnMut() {
    let mut values = busy_lanes(64);
    for lane in 0..LANES {
        values.set(LaneParam::Range.of(lane), 9.0 + lane as f32);
        values.set(LaneParam::Stride.of(lane), 5.0);
        values.set(LaneParam::Channel.of(lane), 1.0 + lane as f32);
    }
    blocks_of(
        Patch {
            values,
            ..Patch::default()
        },
        0.0,
    )
}

/// Each call plays a block as `sequencer_block` does, but every lane sweeps on every tick: half of
/// them their filters, and half a controller each.
pub fn sweep_block() -> impl FnMut() {
    let mut values = busy_lanes(64);
    for lane in 0..LANES {
        let target = [SweepTarget::Filter, SweepTarget::Controller][lane % 2];
        values.set(LaneParam::Sweep.of(lane), target as u8 as f32);
        values.set(LaneParam::SweepTo.of(lane), 100.0);
        values.set(LaneParam::SweepSteps.of(lane), 4.0);
        values.set(LaneParam::SweepCc.of(lane), 20.0 + lane as f32);
    }
    let patch = Patch {
        values,
        ..Patch::default()
    };
    blocks_of(patch, 0.0)
}

/// Each call plays a block of a chain of all eight scenes, a bar each, that differ in every lane. A
/// bar is 1500 calls.
pub fn chain_block() -> impl FnMut() {
    let mut text = String::from("chain = 'A B C D E F G H'\n");
    for scene in 1..SCENES {
        for lane in 0..LANES {
            text += &lane_in_scene(scene, lane);
        }
    }
    let arrangement = read_arrangement(&text).expect("it is well formed");
    let mut patch = Patch {
        values: busy_lanes(64),
        arrangement,
        ..Patch::default()
    };
    patch
        .values
        .set(Global::Scene, Selection::Chain as u8 as f32);
    blocks_of(patch, 0.0)
}

/// Writes one lane of one scene as a preset has it.
fn lane_in_scene(scene: usize, lane: usize) -> String {
    let name = format!("{}.L{}", Selection::NAMES[scene], lane + 1);
    let hits = 48 - 3 * scene;
    let steps = 64 - 4 * scene;
    format!("[{name}]\nHits = {hits}\nSteps = {steps}\n[{name}.Edits]\n0 = {{ Velocity = 60 }}\n")
}

fn blocks_of(patch: Patch, from_beat: f64) -> impl FnMut() {
    let sweeps = |&lane: &usize| patch.values[LaneParam::Sweep.of(lane)] > 0.0;
    let sweeping_lanes = (0..LANES).filter(sweeps).count();
    let mut sequencer = Sequencer::new(
        &patch.settings().rhythm,
        patch.arrangement.edits_and_chain,
        SAMPLE_RATE,
        BLOCK_FRAMES as usize,
    );
    let mut blocks = 0.0;
    let mut play_block = move |sink: &mut Sink| {
        let beats = from_beat + blocks * BEATS_PER_BLOCK;
        let transport = Transport::playing_at(beats, BEATS_PER_MINUTE);
        sequencer.begin_block(black_box(&transport), sink);
        sequencer.play_until(BLOCK_FRAMES, sink);
        blocks += 1.0;
    };
    let mut sink = Sink::default();
    for _ in 0..8 * BAR_BLOCKS {
        play_block(&mut sink);
    }
    // Three sixteenths in four are hits, in every lane.
    let notes = sink.note_ons;
    assert!((740..=790).contains(&notes), "{notes} notes in eight bars");
    assert_eq!(sink.swept_values as usize, sweeping_lanes * 8 * 4 * 96);
    move || play_block(&mut Sink::default())
}

/// Each call lays out and tessellates a frame of 8 lanes of 64 steps, and says if it asks for
/// another.
pub fn editor_frame(playing: bool) -> impl FnMut() -> bool {
    let shared = Arc::new(Shared::default());
    let ctx = Context::default();
    let values = busy_lanes(64);
    let mut time = 0.0;
    Editor::install(&ctx);
    let mut editor = Editor::new(shared.clone(), Arc::new(values), Default::default());
    move || {
        time += SECONDS_PER_EDITOR_FRAME;
        let telemetry = &shared.telemetry;
        if playing {
            let position = Position {
                beats: BEATS_PER_SECOND * time,
                tempo: BEATS_PER_MINUTE,
                bars: Bars::from_zero(4.0),
                scene: 0,
                is_waiting: false,
            };
            telemetry.report(Some(position), &Transport::default());
            telemetry.report_peaks(&Peaks {
                lanes: [[0.25; 2]; LANES],
                main: [0.5; 2],
            });
        } else {
            telemetry.report(None, &Transport::default());
        }
        let screen = Rect::from_min_size(egui::Pos2::ZERO, View::default().size.into());
        let input = RawInput {
            screen_rect: Some(screen),
            time: Some(time),
            ..RawInput::default()
        };
        let mut output = ctx.run_ui(input, |ui| editor.show(ui));
        assert!(output.shapes.len() > LANES * 64, "the steps were not drawn");
        black_box(ctx.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point));
        let wants_another = output
            .viewport_output
            .values()
            .any(|viewport| viewport.repaint_delay < std::time::Duration::MAX);
        output.drop_without_applying_deltas();
        wants_another
    }
}
