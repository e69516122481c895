//! Builds for Windows, and checks for macOS, on Debian.
//!
//! Where rustup has the target, that is used. Otherwise Debian's own Rust is unpacked under `target/`,
//! as it cannot be installed beside rustup, and builds the standard library from its source.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Result, ensure};

use crate::shell::{Run, cargo, command, target};
use crate::system;

pub const WINDOWS: &str = "x86_64-pc-windows-gnu";
pub const MACOS: &str = "aarch64-apple-darwin";

const RUST: [&str; 5] = [
    "rustc-web",
    "rust-web-src",
    "rust-web-clippy",
    "libstd-rust-web-dev",
    "libstd-rust-web-1.96",
];
const RUST_VERSION: &str = "1.96.*";

pub fn folder() -> PathBuf {
    target().join("cross")
}

/// Builds the command `cargo VERB` for the `descent` package and the target `triple`.
pub fn cargo_for(triple: &str, verb: &str) -> Result<Command> {
    ensure!(
        Path::new("/etc/debian_version").exists(),
        "building for another system needs Debian 12"
    );
    system::ensure(&[system::MINGW])?;
    let library = command("rustc", &["--print", "target-libdir", "--target", triple]).read()?;
    let mut cargo = if Path::new(library.trim()).exists() {
        cargo(&[verb])
    } else {
        with_debians_rust(verb)?
    };
    cargo
        .args(["--locked", "--package", "descent", "--target", triple])
        .env("CARGO_TARGET_DIR", folder());
    Ok(cargo)
}

fn with_debians_rust(verb: &str) -> Result<Command> {
    system::ensure(&[system::DEBIAN_RUST])?;
    let (root, done) = (folder().join("rust/usr"), folder().join("rust/unpacked"));
    let using = |mut command: Command| {
        let libraries = root.join(format!("lib/{}-linux-gnu", env::consts::ARCH));
        command
            .env("RUSTC", root.join("bin/rustc"))
            .env("LD_LIBRARY_PATH", libraries)
            .env("RUSTC_BOOTSTRAP", "1");
        command
    };
    if !done.exists() {
        system::unpack(
            &RUST.map(|package| format!("{package}={RUST_VERSION}")),
            &folder().join("rust"),
        )?;
        // The two objects that begin and end a Windows program come from no cargo build.
        let (source, objects) = (
            root.join("lib/rustlib/src/rust/library/rtstartup"),
            root.join("lib/rustlib").join(WINDOWS).join("lib"),
        );
        fs::create_dir_all(&objects)?;
        for name in ["rsbegin", "rsend"] {
            let mut rustc = using(command(
                root.join("bin/rustc"),
                &["--target", WINDOWS, "--emit=obj", "-Cpanic=abort", "-o"],
            ));
            rustc
                .arg(objects.join(format!("{name}.o")))
                .arg(source.join(format!("{name}.rs")))
                .run()?;
        }
        fs::write(done, "")?;
    }
    let mut cargo = using(if verb == "clippy" {
        command(root.join("bin/cargo-clippy"), &[verb])
    } else {
        cargo(&[verb])
    });
    cargo.arg("-Zbuild-std=std,panic_unwind");
    Ok(cargo)
}
