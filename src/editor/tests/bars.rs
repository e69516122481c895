//! Tests the rows when they all show the same bars.

use egui::{Modifiers, PointerButton, Pos2};
use egui_kittest::kittest::Queryable;

use super::rig::Rig;
use crate::editor::drawing::shown_bars::ShownBars;
use crate::sequencer::Origin;

impl Rig {
    /// Returns the beats of the shown bars at which the lane's row has a hit.
    fn beats_drawn(&self, lane: usize, beats_shown: f32) -> Vec<f32> {
        let snapshot = self.snapshot();
        let shown = ShownBars::of(&self.harness.state().session, &snapshot).unwrap();
        let row = self.row_of(lane);
        let cells = shown.lane(lane, &snapshot).cells;
        let strip = shown.strip(row, lane, &cells, &snapshot);
        let hits = (0..cells.len()).filter(|&step| cells[step].decision.sounds);
        let shares = hits.map(|step| (strip.slot(step).left() - row.left()) / row.width());
        Vec::from_iter(shares.map(|share| (share * beats_shown * 1000.0).round() / 1000.0))
    }

    fn row_of(&self, lane: usize) -> egui::Rect {
        let label = format!("Steps of lane {}", lane + 1);
        self.harness.get_by_label(&label).rect()
    }

    fn point_in_row(&self, lane: usize, share: f32) -> Pos2 {
        self.row_of(lane).lerp_inside([share, 0.5])
    }
}

#[test]
fn every_row_has_its_hits_where_they_are_heard() {
    let mut rig = Rig::new();
    rig.automate("L2 Steps=7, L2 Hits=3, L3 Rate=1/8T, L4 Rate=1/8D, L4 Hits=9, L5 Rate=Fit bar");
    rig.automate("L5 Steps=5, L6 Drift=1, L6 Steps=5, L7 Steps=64, L7 Hits=40");
    rig.click_each(&["Bars", "Shown bars", "1 at a time"]);
    let notes = rig.hear().note_ons;
    for lane in 0..8 {
        let own = notes
            .iter()
            .filter(|note| note.origin == Origin::Lane(lane as _));
        let heard = own.map(|note| (note.frame as f32 / 24.0).round() / 1000.0);
        assert_eq!(rig.beats_drawn(lane, 4.0), Vec::from_iter(heard), "{lane}");
    }
}

#[test]
fn the_rows_follow_the_song_and_can_be_turned_while_it_is_stopped() {
    let mut rig = Rig::new();
    rig.automate("L2 Steps=7, L2 Hits=1, L2 Rotation=0");
    rig.click("Bars");
    assert_eq!(rig.beats_drawn(1, 8.0), [0.0, 1.75, 3.5, 5.25, 7.0]);
    rig.click("Later bars");
    assert_eq!(rig.value_of("Shown bars"), "Bars 3–4");
    assert_eq!(rig.beats_drawn(1, 8.0), [0.75, 2.5, 4.25, 6.0, 7.75]);
    rig.automate("Restart=1 bar");
    assert_eq!(rig.beats_drawn(1, 8.0), [0.0, 1.75, 3.5, 4.0, 5.75, 7.5]);
    rig.play_at(29.0);
    assert_eq!(rig.value_of("Shown bars"), "Bars 7–8");
    assert!(rig.instance.save().fields["view"].contains(r#""row_bars":2"#));
}

#[test]
fn a_click_in_a_later_cycle_edits_that_step_of_the_lane() {
    let mut rig = Rig::new();
    rig.automate("L2 Steps=7, L2 Hits=0, L2 Rotation=0");
    rig.click("Bars");
    let at = rig.point_in_row(1, 23.5 / 32.0);
    rig.click_at(at, PointerButton::Primary, Modifiers::NONE);
    assert!(rig.shows("Step 3: velocity"));
    assert_eq!(
        rig.snapshot().lanes[1].edited_rhythm().to_string(),
        "..x...."
    );
}
