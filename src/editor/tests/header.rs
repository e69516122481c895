//! Tests what the top bar keeps out of sight: the seldom-used controls and the sound lock.

use egui::Key;

use super::rig::Rig;

#[test]
fn the_more_button_says_what_is_set_behind_it() {
    let mut rig = Rig::new();
    assert!(!rig.shows("Seed"));
    rig.automate("Seed=12");
    assert_eq!(rig.value_of("More settings"), "Seed");
    rig.automate("Restart=4 bars");
    assert_eq!(rig.value_of("More settings"), "2 set");
    rig.automate("Seed=0, Restart=Off, Clock=Internal");
    rig.click_each(&["More settings", "Meter", "7", "/8"]);
    assert_eq!(rig.value_of("More settings"), "7/8");
}

#[test]
fn the_more_menu_stays_open_while_its_controls_are_used() {
    let mut rig = Rig::new();
    rig.click_each(&["More settings", "Restart", "16 bars"]);
    rig.enter("Seed", "40");
    assert_eq!(rig.gestures(), ["Restart=16 bars", "Seed=40"]);
    rig.click("Lane 2");
    assert!(!rig.shows("Seed"));
    rig.click("More settings");
    assert!(rig.shows("Seed"));
    rig.press(Key::Escape);
    assert!(!rig.shows("Seed"));
}

#[test]
fn the_sound_lock_is_saved_with_the_song() {
    let mut rig = Rig::new();
    assert!(!rig.instance.save().fields["view"].contains("lock"));
    rig.click_each(&["Presets", "Lock the sounds"]);
    let mut reopened = Rig::new();
    assert!(reopened.instance.load(rig.instance.save()));
    reopened.settle();
    reopened.click_each(&["Presets", "Jungle Rolls"]);
    assert_eq!(reopened.value_of("Presets"), "Jungle Rolls (sounds locked)");
    assert_eq!(reopened.value_of("Kit"), "Classic");
}
