//! Tests the Song view.

use egui::{Key, Modifiers, PointerButton, vec2};
use egui_kittest::kittest::Queryable;

use super::rig::Rig;
use crate::editor::drawing::shown_bars::ShownBars;

fn song(chain: &str) -> Rig {
    let mut rig = Rig::in_smallest_window();
    rig.click("Song view");
    rig.enter("Chain as text", chain);
    rig
}

impl Rig {
    fn chain(&self) -> String {
        self.instance.patch().arrangement.chain().to_string()
    }

    fn select_blocks(&mut self, first: usize, last: usize) {
        for (number, modifiers) in [(first, Modifiers::NONE), (last, Modifiers::SHIFT)] {
            let at = self.centre_of(&format!("Block {number}"));
            self.click_at(at, PointerButton::Primary, modifiers);
        }
    }

    fn drag_block(&mut self, number: usize, onto: usize, offset: f32) {
        let [from, to] = [number, onto].map(|number| self.centre_of(&format!("Block {number}")));
        self.drag(
            &[from, from + vec2(0.0, 10.0), to + vec2(offset, 0.0)],
            Modifiers::NONE,
        );
    }
}

#[test]
fn a_typed_song_shows_its_bars_and_its_chords() {
    let mut rig = song("a2 A2:-2 a:+2, B:-1");
    assert_eq!(rig.chain(), "A2 A2:-2 A:+2 B:-1");
    assert_eq!(rig.value_of("Block 2"), "A, bars 3 to 4");
    assert!(rig.shows("6 bars, 0:12"));
    rig.automate("L8 Range=3");
    rig.click("Scene B");
    rig.enter("Transpose", "4");
    let blocks = [1, 2, 3, 4].map(|number| rig.value_of(&format!("Block {number}")));
    let want = [
        "A, bars 1 to 2, Cm",
        "A, bars 3 to 4, Ab",
        "A, bar 5, Eb",
        "B, bar 6, Fm",
    ];
    assert_eq!(blocks, want);
}

#[test]
fn a_mistake_in_the_text_is_named_and_stays_to_be_put_right() {
    let mut rig = song("A3 B");
    rig.enter("Chain as text", "A3 B C2:9");
    assert!(rig.shows("entry 3 of the chain cannot be 'C2:9'"));
    assert_eq!(rig.chain(), "A3 B");
    assert_eq!(rig.value_of("Chain as text"), "A3 B C2:9");
    rig.click("Chain as text");
    rig.press(Key::Escape);
    assert_eq!(rig.value_of("Chain as text"), "A3 B");
}

#[test]
fn selected_blocks_are_duplicated_transposed_moved_and_removed_each_in_a_step_of_undo() {
    let mut rig = song("A2 B:+6 C");
    let mut chains = vec![rig.chain()];
    let mut expect = |rig: &Rig, chain: &str| {
        assert_eq!(rig.chain(), chain);
        chains.push(chain.into());
    };
    rig.select_blocks(1, 2);
    rig.click("Duplicate");
    expect(&rig, "A2 B:+6 A2 B:+6 C");
    rig.click_each(&["Transpose up", "Transpose up"]);
    expect(&rig, "A2 B:+6 A2:+1 B:+7 C");
    rig.drag_block(3, 5, 10.0);
    expect(&rig, "A2 B:+6 C A2:+1 B:+7");
    rig.drag_block(3, 1, -10.0);
    expect(&rig, "C A2 B:+6 A2:+1 B:+7");
    rig.press(Key::ArrowRight);
    rig.press(Key::ArrowDown);
    expect(&rig, "C A2:-1 B:+6 A2:+1 B:+7");
    rig.press(Key::Delete);
    expect(&rig, "C B:+6 A2:+1 B:+7");
    rig.click_each(&["Scene of the selection", "Play H"]);
    expect(&rig, "C H:+6 A2:+1 B:+7");
    rig.select_blocks(1, 4);
    rig.click("Remove");
    expect(&rig, "");
    for chain in chains.iter().rev().skip(1) {
        rig.click("Undo");
        assert_eq!(&rig.chain(), chain);
    }
}

#[test]
fn a_block_that_is_added_to_a_long_chain_comes_into_view() {
    let mut rig = song(&"A4 B ".repeat(31));
    rig.click_each(&["Array view", "Scene C", "Add to the chain"]);
    assert_eq!(rig.value_of("Block 63"), "C, bar 156");
    assert_eq!(rig.value_of("Scene of the selection"), "C");
    let area = rig.harness.get_by_label("Blocks of the song").rect();
    assert!(area.contains(rig.centre_of("Block 63")));
    rig.select_blocks(1, 2);
    rig.click("Duplicate");
    assert!(!rig.shows("Block 64"));
}

#[test]
fn a_double_click_edits_the_blocks_scene_and_perform_leaves_the_song_alone() {
    let mut rig = song("A2 D B");
    rig.click("Chain");
    rig.double_click(rig.centre_of("Block 2"));
    assert!(rig.shows("Editing D"));
    assert_eq!(rig.project()["scene"], "Chain");
    rig.click_each(&["Perform", "Duplicate", "Transpose up", "Remove"]);
    rig.drag_block(1, 3, 10.0);
    assert_eq!(rig.chain(), "A2 D B");
}

#[test]
fn the_rows_name_the_notes_that_the_chain_transposes_to() {
    let mut rig = song("A A:-2");
    rig.automate("L1 Range=1, L1 Note=60, Scene=Chain");
    for (beats, note) in [(1.0, 60), (5.0, 56)] {
        rig.play_at(beats);
        assert_eq!(rig.snapshot().lanes[0].cells[0].decision.voicing.note, note);
    }
    rig.click("Bars");
    let snapshot = rig.snapshot();
    let shown = ShownBars::of(rig.session(), &snapshot).unwrap();
    let cells = shown.lane(0, &snapshot).cells;
    assert_eq!(
        [0, 16].map(|step| cells[step].decision.voicing.note),
        [60, 56]
    );
}
