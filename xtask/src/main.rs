//! `cargo xtask`: builds, runs, tests, installs and packages Descent.

mod bench;
mod bundles;
mod package;
mod shell;
mod system;
mod test;

use std::env;

use anyhow::{Result, bail};

const USAGE: &str = "\
Usage: cargo xtask COMMAND

  run [APP OPTIONS]          build, and open the app; with no display, render the default groove
  install                    build, and put the plugins in your plugin folders
  bundle descent --release   build target/bundled/Descent.clap and Descent.vst3
  test [--hosts]             format, lints and all tests; with --hosts, in real hosts too
  endure                     the long endurance and fuzzing runs, about half an hour
  bench                      print the speed figures
  package                    make an archive to hand out";

fn main() -> Result<()> {
    let args: Vec<String> = env::args().skip(1).collect();
    env::set_current_dir(shell::root())?;
    match args.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["run", ref options @ ..] => bundles::run(options),
        ["install"] => bundles::install(),
        ["bundle" | "bundle-universal", ..] => {
            system::ensure(&[system::BUILD])?;
            nice_plug_xtask::main_with_args("cargo xtask", args)
        }
        ["test"] => test::run(false),
        ["test", "--hosts"] => test::run(true),
        ["endure"] => test::endure(),
        ["bench"] => bench::run(),
        ["package"] => package::run(),
        [] | ["help" | "-h" | "--help"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("there is no command '{}'\n\n{USAGE}", args.join(" ")),
    }
}
