"""Tests the release VST3 in Ardour, which rounds its positions and misreports its bars."""

import base64
import itertools
import json
import os
import re
import shutil
import subprocess
import time
from pathlib import Path

import mido
import pytest
from support.songs import state, state_of_preset, vst3_preset

TEMPO = 133.7
PASSES = 3
LOOP_BARS = 2
SCRIPT = Path(__file__).with_name("ardour.lua")
WAREHOUSE = Path(__file__).parents[2] / "assets/presets/02-warehouse.toml"


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    """Gives Ardour a home of its own, with the plugin installed and scanned."""
    home = tmp_path_factory.mktemp("home")
    built = [Path(os.environ[name]) for name in ("DESCENT_VST3", "DESCENT_MULTI")]
    bundles = [shutil.copytree(bundle, home / ".vst3" / bundle.name) for bundle in built]
    # Ardour ignores a scan that is not newer than the bundle.
    time.sleep(1.1)
    scanner = next(Path("/usr/lib").glob("ardour*/ardour-vst3-scanner"))
    environment = {"HOME": str(home), "PATH": os.environ["PATH"], "LD_LIBRARY_PATH": str(scanner.parent)}
    for bundle in bundles:
        subprocess.run([scanner, "-f", bundle], env=environment, check=True, capture_output=True, timeout=60)
    return environment


def ardour(environment, *arguments):
    lua = next(Path("/usr/bin").glob("ardour*-lua"))
    command = [lua, SCRIPT, *map(str, arguments)]
    result = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=180)
    assert result.returncode == 0 and "finished" in result.stdout, result.stdout + result.stderr
    return result.stdout


def add_loop(session, beats):
    """Writes a loop range into the session's file, as Ardour's scripts cannot make one."""
    path = session / "song.ardour"
    loop = f'<Location id="99999" name="Loop" start="b0" end="b{beats * 1920}" flags="IsAutoLoop" locked="0"/>'
    text = path.read_text().replace("<Locations/>", "<Locations></Locations>")
    path.write_text(text.replace("<Locations>", f"<Locations>{loop}"))


def give_song(session, song, plugin):
    """Writes a state into the session's file, as Ardour's scripts cannot load one.

    The session's own copies of the values are removed, as they would override it.
    """
    path, chunk = session / "song.ardour", base64.b64encode(vst3_preset(song, plugin)).decode()
    text = re.sub(r"<chunk>.*?</chunk>", f"<chunk>{chunk}</chunk>", path.read_text(), flags=re.DOTALL)
    path.write_text(re.sub(r'<Port id="\d+" value=.*?/>|<Controllable [^>]*parameter="\d+"[^>]*/>', "", text))


def takes(session, track="recorder"):
    return set(session.glob(f"interchange/*/midifiles/*{track}*.mid"))


def notes_in(paths):
    """Returns the (beat, is on) of each note event."""
    notes = []
    for file in map(mido.MidiFile, paths):
        ticks = itertools.accumulate(message.time for message in file.tracks[0])
        notes += [
            (tick / file.ticks_per_beat, message.type == "note_on")
            for tick, message in zip(ticks, file.tracks[0], strict=True)
            if message.type in ("note_on", "note_off")
        ]
    return notes


@pytest.mark.parametrize("beats_per_bar", [4, 3])
def test_a_loop_is_recorded_with_each_hit_once_and_again_after_reopening(environment, tmp_path, beats_per_bar):
    # The script sets E(3,7) and a Restart in every bar.
    in_bar = [step / 4 for step in range(4 * beats_per_bar) if step % 7 in (0, 3, 5)]
    want = [bar * beats_per_bar + beat for bar in range(PASSES * LOOP_BARS) for beat in in_bar]
    session = tmp_path / "song"
    ardour(environment, "new", session, TEMPO, beats_per_bar, PASSES, "Descent")
    add_loop(session, LOOP_BARS * beats_per_bar)
    for _ in range(2):
        earlier = takes(session)
        ardour(environment, "record", session, TEMPO, beats_per_bar, PASSES)
        notes = notes_in(takes(session) - earlier)
        assert [beat for beat, is_on in notes if is_on and beat < want[-1] + 0.1] == pytest.approx(want, abs=0.003)
        assert [is_on for _, is_on in notes[: 2 * len(want)]] == [True, False] * len(want)


def test_a_chain_plays_and_is_saved_and_reopened(environment, tmp_path):
    session, chain = tmp_path / "song", 8
    ardour(environment, "new", session, TEMPO, 4, 2, "Descent")
    add_loop(session, 8)
    arrangement = 'chain = "A B"\nB.L1.Hits = 2\nB.L1.Edits.3.Hit = "On"'
    give_song(session, state(arrangement, scene=chain, l1_solo=True), "Descent")
    want = [start + beat for start in (0, 8) for beat in (0, 1, 2, 3, 4, 4.75, 6)]
    for _ in range(2):
        earlier = takes(session)
        ardour(environment, "record", session, TEMPO, 4, 2)
        beats = [beat for beat, is_on in notes_in(takes(session) - earlier) if is_on and beat < 15.9]
        assert beats == pytest.approx(want, abs=0.003)


def onsets_by_address(paths, end):
    """Returns the beats of the note-ons before `end`, for each pair of a key and a channel from 1 to 16."""
    onsets = {}
    for file in map(mido.MidiFile, paths):
        ticks = itertools.accumulate(message.time for message in file.tracks[0])
        for tick, message in zip(ticks, file.tracks[0], strict=True):
            beat = tick / file.ticks_per_beat
            if message.type == "note_on" and beat < end:
                onsets.setdefault((message.note, message.channel + 1), []).append(beat)
    return onsets


def test_a_factory_preset_under_a_map_is_recorded_as_the_mapped_notes(environment, tmp_path):
    # Every clap falls on a kick, whose key it shares. The map has nothing for the clave.
    rack = {36: (60, 3), 39: (60, 3), 38: (61, 10), 42: (49, 10), 46: (55, 10)}
    unmapped, end = tmp_path / "unmapped.mid", 15.95
    subprocess.run([os.environ["DESCENT_APP"], "render", "--preset", WAREHOUSE, "--bars", "4", unmapped], check=True)
    general_midi = onsets_by_address([unmapped], end)
    assert {key for key, _ in general_midi} == {*rack, 75}
    want = {}
    for key, address in rack.items():
        want.setdefault(address, set()).update(general_midi[key, 10])

    song = state_of_preset(WAREHOUSE)
    drums = [{"for": key, "note": note, "channel": channel} for key, (note, channel) in rack.items()]
    song["fields"] |= {"format": "4", "map": json.dumps({"name": "Rack", "drums": drums})}
    session = tmp_path / "song"
    ardour(environment, "new", session, TEMPO, 4, 2, "Descent")
    add_loop(session, 8)
    give_song(session, song, "Descent")
    # The second take is of the song as Ardour has saved it.
    for _ in range(2):
        earlier = takes(session)
        ardour(environment, "record", session, TEMPO, 4, 2)
        recorded = onsets_by_address(takes(session) - earlier, end)
        assert recorded == {address: pytest.approx(sorted(beats), abs=0.003) for address, beats in want.items()}


def test_automated_hits_and_steps_play_the_array_in_every_pass_under_a_map(environment, tmp_path):
    def is_a_descent(step):
        # The script draws these values, which change just before steps 16 and 24.
        k, n = (3, 8) if step < 16 else (5, 7) if step < 24 else (9, 13)
        return (step - 1) * k % n > step * k % n

    song = state(l1_solo=True)
    song["fields"] |= {"format": "4", "map": json.dumps({"name": "Rack", "drums": [{"for": 36, "note": 60}]})}
    session = tmp_path / "song"
    ardour(environment, "new", session, TEMPO, 4, PASSES, "Descent")
    add_loop(session, 8)
    give_song(session, song, "Descent")
    ardour(environment, "automate", session, TEMPO, 4, PASSES)
    ardour(environment, "record", session, TEMPO, 4, PASSES)
    want = [8 * lap + step / 4 for lap in range(PASSES) for step in range(32) if is_a_descent(step)]
    assert onsets_by_address(takes(session), 8 * PASSES - 0.05) == {(60, 10): pytest.approx(want, abs=0.003)}


def test_a_swept_lanes_controller_is_recorded_in_every_pass(environment, tmp_path):
    session, controller, stepped = tmp_path / "song", 9, 2
    ardour(environment, "new", session, TEMPO, 4, 2, "Descent")
    add_loop(session, 8)
    sweep = {"to": 100.0, "steps": 8, "stride": 3, "shape": stepped, "cc": 71}
    lane = {f"l1_sweep_{name}": value for name, value in sweep.items()}
    song = state(l1_solo=True, l1_channel=2, l1_sweep=controller, **lane)
    song["fields"]["format"] = "4"
    give_song(session, song, "Descent")
    ardour(environment, "record", session, TEMPO, 4, 2)
    recorded = []
    for file in map(mido.MidiFile, takes(session)):
        ticks = itertools.accumulate(message.time for message in file.tracks[0])
        for tick, message in zip(ticks, file.tracks[0], strict=True):
            if message.type == "control_change" and message.control == 71:
                recorded.append((tick / file.ticks_per_beat, message.channel + 1, message.value))
    beats, channels, values = zip(*recorded[:64], strict=True)
    assert list(values) == [0, 48, 95, 16, 64, 111, 32, 79] * 8
    assert set(channels) == {2}
    assert list(beats) == pytest.approx([step / 4 for step in range(64)], abs=0.003)


def write_chords(path, chords, beats):
    file, ticks = mido.MidiFile(type=0, ticks_per_beat=1920), 1920 * beats
    track = file.add_track()
    for chord in chords:
        track.extend(mido.Message("note_on", note=key, velocity=90) for key in chord)
        track.extend(mido.Message("note_off", note=key, time=ticks * (key == chord[0])) for key in chord)
    file.save(path)


def test_a_melodic_lane_follows_a_clip_of_chords_from_each_first_note(environment, tmp_path):
    session = tmp_path / "song"
    ardour(environment, "new", session, TEMPO, 4, 2, "Descent")
    ardour(environment, "clip", session, TEMPO, 4, 2)
    for clip in takes(session):
        write_chords(clip, [(45, 48, 52), (41, 45, 48), (48, 52, 55), (43, 47, 50)], beats=2)
    add_loop(session, 8)
    lane = {"l1_solo": True, "l1_hits": 8, "l1_range": 4, "l1_note": 60, "l1_channel": 2}
    give_song(session, state(chord_keys=True, **lane), "Descent")
    ardour(environment, "follow", session, TEMPO, 4, 2)
    recorded = takes(session, "follower")
    messages = [message for path in recorded for message in mido.MidiFile(path)]
    keys = [message.note for message in messages if message.type == "note_on"]
    assert keys[:32] == [57, 60, 64, 69, 65, 69, 72, 77, 60, 64, 67, 72, 55, 59, 62, 67] * 2
    beats = [beat for beat, is_on in notes_in(recorded) if is_on]
    assert beats[:32] == pytest.approx([step / 2 for step in range(32)], abs=0.006)


def test_descent_multi_puts_each_lane_on_its_own_bus(environment, tmp_path):
    session = tmp_path / "song"
    ardour(environment, "new", session, TEMPO, 4, 1, "Descent Multi")
    add_loop(session, 8)
    # Every lane has the same sound, each 3 dB softer than the last, so that a bus's peak names its
    # lane.
    same = {"output": 1, "pan": 0.0, "velocity": 127, "choke": 0, "hits": 1}
    lanes = {f"l{n}_{key}": value for n in range(1, 9) for key, value in (same | {"level": -3.0 * n}).items()}
    song = state(**lanes)
    song["fields"]["sounds"] = "[" + ",".join(['{"drum":"Clave"}'] * 8) + "]"
    give_song(session, song, "Descent Multi")
    report = ardour(environment, "record", session, TEMPO, 4, 1)
    peaks = [float(peak) for peak in re.search("peaks (.*)", report)[1].split()]
    assert max(peaks[:2]) < -100
    assert [peak - peaks[2] for peak in peaks[2:]] == pytest.approx([-3 * (n // 2) for n in range(16)], abs=0.1)
