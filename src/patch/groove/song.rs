//! Fits a whole file as scenes and a chain.

use std::cmp::Reverse;
use std::iter::repeat_n;

use super::clip::{Clip, Note};
use super::drums::Lanes;
use super::likeness::{self, Hits, Outline};
use super::{Draft, Request, SIXTEENTH, TINY, lane, no_notes_from, say_left_out, stretch_bars};
use crate::patch::{Global, Patch, SCENE_A};
use crate::sequencer::{Chain, Link, SCENES, Selection};

/// A chain can hold this many bars.
const MOST_BARS: i64 = Chain::MAX_LINKS as i64 * Chain::MAX_BARS as i64;
/// Two notes nearer than this, in beats, are at the same time.
const SAME_TIME: f64 = 1e-3;

/// A part is some bars of the song, for one scene to play. Times count from its start.
struct Part {
    bars: i64,
    beats: f64,
    notes: Vec<Note>,
}

impl Part {
    /// Says whether a scene that plays `whole` begins with exactly this part.
    fn opens(&self, whole: &[Note]) -> bool {
        let reached = whole.partition_point(|note| note.place < self.beats - TINY);
        let is_same = |(a, b): (&Note, &Note)| {
            a.key == b.key && a.velocity == b.velocity && (a.beats - b.beats).abs() < SAME_TIME
        };
        reached == self.notes.len() && self.notes.iter().zip(whole).all(is_same)
    }
}

/// Holds the notes of each scene, and the scene of each bar.
struct Casting {
    scenes: Vec<Vec<Note>>,
    scene_of_bar: Vec<usize>,
    is_exact: bool,
}

pub fn fit(clip: &Clip, first_bar: i64, request: &Request) -> Result<Draft, String> {
    let start = clip.bars.line(first_bar);
    let bar_beats = clip.bars.beats_of(first_bar);
    let clip_end = clip.bars.line(clip.bar_count);
    let bars = (((clip_end - start) / bar_beats - TINY).ceil() as i64).clamp(1, MOST_BARS);
    let end = clip_end.min(start + bars as f64 * bar_beats);
    let notes = clip.between(start, end);
    if notes.is_empty() {
        return Err(no_notes_from(first_bar));
    }
    let mut left_out = Vec::new();
    let lanes = Lanes::new(&notes, request.families, &mut left_out);

    let cut = |part_bars: i64| parts_of(clip, &lanes, [start, end], bar_beats, part_bars);
    let stretch = stretch_bars(bar_beats);
    // Parts that divide the song keep the lanes in step with the chain when it repeats.
    let dividing = (1..=stretch)
        .rev()
        .filter(|&part_bars| bars % part_bars == 0);
    let exact = dividing.take(1).chain([stretch]).find_map(|part_bars| {
        let parts = cut(part_bars);
        Some((cast_exactly(&parts)?, parts))
    });
    let (mut casting, parts) = exact.unwrap_or_else(|| {
        let parts = cut(stretch);
        (cast_by_likeness(&parts, &lanes), parts)
    });
    casting.put_most_usual_first();
    let mut chain = Chain(links_of(&casting.scene_of_bar));
    chain.0.truncate(Chain::MAX_LINKS);
    let chain_end = end.min(start + f64::from(chain.bars()) * bar_beats);

    let mut patch = Patch::default();
    let mut crowded = 0;
    for (scene, notes) in casting.scenes.iter().enumerate() {
        let mut content = patch.content(SCENE_A);
        crowded += lane::write_all(&mut content, &lanes, notes, parts[0].beats)?;
        patch.set_content(scene, &content);
    }
    *patch.arrangement.chain_mut() = chain;
    patch
        .values
        .set(Global::Scene, f32::from(Selection::Chain as u8));

    left_out.splice(..0, clip.outside(start, chain_end, 0));
    if chain_end < clip_end - TINY {
        let bar = clip.bars.bar_at(chain_end - TINY) + 1;
        left_out.push(format!(
            "all after bar {bar}, where the chain's 64 entries are used up"
        ));
    }
    if !casting.is_exact {
        left_out.push("the differences between like stretches, which share a scene".into());
    }
    say_left_out(&mut left_out, crowded, "with no step to itself");
    Ok(Draft {
        patch,
        lanes,
        start,
        end: chain_end,
        left_out,
    })
}

/// Cuts the song into parts, and drops the notes that have no lane.
fn parts_of(
    clip: &Clip,
    lanes: &Lanes,
    [start, end]: [f64; 2],
    bar_beats: f64,
    part_bars: i64,
) -> Vec<Part> {
    let mut parts = Vec::new();
    let mut from = start;
    while from < end - TINY {
        let bars = part_bars
            .min(((end - from) / bar_beats - TINY).ceil() as i64)
            .max(1);
        let beats = bars as f64 * bar_beats;
        let mut notes = clip.between(from, end.min(from + beats));
        notes.retain(|note| lanes.of(note.key).is_some());
        parts.push(Part { bars, beats, notes });
        from += beats;
    }
    parts
}

/// Returns `None` if more parts differ than there are scenes, or the chain cannot hold shorter
/// parts.
fn cast_exactly(parts: &[Part]) -> Option<Casting> {
    let mut scenes: Vec<Vec<Note>> = Vec::new();
    let mut scene_of_bar = Vec::new();
    for part in parts {
        let known = scenes.iter().position(|scene| part.opens(scene));
        scene_of_bar.extend(repeat_n(known.unwrap_or(scenes.len()), part.bars as usize));
        if known.is_none() {
            scenes.push(part.notes.clone());
        }
        if scenes.len() > SCENES {
            return None;
        }
    }
    let links = links_of(&scene_of_bar).len();
    let is_stretch = parts[0].bars == stretch_bars(parts[0].beats / parts[0].bars as f64);
    (is_stretch || links <= Chain::MAX_LINKS).then_some(Casting {
        scenes,
        scene_of_bar,
        is_exact: true,
    })
}

/// A scene has the hits that most of its parts have, each as the most typical part plays it.
fn cast_by_likeness(parts: &[Part], lanes: &Lanes) -> Casting {
    let cell_beats = SIXTEENTH.max(parts[0].beats / f64::from(u64::BITS));
    let cell_of = |note: &Note| {
        let cell = ((note.place / cell_beats + TINY) as u32).min(u64::BITS - 1);
        (lanes.of(note.key).unwrap_or(0), 1_u64 << cell)
    };
    let outline_of = |part: &Part| {
        let cells = ((part.beats / cell_beats).ceil() as u32).clamp(1, u64::BITS);
        let mut hits = Hits::default();
        for (lane, bit) in part.notes.iter().map(cell_of) {
            hits[lane] |= bit;
        }
        Outline {
            hits,
            reach: u64::MAX >> (u64::BITS - cells),
        }
    };
    let outlines = Vec::from_iter(parts.iter().map(outline_of));
    let bar_cells = parts[0].beats / parts[0].bars as f64 / cell_beats;
    let (centres, scene_of_bar) = cast_bars(parts, &outlines, bar_cells);
    let mut scenes = Vec::new();
    for centre in &centres {
        let mut nearest_first = Vec::from_iter(parts.iter().zip(&outlines));
        nearest_first.sort_by_key(|(part, outline)| (Reverse(part.bars), outline.distance(centre)));
        let mut wanted = *centre;
        let mut notes = Vec::new();
        for (part, outline) in nearest_first {
            let is_wanted = |note: &&Note| {
                let (lane, bit) = cell_of(note);
                wanted[lane] & bit != 0
            };
            notes.extend(part.notes.iter().filter(is_wanted));
            for (steps, taken) in wanted.iter_mut().zip(outline.hits) {
                *steps &= !taken;
            }
        }
        scenes.push(notes);
    }
    Casting {
        scenes,
        scene_of_bar,
        is_exact: false,
    }
}

/// Returns the scenes' hits, and the scene of each bar. If the chain has room, it changes scene
/// inside a part wherever that brings it nearer to the file: at any bar, or else halfway.
fn cast_bars(parts: &[Part], outlines: &[Outline], bar_cells: f64) -> (Vec<Hits>, Vec<usize>) {
    let of_parts = likeness::centres(outlines);
    let cells_before = |bar: i64| {
        let cells = (bar as f64 * bar_cells).round() as u32;
        1_u64.checked_shl(cells).map_or(u64::MAX, |bit| bit - 1)
    };
    let cast = |piece_bars: i64| {
        let mut pieces = Vec::new();
        let mut lengths = Vec::new();
        for (part, outline) in parts.iter().zip(outlines) {
            for first in (0..part.bars).step_by(piece_bars as usize) {
                let end = part.bars.min(first + piece_bars);
                pieces.push(outline.within(cells_before(end) & !cells_before(first)));
                lengths.push((end - first) as usize);
            }
        }
        let mut centres = of_parts.clone();
        likeness::settle(&mut centres, &pieces);
        let scenes = likeness::follow(&pieces, &centres).into_iter().zip(lengths);
        let scene_of_bar = Vec::from_iter(scenes.flat_map(|(scene, bars)| repeat_n(scene, bars)));
        (centres, scene_of_bar)
    };
    let whole = parts[0].bars;
    let fits =
        |(_, scene_of_bar): &(_, Vec<usize>)| links_of(scene_of_bar).len() <= Chain::MAX_LINKS;
    let finer = [1, (whole / 2).max(1)].into_iter().map(cast).find(fits);
    finer.unwrap_or_else(|| cast(whole))
}

fn links_of(scene_of_bar: &[usize]) -> Vec<Link> {
    let runs = scene_of_bar.chunk_by(|a, b| a == b);
    let links = runs.flat_map(|run| run.chunks(Chain::MAX_BARS as usize));
    links
        .map(|bars| Link::new(bars[0], bars.len() as u32))
        .collect()
}

impl Casting {
    /// The other scenes follow in the order in which they come. One that no bar plays is dropped.
    fn put_most_usual_first(&mut self) {
        let mut order = Vec::new();
        for &scene in &self.scene_of_bar {
            if !order.contains(&scene) {
                order.push(scene);
            }
        }
        let uses = |scene: usize| {
            self.scene_of_bar
                .iter()
                .filter(|&&other| other == scene)
                .count()
        };
        let rarity = |&place: &usize| {
            (
                self.scenes[order[place]].is_empty(),
                Reverse(uses(order[place])),
            )
        };
        let most_usual = (0..order.len()).min_by_key(rarity).unwrap_or(0);
        order[..=most_usual].rotate_right(1);
        self.scenes = order
            .iter()
            .map(|&scene| self.scenes[scene].clone())
            .collect();
        for scene in &mut self.scene_of_bar {
            *scene = order.iter().position(|other| other == scene).unwrap_or(0);
        }
    }
}
