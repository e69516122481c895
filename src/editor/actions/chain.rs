//! Changes the selected entries of the chain. An action that moves them returns where they then are.

use std::ops::Range;

use super::scenes::change_chain;
use crate::editor::document::Document;
use crate::sequencer::{Chain, Link};

/// Adds one bar of the scene that is being edited at the end.
pub fn add(document: &mut Document) -> Range<usize> {
    let link = Link::new(document.scene(), 1);
    change_chain(document, "adding to the chain", |links| links.push(link));
    let count = count(document);
    count.saturating_sub(1)..count
}

pub fn has_room_for(document: &Document, entries: usize) -> bool {
    count(document) + entries <= Chain::MAX_LINKS
}

/// The copies follow their originals, and are selected.
pub fn duplicate(document: &mut Document, entries: Range<usize>) -> Range<usize> {
    let count_before = count(document);
    if has_room_for(document, entries.len()) {
        change_chain(document, "duplicating in the chain", |links| {
            let copies = links[entries.clone()].to_vec();
            links.splice(entries.end..entries.end, copies);
        });
    }
    let added = count(document) - count_before;
    entries.start + added..entries.end + added
}

/// The entry that takes their place is selected.
pub fn remove(document: &mut Document, entries: Range<usize>) -> Range<usize> {
    change_chain(document, "removing from the chain", |links| {
        links.drain(entries.clone());
    });
    let end = (entries.start + 1).min(count(document));
    end.saturating_sub(1)..end
}

/// Puts the entries before the one that is now at `place`, or at the end.
pub fn move_to(document: &mut Document, entries: Range<usize>, place: usize) -> Range<usize> {
    let start = match place {
        _ if document.is_performing() => entries.start,
        _ if place > entries.end => place - entries.len(),
        _ => place.min(entries.start),
    };
    change_chain(document, "moving in the chain", |links| {
        let moved = Vec::from_iter(links.drain(entries.clone()));
        links.splice(start..start, moved);
    });
    start..start + entries.len()
}

/// Says whether all the entries can move so far. They move together, so a progression keeps its shape.
pub fn can_transpose(document: &Document, entries: Range<usize>, degrees: i32) -> bool {
    let links = &document.arrangement().chain().0[entries];
    let has_room = |link: &Link| (link.transpose + degrees).abs() <= Chain::MAX_TRANSPOSE;
    !links.is_empty() && links.iter().all(has_room)
}

pub fn transpose(document: &mut Document, entries: Range<usize>, degrees: i32) {
    if !can_transpose(document, entries.clone(), degrees) {
        return;
    }
    change_chain(document, "transposing in the chain", |links| {
        for link in &mut links[entries] {
            link.transpose += degrees;
        }
    });
}

pub fn set_scene(document: &mut Document, entries: Range<usize>, scene: usize) {
    change_chain(document, "changing the chain", |links| {
        for link in &mut links[entries] {
            link.scene = scene;
        }
    });
}

/// Text that cannot be read changes nothing.
pub fn set_text(document: &mut Document, text: &str) -> Result<(), String> {
    let Chain(typed) = text.parse()?;
    change_chain(document, "typing the chain", |links| *links = typed);
    Ok(())
}

fn count(document: &Document) -> usize {
    document.arrangement().chain().0.len()
}
