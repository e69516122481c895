"""Tests the packaged Windows zip under Wine, against the Linux build."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import mido
import numpy as np
import pytest
import soundfile
from support.desktop import DRAG_HANDLE, LOGO, lane_name, mute_button, step_of_16, wait_for
from support.songs import assert_onsets, vst3_preset

PRODUCT, TESTS = Path(os.environ["DESCENT_WINDOWS"]), Path(__file__).parents[1]
APP, PYTHON = ["wine", PRODUCT / "descent.exe"], ["wine", r"C:\python\python.exe", "-B"]
MINUS_90_DB = 10 ** (-90 / 20)


def windows_path(path):
    return "Z:" + str(path).replace("/", "\\")


def library(name="Descent"):
    return windows_path(PRODUCT / f"{name}.vst3/Contents/x86_64-win/{name}.vst3")


def run(*command):
    result = subprocess.run(command, input="", capture_output=True, text=True, timeout=1200)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def set_scale(scale):
    run(
        "wine",
        "reg",
        "add",
        r"HKCU\Control Panel\Desktop",
        "/v",
        "LogPixels",
        "/t",
        "REG_DWORD",
        "/d",
        str(round(96 * scale)),
        "/f",
    )
    run("wineserver", "-w")


@pytest.fixture
def wine_desktop(desktop):
    """Wine keeps to the display that it first saw, until its server has stopped."""
    set_scale(1)
    for folder in Path(os.environ["WINEPREFIX"]).glob("drive_c/users/*/AppData/Roaming/Descent"):
        shutil.rmtree(folder)
    yield desktop
    subprocess.run(["wineserver", "-k"])


@pytest.fixture
def running_wine():
    """Keeps Wine running, or each program would wait seconds for it to start and to stop."""
    run("wineserver", "-w")
    for command in (["wineserver", "-p"], ["wine", "cmd", "/c", "exit"]):
        subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    yield
    subprocess.run(["wineserver", "-k"])


def saved_by_the_app():
    (file,) = Path(os.environ["WINEPREFIX"]).glob("drive_c/users/*/AppData/Roaming/Descent/standalone.json")
    return json.loads(file.read_text())


@pytest.mark.skipif("DESCENT_PROBE" not in os.environ, reason="this checkout has no outside checks beside it")
@pytest.mark.parametrize("probe", ["check", "check_input", "check_song", "check_together", "check_melody"])
def test_every_probe_check_passes(probe):
    # The probes' own runner forks, which Windows cannot.
    script = """if True:
        import runpy, sys
        folder, probe, plugin = sys.argv[1:]
        sys.path.insert(0, folder)
        import script
        script.run = lambda checks, path: print(len([check(path) for check in checks]), "passed")
        sys.argv = [probe, plugin]
        runpy.run_module(probe, run_name="__main__")"""
    paths = windows_path(os.environ["DESCENT_PROBE"]), probe, windows_path(PRODUCT / "Descent.clap")
    assert int(run(*PYTHON, "-c", script, *paths).split()[-2]) > 0


def test_every_factory_preset_renders_as_on_linux(running_wine, tmp_path):
    (folder := tmp_path / "ドラム и ü").mkdir()
    for preset in (TESTS.parent / "assets/presets").iterdir():
        options = ["render", "--preset", preset, "--preset-time", "--bars", "8", "--set", "Scene=Chain"]
        for kind in ("mid", "wav"):
            run(os.environ["DESCENT_APP"], *options, folder / f"linux.{kind}")
            run(*APP, *options, windows_path(folder / f"windows.{kind}"))
        assert (folder / "linux.mid").read_bytes() == (folder / "windows.mid").read_bytes(), preset.name
        difference = soundfile.read(folder / "linux.wav")[0] - soundfile.read(folder / "windows.wav")[0]
        assert np.abs(difference).max() < MINUS_90_DB, preset.name


@pytest.mark.parametrize("name", ["Descent", "Descent Multi"])
def test_a_song_saved_on_linux_with_a_sample_and_scenes_plays_the_same(wine_desktop, tmp_path, name):
    script = """if True:
        import sys, dawdreamer, numpy
        path, song, out, *preset = sys.argv[1:]
        engine = dawdreamer.RenderEngine(48_000, 512)
        plugin = engine.make_plugin_processor("descent", path)
        if preset:
            assert plugin.load_vst3_preset(*preset)
            plugin.save_state(song)
        else:
            plugin.load_state(song)
        engine.load_graph([(plugin, [])])
        engine.render(8)
        numpy.save(out, engine.get_audio())"""
    song, preset, linux, windows = (tmp_path / file for file in ("song", "song.vstpreset", "linux.npy", "windows.npy"))
    preset.write_bytes(vst3_preset(json.loads((TESTS / "fixtures/format-3.state.json").read_text()), name))
    bundle = Path(os.environ["DESCENT_VST3"]).with_stem(name)
    run(sys.executable, "-c", script, bundle, song, linux, preset)
    wine_desktop.run(*PYTHON, "-c", script, library(name), windows_path(song), windows_path(windows))
    assert np.abs(np.load(linux)).max() > 0.1
    assert np.abs(np.load(linux) - np.load(windows)).max() < MINUS_90_DB


@pytest.mark.parametrize(
    ("name", "scale"), [("dawdreamer", 1), ("pedalboard", 1), ("dawdreamer", 1.5), ("pedalboard", 2)]
)
def test_a_step_is_clicked_in_the_embedded_editor(wine_desktop, tmp_path, name, scale):
    set_scale(scale)
    script, bar = windows_path(TESTS / "support/editor_host.py"), tmp_path / "bar.npy"
    host = wine_desktop.start(*PYTHON, script, name, library(), windows_path(bar))
    wine_desktop.click(wine_desktop.editor(scale), step_of_16(1, 15))
    wine_desktop.close(name)
    assert host.wait(120) == 0, host.stderr.read()
    assert_onsets(np.load(bar), [0, 4, 8, 12, 15])


@pytest.mark.parametrize("scale", [1, 1.5, 2])
def test_the_app_has_every_pixel_of_its_scale_and_takes_clicks(wine_desktop, scale):
    set_scale(scale)
    app = wine_desktop.start(*APP, "-b", "dummy")
    wine_desktop.click(wine_desktop.editor(scale), mute_button(8))
    wine_desktop.close("^Descent$")
    assert app.wait(60) == 0, app.stderr.read()
    assert saved_by_the_app()["params"]["l8_mute"] == {"bool": True}


def test_a_groove_is_dragged_from_the_plugin_into_the_app_through_ole(wine_desktop, tmp_path):
    desktop, script = wine_desktop, windows_path(TESTS / "support/editor_host.py")
    desktop.start(*PYTHON, script, "dawdreamer", library(), windows_path(tmp_path / "bar.npy"))
    source = desktop.editor()
    desktop.click(source, step_of_16(1, 6))
    app = desktop.start(*APP, "-b", "dummy")
    target = desktop.editor(left_of=source[3])
    logo = desktop.place(target, LOGO)
    undimmed = desktop.settled_patch(logo)
    desktop.drag(desktop.place(source, DRAG_HANDLE), desktop.place(target, lane_name(1)))
    wait_for(lambda: desktop.settled_patch(logo) != undimmed)
    desktop.xdotool("search", "--onlyvisible", "--name", "^Descent$", "windowactivate", "--sync")
    desktop.changes(logo, "key", "Return")
    desktop.close("^Descent$")
    assert app.wait(60) == 0, app.stderr.read()

    (file,) = Path(os.environ["WINEPREFIX"]).glob("drive_c/users/*/AppData/Roaming/Descent/Exports/*.mid")
    kicks = [event for event in mido.MidiFile(file) if event.type == "note_on" and event.note == 36]
    assert len(kicks) == 5 * round(mido.MidiFile(file).length / 2)
    # Enter has kept the groove in the app: four kicks from the array, and one added.
    assert "[L1.Edits]" in saved_by_the_app()["fields"]["arrangement"]


def test_the_app_has_no_console_yet_prints_and_has_an_icon_a_version_and_no_library_to_install():
    headers = run("x86_64-w64-mingw32-objdump", "-p", PRODUCT / "descent.exe")
    assert "(Windows GUI)" in headers
    icon_group, version = "ID: 0x00000e", "ID: 0x000010"
    assert icon_group in headers and version in headers
    assert run(*APP, "--version") == run(os.environ["DESCENT_APP"], "--version")
    for file in ("descent.exe", "Descent.clap"):
        assert "DLL Name: lib" not in run("x86_64-w64-mingw32-objdump", "-p", PRODUCT / file)
