"""The app's real window, on a virtual display."""

import json
import os
import queue
import re
import signal
import subprocess
import time
import tomllib
from pathlib import Path

import jack
import mido
import pytest
from support.desktop import (
    DRAG_HANDLE,
    FOOTER_BUTTON,
    NOTHING,
    RECORD_BUTTON,
    STATUS_LINE,
    hits_field,
    lane_name,
    mute_button,
    wait_for,
)
from support.songs import state, write_tone

APP = os.environ["DESCENT_APP"]


def open_app(desktop, backend="dummy", **variables):
    app = desktop.start(APP, "-b", backend, **variables)
    try:
        return app, desktop.editor()
    except AssertionError as error:
        status = app.poll()
        app.kill()
        error.add_note(f"The app's exit status was {status}, and it said: {app.stderr.read()}")
        raise


def quit_app(desktop, app):
    """Gives the song that it saved."""
    desktop.close("^Descent$")
    assert app.wait(30) == 0, app.stderr.read()
    return saved_song(desktop)


def saved_song(desktop):
    return json.loads((Path(desktop.environment["XDG_DATA_HOME"]) / "Descent/standalone.json").read_text())


def start_jack(desktop):
    name = f"descent-test-{os.getpid()}"
    # With no priority a client can be late, and the server must wait for it or lose its MIDI.
    server = desktop.start("jackd", "--no-realtime", "--sync", "--timeout", 2000, "--name", name, "-d", "dummy")
    desktop.run("jack_wait", "--server", name, "--wait", "--timeout", 30)
    return name, server


class Keyboard:
    """A MIDI port on a JACK server, connected to the app."""

    def __init__(self, desktop, server):
        self.client = jack.Client("keyboard", no_start_server=True, servername=server)
        # A client that outlives its server crashes Python when it is collected.
        desktop.programs.callback(self.client.close)
        self.port, self.waiting = self.client.midi_outports.register("out"), queue.SimpleQueue()
        self.periods = 0
        self.client.set_process_callback(self.process)
        self.client.activate()

    def plug_in(self):
        self.client.connect(self.port, wait_for(lambda: self.client.get_ports("midi_input"))[0])
        # The server takes on a connection only in a later period, and what is sent before that is lost.
        self.wait_for_periods()

    def wait_for_periods(self):
        later = self.periods + 4
        wait_for(lambda: self.periods >= later)

    def process(self, _frames):
        self.periods += 1
        self.port.clear_buffer()
        while not self.waiting.empty():
            self.port.write_midi_event(0, self.waiting.get())

    def play(self, messages):
        """Sends each message once, in a period of its own."""
        for message in messages:
            self.waiting.put(message)
            while not self.waiting.empty():
                time.sleep(0.002)
        self.wait_for_periods()


def learn(desktop, window, control, keyboard, messages):
    place = desktop.place(window, control)
    menu_item = (place[0] + 40, place[1] + 40)
    status = desktop.place(window, STATUS_LINE)
    desktop.changes(menu_item, "mousemove", *place, "click", 3)
    desktop.changes(menu_item, "mousemove", *menu_item)
    desktop.changes(status, "click", 1)
    cancel = desktop.place(window, FOOTER_BUTTON)
    listening = desktop.settled_patch(cancel)
    keyboard.play(messages)
    wait_for(lambda: desktop.settled_patch(cancel) != listening)


def muted(song):
    return [lane for lane in range(1, 9) if song["params"][f"l{lane}_mute"]["bool"]]


def test_it_opens_playing_takes_clicks_and_reopens_as_it_was_left(desktop):
    app, window = open_app(desktop)
    desktop.click(window, mute_button(1))
    app.terminate()
    assert app.wait(30) == 0, app.stderr.read()
    app, window = open_app(desktop)
    desktop.click(window, mute_button(2))
    song = quit_app(desktop, app)
    assert (muted(song), song["params"]["play"]) == ([1, 2], {"bool": True})


def test_it_saves_when_its_terminal_closes(desktop):
    # The tests themselves may run under nohup, which the app would inherit.
    app = desktop.start("env", "--default-signal=HUP", APP, "-b", "dummy")
    desktop.click(desktop.editor(), mute_button(4))
    app.send_signal(signal.SIGHUP)
    assert app.wait(30) == 0, app.stderr.read()
    assert muted(saved_song(desktop)) == [4]


def test_a_copy_that_crashed_does_not_keep_the_state_from_the_next(desktop):
    app, _window = open_app(desktop)
    app.kill()
    app.wait(30)
    app, window = open_app(desktop)
    desktop.click(window, mute_button(5))
    assert muted(quit_app(desktop, app)) == [5]


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM], ids=lambda ending: ending.name)
def test_a_signal_takes_no_library_down_under_the_open_window(desktop, tmp_path, ending):
    """The crash that would follow is rare, so the loader's log is asked instead."""

    def takes_opengl_down(end):
        app, _window = open_app(desktop, LD_DEBUG="files", LD_DEBUG_OUTPUT=str(tmp_path / "loader"))
        end(app)
        assert app.wait(30) == 0, app.stderr.read()
        return bool(re.search(r"calling fini: \S*/libGL", (tmp_path / f"loader.{app.pid}").read_text()))

    assert takes_opengl_down(lambda _app: desktop.close("^Descent$"))
    assert not takes_opengl_down(lambda app: app.send_signal(ending))


def test_it_stops_and_says_why_when_its_window_cannot_open(desktop, tmp_path):
    no_opengl = {"DISPLAY": desktop.new_display("-extension", "GLX"), "LIBGL_DRIVERS_PATH": str(tmp_path)}
    app = desktop.start(APP, "-b", "dummy", **no_opengl)
    assert app.wait(30) == 1
    assert "the window cannot open: " in app.stderr.read()


def test_it_reports_a_lost_audio_device_and_still_saves_edits(desktop):
    name, server = start_jack(desktop)
    app, window = open_app(desktop, "jack", JACK_DEFAULT_SERVER=name)
    server.terminate()
    os.set_blocking(app.stderr.fileno(), False)
    wait_for(lambda: b"The audio device has stopped" in (app.stderr.buffer.read() or b""))
    desktop.click(window, mute_button(3))
    assert muted(quit_app(desktop, app)) == [3]


def test_notes_from_a_jack_port_are_recorded_and_a_controller_is_learned_for_good(desktop):
    name, _server = start_jack(desktop)
    app, window = open_app(desktop, "jack", JACK_DEFAULT_SERVER=name)
    keyboard = Keyboard(desktop, name)
    keyboard.plug_in()
    desktop.click(window, RECORD_BUTTON)
    keyboard.play([(0x99, 39, 33)])
    desktop.changes(desktop.place(window, RECORD_BUTTON), "key", "r")
    learn(desktop, window, hits_field(2), keyboard, [(0xB0, 74, value) for value in range(30, -1, -3)])
    first = quit_app(desktop, app)

    app, window = open_app(desktop, "jack", JACK_DEFAULT_SERVER=name)
    keyboard.plug_in()
    keyboard.play([(0xB0, 74, 56)])
    song = quit_app(desktop, app)
    assert "[L5.Edits]" in song["fields"]["arrangement"] and "Velocity = 33" in song["fields"]["arrangement"]
    assert song["fields"]["arrangement"] == first["fields"]["arrangement"]
    assert song["params"]["l2_hits"] == {"i32": 7}


def test_each_kind_of_controller_is_learned_from_a_jack_port_with_its_mode(desktop):
    def values(cc, *values):
        return [(0xB0, cc, value) for value in values]

    bank_select = [(0xB0, 0, 1), (0xB0, 32, 0), (0xC0, 5)]
    fader = [half for at in range(8192, 8800, 50) for half in [(0xB0, 7, at >> 7), (0xB0, 39, at & 127)]]
    pad = [(0x90, 90, 80), (0x80, 90, 0)]
    kinds = [
        (hits_field(1), bank_select + values(74, *range(40, 60, 2)), {"cc": 74}),
        (hits_field(2), fader, {"cc": 7}),
        (hits_field(3), values(20, 1, 1, 2, 1, 1, 1), {"cc": 20, "mode": "relative"}),
        (hits_field(4), values(21, 63, 63, 62, 63, 63), {"cc": 21, "mode": "offset"}),
        (mute_button(5), 2 * values(48, 127, 0), {"cc": 48, "mode": "toggle"}),
        (mute_button(6), 2 * pad, {"note": 90, "mode": "toggle"}),
    ]
    name, _server = start_jack(desktop)
    app, window = open_app(desktop, "jack", JACK_DEFAULT_SERVER=name)
    keyboard = Keyboard(desktop, name)
    keyboard.plug_in()
    for control, messages, _entry in kinds:
        learn(desktop, window, control, keyboard, messages)
    keyboard.play([(0xB0, 74, 127), (0xB0, 7, 64), (0xB0, 39, 127), (0xB0, 20, 127), (0xB0, 21, 65)])
    keyboard.play(values(48, 127, 0) + pad)
    song = quit_app(desktop, app)
    learned = json.loads(song["fields"]["controllers"])
    assert [{key: entry[key] for key in ("cc", "note", "mode") if key in entry} for entry in learned] == [
        entry for _control, _messages, entry in kinds
    ]
    assert [song["params"][f"l{lane}_hits"]["i32"] for lane in range(1, 5)] == [16, 8, 12 - 1, 4 + 1]
    assert muted(song) == [5, 6]


def test_a_pad_goes_by_its_place_and_a_held_one_is_one_stroke(desktop):
    us_a_key = 38
    desktop.xdotool("key", "shift")
    desktop.run("setxkbmap", "fr")
    # With Contour a stroke needs a Velocity edit on whichever step it falls.
    folder = Path(desktop.environment["XDG_DATA_HOME"]) / "Descent"
    folder.mkdir()
    (folder / "standalone.json").write_text(json.dumps(state(clock=2, play=True, l1_contour=9.0, l8_contour=9.0)))
    app, window = open_app(desktop)
    desktop.click(window, RECORD_BUTTON)
    desktop.xdotool("keydown", us_a_key)
    # Long enough for it to repeat over many steps.
    time.sleep(1.5)
    desktop.xdotool("keyup", us_a_key, "key", us_a_key + 7)
    desktop.changes(desktop.place(window, RECORD_BUTTON), "key", "r")
    edits = tomllib.loads(quit_app(desktop, app)["fields"]["arrangement"])
    assert {lane: len(own["Edits"]) for lane, own in edits.items()} == {"L1": 1, "L8": 1}


def test_a_pad_is_lifted_when_the_keys_leave_with_the_pointer(desktop):
    folder = Path(desktop.environment["XDG_DATA_HOME"]) / "Descent"
    folder.mkdir()
    song = state(clock=2, play=True, l1_contour=9.0, l1_steps=64)
    (folder / "standalone.json").write_text(json.dumps(song))
    app, window = open_app(desktop)
    desktop.click(window, RECORD_BUTTON)
    with desktop.focus_on_parent_of(window):
        desktop.xdotool("sleep", 0.3, "keydown", "a", "sleep", 0.1, "mousemove", 2390, 1590, "sleep", 0.3, "keyup", "a")
        desktop.xdotool("mousemove", *desktop.place(window, NOTHING), "sleep", 0.5, "key", "a")
        desktop.changes(desktop.place(window, RECORD_BUTTON), "key", "r")
    edits = tomllib.loads(quit_app(desktop, app)["fields"]["arrangement"])
    assert len(edits["L1"]["Edits"]) == 2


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
