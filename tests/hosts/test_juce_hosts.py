"""Tests the release VST3 in DawDreamer and pedalboard. Only DawDreamer's transport plays."""

import json
import os
from pathlib import Path

import dawdreamer
import mido
import numpy as np
import pedalboard
import pytest
from support.songs import RATE, assert_onsets, onsets, state, vst3_preset

VST3, MULTI = os.environ["DESCENT_VST3"], os.environ["DESCENT_MULTI"]


def is_hit(step, k, n):
    return k >= n or (step - 1) * k % n > step * k % n


class Daw:
    """Plays lane 1 alone, with a short decay so that each onset follows silence."""

    def __init__(self, tempo, block=512, bundle=VST3):
        self.engine = dawdreamer.RenderEngine(RATE, block)
        self.engine.set_bpm(tempo)
        self.plugin = self.engine.make_plugin_processor("descent", bundle)
        self.engine.load_graph([(self.plugin, [])])
        self.index = {param["name"]: param["index"] for param in self.plugin.get_parameters_description()}

    def set(self, fractions):
        for name, fraction in ({"L1 Solo": 1, "L1 Decay": 0.25} | fractions).items():
            self.plugin.set_parameter(self.index[name], fraction)

    def render(self, beats):
        self.engine.render(beats, beats=True)
        return self.engine.get_audio()


def rhythm(k, n):
    return {"L1 Hits": k / 64, "L1 Steps": (n - 1) / 63}


@pytest.mark.parametrize(("tempo", "block"), [(120, 512), (133.7, 64), (97.3, 2048)])
def test_dawdreamer_renders_e_3_7_within_one_sample(tempo, block):
    daw = Daw(tempo, block)
    daw.set(rhythm(3, 7))
    assert_onsets(daw.render(27.9), [step for step in range(112) if is_hit(step, 3, 7)], tempo)


def test_dawdreamer_automates_k_and_n():
    # DawDreamer reads automation once a block, so the blocks here divide a step.
    daw, parts = Daw(120, block=500), [(3, 7), (5, 8), (0, 4), (13, 24), (9, 4)]
    daw.set({})
    for name in ("L1 Hits", "L1 Steps"):
        fractions = np.repeat([rhythm(*part)[name] for part in parts], 4 * RATE // 2)
        daw.plugin.set_automation(daw.index[name], fractions.astype(np.float32))
    assert_onsets(daw.render(19.9), [step for step in range(80) if is_hit(step, *parts[step // 16])], 120)


def test_dawdreamer_saves_and_reopens_the_state(tmp_path):
    first, second = Daw(120), Daw(120)
    first.set(rhythm(7, 19) | {"L1 Chance": 0.6, "Seed": 0.5, "L1 Tune": 0.6})
    want = first.render(16)
    first.plugin.save_state(str(tmp_path / "state"))
    second.plugin.load_state(str(tmp_path / "state"))
    assert 5 < len(onsets(want)) < 22
    assert np.array_equal(second.render(16), want)


def test_dawdreamer_lists_our_parameters_before_the_controllers():
    fixtures = Path(__file__).parents[1] / "fixtures"
    rows = [
        row
        for name in ("", "format-2.", "format-3.", "format-4.")
        for row in (fixtures / f"{name}parameters.tsv").read_text().splitlines()
    ]
    ours = [row.split("\t")[3] for row in rows[1:]]
    names = list(Daw(120).index)
    assert names[: len(ours)] == ours
    # By this name pedalboard skips them, where it would take minutes to probe them.
    assert [name[:8] for name in names[len(ours) :]] == ["MIDI CC "] * 2080


@pytest.mark.parametrize("block", [500, 512])
def test_dawdreamer_switches_scenes_on_the_bar_line_where_the_automation_does(tmp_path, block):
    daw, preset = Daw(120, block), tmp_path / "scenes.vstpreset"
    preset.write_bytes(vst3_preset(state("B.L1.Hits = 3\nC.L1.Hits = 7")))
    assert daw.plugin.load_vst3_preset(str(preset))
    daw.set({})
    scenes = [0, 1, 2, 0, 2]
    daw.plugin.set_automation(daw.index["Scene"], np.repeat(np.float32(scenes) / 8, 2 * RATE))
    assert_onsets(daw.render(19.9), [step for step in range(80) if is_hit(step, (4, 3, 7)[scenes[step // 16]], 16)])


def test_in_dawdreamer_a_learned_controller_turns_k(tmp_path):
    daw, preset, clip, song = Daw(120), tmp_path / "learned.vstpreset", tmp_path / "knob.mid", state()
    knob = {"channel": 1, "cc": 74, "parameter": "L1 Hits", "from": "0", "to": "16"}
    song["fields"]["controllers"] = json.dumps([knob])
    preset.write_bytes(vst3_preset(song))
    assert daw.plugin.load_vst3_preset(str(preset))
    daw.set({})
    file = mido.MidiFile(ticks_per_beat=480)
    # JUCE gives a controller to the plugin at the start of its block, so these come between two steps.
    turns = [(1860, 56), (1920, 24)]
    file.add_track().extend(mido.Message("control_change", control=74, value=v, time=t) for t, v in turns)
    file.save(clip)
    daw.plugin.load_midi(str(clip), beats=True, all_events=True)
    assert_onsets(daw.render(11.9), [step for step in range(48) if is_hit(step, (4, 7, 3)[step // 16], 16)])


def test_dawdreamer_gets_each_lane_of_descent_multi_on_its_own_bus():
    daw = Daw(120, bundle=MULTI)
    daw.set({"L1 Solo": 0} | {f"L{lane} Output": 1 for lane in range(1, 9)} | {"L4 Choke": 0})
    main, *buses = daw.render(8).reshape(9, 2, -1)
    assert not main.any()
    for lane, bus in enumerate(buses, 1):
        alone = Daw(120)
        alone.set({"L1 Solo": 0, f"L{lane} Solo": 1})
        assert bus.any() and np.allclose(bus, alone.render(8), atol=1e-6), lane


def test_the_worker_that_can_abort_the_host_is_gone_and_instances_come_and_go():
    for _ in range(3):
        daw = Daw(120)
        daw.plugin.set_automation(daw.index["Swing"], np.linspace(0, 1, 2 * RATE, dtype=np.float32))
        assert daw.render(4).any()
    assert "bg-worker\n" not in [name.read_text() for name in Path("/proc/self/task").glob("*/comm")]


def in_pedalboard(bundle=VST3):
    plugin = pedalboard.load_plugin(bundle, initialization_timeout=0)
    plugin.parameters["l1_solo"].raw_value = 1
    plugin.parameters["l1_decay"].raw_value = 0.25
    return plugin


def test_pedalboard_is_silent_until_the_internal_clock_plays():
    plugin = in_pedalboard()
    assert not plugin([], duration=1, sample_rate=RATE).any()
    plugin.clock, plugin.play = "Internal", True
    assert_onsets(plugin([], duration=1.9, sample_rate=RATE), [0, 4, 8, 12], 120)


def test_pedalboard_plays_descent_multi_on_main_as_it_turns_the_buses_off():
    plugin = in_pedalboard(MULTI)
    plugin.clock, plugin.play, plugin.l1_output = "Internal", True, "Own"
    assert_onsets(plugin([], duration=1.9, sample_rate=RATE), [0, 4, 8, 12])


def test_pedalboard_plays_incoming_notes():
    notes = [(bytes([0x90, key, 100]), time) for key, time in [(36, 0.25), (37, 0.5), (36, 0.75)]]
    assert_onsets(in_pedalboard()(notes, duration=1, sample_rate=RATE), [2, 6], 120)


def load_in_pedalboard(song, name, folder):
    plugin = pedalboard.load_plugin(VST3 if name == "Descent" else MULTI, initialization_timeout=0)
    preset = folder / "song.vstpreset"
    preset.write_bytes(vst3_preset(song, name))
    plugin.load_preset(str(preset))
    return plugin


def lane_1_alone(**params):
    """Makes a song that plays by its own clock, as pedalboard's never runs."""
    return state(l1_solo=True, l1_decay=30.0, clock=2, play=True, **params)


@pytest.mark.parametrize("name", ["Descent", "Descent Multi"])
def test_pedalboard_keeps_a_loaded_preset_through_a_render(tmp_path, name):
    plugin = load_in_pedalboard(lane_1_alone(l1_hits=7), name, tmp_path)
    assert plugin.parameters["l1_hits"].raw_value == 7 / 64
    for _ in range(2):
        audio = plugin([], duration=1.95, sample_rate=RATE)
        assert plugin.parameters["l1_hits"].raw_value == 7 / 64
        assert_onsets(audio, [step for step in range(16) if is_hit(step, 7, 16)])


@pytest.mark.parametrize("name", ["Descent", "Descent Multi"])
def test_pedalboard_keeps_a_controllers_value_through_a_render(tmp_path, name):
    song = lane_1_alone()
    knob = {"channel": 1, "cc": 74, "parameter": "L1 Hits", "from": "0", "to": "16"}
    song["fields"]["controllers"] = json.dumps([knob])
    plugin = load_in_pedalboard(song, name, tmp_path)
    plugin([(bytes([0xB0, 74, 56]), 0.1)], duration=0.5, sample_rate=RATE)
    audio = plugin([], duration=1.95, sample_rate=RATE)
    assert plugin.parameters["l1_hits"].raw_value == 7 / 64
    assert_onsets(audio, [step for step in range(16) if is_hit(step, 7, 16)])
