"""Runs Qtractor's scanner on the release CLAP."""

import os
import subprocess
from pathlib import Path


def test_the_clap_scans_as_a_stereo_instrument_with_notes_in_and_out():
    scanner = next(Path("/usr/lib").glob("**/qtractor/qtractor_plugin_scan"))
    request = f"CLAP:{os.environ['DESCENT_CLAP']}\n"
    result = subprocess.run([scanner], input=request, capture_output=True, text=True, timeout=60, check=True)
    kind, name, audio_ports, note_ports, _, features, *_ = result.stdout.strip().split("|")
    assert (kind, name, audio_ports, note_ports) == ("CLAP", "Descent", "0:2", "1:1")
    assert "GUI" in features
