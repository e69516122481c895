//! Makes web pages of the docs, with mdBook.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::bundles::copy;
use crate::shell::{Run, cargo, command, target};
use crate::system;

const MDBOOK_VERSION: &str = "0.5.4";
const MDBOOK_SERIES: &str = "mdbook v0.5.";

pub enum Edition<'a> {
    /// The site has these newly drawn pictures, and a link to the presets on every page.
    Site { pictures: &'a Path },
    /// An archive has the committed pictures, and no page of presets.
    Archive,
}

pub fn build(edition: Edition, out: &Path) -> Result<()> {
    // Each output has sources of its own, as the site and an archive may be built side by side.
    let book = out.with_extension("sources");
    _ = fs::remove_dir_all(&book);
    for name in ["book.toml", "colours.css", "manual.css", "theme"] {
        copy(&Path::new("site").join(name), &book.join(name))?;
    }
    copy(Path::new("docs"), &book.join("src"))?;
    match edition {
        Edition::Site { pictures } => copy(pictures, &book.join("src/pictures"))?,
        Edition::Archive => fs::remove_file(book.join("theme/header.hbs"))?,
    }
    command(mdbook()?, &["build", "--dest-dir"])
        .args([out, &book])
        .run()?;
    Ok(fs::remove_dir_all(book)?)
}

/// Returns the user's own mdBook if it will do, or else one that is installed under `target/`.
fn mdbook() -> Result<PathBuf> {
    let tools = target().join("tools");
    let ours = tools.join("bin/mdbook");
    let _turn = system::wait_for_turn("mdbook")?;
    for program in ["mdbook".into(), ours.clone()] {
        let version = command(&program, &["--version"]).read();
        if version.is_ok_and(|version| version.starts_with(MDBOOK_SERIES)) {
            return Ok(program);
        }
    }
    // Unoptimised, it builds in a fraction of the time and is still quick enough.
    cargo(&["install", "mdbook", "--version", MDBOOK_VERSION])
        .args(["--locked", "--debug", "--no-default-features"])
        .args(["--features", "search", "--root"])
        .arg(tools)
        .env("CARGO_PROFILE_DEV_DEBUG", "false")
        .run()?;
    Ok(ours)
}
