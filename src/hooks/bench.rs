//! Workloads for `benches/inside.rs`, which cannot reach private modules by itself.

use std::hint::black_box;
use std::sync::Arc;

use egui::{Context, RawInput, Rect};

use crate::LANES;
use crate::editor::{Editor, Host};
use crate::files::presets::read_arrangement;
use crate::patch::{Global, LaneParam, ParamId, Patch, Values};
use crate::sequencer::{
    Bars, NoteEvent, NoteSink, Output, Position, SCENES, Selection, Sequencer, Transport,
};
use crate::state::{Shared, View};

/// Takes whatever it is sent.
struct Sink;

impl NoteSink for Sink {
    fn send(&mut self, event: NoteEvent) -> bool {
        black_box(event).frame < u32::MAX
    }
}

impl Output for Sink {}

/// A host whose values never change.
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
    blocks_of(
        Patch {
            values: busy_lanes(steps),
            ..Patch::default()
        },
        from_beat,
    )
}

/// The same for a chain of all eight scenes, a bar each, that differ in every lane. A bar is 1500 calls.
pub fn chain_block() -> impl FnMut() {
    let lane = |scene: usize, lane: usize| {
        let name = format!("{}.L{}", Selection::NAMES[scene], lane + 1);
        format!(
            "[{name}]\nHits = {}\nSteps = {}\n[{name}.Edits]\n0 = {{ Velocity = 60 }}\n",
            48 - 3 * scene,
            64 - 4 * scene
        )
    };
    let scenes: String = (1..SCENES)
        .flat_map(|scene| (0..LANES).map(move |index| lane(scene, index)))
        .collect();
    let arrangement = read_arrangement(&format!("chain = 'A B C D E F G H'\n{scenes}"))
        .expect("it is well formed");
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

fn blocks_of(patch: Patch, from_beat: f64) -> impl FnMut() {
    let (mut sequencer, mut blocks) = (
        Sequencer::new(
            &patch.settings().rhythm,
            patch.arrangement.edits_and_chain,
            48_000.0,
            64,
        ),
        0.0,
    );
    move || {
        sequencer.begin_block(
            black_box(&Transport::playing_at(
                from_beat + blocks * 64.0 / 24_000.0,
                120.0,
            )),
            &mut Sink,
        );
        sequencer.play_until(64, &mut Sink);
        blocks += 1.0;
    }
}

/// Each call lays out and tessellates a frame of 8 lanes of 64 steps, and says if it asks for another.
pub fn editor_frame(playing: bool) -> impl FnMut() -> bool {
    let (shared, ctx, values, mut time) = (
        Arc::new(Shared::default()),
        Context::default(),
        busy_lanes(64),
        0.0,
    );
    Editor::install(&ctx);
    let mut editor = Editor::new(shared.clone(), Arc::new(values), Default::default());
    move || {
        time += 1.0 / 60.0;
        let position = playing.then_some(Position {
            beats: 2.0 * time,
            tempo: 120.0,
            bars: Bars::from_zero(4.0),
            scene: 0,
            is_waiting: false,
        });
        shared.telemetry.report(
            position,
            &Transport::default(),
            if playing { 0.5 } else { 0.0 },
        );
        let screen_rect = Some(Rect::from_min_size(
            egui::Pos2::ZERO,
            View::default().size.into(),
        ));
        let mut output = ctx.run_ui(
            RawInput {
                screen_rect,
                time: Some(time),
                ..RawInput::default()
            },
            |ui| editor.show(ui),
        );
        black_box(ctx.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point));
        let wants_another = output
            .viewport_output
            .values()
            .any(|viewport| viewport.repaint_delay < std::time::Duration::MAX);
        output.drop_without_applying_deltas();
        wants_another
    }
}
