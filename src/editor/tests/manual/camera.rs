//! Poses a rig, and takes pictures of it.

use egui::{Rect, ViewportId};

use super::bitmap::Bitmap;
use super::raster;
use crate::editor::drawing::layout::Layout;
use crate::editor::loading::Request;
use crate::editor::tests::rig::Rig;
use crate::files::presets;
use crate::patch::Global;
use crate::sequencer::Transport;
use crate::state::View;

/// This much of the background is kept around a panel.
const MARGIN: f32 = 4.0;

pub struct Camera {
    pub rig: Rig,
}

impl Camera {
    pub fn new(pixels_per_point: f32) -> Self {
        let mut rig = Rig::new();
        let viewports = &mut rig.harness.input_mut().viewports;
        let viewport = viewports.get_mut(&ViewportId::ROOT).unwrap();
        viewport.native_pixels_per_point = Some(pixels_per_point);
        rig.settle_jobs();
        Self { rig }
    }

    pub fn load_preset(&mut self, name: &str) {
        let preset = presets::factory().find(|entry| entry.name() == name);
        let request = Request::Preset(preset.unwrap());
        self.rig.session().loader.ask(request);
        self.rig.settle();
    }

    /// Really plays the half second before `beats`, so that the scene and the meters are true.
    pub fn play_until(&mut self, beats: f64) {
        const SAMPLE_RATE: f64 = 48_000.0;
        const BLOCK_FRAMES: usize = 480;
        const BLOCKS: usize = 50;
        self.put_pointer_away();
        let tempo = f64::from(self.rig.session().document.param(Global::Tempo));
        let block_beats = BLOCK_FRAMES as f64 / SAMPLE_RATE * tempo / 60.0;
        let mut audio = self.rig.start_audio(SAMPLE_RATE, BLOCK_FRAMES);
        // Selecting a lane may have asked for its sound, which is no part of the song.
        self.rig.shared.telemetry.take_auditions().count();
        for blocks_left in (1..=BLOCKS).rev() {
            let start = beats - blocks_left as f64 * block_beats;
            audio.play(&Transport::playing_at(start, tempo), BLOCK_FRAMES);
        }
        self.rig.harness.run_steps(2);
    }

    /// Leaves no tooltip, highlight or focus ring.
    pub fn put_pointer_away(&mut self) {
        self.rig.harness.remove_cursor();
        self.rig.harness.ctx.memory_mut(|memory| {
            if let Some(focused) = memory.focused() {
                memory.surrender_focus(focused);
            }
        });
        self.rig.harness.run_steps(2);
    }

    pub fn window(&self) -> Rect {
        let centre = self.rig.harness.ctx.content_rect().center();
        Rect::from_center_size(centre, View::default().size.into())
    }

    /// Takes a picture of the panels that `choose` picks.
    pub fn panels(&self, choose: impl Fn(Layout) -> Rect) -> Bitmap {
        let panels = choose(Layout::of(self.window(), false));
        self.shoot(panels.expand(MARGIN).intersect(self.window()))
    }

    pub fn dialog(&self) -> Bitmap {
        let ctx = &self.rig.harness.ctx;
        let dialog = ctx.memory(|memory| memory.area_rect(memory.top_modal_layer()?.id));
        self.shoot(dialog.unwrap())
    }

    pub fn shoot(&self, area: Rect) -> Bitmap {
        let ctx = &self.rig.harness.ctx;
        let output = self.rig.harness.output();
        let primitives = ctx.tessellate(output.shapes.clone(), output.pixels_per_point);
        let fonts = ctx.fonts(|fonts| fonts.image());
        raster::paint(&primitives, &fonts, area, output.pixels_per_point)
    }
}
