//! Prints the speed figures that docs/figures.md quotes.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};

use anyhow::Result;

use crate::bundles::{self, CLAP};
use crate::shell::{Run, cargo, target};
use crate::test::python_on_bundles;

pub fn run() -> Result<()> {
    bundles::build()?;
    cargo(&["build", "--locked", "--release", "--example", "baseline"]).run()?;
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
    python_on_bundles(&["benches/sampler.py"])?.run()
}
