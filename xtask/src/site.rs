//! Builds the web site: the manual, and a page that plays every factory preset.

use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::{fs, panic, thread};

use anyhow::{Context, Result};
use serde_json::Value;

use crate::bundles::{self, copy};
use crate::drawn::{self, Drawn};
use crate::manual::{self, Edition};
use crate::shell::{Run, command, empty_folder, target};

/// Every browser plays MP3, and at a constant bit rate it seeks to the right place.
const ENCODING: [&str; 4] = ["-codec:a", "libmp3lame", "-b:a", "160k"];

pub fn run() -> Result<()> {
    bundles::build()?;
    println!("{}", build()?.join("index.html").display());
    Ok(())
}

/// The release bundles must have been built.
pub fn build() -> Result<PathBuf> {
    let Drawn { pictures, factory } = drawn::draw()?;
    let site = empty_folder(target().join("site"))?;
    let pictures = &pictures;
    manual::build(Edition::Site { pictures }, &site)?;
    for name in ["presets.html", "player"] {
        copy(&Path::new("site").join(name), &site.join(name))?;
    }
    // A page that is opened from a folder may load a script, but may not fetch data.
    let factory = fs::read_to_string(factory)?;
    let script = format!("const FACTORY = {factory};\n");
    fs::write(site.join("player/factory.js"), script)?;

    let factory: Value = serde_json::from_str(&factory)?;
    let presets = factory["presets"].as_array().context("no presets")?;
    record_all(presets, &empty_folder(site.join("sounds"))?)?;
    Ok(site)
}

fn record_all(presets: &[Value], folder: &Path) -> Result<()> {
    let workers = thread::available_parallelism().map_or(1, NonZero::get);
    let record_share = |worker| -> Result<()> {
        for preset in presets.iter().skip(worker).step_by(workers) {
            record(preset, folder)?;
        }
        Ok(())
    };
    thread::scope(|scope| {
        let start = |worker| scope.spawn(move || record_share(worker));
        for worker in Vec::from_iter((0..workers).map(start)) {
            worker
                .join()
                .unwrap_or_else(|cause| panic::resume_unwind(cause))?;
        }
        Ok(())
    })
}

fn record(preset: &Value, folder: &Path) -> Result<()> {
    let text = |key: &str| preset[key].as_str().context("a preset has no name");
    let wav = folder.join(text("id")?).with_extension("wav");
    command(bundles::app().1, &["render", "--preset", text("name")?])
        .args(["--preset-time", "--tail", "--bars"])
        .arg(preset["bars"].to_string())
        .arg(&wav)
        .run()?;
    command("ffmpeg", &["-nostdin", "-loglevel", "error", "-i"])
        .arg(&wav)
        .args(ENCODING)
        .arg(wav.with_extension("mp3"))
        .run()?;
    Ok(fs::remove_file(wav)?)
}
