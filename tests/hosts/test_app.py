"""The standalone app's real window, on a virtual display."""

import json
import os
import subprocess
import time

import pytest


@pytest.fixture
def environment(tmp_path):
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1600x1000x24", "-nolisten", "tcp", "-noreset"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as display:
        yield os.environ | {"DISPLAY": f":{display.stdout.readline().strip()}", "XDG_DATA_HOME": str(tmp_path)}
        display.terminate()


def click_and_quit(environment, saved, x, y):
    """Clicks once, waits for the app to save the change, and returns its parameters."""

    def xdotool(*arguments):
        command = ["xdotool", *map(str, arguments)]
        return subprocess.run(command, env=environment, check=True, capture_output=True, text=True, timeout=60).stdout

    before = saved.read_text() if saved.exists() else ""
    with subprocess.Popen([os.environ["DESCENT_APP"], "-b", "dummy"], env=environment) as app:
        try:
            window = xdotool("search", "--sync", "--onlyvisible", "--name", "^Descent$").split()[0]
            xdotool("sleep", 3, "mousemove", "--window", window, x, y, "sleep", 1, "click", 1)
            deadline = time.monotonic() + 60
            while time.monotonic() < deadline and (not saved.exists() or saved.read_text() == before):
                time.sleep(0.2)
        finally:
            app.terminate()
        assert app.wait(30) == 0
    return json.loads(saved.read_text())["params"]


def test_the_app_opens_playing_takes_clicks_and_reopens_as_it_was_left(environment, tmp_path):
    saved = tmp_path / "Descent/standalone.json"
    first = click_and_quit(environment, saved, 477, 95)
    assert (first["l1_mute"], first["play"]) == ({"bool": True}, {"bool": True})
    second = click_and_quit(environment, saved, 477, 128)
    assert (second["l1_mute"], second["l2_mute"]) == ({"bool": True}, {"bool": True})
