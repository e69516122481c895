//! Builds the release bundles, and runs or installs them.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::shell::{Run, command, target};
use crate::system;

pub const CLAP: &str = "Descent.clap";
pub const VST3: &str = "Descent.vst3";
pub const MULTI: &str = "Descent Multi.vst3";

pub fn path(name: &str) -> PathBuf {
    target().join("bundled").join(name)
}

/// Returns the app's name as the bundler gives it, and the path of the program itself.
pub fn app() -> (&'static str, PathBuf) {
    match env::consts::OS {
        "macos" => ("Descent.app", path("Descent.app/Contents/MacOS/Descent")),
        "windows" => ("Descent.exe", path("Descent.exe")),
        _ => ("Descent", path("Descent")),
    }
}

pub fn build() -> Result<()> {
    system::ensure(&[system::BUILD])?;
    let args = ["--release", "--locked"].map(String::from);
    nice_plug_xtask::build(&["descent".into()], &args)?;
    nice_plug_xtask::bundle(&target(), "descent", &args, false)?;
    add_multi(&path(""))
}

/// Makes Descent Multi in `bundles`: the VST3 there under another name, with the letter turned
/// that src/host/plugin/vst3.rs reads.
pub fn add_multi(bundles: &Path) -> Result<()> {
    const EDITION: &[u8] = b"Descent VST3 edition: S";
    let (plain, multi) = (
        bundles.join(VST3).join("Contents"),
        bundles.join(MULTI).join("Contents"),
    );
    _ = fs::remove_dir_all(bundles.join(MULTI));
    for folder in fs::read_dir(&plain)?
        .flatten()
        .map(|entry| entry.file_name())
    {
        let names = ["Descent.so", "Descent.vst3", "Descent"];
        let Some(name) = names
            .into_iter()
            .find(|name| plain.join(&folder).join(name).is_file())
        else {
            continue;
        };
        let (from, to) = (
            plain.join(&folder).join(name),
            multi
                .join(&folder)
                .join(name.replace("Descent", "Descent Multi")),
        );
        let mut library = fs::read(&from)?;
        // A universal library holds the text once for each processor.
        let places = Vec::from_iter(
            library
                .windows(EDITION.len())
                .enumerate()
                .filter(|(_, text)| *text == EDITION)
                .map(|(at, _)| at),
        );
        ensure!(
            !places.is_empty(),
            "{} does not name its edition",
            from.display()
        );
        for at in places {
            library[at + EDITION.len() - 1] = b'M';
        }
        copy(&from, &to)?;
        fs::write(to, library)?;
    }
    if let Ok(list) = fs::read_to_string(plain.join("Info.plist")) {
        fs::write(
            multi.join("Info.plist"),
            list.replace(">Descent<", ">Descent Multi<")
                .replace(".descent<", ".descent-multi<"),
        )?;
        copy(&plain.join("PkgInfo"), &multi.join("PkgInfo"))?;
        command("codesign", &["--force", "--sign", "-"])
            .arg(bundles.join(MULTI))
            .run()?;
    }
    Ok(())
}

pub fn run(options: &[&str]) -> Result<()> {
    if system::has_display() {
        system::ensure(&[system::BUILD, system::WINDOW])?;
        build()?;
        return command(app().1, options).run();
    }
    build()?;
    println!("There is no display, so the default groove is rendered instead:");
    for name in ["groove.wav", "groove.mid"] {
        let file = target().join(name);
        command(app().1, &["render", "--tail"]).arg(&file).run()?;
        println!("  {}", file.display());
    }
    Ok(())
}

pub fn install() -> Result<()> {
    build()?;
    let home = dirs::home_dir().context("there is no home folder")?;
    for (name, format) in [(CLAP, "CLAP"), (VST3, "VST3"), (MULTI, "VST3")] {
        // Some Windows hosts scan only this folder, which takes an administrator to write to.
        let for_all = env::var_os("CommonProgramFiles")
            .filter(|_| cfg!(windows))
            .map(|common| Path::new(&common).join(format).join(name));
        if let Some(place) = for_all {
            if copy(&path(name), &place).is_ok() {
                println!("Installed {}", place.display());
                continue;
            }
            println!(
                "Cannot write {}. If your DAW does not find Descent, run this as an administrator.",
                place.display()
            );
        }
        let folder = match env::consts::OS {
            "macos" => home.join("Library/Audio/Plug-Ins").join(format),
            "windows" => dirs::data_local_dir()
                .context("there is no AppData folder")?
                .join("Programs/Common")
                .join(format),
            _ => home.join(format!(".{}", format.to_lowercase())),
        };
        copy(&path(name), &folder.join(name))?;
        println!("Installed {}", folder.join(name).display());
    }
    Ok(())
}

/// Copies a file or a folder. Each file is moved into place, as writing into a plugin that a DAW
/// has loaded would crash the DAW.
pub fn copy(from: &Path, to: &Path) -> Result<()> {
    if from.is_dir() {
        for entry in fs::read_dir(from)? {
            let name = entry?.file_name();
            copy(&from.join(&name), &to.join(&name))?;
        }
        return Ok(());
    }
    let draft = to.with_extension("partial");
    fs::create_dir_all(to.parent().unwrap_or(to))
        .and_then(|()| fs::copy(from, &draft))
        .and_then(|_| fs::rename(&draft, to))
        .with_context(|| format!("cannot copy {} to {}", from.display(), to.display()))
}
