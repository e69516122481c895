//! Has the editor's own code draw the manual's pictures and the presets' rings.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::bundles::copy;
use crate::shell::{Run, command, empty_folder, target};
use crate::system::{self, BUILD, ENCODERS};
use crate::test;

/// src/editor/tests/manual/film.rs draws the frames for this rate.
const FRAMES_PER_SECOND: &str = "16";
/// Without dithering, only what moves differs from one frame to the next.
const GIF_FILTERS: &str = "split[frames][copy];[copy]palettegen=max_colors=96[palette];\
    [frames][palette]paletteuse=dither=none:diff_mode=rectangle";

pub struct Drawn {
    pub pictures: PathBuf,
    /// This JSON file lists the factory presets, each with the laps that its lanes play.
    pub factory: PathBuf,
}

pub fn draw() -> Result<Drawn> {
    system::ensure(&[BUILD, ENCODERS])?;
    let folder = empty_folder(target().join("drawn"))?;
    test::cargo_test()
        .args(["--lib", "--", "--ignored", "editor::tests::manual::"])
        .env("DESCENT_DRAWN", &folder)
        .run()?;
    let pictures = folder.join("pictures");
    animate(&folder.join("frames"), &pictures.join("playing.gif"))?;
    Ok(Drawn {
        pictures,
        factory: folder.join("laps/factory.json"),
    })
}

/// Replaces the pictures that are committed with the docs.
pub fn redraw_docs() -> Result<()> {
    let drawn = draw()?;
    let committed = empty_folder("docs/pictures".into())?;
    copy(&drawn.pictures, &committed)?;
    println!("{}", committed.display());
    Ok(())
}

fn animate(frames: &Path, gif: &Path) -> Result<()> {
    command("ffmpeg", &["-nostdin", "-loglevel", "error"])
        .args(["-framerate", FRAMES_PER_SECOND, "-i", "%03d.png"])
        .args(["-filter_complex", GIF_FILTERS])
        .arg(gif)
        .current_dir(frames)
        .run()?;
    Ok(fs::remove_dir_all(frames)?)
}
