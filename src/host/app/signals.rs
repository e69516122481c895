//! The ways in which a user or the system asks the program to end.

use std::io;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag::register;

/// Makes each of them set `flag` in place of ending the program, which can then tidy up first.
pub fn flag_endings(flag: &Arc<AtomicBool>) -> io::Result<()> {
    register(SIGINT, flag.clone())?;
    register(SIGTERM, flag.clone())?;
    flag_the_systems_own_endings(flag)
}

#[cfg(unix)]
fn flag_the_systems_own_endings(flag: &Arc<AtomicBool>) -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGQUIT, SIGXCPU, SIGXFSZ};

    for signal in [SIGHUP, SIGQUIT, SIGXCPU, SIGXFSZ] {
        // Under `nohup` the program is meant to outlive its terminal.
        if !is_ignored(signal) {
            register(signal, flag.clone())?;
        }
    }
    Ok(())
}

#[cfg(unix)]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: all zeros are a valid action, and with no new action the call only reads the old one.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action);
        action.sa_sigaction == libc::SIG_IGN
    }
}

/// Closing the console arrives as `SIGBREAK`. Windows ends the program as soon as the handler
/// returns, so the handler waits for the program to end by itself.
#[cfg(windows)]
fn flag_the_systems_own_endings(flag: &Arc<AtomicBool>) -> io::Result<()> {
    let flag = flag.clone();
    let flag_and_wait = move || {
        flag.store(true, std::sync::atomic::Ordering::Relaxed);
        std::thread::sleep(std::time::Duration::from_secs(5));
    };
    // SAFETY: Windows runs this handler on a thread of its own, which may sleep.
    unsafe { signal_hook::low_level::register(signal_hook::consts::SIGBREAK, flag_and_wait) }?;
    Ok(())
}
