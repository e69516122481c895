//! The `descent` program: the standalone app and its commands.

fn main() -> std::process::ExitCode {
    descent::run()
}
