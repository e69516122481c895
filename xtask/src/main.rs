//! `cargo xtask` builds, runs, tests, installs and packages Descent.

mod bench;
mod bundles;
mod cross;
mod drawn;
mod manual;
mod package;
mod shell;
mod site;
mod system;
mod test;
mod wine;

use std::env;

use anyhow::{Result, bail};

const USAGE: &str = "\
Usage: cargo xtask COMMAND

  run [APP OPTIONS]          build, and open the app; with no display, render the default groove
  install                    build, and put the plugins in your plugin folders
  bundle descent --release   build Descent.clap, Descent.vst3 and Descent Multi.vst3 in target/bundled
  test [--hosts]             format, lints and all tests; with --hosts, in real hosts and a browser too
  test --windows             on Debian, the Windows build under Wine, and clippy for macOS;
                             with --hosts-only, without the Rust tests
  endure                     the long endurance and fuzzing runs, about half an hour
  packages                   list the Debian packages that test and package need
  bench                      print the speed figures
  site                       build the manual and the page of presets in target/site
  pictures                   redraw the pictures in docs/pictures
  package [--target windows] make an archive to hand out";

fn main() -> Result<()> {
    let args: Vec<String> = env::args().skip(1).collect();
    env::set_current_dir(shell::root())?;
    match args.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["run", ref options @ ..] => bundles::run(options),
        ["install"] => bundles::install(),
        ["bundle" | "bundle-universal", ..] => {
            system::ensure(&[system::BUILD])?;
            nice_plug_xtask::main_with_args("cargo xtask", args.clone())?;
            bundles::add_multi(&bundles::path(""))
        }
        ["test"] => test::run(false),
        ["test", "--hosts"] => test::run(true),
        ["test", "--windows"] => wine::test(wine::Scope::All),
        ["test", "--windows", "--hosts-only"] => wine::test(wine::Scope::HostsOnly),
        ["endure"] => test::endure(),
        ["packages"] => {
            println!("{}", system::TEST.concat().join(" "));
            Ok(())
        }
        ["bench"] => bench::run(),
        ["site"] => site::run(),
        ["pictures"] => drawn::redraw_docs(),
        ["package"] => package::run().map(drop),
        ["package", "--target", "windows"] => package::for_windows().map(drop),
        [] | ["help" | "-h" | "--help"] => {
            println!("{USAGE}");
            Ok(())
        }
        _ => bail!("there is no command '{}'\n\n{USAGE}", args.join(" ")),
    }
}
