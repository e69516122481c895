//! Makes an archive of the bundles, the app, the manual and the licences of all that they contain.

use std::collections::{BTreeMap, BTreeSet};
use std::env::consts::{ARCH, OS};
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde_json::Value;

use crate::bundles::{self, CLAP, MULTI, VST3, copy};
use crate::cross::{self, WINDOWS};
use crate::manual::{self, Edition};
use crate::shell::{Run, cargo, command, empty_folder, target};

pub fn run() -> Result<PathBuf> {
    if OS == "macos" {
        let args = ["bundle-universal", "descent", "--release", "--locked"];
        nice_plug_xtask::main_with_args("cargo xtask", args.map(String::from))?;
        bundles::add_multi(&bundles::path(""))?;
        // The bundler does not notice when signing fails.
        for bundle in [CLAP, VST3, MULTI, "Descent.app"] {
            command("codesign", &["--verify"])
                .arg(bundles::path(bundle))
                .run()?;
        }
    } else {
        bundles::build()?;
    }
    let host = command("rustc", &["--print", "host-tuple"]).read()?;
    archive(&bundles::path(""), OS, host.trim())
}

pub fn for_windows() -> Result<PathBuf> {
    if OS == "windows" {
        return run();
    }
    cross::cargo_for(WINDOWS, "build")?.arg("--release").run()?;
    nice_plug_xtask::bundle(
        &cross::folder(),
        "descent",
        &["--release", "--target", WINDOWS].map(String::from),
        false,
    )?;
    bundles::add_multi(&cross::folder().join("bundled"))?;
    archive(&cross::folder().join("bundled"), "windows", WINDOWS)
}

fn archive(bundles: &Path, system: &str, triple: &str) -> Result<PathBuf> {
    let (app, program, processor) = match system {
        "macos" => ("Descent.app", "Descent.app", "universal"),
        "windows" => (
            "Descent.exe",
            "descent.exe",
            triple.split('-').next().unwrap_or(ARCH),
        ),
        _ => ("Descent", "descent", ARCH),
    };
    let (packages, name) = (
        target().join("package"),
        format!("descent-{}-{system}-{processor}", env!("CARGO_PKG_VERSION")),
    );
    let folder = empty_folder(packages.join(&name))?;
    for (bundle, as_name) in [(CLAP, CLAP), (VST3, VST3), (MULTI, MULTI), (app, program)] {
        copy(&bundles.join(bundle), &folder.join(as_name))?;
    }
    // The README links to the docs as they are written, so they come too.
    for file in ["README.md", "LICENSE", "docs"] {
        copy(Path::new(file), &folder.join(file))?;
    }
    manual::build(Edition::Archive, &folder.join("manual"))?;
    fs::write(folder.join("THIRD-PARTY-LICENSES.txt"), licences(triple)?)?;

    let archive = format!(
        "{name}.{}",
        if system == "linux" { "tar.gz" } else { "zip" }
    );
    _ = fs::remove_file(packages.join(&archive));
    // Only the tar of Windows and macOS writes a zip.
    let (packer, flags) = if system != OS {
        ("zip", "-qr")
    } else {
        ("tar", "-caf")
    };
    command(packer, &[flags, &archive, &name])
        .current_dir(&packages)
        .run()?;
    println!("{}", packages.join(&archive).display());
    Ok(packages.join(archive))
}

/// Lists each crate that is linked in, with its terms, and then each distinct licence text once.
fn licences(triple: &str) -> Result<String> {
    let tree = [
        "tree",
        "--locked",
        "--package",
        "descent",
        "--edges",
        "normal,no-proc-macro",
        "--prefix",
        "none",
    ];
    let tree = cargo(&tree).args(["--target", triple]).read()?;
    let linked: BTreeSet<String> = tree
        .lines()
        .skip(1)
        .map(|line| line.split(' ').take(2).collect::<Vec<_>>().join(" "))
        .collect();
    let metadata = cargo(&[
        "metadata",
        "--locked",
        "--format-version",
        "1",
        "--filter-platform",
        triple,
    ])
    .read()?;
    let metadata: Value = serde_json::from_str(&metadata)?;

    let mut notice = String::from(
        "Descent contains the Rust standard library (MIT OR Apache-2.0) and these crates, unchanged.\n\
         The source of each is published under its name and version, and at the address given.\n\
         Where a crate ships no licence file, the text of its licence is among those below.\n\n",
    );
    if triple == WINDOWS {
        let runtime =
            fs::read_to_string("/usr/share/doc/mingw-w64-common/copyright").unwrap_or_default();
        writeln!(
            notice,
            "It also contains parts of GCC's runtime, under its runtime library exception, and of mingw-w64's:\n\n{runtime}"
        )?;
    }
    let mut texts = BTreeMap::<String, BTreeSet<String>>::new();
    for package in metadata["packages"]
        .as_array()
        .context("cargo lists no packages")?
    {
        let field = |key: &str| package[key].as_str().unwrap_or_default();
        let title = format!("{} v{}", field("name"), field("version"));
        if linked.contains(&title) {
            writeln!(
                notice,
                "{title}: {}  {}",
                field("license"),
                field("repository")
            )?;
            for file in licence_files(
                Path::new(field("manifest_path"))
                    .parent()
                    .context("a crate has no folder")?,
            ) {
                texts
                    .entry(String::from_utf8_lossy(&fs::read(file)?).trim().into())
                    .or_default()
                    .insert(title.clone());
            }
        }
    }
    for (text, crates) in texts {
        writeln!(
            notice,
            "\n{}\n{}\n\n{text}",
            "=".repeat(100),
            Vec::from_iter(crates).join(", ")
        )?;
    }
    Ok(notice)
}

/// Finds the licence files at the top of the crate, and those beside its fonts.
fn licence_files(folder: &Path) -> Vec<PathBuf> {
    let list = |folder: &Path| {
        fs::read_dir(folder)
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
    };
    let is_licence = |path: &PathBuf| {
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .to_uppercase();
        ["LICEN", "COPYING", "COPYRIGHT", "NOTICE", "UNLICENSE"]
            .iter()
            .any(|start| name.starts_with(start))
    };
    let of_fonts = list(&folder.join("fonts"))
        .filter(|path| path.extension().is_some_and(|extension| extension == "txt"));
    list(folder)
        .filter(is_licence)
        .chain(of_fonts)
        .filter(|path| path.is_file())
        .collect()
}
