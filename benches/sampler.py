"""Plays the same sample and notes through Descent and through DawDreamer's own sampler."""

import base64
import json
import os
import statistics
import struct
import tempfile
import time
from io import BytesIO
from pathlib import Path
from typing import Any

import dawdreamer
import numpy as np
import soundfile
from numpy.typing import NDArray

RATE = 48_000
BLOCK = 512
SECONDS = 120
HITS_PER_SECOND = 8
ROUNDS = 7
SAMPLE_SECONDS = 0.5
SAMPLER_ROOT_NOTE = 60
KICK_NOTE = 36
# Channels, semitones, and whether each hit is tuned anew.
CASES = [(1, 0, False), (2, 0, False), (1, 5, False), (2, 5, False), (2, -5, False), (2, 12, False), (2, 5, True)]

Audio = NDArray[np.float32]


def drum(channels: int) -> Audio:
    """A tone and some noise, dying away."""
    times = np.arange(int(RATE * SAMPLE_SECONDS)) / RATE
    noise = np.random.default_rng(1).uniform(-0.1, 0.1, (channels, len(times)))
    return np.asarray((0.4 * np.sin(2 * np.pi * 110 * times) + noise) * np.exp(-6 * times), dtype=np.float32)


def vst3_preset(state: dict[str, Any]) -> bytes:
    """Wraps Descent's state in the container that VST3 hosts read."""
    chunk, class_id, header_size = json.dumps(state).encode(), b"DescentEuclidSeq".hex().upper().encode(), 48
    header = struct.pack("<4si32sq", b"VST3", 1, class_id, header_size + len(chunk))
    return header + chunk + struct.pack("<4si4sqq", b"List", 1, b"Comp", header_size, len(chunk))


def descent(engine: Any, sample: Audio, semitones: int, retuned: bool) -> Any:
    """If `retuned`, Tune wavers by a few cents from hit to hit."""
    file = BytesIO()
    soundfile.write(file, sample.T, RATE, "FLOAT", format="WAV")
    sounds = [{"file": {"name": "drum.wav", "path": None, "data": 1}}]
    fields = {"format": "1", "sounds": json.dumps(sounds), "data-1": base64.b64encode(file.getvalue()).decode()}
    params = {f"l{lane}_hits": {"i32": 0} for lane in range(1, 9)} | {"l1_tune": {"f32": semitones}}
    plugin = engine.make_plugin_processor("descent", os.environ["DESCENT_VST3"])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "drum.vstpreset")
        path.write_bytes(vst3_preset({"params": params, "fields": fields}))
        plugin.load_vst3_preset(str(path))
    if retuned:
        index = next(param["index"] for param in plugin.get_parameters_description() if param["name"] == "L1 Tune")
        tunings = semitones - 0.02 * (1 + np.arange(SECONDS * RATE) // (RATE // HITS_PER_SECOND) % 2)
        plugin.set_automation(index, ((tunings + 24) / 48).astype(np.float32))
    return plugin


def render_time(engine: Any, player: Any, note: int | None) -> float:
    """With no note, it is what the host takes by itself."""
    player.clear_midi()
    if note is not None:
        for hit in range(SECONDS * HITS_PER_SECOND):
            player.add_midi_note(note, 100, hit / HITS_PER_SECOND, SAMPLE_SECONDS)
    engine.load_graph([(player, [])])
    start = time.perf_counter()
    engine.render(SECONDS)
    elapsed = time.perf_counter() - start
    if note is not None and np.abs(engine.get_audio()[:, -RATE:]).max() < 0.02:
        raise RuntimeError(f"{player.get_name()} made no sound")
    return elapsed


def main() -> None:
    print("In DawDreamer, 8 hits a second (aims: 6 times its sampler's speed untuned, 2 times retuned)")
    for channels, semitones, retuned in CASES:
        sample, engines = drum(channels), [dawdreamer.RenderEngine(RATE, BLOCK) for _ in range(2)]
        plugin = descent(engines[0], sample, semitones, retuned)
        sampler = engines[1].make_sampler_processor("sampler", sample)
        runs = [
            (engines[0], plugin, KICK_NOTE),
            (engines[0], plugin, None),
            (engines[1], sampler, SAMPLER_ROOT_NOTE + semitones),
            (engines[1], sampler, None),
        ]
        rounds = [[render_time(*run) * 1000 / SECONDS for run in runs] for _ in range(ROUNDS)]
        ours, our_rest, theirs, their_rest = (statistics.median(times) for times in zip(*rounds, strict=True))
        print(
            f"  {'mono' if channels == 1 else 'stereo'}, {semitones:+} st{', retuned at each hit' * retuned}: "
            f"{theirs / ours:.2f} times as fast; a second takes {ours:.2f} ms against {theirs:.2f}, "
            f"and with no notes {our_rest:.2f} against {their_rest:.2f}"
        )


if __name__ == "__main__":
    main()
