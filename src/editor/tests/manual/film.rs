//! Draws the frames of the moving picture, in which the kick's Hits goes up as the groove plays.

use png::Compression;

use super::camera::Camera;
use super::output_folder;

const PIXELS_PER_POINT: f32 = 1.25;
/// xtask/src/drawn.rs plays the frames at this rate.
const FRAMES_PER_SECOND: usize = 16;
const BEATS_PER_SECOND: f64 = 2.0;
/// Each lasts a second, and together they fill two bars, so that the picture loops.
const HITS: [u32; 4] = [3, 4, 5, 7];

#[test]
#[ignore = "it writes files for `cargo xtask pictures`"]
fn draw_the_frames() {
    let folder = output_folder("frames");
    let mut camera = Camera::new(PIXELS_PER_POINT);
    for frame in 0..HITS.len() * FRAMES_PER_SECOND {
        let hits = HITS[frame / FRAMES_PER_SECOND];
        if frame % FRAMES_PER_SECOND == 0 {
            camera.rig.automate(&format!("L1 Hits={hits}"));
        }
        let seconds = frame as f64 / FRAMES_PER_SECOND as f64;
        camera.rig.play_at(seconds * BEATS_PER_SECOND);
        assert_eq!(camera.rig.value_of("L1 Hits"), hits.to_string());
        let picture = camera.panels(|layout| layout.rings.union(layout.lanes));
        picture.save(&folder.join(format!("{frame:03}.png")), Compression::Fast);
    }
}
