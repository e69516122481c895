//! Says what each of the manual's still pictures shows.

use std::path::Path;

use egui::{Modifiers, PointerButton};
use png::Compression;

use super::bitmap::Bitmap;
use super::camera::Camera;
use super::output_folder;

const PIXELS_PER_POINT: f32 = 1.5;
/// Sunrise is in its first groove here, which is scene A, and the second beat has just sounded.
const SUNRISE_GROOVE_BEATS: f64 = 41.1;

type Pose = fn(&mut Camera) -> Bitmap;

const STILLS: [(&str, Pose); 14] = [
    ("editor.png", editor),
    ("rows.png", rows),
    ("array.png", array),
    ("groove.png", groove),
    ("step.png", step),
    ("scenes.png", scenes),
    ("song.png", song),
    ("melody.png", melody),
    ("sweep.png", sweep),
    ("sound.png", sound),
    ("mixer.png", mixer),
    ("map.png", map),
    ("perform.png", perform),
    ("export.png", export),
];

fn editor(camera: &mut Camera) -> Bitmap {
    camera.load_preset("Sunrise");
    camera.rig.click("Lane 7");
    camera.play_until(SUNRISE_GROOVE_BEATS);
    camera.shoot(camera.window())
}

fn rows(camera: &mut Camera) -> Bitmap {
    camera.panels(|layout| layout.rings.union(layout.lanes))
}

fn array(camera: &mut Camera) -> Bitmap {
    camera.rig.automate("L1 Hits=3, L1 Steps=8");
    camera.panels(|layout| layout.lower)
}

fn groove(camera: &mut Camera) -> Bitmap {
    camera.rig.click("Lane 3");
    camera.put_pointer_away();
    camera.panels(|layout| layout.inspector)
}

fn step(camera: &mut Camera) -> Bitmap {
    let rig = &mut camera.rig;
    let snare = rig.centre_of_step(1, 12);
    rig.click_at(snare, PointerButton::Secondary, Modifiers::NONE);
    rig.enter("Step Ratchet", "3");
    rig.enter("Step Velocity", "90");
    camera.put_pointer_away();
    camera.panels(|layout| layout.inspector)
}

fn scenes(camera: &mut Camera) -> Bitmap {
    camera.load_preset("Warehouse");
    camera.rig.click_each(&["Scene B", "Chain"]);
    camera.play_until(17.1);
    camera.panels(|layout| layout.scenes)
}

fn song(camera: &mut Camera) -> Bitmap {
    camera.load_preset("Sunrise");
    camera.rig.click("Song view");
    camera.play_until(SUNRISE_GROOVE_BEATS);
    camera.panels(|layout| layout.lower)
}

/// The lower panel is folded, which brings the rows and the tab together.
fn melody(camera: &mut Camera) -> Bitmap {
    camera.load_preset("Acid Steps");
    let clicks = ["Lane 6", "Notes tab", "Fold the panel"];
    camera.rig.click_each(&clicks);
    camera.put_pointer_away();
    camera.panels(|layout| layout.rings.union(layout.inspector))
}

fn sweep(camera: &mut Camera) -> Bitmap {
    camera.load_preset("Dub Stairs");
    camera.rig.click_each(&["Lane 6", "Motion tab"]);
    camera.play_until(2.6);
    assert_eq!(camera.rig.value_of("L6 Sweep"), "Filter");
    camera.panels(|layout| layout.lower.union(layout.inspector))
}

fn sound(camera: &mut Camera) -> Bitmap {
    camera.rig.click_each(&["Lane 2", "Sound tab"]);
    camera.put_pointer_away();
    camera.panels(|layout| layout.inspector)
}

fn mixer(camera: &mut Camera) -> Bitmap {
    camera.load_preset("Sunrise");
    camera.rig.click("Mixer view");
    camera.play_until(SUNRISE_GROOVE_BEATS);
    camera.panels(|layout| layout.lower)
}

fn map(camera: &mut Camera) -> Bitmap {
    let rig = &mut camera.rig;
    rig.click_each(&["Drum map", "Addictive Drums 2"]);
    rig.click_each(&["Drum map", "See what each lane sends…"]);
    camera.put_pointer_away();
    camera.dialog()
}

fn perform(camera: &mut Camera) -> Bitmap {
    camera.load_preset("Warehouse");
    camera.rig.click_each(&["Perform", "Scene B", "L3 Mute"]);
    camera.play_until(1.1);
    camera.panels(|layout| layout.header.union(layout.scenes))
}

fn export(camera: &mut Camera) -> Bitmap {
    camera.load_preset("Sunrise");
    camera.rig.click("Export");
    // The dialog opens on the home folder of whoever draws the picture.
    camera.rig.enter("Export folder", "/home/you/Music");
    camera.put_pointer_away();
    camera.dialog()
}

fn take(pose: Pose) -> Bitmap {
    pose(&mut Camera::new(PIXELS_PER_POINT))
}

#[test]
#[ignore = "it writes files for `cargo xtask pictures`"]
fn draw_the_stills() {
    let folder = output_folder("pictures");
    for (name, pose) in STILLS {
        let picture = take(pose);
        let path = folder.join(name);
        picture.save(&path, Compression::High);
        assert!(Bitmap::load(&path) == Some(picture), "{name}");
    }
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "the pictures are drawn on Linux")]
fn the_manuals_pictures_show_the_editor_as_it_is() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/pictures");
    let mut stale = Vec::new();
    for (name, pose) in STILLS {
        let committed = Bitmap::load(&folder.join(name));
        if !committed.is_some_and(|committed| committed.looks_like(&take(pose))) {
            stale.push(name);
        }
    }
    assert!(
        stale.is_empty(),
        "the editor no longer looks like {stale:?} in docs/pictures; run `cargo xtask pictures`"
    );
}

#[test]
fn one_changed_digit_makes_a_picture_stale() {
    let mut camera = Camera::new(PIXELS_PER_POINT);
    let [before, again, after] = [118, 118, 119].map(|velocity| {
        camera.rig.automate(&format!("L1 Velocity={velocity}"));
        camera.panels(|layout| layout.inspector)
    });
    assert!(before.looks_like(&again));
    assert!(!before.looks_like(&after));
}
