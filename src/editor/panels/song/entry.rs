//! Draws one entry of the chain: its bar, its scene, its chord and the lanes that play in it.

use std::array;

use egui::{Align2, Painter, Rect, Stroke, StrokeKind, vec2};

use crate::LANES;
use crate::editor::actions::{texts, values};
use crate::editor::document::Document;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::snapshot::Snapshot;
use crate::editor::drawing::{paint, theme};
use crate::editor::panels::chain::{colour_of, signed};
use crate::patch::Global;
use crate::sequencer::{Link, Score, Selection, Step};

pub const NUMBER_HEIGHT: f32 = 12.0;
/// The scene's line and the chord's line are this tall, where there is room.
const LINE_HEIGHT: f32 = 20.0;
/// Under this height a lane's stripe would be a hairline.
const LEAST_STRIPE: f32 = 2.5;

pub struct Entry {
    pub link: Link,
    /// Bars count from 1.
    pub first_bar: u32,
    /// A song without a melody has no chords.
    pub chord: Option<String>,
    pub playing_lanes: [bool; LANES],
}

pub fn chord_of(link: &Link, document: &Document) -> String {
    let own = values::in_other_scene(document, link.scene, Global::Transpose.into());
    texts::spelling_in(document, link.scene).chord(own as i32 + link.transpose)
}

/// Tells for each lane whether it has a hit in the scene, and is heard.
pub fn playing_lanes(scene: usize, document: &Document, snapshot: &Snapshot) -> [bool; LANES] {
    let settings = &snapshot.settings.scenes[scene];
    let edits = document.arrangement().edits_and_chain.clone();
    let score = Score::new(settings, edits, scene, &snapshot.bars);
    array::from_fn(|lane| {
        let own = &settings.lanes[lane];
        let cycles = if own.evolve == 0 {
            1
        } else {
            own.evolve_cycles
        };
        let mut steps = (0..i64::from(own.steps * cycles)).map(|index| Step { restart: 0, index });
        let is_heard = snapshot.settings.is_audible(lane) && !own.mute;
        is_heard && steps.any(|step| score.decide(lane, step).is_hit)
    })
}

impl Entry {
    /// Returns words such as `B, bars 5 to 8, Fm`.
    pub fn in_words(&self) -> String {
        let letter = Selection::NAMES[self.link.scene];
        let first = self.first_bar;
        let words = match self.link.bars {
            1 => format!("{letter}, bar {first}"),
            bars => format!("{letter}, bars {first} to {}", first + bars - 1),
        };
        match &self.chord {
            Some(chord) => format!("{words}, {chord}"),
            None => words,
        }
    }

    /// While the chain is off, its entries are grey.
    pub fn paint(&self, painter: &Painter, mut rect: Rect, is_on: bool, is_selected: bool) {
        let above = rect.cut_top(NUMBER_HEIGHT).shrink2(vec2(1.0, 0.0));
        paint::caption(
            painter,
            above,
            Align2::LEFT_CENTER,
            &self.first_bar.to_string(),
        );
        let block = rect;
        let line_height = LINE_HEIGHT.min(block.height() / 2.0);
        painter.rect_filled(block, theme::RADIUS, theme::RAISED);
        self.paint_head(painter, rect.cut_top(line_height), is_on);
        if let Some(chord) = &self.chord {
            let line = rect.cut_top(line_height).shrink2(vec2(2.0, 0.0));
            let size = (1.45 * line.width() / chord.len() as f32)
                .min(line_height)
                .min(12.0);
            let (place, font) = (line.translate(vec2(2.0, 0.0)), theme::strong(size.floor()));
            paint::text(
                painter,
                place,
                Align2::LEFT_CENTER,
                chord,
                font,
                theme::TEXT,
            );
        }
        self.paint_lanes(painter, rect.shrink(4.0), is_on);
        if is_selected {
            let stroke = Stroke::new(1.5, theme::TEXT);
            painter.rect_stroke(block, theme::RADIUS, stroke, StrokeKind::Inside);
        }
    }

    fn paint_head(&self, painter: &Painter, rect: Rect, is_on: bool) {
        let (fill, ink) = colour_of(self.link.scene, is_on);
        painter.rect_filled(rect, theme::RADIUS, fill);
        let line = rect.shrink2(vec2(4.0, 0.0));
        let letter = Selection::NAMES[self.link.scene];
        paint::text(
            painter,
            line,
            Align2::LEFT_CENTER,
            letter,
            theme::strong(12.5),
            ink,
        );
        if self.link.transpose != 0 {
            let degrees = signed(self.link.transpose);
            paint::text(
                painter,
                line,
                Align2::RIGHT_CENTER,
                degrees,
                theme::strong(10.5),
                ink,
            );
        }
    }

    fn paint_lanes(&self, painter: &Painter, mut rect: Rect, is_on: bool) {
        let height = rect.height() / LANES as f32;
        if height < LEAST_STRIPE {
            return;
        }
        for (lane, plays) in self.playing_lanes.into_iter().enumerate() {
            let stripe = rect.cut_top(height).with_height(height * 0.6);
            if plays {
                let colour = theme::tint(theme::LANE[lane], if is_on { 0.6 } else { 0.35 });
                painter.rect_filled(stripe, 1.5, colour);
            }
        }
    }
}
