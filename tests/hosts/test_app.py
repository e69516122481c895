"""The app's real window, on a virtual display."""

import json
import os
import subprocess
from pathlib import Path

import mido
from support.desktop import DRAG_HANDLE, lane_name, mute_button, wait_for
from support.songs import write_tone

APP = os.environ["DESCENT_APP"]


def open_app(desktop, backend="dummy", **variables):
    return desktop.start(APP, "-b", backend, **variables), desktop.editor()


def quit_app(desktop, app):
    """Gives the song that it saved."""
    desktop.close("^Descent$")
    assert app.wait(30) == 0, app.stderr.read()
    return json.loads((Path(desktop.environment["XDG_DATA_HOME"]) / "Descent/standalone.json").read_text())


def muted(song):
    return [lane for lane in range(1, 9) if song["params"][f"l{lane}_mute"]["bool"]]


def test_it_opens_playing_takes_clicks_and_reopens_as_it_was_left(desktop):
    app, window = open_app(desktop)
    desktop.click(window, mute_button(1))
    app.terminate()
    assert app.wait(30) == 0
    app, window = open_app(desktop)
    desktop.click(window, mute_button(2))
    song = quit_app(desktop, app)
    assert (muted(song), song["params"]["play"]) == ([1, 2], {"bool": True})


def test_it_stops_and_says_why_when_its_window_cannot_open(desktop, tmp_path):
    no_opengl = {"DISPLAY": desktop.new_display("-extension", "GLX"), "LIBGL_DRIVERS_PATH": str(tmp_path)}
    app = desktop.start(APP, "-b", "dummy", **no_opengl)
    assert app.wait(30) == 1
    assert "the window cannot open: " in app.stderr.read()


def test_it_reports_a_lost_audio_device_and_still_saves_edits(desktop):
    name = f"descent-test-{os.getpid()}"
    server = desktop.start("jackd", "--no-realtime", "--name", name, "-d", "dummy")
    desktop.run("jack_wait", "--server", name, "--wait", "--timeout", 30)
    app, window = open_app(desktop, "jack", JACK_DEFAULT_SERVER=name)
    server.terminate()
    os.set_blocking(app.stderr.fileno(), False)
    wait_for(lambda: b"The audio device has stopped" in (app.stderr.buffer.read() or b""))
    desktop.click(window, mute_button(3))
    assert muted(quit_app(desktop, app)) == [3]


def test_undo_is_on_the_z_of_the_keyboard_layout(desktop):
    us_y_key = 29
    desktop.xdotool("key", "shift")
    desktop.run("setxkbmap", "de")
    app, window = open_app(desktop)
    for lane in (1, 2):
        desktop.click(window, mute_button(lane))
    desktop.changes(desktop.place(window, mute_button(2)), "keydown", "ctrl", "key", us_y_key, "keyup", "ctrl")
    assert muted(quit_app(desktop, app)) == [1]


def test_a_sample_is_dropped_in_from_gtk_and_the_groove_is_dragged_out(desktop, tmp_path):
    app, window = open_app(desktop)
    files, middle = desktop.file_manager(write_tone(tmp_path / "太鼓 #1 100%.wav"))
    desktop.drag(middle, desktop.place(window, lane_name(3)))
    desktop.drag(desktop.place(window, DRAG_HANDLE), middle)
    assert json.loads(quit_app(desktop, app)["fields"]["sounds"])[2]["file"]["name"] == "太鼓 #1 100%.wav"

    files.terminate()
    dragged, rendered = mido.MidiFile(files.stdout.read().strip()), tmp_path / "rendered.mid"
    subprocess.run([APP, "render", "--bars", str(round(dragged.length / 2)), rendered], check=True)
    assert len(notes(dragged)) > 50
    assert notes(dragged) == notes(mido.MidiFile(rendered))


def notes(file):
    return [message for message in file if message.type == "note_on"]
