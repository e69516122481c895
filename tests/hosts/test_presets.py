"""Tests the factory presets' levels, as ffmpeg's loudness meter reads them."""

import os
import re
import subprocess
from pathlib import Path

import soundfile

PRESETS = sorted(path for path in (Path(__file__).parents[2] / "assets/presets").iterdir() if "blank" not in path.name)


def render(preset, file, *options):
    bars = "48" if 'style = "Whole tracks"' in preset.read_text(encoding="utf-8") else "16"
    command = [os.environ["DESCENT_APP"], "render", "--preset", preset, "--preset-time", "--bars", bars]
    subprocess.run([*command, *options, file], check=True)
    return abs(soundfile.read(file)[0]).max()


def test_no_preset_clips_and_all_are_within_3_lu(tmp_path):
    file, loudness = tmp_path / "preset.wav", {}
    for preset in PRESETS:
        for options in (["--set", "Scene=Chain"], []):
            assert render(preset, file, *options) < 1, preset.name
        meter = ["ffmpeg", "-nostdin", "-nostats", "-i", file, "-af", "ebur128", "-f", "null", "-"]
        report = subprocess.run(meter, check=True, capture_output=True, text=True).stderr
        loudness[preset.name] = float(re.findall(r"I:\s+(\S+) LUFS", report)[-1])
    assert max(loudness.values()) - min(loudness.values()) <= 3, loudness
