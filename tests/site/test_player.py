"""Holds the page of presets to what the app itself lists and renders."""

import os
import subprocess

import mido
import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect

LANES = 8
# Shows the rings at each stroke, and returns those at which a hit is lit within a step behind the playhead.
LIT_STROKES = """(id) => {
    const preset = FACTORY.presets.find((preset) => preset.id === id);
    const rings = new Rings(document.getElementById("rings"), preset);
    const isLitAt = (lane, time) => {
        lane.show(time, true);
        const playhead = lane.playhead.transform.baseVal[0].angle / 360;
        return [...lane.element.querySelectorAll(".step:has(.hit)")].some((step) => {
            const { e: x, f: y } = step.transform.baseVal[0].matrix;
            const turnsBehind = (playhead - Math.atan2(x, -y) / (2 * Math.PI) + 2) % 1;
            return step.style.getPropertyValue("--flash") > 0.5 && turnsBehind * lane.steps.length < 1;
        });
    };
    // A first step that is moved early is drawn only when its lap comes.
    const lightsUp = (lane, time) => isLitAt(lane, time + 0.001) || isLitAt(lane, time + 0.05);
    return rings.lanes.map((lane) => lane.strokes.map(({ time }) => time).filter((time) => lightsUp(lane, time)));
}"""
DURATION = """(id) => new Promise((resolve, reject) => {
    const sound = new Audio(`sounds/${id}.mp3`);
    sound.oncanplay = () => resolve(sound.duration);
    sound.onerror = () => reject(new Error(sound.error.message));
})"""
OUTLINES = "FACTORY.presets.map(({ id, name, bars, seconds }) => ({ id, name, bars, seconds }))"


def descent(*args):
    return subprocess.run([os.environ["DESCENT_APP"], *args], check=True, capture_output=True, text=True).stdout


def rendered_note_times(preset, path):
    """Returns the seconds of each lane's note-ons."""
    options = ["--preset", preset["name"], "--preset-time", "--bars", str(preset["bars"])]
    descent("render", *options, "--track-per-lane", path)
    song = mido.MidiFile(path)
    tempo = next(message.tempo for message in song.tracks[0] if message.type == "set_tempo")
    lanes = []
    for track in song.tracks[1:]:
        ticks = np.cumsum([message.time for message in track])
        is_note_on = [message.type == "note_on" and message.velocity > 0 for message in track]
        lanes.append(list(ticks[is_note_on] * tempo / 1e6 / song.ticks_per_beat))
    return lanes


def card(player, name):
    return player.locator(".card", has=player.get_by_text(name, exact=True))


def wait_until_heard(player, seconds):
    player.wait_for_function("(seconds) => document.getElementById('sound').currentTime > seconds", arg=seconds)


def is_paused(player):
    return player.locator("#sound").evaluate("(sound) => sound.paused")


def test_every_factory_preset_is_listed(player):
    factory = [line.split("  ")[0] for line in descent("presets").splitlines() if " BPM " in line]
    assert "Sunrise" in factory
    assert sorted(player.locator(".card b").all_inner_texts()) == sorted(factory)


def test_every_sound_decodes_lasts_its_bars_and_is_not_silent(player, site):
    longest_tail_seconds = 10
    for preset in player.evaluate(OUTLINES):
        samples, rate = soundfile.read(site / "sounds" / f"{preset['id']}.mp3", dtype="float32")
        seconds = len(samples) / rate
        assert -0.01 < seconds - preset["seconds"] < longest_tail_seconds, preset
        assert player.evaluate(DURATION, preset["id"]) == pytest.approx(seconds, abs=0.1), preset
        for half in np.array_split(samples, 2):
            assert np.abs(half).max() > 0.1, preset


def test_the_dots_that_light_up_are_the_notes_that_the_app_plays(player, tmp_path):
    for preset in player.evaluate(OUTLINES):
        played = rendered_note_times(preset, tmp_path / "notes.mid")
        drawn = player.evaluate(LIT_STROKES, preset["id"])
        assert any(played) and len(played) == LANES
        for lane in range(LANES):
            assert drawn[lane] == pytest.approx(played[lane], abs=0.002), f"{preset['name']}, lane {lane + 1}"


def test_playing_turns_the_rings(player):
    playhead = player.locator("#rings .playhead").first
    at_rest = playhead.get_attribute("transform")
    expect(playhead).to_be_hidden()
    card(player, "Warehouse").click()
    wait_until_heard(player, 0.3)
    expect(playhead).to_be_visible()
    expect(playhead).not_to_have_attribute("transform", at_rest)
    expect(playhead).not_to_have_attribute("transform", playhead.get_attribute("transform"))


def test_an_address_opens_a_preset_and_the_rings_follow_its_chain(page, site):
    page.goto((site / "presets.html").as_uri() + "#sunrise")
    kick = page.locator("#lanes .rhythm").first
    for bar, scene, rhythm in [(1, "B", "4 in 16"), (17, "C", "0 in 16"), (40, "F", "2 in 16")]:
        page.get_by_role("slider", name="Bar").fill(str(bar))
        expect(page.locator("#sections .current")).to_have_text(scene)
        expect(kick).to_have_text(rhythm)


def test_a_preset_stops_at_its_end_ready_to_play_again(player):
    player.get_by_role("slider", name="Bar").fill("8")
    player.get_by_role("button", name="Play", exact=True).click()
    player.wait_for_function("document.getElementById('sound').played.length > 0")
    player.wait_for_function("document.getElementById('sound').paused")
    expect(player.locator("#play")).to_have_text("Play")
    expect(player.get_by_role("slider", name="Bar")).to_have_value("1")


def test_the_keyboard_alone_chooses_plays_and_stops(player):
    keys = player.keyboard
    for _ in range(20):
        keys.press("Tab")
        if player.locator(".card:focus").count():
            break
    for key in ["ArrowDown", "ArrowDown", "Enter"]:
        keys.press(key)
    wait_until_heard(player, 0.1)
    expect(player.locator("#name")).to_have_text("Warehouse")
    keys.press("Space")
    assert is_paused(player)
    keys.press("Space")
    wait_until_heard(player, 0.1)
    keys.press("Escape")
    assert is_paused(player)
