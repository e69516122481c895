//! An archive of both bundles, the app, the docs and the licences of all that they contain.

use std::collections::{BTreeMap, BTreeSet};
use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde_json::Value;

use crate::bundles::{self, CLAP, VST3, copy};
use crate::shell::{Run, cargo, command, target};

pub fn run() -> Result<()> {
    let is_mac = OS == "macos";
    if is_mac {
        nice_plug_xtask::main_with_args(
            "cargo xtask",
            ["bundle-universal", "descent", "--release", "--locked"].map(String::from),
        )?;
    } else {
        bundles::build()?;
    }
    let name = format!("descent-{}-{OS}-{}", env!("CARGO_PKG_VERSION"), if is_mac { "universal" } else { ARCH });
    let (packages, app) = (target().join("package"), bundles::app().0);
    let folder = packages.join(&name);
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    let program = if is_mac { app.into() } else { format!("descent{EXE_SUFFIX}") };
    for (bundle, as_name) in [(CLAP, CLAP), (VST3, VST3), (app, &program)] {
        copy(&bundles::path(bundle), &folder.join(as_name))?;
    }
    for file in ["README.md", "LICENSE", "docs"] {
        copy(Path::new(file), &folder.join(file))?;
    }
    fs::write(folder.join("THIRD-PARTY-LICENSES.txt"), licences()?)?;

    let archive = format!("{name}.{}", if OS == "linux" { "tar.gz" } else { "zip" });
    command("tar", &["-caf", &archive, &name]).current_dir(&packages).run()?;
    println!("{}", packages.join(archive).display());
    Ok(())
}

/// Each crate that is linked in, with its terms, and then each distinct licence text once.
fn licences() -> Result<String> {
    let tree = ["tree", "--locked", "--package", "descent", "--edges", "normal,no-proc-macro", "--prefix", "none"];
    let tree = cargo(&tree).read()?;
    let linked: BTreeSet<String> =
        tree.lines().skip(1).map(|line| line.split(' ').take(2).collect::<Vec<_>>().join(" ")).collect();
    let host = command("rustc", &["--print", "host-tuple"]).read()?;
    let metadata =
        cargo(&["metadata", "--locked", "--format-version", "1", "--filter-platform", host.trim()]).read()?;
    let metadata: Value = serde_json::from_str(&metadata)?;

    let mut notice = String::from(
        "Descent contains the Rust standard library (MIT OR Apache-2.0) and these crates, unchanged.\n\
         The source of each is published under its name and version, and at the address given.\n\
         Where a crate ships no licence file, the text of its licence is among those below.\n\n",
    );
    let mut texts = BTreeMap::<String, BTreeSet<String>>::new();
    for package in metadata["packages"].as_array().context("cargo lists no packages")? {
        let field = |key: &str| package[key].as_str().unwrap_or_default();
        let title = format!("{} v{}", field("name"), field("version"));
        if linked.contains(&title) {
            writeln!(notice, "{title}: {}  {}", field("license"), field("repository"))?;
            for file in licence_files(Path::new(field("manifest_path")).parent().context("a crate has no folder")?) {
                texts.entry(String::from_utf8_lossy(&fs::read(file)?).trim().into()).or_default().insert(title.clone());
            }
        }
    }
    for (text, crates) in texts {
        writeln!(notice, "\n{}\n{}\n\n{text}", "=".repeat(100), Vec::from_iter(crates).join(", "))?;
    }
    Ok(notice)
}

/// Those at the top of the crate, and those beside its fonts.
fn licence_files(folder: &Path) -> Vec<PathBuf> {
    let list = |folder: &Path| fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let is_licence = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
        ["LICEN", "COPYING", "COPYRIGHT", "NOTICE", "UNLICENSE"].iter().any(|start| name.starts_with(start))
    };
    let of_fonts =
        list(&folder.join("fonts")).filter(|path| path.extension().is_some_and(|extension| extension == "txt"));
    list(folder).filter(is_licence).chain(of_fonts).filter(|path| path.is_file()).collect()
}
