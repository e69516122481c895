//! Starts the `descent` program, which is the standalone app and its commands.

#![windows_subsystem = "windows"]

fn main() -> std::process::ExitCode {
    descent::run()
}
