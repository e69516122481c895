//! Tests the `descent` program, as a user runs it.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

fn descent(folder: &Path, args: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_descent"));
    command
        .args(args)
        .current_dir(folder)
        .env("XDG_DATA_HOME", folder)
        .env_remove("DISPLAY")
        .output()
        .unwrap()
}

fn printed(args: &[&str]) -> String {
    let output = descent(tempfile::tempdir().unwrap().path(), args);
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn array_prints_the_papers_figure() {
    let want = "\
E(3,7)
index   -1   0   1   2   3   4   5   6
integer -3   0   3   6   9  12  15  18
residue  4 > 0 < 3 < 6 > 2 < 5 > 1 < 4
rhythm       x   .   .   x   .   x   .

pattern  x..x.x.
period   7
gcd      1
Bézout   5·3 - 2·7 = 1, from column 5
Bézout   1·7 - 2·3 = 1, from column 2
";
    assert_eq!(printed(&["array", "3", "7"]), want);
    assert!(printed(&["array", "4", "6", "--reduced"]).contains("residue  2 > 0 < 4 > 2\n"));
    assert!(printed(&["array", "0", "4"]).contains("pattern  ....\nperiod   1\ngcd      4\n"));
}

#[test]
fn the_lists_and_the_help_name_what_there_is() {
    assert!(printed(&["presets"]).lines().count() >= 24);
    assert!(printed(&["parameters"]).contains("L8 Accent Shift"));
    assert!(printed(&["maps"]).contains("Sixteen pads"));
    let help = printed(&["--help"]);
    for word in ["render", "array", "--backend"] {
        assert!(help.contains(word), "{word}");
    }
}

#[test]
fn fit_takes_a_pattern_or_a_midi_file_and_render_takes_the_presets_time_when_asked() {
    assert_eq!(
        printed(&["fit", "x..x..x...x.x..."]),
        "E(5,16) rotation 6, 2 edits: +6 -7\n"
    );
    assert_eq!(
        printed(&["fit", "--x-", "|", "--x-"]),
        "E(2,8) rotation 2, 0 edits\n"
    );
    let folder = tempfile::tempdir().unwrap();
    for line in [
        "render --bpm 90 --meter 7/8 --bars 2 groove.mid",
        "fit --simple groove.mid simple.toml",
        "fit groove.mid song.toml --from 2 --song",
        "fit groove.mid groove.toml",
        "render --preset groove.toml --preset-time --bars 1 own.wav",
        "render --preset groove.toml --bars 1 usual.wav",
    ] {
        let args: Vec<&str> = line.split(' ').collect();
        assert!(descent(folder.path(), &args).status.success(), "{line}");
    }
    let frames = |name: &str| {
        hound::WavReader::open(folder.path().join(name))
            .unwrap()
            .duration()
    };
    assert_eq!(frames("own.wav"), 112_000);
    assert_eq!(frames("usual.wav"), 96_000);
}

#[test]
fn a_groove_goes_out_under_a_map_and_comes_back_and_the_default_map_is_not_used() {
    let folder = tempfile::tempdir().unwrap();
    let run = |args: &[&str]| {
        let output = descent(folder.path(), args);
        assert!(output.status.success(), "{output:?}");
        output
    };
    let fitted = |options: &[&str]| run(&[&["fit", "a.mid", "a.toml"], options].concat()).stdout;
    let kick_and_hat = "format = 4\nL1 = { Hits = 4 }\nL2.Mute = 'On'\nL4.Mute = 'On'\n\
        L5.Mute = 'On'\nL6.Mute = 'On'\nL7.Mute = 'On'\nL8.Mute = 'On'";
    fs::write(folder.path().join("in.toml"), kick_and_hat).unwrap();
    let render =
        |options: &[&str]| run(&[&["render", "--preset", "in.toml", "a.mid"], options].concat());
    render(&[]);
    let plain = fitted(&[]);

    fs::create_dir(folder.path().join("Descent")).unwrap();
    let default = r#"{"drums": [{"for": 36, "note": 1}]}"#;
    fs::write(folder.path().join("Descent/map.json"), default).unwrap();
    render(&[]);
    assert_eq!(fitted(&[]), plain);

    fs::write(folder.path().join("rack.txt"), "60 Kick\n61 Closed hat").unwrap();
    for (map, has_stand_ins) in [("addictive DRUMS 2", false), ("rack.txt", true)] {
        let said = String::from_utf8(render(&["--map", map]).stderr).unwrap();
        assert_eq!(said.contains("for the snare"), has_stand_ins, "{said}");
        assert_ne!(fitted(&[]), plain);
        assert_eq!(fitted(&["--map", map]), plain);
    }
}

#[test]
fn a_preset_goes_by_name_or_by_file_and_a_sample_by_its_content() {
    let folder = tempfile::tempdir().unwrap();
    let render = |options: &[&str]| {
        let args = [&["render", "--bars", "1"], options, &["out.wav"]].concat();
        assert!(descent(folder.path(), &args).status.success());
        fs::read(folder.path().join("out.wav")).unwrap()
    };
    let warehouse = render(&["--preset", "warehouse"]);
    let warehouse_file = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/assets/presets/02-warehouse.toml"
    );
    assert!(warehouse == render(&["--preset", warehouse_file]));
    assert!(warehouse != render(&[]));

    fs::write(folder.path().join("k=ö 1.mp3"), &warehouse).unwrap();
    let alone = [
        "--set",
        "L1 Solo=on",
        "--set",
        "L1 Hits=1",
        "--set",
        "L1 Velocity=127",
        "--sample",
        "1=k=ö 1.mp3",
    ];
    assert!(render(&alone) == warehouse);
}

#[test]
fn a_mistake_gets_one_line_that_names_it_and_leaves_no_file() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("notes.txt"), "no audio here").unwrap();
    for (args, named) in [
        (&["array", "8", "7"][..], "more than N"),
        (&["array", "3", "65"], "65"),
        (&["array", "-1", "4"], "-1"),
        (&["array", "3"], "<N>"),
        (&["rendr"], "rendr"),
        (&["render", "out.mp3"], ".wav or .mid"),
        (&["render", "--bits", "8", "out.wav"], "16, 24 or 32"),
        (&["render", "--bits", "16", "out.mid"], "--bits"),
        (&["render", "--stems", "out.mid"], "--track-per-lane"),
        (&["render", "--bpm", "0", "out.wav"], "--bpm"),
        (&["render", "--bpm", "nan", "out.wav"], "--bpm"),
        (&["render", "--bars", "0", "out.mid"], "--bars"),
        (&["render", "--bars", "999999", "out.wav"], "4 GiB"),
        (&["render", "--meter", "7/9", "out.mid"], "7/9"),
        (&["render", "--set", "L9 Hits=1", "out.wav"], "L9 Hits"),
        (&["render", "--set", "L1 Hits=many", "out.wav"], "0 to 64"),
        (&["render", "--map", "Polka", "out.mid"], "descent maps"),
        (&["render", "--map", "notes.txt", "out.mid"], "note names"),
        (&["fit", "--map", "TR-8S", "x..x"], "for MIDI files"),
        (&["render", "--preset", "Polka", "out.wav"], "Polka"),
        (
            &["render", "--preset", "notes.txt", "out.wav"],
            "notes.txt: line 1",
        ),
        (&["render", "--sample", "9=notes.txt", "out.wav"], "1 to 8"),
        (
            &["render", "--sample", "1=notes.txt", "out.mid"],
            "notes.txt: this is not",
        ),
        (
            &["render", "nowhere/out.wav"],
            "nowhere/out.wav: there is no such",
        ),
    ] {
        let output = descent(folder.path(), args);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success(), "{args:?}: {message}");
        assert_eq!(message.lines().count(), 1, "{args:?}: {message}");
        assert!(message.contains(named), "{args:?}: {message}");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1, "{args:?}");
    }
}

/// Starts a long render that inherits `disposition` for `signal`, and sends it that signal once
/// its draft is there. Returns whether the render succeeded.
#[cfg(unix)]
fn render_and_signal(folder: &Path, disposition: libc::sighandler_t, signal: libc::c_int) -> bool {
    use std::os::unix::process::CommandExt;

    let mut command = Command::new(env!("CARGO_BIN_EXE_descent"));
    command.args(["render", "--bars", "200", "out.wav"]);
    command.current_dir(folder);
    let inherit = move || {
        // SAFETY: the disposition is `SIG_DFL` or `SIG_IGN`, so no handler is installed.
        unsafe { libc::signal(signal, disposition) };
        Ok(())
    };
    // SAFETY: `signal` may be called between a fork and an exec.
    let mut render = unsafe { command.pre_exec(inherit) }.spawn().unwrap();
    while names_in(folder).is_empty() {
        assert_eq!(render.try_wait().unwrap(), None);
        std::thread::yield_now();
    }
    // SAFETY: the process is our own child, which has not been waited for.
    unsafe { libc::kill(render.id() as libc::pid_t, signal) };
    render.wait().unwrap().success()
}

#[cfg(unix)]
fn names_in(folder: &Path) -> Vec<std::ffi::OsString> {
    let entries = fs::read_dir(folder).unwrap();
    entries.map(|entry| entry.unwrap().file_name()).collect()
}

#[test]
#[cfg(unix)]
fn a_render_that_a_signal_ends_leaves_nothing_behind() {
    use libc::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ};

    for signal in [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU, SIGXFSZ] {
        let folder = tempfile::tempdir().unwrap();
        assert!(!render_and_signal(folder.path(), libc::SIG_DFL, signal));
        assert_eq!(names_in(folder.path()), [""; 0], "signal {signal}");
    }
}

#[test]
#[cfg(unix)]
fn a_render_under_nohup_outlives_its_terminal() {
    let folder = tempfile::tempdir().unwrap();
    assert!(render_and_signal(
        folder.path(),
        libc::SIG_IGN,
        libc::SIGHUP
    ));
    assert_eq!(names_in(folder.path()), ["out.wav"]);
}

#[test]
fn sample_goes_on_past_a_bad_file_and_kit_makes_a_kit_that_renders() {
    let folder = tempfile::tempdir().unwrap();
    let run = |args: &[&str]| descent(folder.path(), args);
    fs::create_dir(folder.path().join("pack")).unwrap();
    assert!(!run(&["kit", "pack", "kit.toml"]).status.success());
    let loop_file = "pack/beat_150.wav";
    run(&["render", "--bars", "1", "--bpm", "150", loop_file]);
    let kick_alone = ["--set", "L1 Solo=On", "--set", "L1 Hits=1"];
    run(&[
        &["render", "--bars", "1"][..],
        &kick_alone,
        &["pack/BD.wav"],
    ]
    .concat());

    let output = run(&["sample", "--json", "missing.wav", loop_file]);
    let want = r#"{"file":"pack/beat_150.wav","kind":"loop","note":null,"beats":4}"#;
    assert_eq!(String::from_utf8_lossy(&output.stdout).trim(), want);
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(errors.lines().count() == 1 && errors.contains("missing.wav"));
    assert!(!output.status.success());

    let lanes = run(&["kit", "pack", "kit.toml"]).stdout;
    assert!(lanes.starts_with(b"L1 BD.wav\nL2 Snare (built in)\n"));
    let render = run(&["render", "--preset", "kit.toml", "out.mid"]);
    assert!(render.status.success());
}
