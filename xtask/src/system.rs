//! Installs what a command needs and the machine lacks: system packages, Python's and Node's.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Result, bail};

use crate::shell::{Run, command, target};

/// Packages go by their names in Debian and Ubuntu.
pub type Packages = &'static [&'static str];

const JACK: &str = "libjack-jackd2-dev";

pub const BUILD: Packages = &["pkg-config", "libasound2-dev", JACK];
/// These libraries are loaded when a window opens.
pub const WINDOW: Packages = &[
    "libgl1",
    "libegl1",
    "libgl1-mesa-dri",
    "libx11-6",
    "libx11-xcb1",
    "libxcursor1",
    "libxkbcommon-x11-0",
];
pub const PYTHON: Packages = &["python3-venv"];
pub const LINTERS: Packages = &["lua-check", "shellcheck"];
/// ffmpeg makes the compressed files for the decoder's tests, and the site's sounds.
pub const ENCODERS: Packages = &["ffmpeg"];
const NODE: Packages = &["nodejs", "npm"];
const BROWSER: Packages = &["chromium"];
pub const HOSTS: Packages = &["ardour", "qtractor", "libatomic1"];
/// These give a virtual display, and a program to drag files from and to.
pub const DESKTOP: Packages = &[
    "xvfb",
    "xauth",
    "xdotool",
    "x11-utils",
    "x11-xkb-utils",
    "imagemagick",
    "openbox",
    "wmctrl",
    "python3-gi",
    "gir1.2-gtk-3.0",
    "fonts-wqy-microhei",
];
/// These are all that `cargo xtask test` and `cargo xtask package` need.
pub const TEST: &[Packages] = &[BUILD, DESKTOP, ENCODERS, LINTERS, PYTHON];
/// The benchmarks hold Descent against these.
pub const PEERS: Packages = &["libfluidsynth3"];
pub const MINGW: Packages = &["gcc-mingw-w64-x86-64-win32", "zip"];
/// Debian's own Rust needs these, beside the packages that are only unpacked.
pub const DEBIAN_RUST: Packages = &["libllvm22"];
/// Without the preloader, a program now and then fails to start: Linux puts the heap at a random
/// place, which may be one that Wine needs.
pub const WINE: Packages = &["wine", "wine64", "wine64-preloader", "unzip"];

pub fn ensure(groups: &[Packages]) -> Result<()> {
    if !cfg!(target_os = "linux") {
        return Ok(());
    }
    let wanted = groups.concat();
    if !Path::new("/etc/debian_version").exists() {
        eprintln!(
            "If this fails, install your system's equivalents of these Debian packages: {}",
            wanted.join(" ")
        );
        return Ok(());
    }
    let _turn = wait_for_turn("apt")?;
    let missing: Vec<&str> = wanted
        .into_iter()
        .filter(|package| !is_installed(package))
        .collect();
    if missing.is_empty() {
        return Ok(());
    }
    let is_root = command("id", &["-u"]).read()?.trim() == "0";
    if !is_root
        && !agrees(&format!(
            "Install {} with sudo apt-get?",
            missing.join(", ")
        ))?
    {
        bail!(
            "these packages are needed: sudo apt-get install {}",
            missing.join(" ")
        );
    }
    let apt = |args: &[&str]| {
        let words = [
            &[
                "env",
                "DEBIAN_FRONTEND=noninteractive",
                "apt-get",
                "-q",
                "-o",
                "DPkg::Lock::Timeout=300",
            ],
            args,
        ]
        .concat();
        if is_root {
            command("env", &words[1..])
        } else {
            command("sudo", &words)
        }
        .run()
    };
    // One unreachable source fails the update, though the lists that we need may have come.
    if let Err(error) = apt(&["update"]) {
        eprintln!("{error}");
    }
    apt(&[&["install", "-y", "--no-install-recommends"], &missing[..]].concat())
}

/// Two of our commands may run side by side, and must take turns to install things.
pub fn wait_for_turn(tool: &str) -> Result<fs::File> {
    fs::create_dir_all(target())?;
    let turn = fs::File::create(target().join(format!("{tool}.lock")))?;
    turn.lock()?;
    Ok(turn)
}

/// Downloads Debian packages and unpacks them into `folder`, without installing them.
pub fn unpack(packages: &[String], folder: &Path) -> Result<()> {
    let downloads = folder.join("downloads");
    fs::create_dir_all(&downloads)?;
    let _turn = wait_for_turn("apt")?;
    let download = || {
        command("apt-get", &["-q", "download"])
            .args(packages)
            .current_dir(&downloads)
            .run()
    };
    // The lists may be missing or stale, though every package that we install is there.
    download().or_else(|error| {
        command("apt-get", &["-q", "update"])
            .run()
            .map_err(|_| error)
            .and_then(|()| download())
    })?;
    for package in fs::read_dir(&downloads)? {
        command("dpkg", &["-x"])
            .arg(package?.path())
            .arg(folder)
            .run()?;
    }
    Ok(fs::remove_dir_all(downloads)?)
}

/// Returns the Python of an environment under `target/` that has the packages in
/// `tests/requirements.txt`.
pub fn python() -> Result<PathBuf> {
    const REQUIREMENTS: &str = "tests/requirements.txt";
    let folder = target().join("python");
    let python = folder.join(if cfg!(windows) {
        "Scripts/python.exe"
    } else {
        "bin/python"
    });
    let installed = folder.join("installed.txt");
    let wanted = fs::read(REQUIREMENTS)?;
    if fs::read(&installed).ok().as_ref() != Some(&wanted) {
        ensure(&[PYTHON])?;
        command(
            if cfg!(windows) { "python" } else { "python3" },
            &["-m", "venv"],
        )
        .arg(&folder)
        .run()?;
        command(
            &python,
            &[
                "-m",
                "pip",
                "install",
                "--quiet",
                "--disable-pip-version-check",
                "-r",
                REQUIREMENTS,
            ],
        )
        .run()?;
        fs::write(installed, wanted)?;
    }
    Ok(python)
}

/// Installs the linters in `site/package.json`, which git ignores, beside it.
pub fn node_modules() -> Result<()> {
    let installed = "site/node_modules/installed.json";
    let wanted = fs::read("site/package-lock.json")?;
    if fs::read(installed).ok().as_ref() != Some(&wanted) {
        ensure_program("npm", NODE)?;
        command(
            "npm",
            &["ci", "--ignore-scripts", "--no-audit", "--no-fund"],
        )
        .current_dir("site")
        .run()?;
        fs::write(installed, wanted)?;
    }
    Ok(())
}

pub fn ensure_browser() -> Result<()> {
    ensure_program("chromium", BROWSER)
}

/// A program that the user has from elsewhere will do, and Debian's might clash with it.
fn ensure_program(program: &str, packages: Packages) -> Result<()> {
    if command(program, &["--version"]).read().is_ok() {
        return Ok(());
    }
    ensure(&[packages])
}

pub fn has_display() -> bool {
    !cfg!(target_os = "linux") || env::var_os("DISPLAY").is_some_and(|display| !display.is_empty())
}

fn is_installed(package: &str) -> bool {
    // Any JACK will do, and installing ours would remove the one that the user chose.
    if package == JACK {
        return command("pkg-config", &["--exists", "jack"]).read().is_ok();
    }
    command("dpkg-query", &["-W", "-f=${Status}\n", package])
        .read()
        .is_ok_and(|status| status.contains("ok installed"))
}

fn agrees(question: &str) -> Result<bool> {
    if !io::stdin().is_terminal() {
        return Ok(false);
    }
    eprint!("{question} [y/N] ");
    io::stderr().flush()?;
    let mut answer = String::new();
    io::stdin().read_line(&mut answer)?;
    Ok(matches!(answer.trim().to_lowercase().as_str(), "y" | "yes"))
}
