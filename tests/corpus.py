"""Holds Descent's decoding against an independent decoder's, for a folder of sample files with an index.tsv.

    python tests/corpus.py DESCENT_PROGRAM FOLDER

A file marked "must load" has to match. Any other may instead be refused with a cause.
"""

import csv
import math
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import soundfile

LOWEST_HOST_RATE = 8000
HALF_POWER = math.sqrt(0.5)
# Each channel has a share of left and right. The channels come in the usual order of speakers for
# that many.
FOLD_DOWN = {
    1: [[1, 1]],
    2: [[1, 0], [0, 1]],
    4: [[1, 0], [0, 1], [HALF_POWER] * 2, [HALF_POWER] * 2],
    6: [[1, 0], [0, 1], [HALF_POWER] * 2, [HALF_POWER] * 2, [HALF_POWER, 0], [0, HALF_POWER]],
}


def play_once(program, path, rate, seconds, out):
    """Plays one hit at full level, in a bar long enough to hold it."""
    settings = ["L1 Solo=On", "L1 Hits=1", "L1 Steps=64", "L1 Rate=1/1", "L1 Velocity=127"]
    options = [part for setting in settings for part in ("--set", setting)]
    length = ["--rate", str(rate), "--bars", str(int(seconds / 2) + 1)]
    command = [program, "render", *options, *length, "--sample", f"1={path}", out]
    return subprocess.run(command, capture_output=True, text=True, timeout=60)


def by_ffmpeg(path, channels):
    raw = subprocess.run(["ffmpeg", "-i", path, "-f", "f32le", "-"], capture_output=True, check=True).stdout
    return np.frombuffer(raw, "<f4").reshape(-1, channels)


def reference(path):
    """Reads the file with libsndfile, except for the kinds of file that it cannot read."""
    file = path.read_bytes()
    if path.suffix == ".m4a" or file[20:32].endswith(b"alac"):
        probe = ["ffprobe", "-v", "error", "-show_entries", "stream=sample_rate,channels,duration_ts", "-of", "csv=p=0"]
        rate, channels, frames = map(int, subprocess.check_output([*probe, path], text=True).strip().split(","))
        return by_ffmpeg(path, channels)[:frames], rate
    if file[12:22] == b"fmt \x10\0\0\0\x01\0" and file[32:36] == bytes([4 * file[22], 0, 24, 0]):
        # Each sample is three bytes in four, which libsndfile takes for packed samples. arecord
        # fills the low ones.
        samples = (np.frombuffer(file[44:], "<i4") << (8 if any(file[44::4]) else 0)) / 2**31
        return samples.reshape(-1, file[22]), soundfile.info(path).samplerate
    info = soundfile.info(path)
    if info.frames > 2**40:
        # This is a FLAC that does not give its length.
        return by_ffmpeg(path, info.channels), info.samplerate
    return soundfile.read(path, always_2d=True)


def check(program, path, must_load, out):
    """Returns what was found, or raises AssertionError."""
    audio, rate = reference(path)
    result = play_once(program, path, max(rate, LOWEST_HOST_RATE), len(audio) / rate, out)
    if result.returncode != 0:
        assert not must_load and path.name in result.stderr, result.stderr
        return "refused:" + result.stderr.partition(f"{path.name}:")[2].rstrip()

    weights = np.array(FOLD_DOWN[audio.shape[1]])
    want, got = audio @ weights / weights.sum(axis=0).max(), soundfile.read(out)[0]
    if rate < LOWEST_HOST_RATE:
        # No host runs this slowly, so the reference is converted too, by a plain sum of sincs.
        times = np.arange(int(len(want) * LOWEST_HOST_RATE / rate)) * rate / LOWEST_HOST_RATE
        want = np.sinc(times[:, None] - np.arange(len(want))) @ want
        # The two filters may differ in the top tenth of the band.
        spectrum = np.fft.rfft((got[: len(want)] - want) * np.hanning(len(want))[:, None], axis=0) / len(want)
        error, tolerance = np.abs(spectrum[: int(0.45 * len(audio))]).max(), 1e-4
    else:
        error, tolerance = np.abs(got - np.pad(want, ((0, len(got) - len(want)), (0, 0)))).max(), 1e-6
    assert error < tolerance, f"differs by {error:.2g}"
    return f"the same to {error:.1g}"


def main(program, folder):
    with open(Path(folder, "index.tsv"), encoding="utf-8") as index:
        rows = list(csv.DictReader(index, delimiter="\t"))
    failed = 0
    with tempfile.TemporaryDirectory() as scratch:
        for row in rows:
            try:
                found = check(program, Path(folder, row["file"]), row["expected"] == "must load", f"{scratch}/out.wav")
                print(f"ok   {row['file']}: {found}")
            except AssertionError as error:
                print(f"FAIL {row['file']}: {error}")
                failed += 1
    print(f"{len(rows) - failed} passed, {failed} failed")
    return int(failed > 0 or not rows)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
