//! Gives a lane a named sweep, timed to the song.

use crate::editor::document::Document;
use crate::editor::drawing::snapshot::Snapshot;
use crate::patch::{Section, Starter};
use crate::sequencer::Chain;

/// A slow sweep takes this long in a scene that the chain does not play.
const UNCHAINED_BARS: i64 = 8;

pub fn start(document: &mut Document, snapshot: &Snapshot, lane: usize, starter: Starter) {
    let section = section_of_scene(document, snapshot, lane);
    let title = format!("choosing {}", starter.name());
    document.change_content(&title, |content| {
        starter.apply(&mut content.values, lane, section)
    });
}

fn section_of_scene(document: &Document, snapshot: &Snapshot, lane: usize) -> Section {
    let run = first_run(document.arrangement().chain(), document.scene());
    let (first_bar, bars) = run.unwrap_or((0, UNCHAINED_BARS));
    let grid = snapshot.score.grid(lane);
    let first = grid.step_at(snapshot.bars.line(first_bar));
    // A Restart takes the sweep back too, so it has to be done by then.
    let restarts = |bar: &i64| grid.step_at(snapshot.bars.line(first_bar + bar)).restart;
    let bars = (1..bars)
        .find(|bar| restarts(bar) != first.restart)
        .unwrap_or(bars);
    Section {
        first_step: first.index,
        steps: bars as f64 * snapshot.bars.length / grid.step_beats,
        steps_in_a_beat: 1.0 / grid.step_beats,
    }
}

/// Returns the bar on which the chain first plays `scene`, and for how many bars it stays there.
fn first_run(Chain(links): &Chain, scene: usize) -> Option<(i64, i64)> {
    let mut first_bar = 0;
    for run in links.chunk_by(|a, b| a.scene == b.scene) {
        let bars: i64 = run.iter().map(|link| i64::from(link.bars)).sum();
        if run[0].scene == scene {
            return Some((first_bar, bars));
        }
        first_bar += bars;
    }
    None
}
