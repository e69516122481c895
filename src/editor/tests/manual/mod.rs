//! Has the editor draw the manual's pictures, and the rings for the site's page of presets.
//!
//! The ignored tests write files. `cargo xtask pictures` and `cargo xtask site` run them.

mod bitmap;
mod camera;
mod film;
mod laps;
mod raster;
mod stills;

use std::path::PathBuf;
use std::{env, fs};

/// Makes a folder of this name in the place that xtask has named, and returns it.
fn output_folder(name: &str) -> PathBuf {
    let root = env::var_os("DESCENT_DRAWN").expect("`cargo xtask site` runs this test");
    let folder = PathBuf::from(root).join(name);
    fs::create_dir_all(&folder).unwrap();
    folder
}
