"""Times the choosing of a kit from a folder of 20,000 samples."""

import itertools
import os
import shutil
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import soundfile

ENTRIES = 20_000
RATE = 44_100
ROUNDS = 5
DRUMS = ("Kick", "Snare", "Closed Hat", "Open Hat", "Clap", "Tom", "Rim", "Cowbell")
OTHERS = ("Synth Stab C3", "Top Loop 124")
STYLES = ("Deep", "Tight", "Vinyl")
# A file system limits the links to one file.
LINKS_TO_A_FILE = 1000


def fill(folder: Path) -> None:
    """Every entry is a second of fading noise, under the kind of name that a large pack has."""
    noise = np.random.default_rng(1).uniform(-0.5, 0.5, (RATE, 2)) * np.geomspace(1, 1e-4, RATE)[:, None]
    original = folder / "Noise.wav"
    soundfile.write(original, noise, RATE, "PCM_16")
    names = itertools.cycle(itertools.product(STYLES, DRUMS + OTHERS))
    for number, (style, sound) in zip(range(1, ENTRIES), names, strict=False):
        path = folder / f"{style} {sound} {number}.wav"
        if number % LINKS_TO_A_FILE:
            path.hardlink_to(original)
        else:
            original = Path(shutil.copy(original, path))


def seconds_to_deal(folder: Path) -> float:
    command = [os.environ["DESCENT_APP"], "kit", str(folder), str(folder.with_suffix(".toml"))]
    start = time.perf_counter()
    lanes = subprocess.run(command, check=True, capture_output=True, text=True).stdout.splitlines()
    seconds = time.perf_counter() - start
    if not all(drum in lane for drum, lane in zip(DRUMS, lanes, strict=True)):
        raise RuntimeError(f"a lane did not get its drum: {lanes}")
    return seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as parent:
        folder = Path(parent, "pack")
        folder.mkdir()
        fill(folder)
        seconds = statistics.median(seconds_to_deal(folder) for _ in range(ROUNDS))
    print(f"A kit from a folder of {ENTRIES} samples (aim: under 2 s): {seconds:.2f} s")


if __name__ == "__main__":
    main()
