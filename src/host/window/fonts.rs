//! Finds a font of the system for any character that ours lack, once such a one is on show.

use std::collections::HashSet;

use egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use egui::epaint::{ClippedShape, Shape};
use egui::{Context, FontData, FontId};
use skrifa::{FontRef, MetadataProvider};

use crate::editor::Worker;
use crate::state::Repaint;

struct Font {
    name: String,
    data: FontData,
}

pub struct Fallbacks {
    /// These characters have been checked already.
    known: HashSet<char>,
    worker: Worker<Option<Font>>,
}

impl Fallbacks {
    pub fn new(repaint: Repaint) -> Self {
        Self {
            known: HashSet::new(),
            worker: Worker::new(repaint),
        }
    }

    /// Call this after each frame. One search runs at a time, as the font that it finds may serve
    /// the next character too.
    pub fn cover(&mut self, ctx: &Context, shapes: &[ClippedShape]) {
        if let Some(font) = self.worker.poll().flatten() {
            add_as_last_choice(ctx, font);
            ctx.request_repaint();
        } else if !self.worker.is_busy()
            && let Some(character) = self.next_missing(ctx, shapes)
        {
            self.worker.run(move || find(character));
        }
    }

    /// Returns the first character on show that no font has, and that has not been checked before.
    fn next_missing(&mut self, ctx: &Context, shapes: &[ClippedShape]) -> Option<char> {
        for clipped in shapes {
            let Shape::Text(shape) = &clipped.shape else {
                continue;
            };
            let text = shape.galley.text();
            if text.is_ascii() {
                continue;
            }
            for character in text.chars().filter(|character| !character.is_ascii()) {
                let is_new = self.known.insert(character);
                if is_new && !can_draw(ctx, character) {
                    return Some(character);
                }
            }
        }
        None
    }
}

fn can_draw(ctx: &Context, character: char) -> bool {
    ctx.fonts_mut(|fonts| fonts.has_glyph(&FontId::default(), character))
}

fn add_as_last_choice(ctx: &Context, font: Font) {
    let families = ctx.fonts(|fonts| Vec::from_iter(fonts.definitions().families.keys().cloned()));
    let places = families.into_iter().map(|family| InsertFontFamily {
        family,
        priority: FontPriority::Lowest,
    });
    ctx.add_font(FontInsert::new(&font.name, font.data, places.collect()));
}

/// Finds the plainest face that has the character as an outline.
fn find(character: char) -> Option<Font> {
    let mut library = fontdb::Database::new();
    library.load_system_fonts();
    let mut faces = Vec::from_iter(library.faces());
    faces.sort_by_key(|face| {
        let is_slanted = face.style != fontdb::Style::Normal;
        let weight_from_normal = face.weight.0.abs_diff(fontdb::Weight::NORMAL.0);
        let has_serifs = face.post_script_name.contains("Serif");
        (is_slanted, weight_from_normal, has_serifs)
    });
    faces.retain(|face| !face.post_script_name.contains("LastResort"));
    for face in faces {
        let read = |bytes: &[u8], index| data_with_outline(bytes, index, character);
        if let Some(data) = library.with_face_data(face.id, read).flatten() {
            let name = face.post_script_name.clone();
            return Some(Font { name, data });
        }
    }
    None
}

/// Copies face `index` of a font file, if it has the character as an outline.
fn data_with_outline(bytes: &[u8], index: u32, character: char) -> Option<FontData> {
    let font = FontRef::from_index(bytes, index).ok()?;
    let glyph = font.charmap().map(character)?;
    font.outline_glyphs().get(glyph)?;
    Some(FontData {
        index,
        ..FontData::from_owned(bytes.into())
    })
}
