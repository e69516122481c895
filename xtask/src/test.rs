//! Runs the format and lint checks, and every test.

use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::bundles::{self, CLAP, MULTI, VST3};
use crate::shell::{Run, cargo, command};
use crate::site;
use crate::system::{self, BUILD, DESKTOP, HOSTS, WINDOW};

pub fn run(in_hosts: bool) -> Result<()> {
    let is_linux = cfg!(target_os = "linux");
    ensure!(
        is_linux || !in_hosts,
        "the tests in real hosts run on Linux only"
    );
    system::ensure(system::TEST)?;
    cargo(&["fmt", "--all", "--check"]).run()?;
    cargo(&[
        "clippy",
        "--locked",
        "--workspace",
        "--all-targets",
        "--all-features",
        "--",
        "-D",
        "warnings",
    ])
    .run()?;
    if is_linux {
        lint_scripts(&system::python()?)?;
        lint_site()?;
    }

    bundles::build()?;
    let clap = if cfg!(target_os = "macos") {
        bundles::path(CLAP).join("Contents/MacOS/Descent")
    } else {
        bundles::path(CLAP)
    };
    cargo_test()
        .arg("--no-fail-fast")
        .env("DESCENT_CLAP", clap)
        .run()?;

    if in_hosts {
        system::ensure(&[HOSTS, DESKTOP, WINDOW])?;
        pytest("tests/hosts")?.run()?;
        system::ensure_browser()?;
        let site = site::build()?;
        pytest("tests/site")?.env("DESCENT_SITE", site).run()?;
    }
    Ok(())
}

/// Whatever runs Rust tests begins with this, so that they are compiled only once.
pub fn cargo_test() -> Command {
    cargo(&["test", "--locked", "--workspace"])
}

fn pytest(folder: &str) -> Result<Command> {
    python_on_bundles(&["-m", "pytest", "-v", "-p", "no:cacheprovider", folder])
}

/// Runs the long forms of the seeded tests on an optimised build.
pub fn endure() -> Result<()> {
    system::ensure(&[BUILD])?;
    let tests = [
        "test",
        "--locked",
        "--release",
        "--lib",
        "--test",
        "plugin",
        "--",
        "--nocapture",
        "--test-threads=16",
        "endurance",
        "fuzz",
    ];
    cargo(&tests)
        .env("DESCENT_ENDURANCE_HOURS", "24")
        .env("DESCENT_FUZZ_SECONDS", "600")
        .run()
}

/// Builds a Python command that is told where the bundles are.
pub fn python_on_bundles(args: &[&str]) -> Result<Command> {
    let mut python = command(system::python()?, args);
    python
        .env("DESCENT_CLAP", bundles::path(CLAP))
        .env("DESCENT_VST3", bundles::path(VST3))
        .env("DESCENT_MULTI", bundles::path(MULTI))
        .env("DESCENT_APP", bundles::app().1);
    Ok(python)
}

fn lint_site() -> Result<()> {
    system::node_modules()?;
    command("npm", &["run", "--silent", "lint"])
        .current_dir("site")
        .run()
}

fn lint_scripts(python: &Path) -> Result<()> {
    command(python, &["-m", "ruff", "check", "--no-cache", "."]).run()?;
    command(
        python,
        &[
            "-m",
            "ruff",
            "format",
            "--no-cache",
            "--check",
            "benches",
            "tests",
        ],
    )
    .run()?;
    command(
        python,
        &[
            "-m",
            "mypy",
            "--strict",
            "--ignore-missing-imports",
            "benches",
        ],
    )
    .run()?;
    command("luacheck", &["--quiet", "tests/hosts"]).run()?;
    command("shellcheck", &[".ci/run"]).run()
}
