//! Finds a font of the system for any character that ours lack, once such a one is on show.

use std::collections::HashSet;

use egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use egui::epaint::{ClippedShape, Shape};
use egui::{Context, FontData, FontId};
use skrifa::{FontRef, MetadataProvider};

use crate::editor::Worker;
use crate::state::Repaint;

pub struct Fallbacks {
    /// Characters that have been seen to.
    known: HashSet<char>,
    worker: Worker<Option<(String, FontData)>>,
}

impl Fallbacks {
    pub fn new(repaint: Repaint) -> Self {
        Self {
            known: HashSet::new(),
            worker: Worker::new(repaint),
        }
    }

    /// After each frame. One search runs at a time, as the font that it finds may serve the next character too.
    pub fn cover(&mut self, ctx: &Context, shapes: &[ClippedShape]) {
        if let Some((name, data)) = self.worker.poll().flatten() {
            let families =
                ctx.fonts(|fonts| Vec::from_iter(fonts.definitions().families.keys().cloned()));
            let last = families.into_iter().map(|family| InsertFontFamily {
                family,
                priority: FontPriority::Lowest,
            });
            ctx.add_font(FontInsert::new(&name, data, last.collect()));
            return ctx.request_repaint();
        }
        let texts = shapes.iter().filter_map(|clipped| {
            if let Shape::Text(text) = &clipped.shape {
                Some(text.galley.text())
            } else {
                None
            }
        });
        let mut unusual = texts
            .filter(|text| !text.is_ascii())
            .flat_map(str::chars)
            .filter(|c| !c.is_ascii());
        let is_missing = |&c: &char| {
            self.known.insert(c) && !ctx.fonts_mut(|fonts| fonts.has_glyph(&FontId::default(), c))
        };
        if let Some(character) = (!self.worker.is_busy())
            .then(|| unusual.find(is_missing))
            .flatten()
        {
            self.worker.run(move || find(character));
        }
    }
}

/// The plainest face that has the character as an outline.
fn find(character: char) -> Option<(String, FontData)> {
    let mut library = fontdb::Database::new();
    library.load_system_fonts();
    let mut faces = Vec::from_iter(library.faces());
    faces.sort_by_key(|face| {
        (
            face.style != fontdb::Style::Normal,
            face.weight.0.abs_diff(400),
            face.post_script_name.contains("Serif"),
        )
    });
    faces
        .into_iter()
        .filter(|face| !face.post_script_name.contains("LastResort"))
        .find_map(|face| {
            library.with_face_data(face.id, |bytes, index| {
                let font = FontRef::from_index(bytes, index).ok()?;
                font.outline_glyphs().get(font.charmap().map(character)?)?;
                Some((
                    face.post_script_name.clone(),
                    FontData {
                        index,
                        ..FontData::from_owned(bytes.into())
                    },
                ))
            })?
        })
}
