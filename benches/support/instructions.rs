//! Counts instructions with Valgrind. A count does not vary with what else the machine is doing.

use std::env;
use std::process::Command;

/// This makes the benchmark run one workload so many times, and nothing else.
const JOB: &str = "DESCENT_COUNTED_JOB";

/// Returns the name and the number of calls, if this process is the one that is being counted.
pub fn job() -> Option<(String, u32)> {
    let job = env::var(JOB).ok()?;
    let (name, calls) = job.rsplit_once(':')?;
    Some((name.into(), calls.parse().ok()?))
}

/// Returns the instructions of one call, or `None` if there is no Valgrind.
pub fn per_call(name: &str, calls: u32) -> Option<f64> {
    let setting_up = in_all(name, 0)?;
    Some((in_all(name, calls)? - setting_up) / f64::from(calls))
}

fn in_all(name: &str, calls: u32) -> Option<f64> {
    let output = Command::new("valgrind")
        .args(["--tool=callgrind", "--callgrind-out-file=/dev/null"])
        .arg(env::current_exe().unwrap())
        .env(JOB, format!("{name}:{calls}"))
        .output()
        .ok()?;
    let report = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{report}");
    let (_, count) = report.split_once("Collected : ").unwrap();
    Some(count.lines().next().unwrap().trim().parse().unwrap())
}
