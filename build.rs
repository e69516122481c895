//! Gives the Windows files their icon and version information.

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=assets/descent.ico");
    println!("cargo::rerun-if-changed=assets/presets");
    if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "windows") {
        let mut resources = winresource::WindowsResource::new();
        resources
            .set_icon("assets/descent.ico")
            .set("ProductName", "Descent")
            .set("FileDescription", "Descent")
            .compile()?;
    }
    Ok(())
}
