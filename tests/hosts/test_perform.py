"""Perform and its keys, in the app's real window."""

import json
import os
from pathlib import Path

from support.desktop import PERFORM_SWITCH, SCENE_B, mute_button

US_KEYS = {"2": 11, "z": 52, ",": 59}


def test_the_keys_go_by_their_place_and_leave_the_scenes_alone(desktop):
    desktop.xdotool("key", "shift")
    desktop.run("setxkbmap", "fr")
    app = desktop.start(os.environ["DESCENT_APP"], "-b", "dummy")
    window = desktop.editor()
    desktop.click(window, PERFORM_SWITCH)
    desktop.changes(desktop.place(window, SCENE_B), "keydown", US_KEYS["2"])
    desktop.changes(desktop.place(window, mute_button(1)), "key", US_KEYS["z"])
    desktop.changes(desktop.place(window, SCENE_B), "keyup", US_KEYS["2"])
    desktop.changes(desktop.place(window, mute_button(8)), "key", US_KEYS[","])
    desktop.close("^Descent$")
    assert app.wait(30) == 0, app.stderr.read()

    song = json.loads((Path(desktop.environment["XDG_DATA_HOME"]) / "Descent/standalone.json").read_text())
    assert [lane for lane in range(1, 9) if song["params"][f"l{lane}_mute"]["bool"]] == [1, 8]
    assert "Mute" not in song["fields"].get("arrangement", "")
