//! Writes down every lap that each factory preset plays, for the site's page of presets to draw.
//!
//! site/factory.d.ts says what the fields mean.

use std::fs;

use egui::Color32;
use serde::Serialize;
use serde_json::{Value, json};

use super::output_folder;
use crate::LANES;
use crate::editor::drawing::snapshot::{Cell, Mark};
use crate::editor::drawing::theme;
use crate::files::presets::{self, Preset};
use crate::patch::{Global, Kind};
use crate::sequencer::{Bars, Score, Selection, Settings, Step};

/// Drift, Evolve and Restart mostly come round in this many bars.
const PHRASE_BARS: u32 = 8;
const SHORTEST_SECONDS: f64 = 12.0;
const TINY_BEATS: f64 = 1e-6;

/// These bars follow each other in one scene.
struct Section {
    scene: usize,
    first_bar: u32,
    bars: u32,
}

/// Most steps are plain rests, so a field that has its usual value is left out.
#[derive(PartialEq, Serialize)]
struct Dot {
    #[serde(skip_serializing_if = "Option::is_none")]
    mark: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    shift: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    velocity: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    strokes: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    accent: Option<bool>,
}

impl Dot {
    fn of(cell: &Cell) -> Self {
        let mark = match cell.mark() {
            Mark::Rest if cell.unreached => Some("unreached"),
            Mark::Rest => None,
            Mark::Hit => Some("hit"),
            Mark::Added => Some("added"),
            Mark::Removed => Some("removed"),
            Mark::Skipped => Some("skipped"),
        };
        let step = &cell.decision;
        let shift = rounded(cell.shift.into(), 3);
        Self {
            mark,
            shift: (shift != 0.0).then_some(shift),
            velocity: (cell.mark() != Mark::Rest).then_some(step.velocity),
            strokes: (step.sounds && step.strokes > 1).then_some(step.strokes),
            accent: (step.sounds && step.accented).then_some(true),
        }
    }
}

#[derive(PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
struct Ring {
    hits: usize,
    step_seconds: f64,
    is_heard: bool,
    dots: Vec<Dot>,
}

/// An excerpt is as much of a preset as the page plays.
struct Excerpt<'a> {
    preset: &'a Preset,
    settings: Settings,
    bars: Bars,
    tempo: f64,
}

impl<'a> Excerpt<'a> {
    fn of(preset: &'a Preset) -> Self {
        Self {
            preset,
            settings: preset.patch.settings().rhythm,
            bars: Bars::from_zero(preset.meter.unwrap_or_default().bar_beats()),
            tempo: Kind::Tempo.exact(preset.patch.values[Global::Tempo]),
        }
    }

    fn seconds(&self, beats: f64) -> f64 {
        rounded(beats * 60.0 / self.tempo, 6)
    }

    fn selection(&self) -> Selection {
        Selection::from_index(self.preset.patch.values[Global::Scene] as usize)
    }

    /// Whole chains or phrases are played until there has been time to take them in.
    fn bar_count(&self) -> u32 {
        let round = match self.selection() {
            Selection::Chain => self.preset.patch.arrangement.chain().bars(),
            _ => PHRASE_BARS,
        };
        let round_seconds = self.seconds(self.bars.line(round.into()));
        round * (SHORTEST_SECONDS / round_seconds).ceil() as u32
    }

    fn sections(&self) -> Vec<Section> {
        let mut sections: Vec<Section> = Vec::new();
        for bar in 0..self.bar_count() {
            let scene = match self.selection() {
                Selection::Chain => self.preset.patch.arrangement.chain().scene_at(bar.into()),
                scene => scene as usize,
            };
            match sections.last_mut() {
                Some(last) if last.scene == scene => last.bars += 1,
                _ => sections.push(Section {
                    scene,
                    first_bar: bar,
                    bars: 1,
                }),
            }
        }
        sections
    }

    fn score(&self, scene: usize) -> Score {
        let edits = self.preset.patch.arrangement.edits_and_chain.clone();
        Score::new(&self.settings.scenes[scene], edits, scene, &self.bars)
    }

    /// Returns the lap that begins with `first`, as the editor draws it.
    fn ring(&self, score: &Score, lane: usize, first: Step) -> Ring {
        let own = &score.settings().lanes[lane];
        let indices = first.index..first.index + i64::from(own.steps);
        let cell = |index| Cell::of(score, lane, Step { index, ..first }, &self.bars);
        let cells: Vec<Cell> = indices.map(cell).collect();
        let is_written = |cell: &&Cell| {
            let step = &cell.decision;
            step.edit.hit().unwrap_or(step.in_pattern)
        };
        Ring {
            hits: cells.iter().filter(is_written).count(),
            step_seconds: self.seconds(score.grid(lane).step_beats),
            is_heard: self.settings.is_audible(lane) && !own.mute,
            dots: cells.iter().map(Dot::of).collect(),
        }
    }

    fn lane(&self, lane: usize) -> Value {
        let mut rings = Vec::new();
        let mut laps = Vec::new();
        for section in self.sections() {
            let score = self.score(section.scene);
            let start = self.bars.line(section.first_bar.into());
            let end = self.bars.line((section.first_bar + section.bars).into());
            for first in first_steps(&score, lane, start, end) {
                let lap_start = score.grid(lane).start(first);
                laps.push(json!({
                    "from": self.seconds(lap_start.max(start)),
                    "start": self.seconds(lap_start),
                    "ring": pool(&mut rings, self.ring(&score, lane, first)),
                }));
            }
        }
        let sound = self.preset.patch.sources[lane].title();
        json!({ "sound": sound, "rings": rings, "laps": laps })
    }

    fn to_json(&self) -> Value {
        let section = |section: &Section| {
            let scene = Selection::NAMES[section.scene];
            json!({ "scene": scene, "firstBar": section.first_bar, "bars": section.bars })
        };
        json!({
            "id": id_of(&self.preset.name),
            "name": self.preset.name,
            "style": self.preset.style,
            "about": self.preset.about,
            "tempo": self.tempo,
            "meter": self.preset.meter.unwrap_or_default().to_string(),
            "bars": self.bar_count(),
            "seconds": self.seconds(self.bars.line(self.bar_count().into())),
            "sections": Vec::from_iter(self.sections().iter().map(section)),
            "lanes": Vec::from_iter((0..LANES).map(|lane| self.lane(lane))),
        })
    }
}

/// Returns the first step of each lap that is under way between these two beats.
fn first_steps(score: &Score, lane: usize, start: f64, end: f64) -> Vec<Step> {
    let grid = score.grid(lane);
    let steps = i64::from(score.settings().lanes[lane].steps);
    let mut firsts = Vec::new();
    let mut step = grid.step_at(start);
    while grid.start(step) < end - TINY_BEATS {
        let index = step.index - step.index.rem_euclid(steps);
        firsts.push(Step { index, ..step });
        step = grid.after(step);
    }
    firsts.dedup();
    firsts
}

/// Returns the ring's place among `rings`, and adds it only if it is new.
fn pool(rings: &mut Vec<Ring>, ring: Ring) -> usize {
    let known = rings.iter().position(|other| *other == ring);
    known.unwrap_or_else(|| {
        rings.push(ring);
        rings.len() - 1
    })
}

fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (value * scale).round() / scale
}

/// An id names a file and a link, so it is plain ASCII.
fn id_of(name: &str) -> String {
    let mut id = name.to_lowercase().replace(' ', "-");
    id.retain(|letter| letter.is_ascii_alphanumeric() || letter == '-');
    id
}

fn css_colour(colour: Color32) -> String {
    format!("#{:02x}{:02x}{:02x}", colour.r(), colour.g(), colour.b())
}

#[test]
#[ignore = "it writes a file for `cargo xtask site`"]
fn write_the_laps() {
    let mut excerpts: Vec<Value> = Vec::new();
    for entry in presets::factory() {
        let excerpt = Excerpt::of(&entry.load().unwrap()).to_json();
        let has_own_id = excerpts.iter().all(|other| other["id"] != excerpt["id"]);
        assert!(has_own_id, "two presets would share {}", excerpt["id"]);
        excerpts.push(excerpt);
    }
    let factory = json!({ "colours": theme::LANE.map(css_colour), "presets": excerpts });
    let path = output_folder("laps").join("factory.json");
    fs::write(path, factory.to_string()).unwrap();
}
