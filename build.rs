//! Synthesises the classic kit, which every new instance needs at once, and gives the Windows
//! program its icon.

#[path = "src/sampler/kit/classic.rs"]
mod classic;
#[path = "src/sampler/kit/parts.rs"]
mod parts;

use std::path::PathBuf;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=assets/descent.ico");
    println!("cargo::rerun-if-changed=assets/presets");
    write_classic_kit()?;
    if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "windows") {
        add_icon()?;
    }
    Ok(())
}

/// Writes each drum as little-endian floats, for `sampler/kit/drums.rs`.
fn write_classic_kit() -> io::Result<()> {
    let folder = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    for (name, samples) in [
        ("kick", classic::kick()),
        ("snare", classic::snare()),
        ("closed_hat", classic::closed_hat()),
        ("open_hat", classic::open_hat()),
        ("clap", classic::clap()),
        ("tom", classic::tom()),
        ("clave", classic::clave()),
        ("cowbell", classic::cowbell()),
    ] {
        let bytes = Vec::from_iter(samples.into_iter().flat_map(f32::to_le_bytes));
        fs::write(folder.join(name), bytes)?;
    }
    Ok(())
}

fn add_icon() -> io::Result<()> {
    winresource::WindowsResource::new()
        .set_icon("assets/descent.ico")
        .set("ProductName", "Descent")
        .set("FileDescription", "Descent")
        .compile()
}
