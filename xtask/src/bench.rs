//! Prints the speed figures that docs/figures.md quotes.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX, EXE_SUFFIX};

use anyhow::Result;

use crate::bundles::{self, CLAP};
use crate::shell::{Run, cargo, command, target};
use crate::system;
use crate::test::python_on_bundles;

/// Only this command needs sfizz.
const SFIZZ: &str = "pysfizz==0.1.3";
const COUNTER: system::Packages = &["valgrind"];

pub fn run() -> Result<()> {
    bundles::build()?;
    system::ensure(&[system::PEERS, system::DESKTOP, system::WINDOW, COUNTER])?;
    cargo(&[
        "build",
        "--locked",
        "--release",
        "--examples",
        "--features",
        "bench",
    ])
    .run()?;
    cargo(&[
        "bench",
        "--locked",
        "--features",
        "bench",
        "--bench",
        "inside",
        "--bench",
        "plugin",
    ])
    .env("DESCENT_CLAP", bundles::path(CLAP))
    .env(
        "BASELINE_CLAP",
        target().join(format!("release/examples/{DLL_PREFIX}baseline{DLL_SUFFIX}")),
    )
    .run()?;
    let python = system::python()?;
    command(
        python,
        &[
            "-m",
            "pip",
            "install",
            "--quiet",
            "--disable-pip-version-check",
            SFIZZ,
        ],
    )
    .run()?;
    python_on_bundles(&["-B", "benches/samplers.py"])?
        .env(
            "DESCENT_VOICES",
            target().join(format!("release/examples/voices{EXE_SUFFIX}")),
        )
        .run()?;
    python_on_bundles(&["-B", "benches/folder.py"])?.run()?;
    if cfg!(target_os = "linux") {
        command(
            "xvfb-run",
            &["--auto-servernum", "--server-args=-screen 0 1400x900x24"],
        )
        .arg(system::python()?)
        .args(["-B", "benches/window.py"])
        .env("DESCENT_APP", bundles::app().1)
        .run()?;
    }
    Ok(())
}
