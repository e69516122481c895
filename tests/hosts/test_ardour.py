"""The release VST3 in Ardour, which rounds its positions and misreports its bars."""

import itertools
import os
import shutil
import subprocess
import time
from pathlib import Path

import mido
import pytest

TEMPO = 133.7
PASSES = 3
LOOP_BARS = 2
SCRIPT = Path(__file__).with_name("ardour.lua")


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    """A home of its own, with the plugin installed and scanned."""
    home = tmp_path_factory.mktemp("home")
    bundle = shutil.copytree(os.environ["DESCENT_VST3"], home / ".vst3/Descent.vst3")
    # Ardour ignores a scan that is not newer than the bundle.
    time.sleep(1.1)
    scanner = next(Path("/usr/lib").glob("ardour*/ardour-vst3-scanner"))
    environment = {"HOME": str(home), "PATH": os.environ["PATH"], "LD_LIBRARY_PATH": str(scanner.parent)}
    subprocess.run([scanner, "-f", bundle], env=environment, check=True, capture_output=True, timeout=60)
    return environment


def ardour(environment, *arguments):
    lua = next(Path("/usr/bin").glob("ardour*-lua"))
    command = [lua, SCRIPT, *map(str, arguments)]
    result = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=180)
    assert result.returncode == 0 and "finished" in result.stdout, result.stdout + result.stderr


def add_loop(session, beats):
    """Ardour's scripts cannot make a loop range."""
    path = session / "song.ardour"
    loop = f'<Location id="99999" name="Loop" start="b0" end="b{beats * 1920}" flags="IsAutoLoop" locked="0"/>'
    path.write_text(path.read_text().replace("<Locations/>", f"<Locations>{loop}</Locations>"))


def takes(session):
    return set(session.glob("interchange/*/midifiles/*recorder*.mid"))


def notes_in(paths):
    """The (beat, is on) of each note event."""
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
    ardour(environment, "new", session, TEMPO, beats_per_bar, PASSES)
    add_loop(session, LOOP_BARS * beats_per_bar)
    for _ in range(2):
        earlier = takes(session)
        ardour(environment, "record", session, TEMPO, beats_per_bar, PASSES)
        notes = notes_in(takes(session) - earlier)
        assert [beat for beat, is_on in notes if is_on and beat < want[-1] + 0.1] == pytest.approx(want, abs=0.003)
        assert [is_on for _, is_on in notes[: 2 * len(want)]] == [True, False] * len(want)
