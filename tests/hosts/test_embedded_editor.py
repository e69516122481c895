"""Tests the release VST3's editor inside a host's window."""

import os
import sys
from pathlib import Path

import mido
import numpy as np
import pytest
from support.desktop import DRAG_HANDLE, NEXT_PRESET, lane_name, mute_button, step_of_16
from support.songs import assert_onsets, loudest_hertz, write_tone

VST3 = os.environ["DESCENT_VST3"]
SUPPORT = Path(__file__).parents[1] / "support"


@pytest.mark.parametrize("name", ["dawdreamer", "pedalboard"])
def test_a_step_is_clicked_a_sample_dropped_and_the_groove_dragged_out(desktop, tmp_path, name):
    host = desktop.start(sys.executable, SUPPORT / "editor_host.py", name, VST3, tmp_path / "bar.npy")
    window = desktop.editor()
    files, middle = desktop.file_manager(write_tone(tmp_path / "tone.wav", 3000))
    desktop.click(window, step_of_16(1, 6))
    desktop.drag(middle, desktop.place(window, lane_name(1)))
    desktop.drag(desktop.place(window, DRAG_HANDLE), middle)
    desktop.close(name)
    assert host.wait(30) == 0, host.stderr.read()

    bar = np.load(tmp_path / "bar.npy")
    assert_onsets(bar, [0, 4, 6, 8, 12])
    assert loudest_hertz(bar) == pytest.approx(3000, abs=20)
    files.terminate()
    events = list(mido.MidiFile(files.stdout.read().strip()))
    steps = np.cumsum([event.time for event in events]) * 8
    kicks = [step for step, event in zip(steps, events, strict=True) if event.type == "note_on" and event.note == 36]
    assert kicks[:6] == pytest.approx([0, 4, 6, 8, 12, 16])


def test_edits_reach_the_host_on_its_own_thread(desktop):
    host = desktop.start(sys.executable, SUPPORT / "thread_host.py", VST3)
    desktop.click(desktop.editor(), mute_button(1))
    host.terminate()
    assert host.stdout.read().splitlines()[:-1] == ["begin True", "perform True", "end True"]


def test_a_preset_loads_whole_while_the_host_has_paused_processing(desktop):
    host = desktop.start(sys.executable, SUPPORT / "thread_host.py", VST3)
    window = desktop.editor()
    desktop.xdotool("mousemove", *desktop.place(window, NEXT_PRESET))
    desktop.changes(desktop.place(window, step_of_16(1, 4)), "click", 1)
    host.terminate()
    # Blank has one kick, and 16 steps in lane 8.
    assert list(map(float, host.stdout.read().splitlines()[-1].split())) == pytest.approx([1 / 64, 15 / 63])
