"""Makes songs to load, and reads what they play."""

import json
import re
import struct
import tomllib
import wave

import numpy as np

RATE = 48_000
LOGICS = ["Off", "And", "Or", "Xor", "Except"]
CLASS_IDS = {"Descent": b"DescentEuclidSeq", "Descent Multi": b"DescentEuclidMul"}


def state(arrangement="", **params):
    kinds = {bool: "bool", int: "i32", float: "f32"}
    values = {name: {kinds[type(value)]: value} for name, value in params.items()}
    return {"version": "0.1.0", "params": values, "fields": {"format": "2", "arrangement": arrangement}}


def number_of(value):
    return float(value.rstrip("%")) if isinstance(value, str) else value


def state_of_preset(path):
    """Returns the rhythm of a preset's scene A, which may use only Logic, percentages and whole numbers."""
    preset = tomllib.loads(path.read_text())
    params = {"swing": number_of(preset["global"]["Swing"])}
    for lane in range(1, 9):
        for name, value in preset[f"L{lane}"].items():
            if name != "Sound":
                snake_case = re.sub(r"(?<=.)([A-Z])", r"_\1", name).lower()
                params[f"l{lane}_{snake_case}"] = LOGICS.index(value) if name == "Logic" else number_of(value)
    return state(**params)


def vst3_preset(song, plugin="Descent"):
    data, header_size = json.dumps(song).encode(), 48
    header = struct.pack("<4si32sq", b"VST3", 1, CLASS_IDS[plugin].hex().upper().encode(), header_size + len(data))
    return header + data + struct.pack("<4si4sqq", b"List", 1, b"Comp", header_size, len(data))


def write_tone(path, hertz=3000):
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, RATE, 0, "NONE", ""))
        file.writeframes((16_000 * np.sin(2 * np.pi * hertz * np.arange(RATE // 20) / RATE)).astype("<i2").tobytes())
    return path


def loudest_hertz(audio):
    return np.abs(np.fft.rfft(audio[0], RATE)).argmax()


def onsets(audio):
    """Returns the frames where sound begins after at least 100 frames of silence."""
    sounding = np.flatnonzero(np.abs(audio[0]) > 1e-6)
    return sounding[np.diff(sounding, prepend=-1000) > 100]


def assert_onsets(audio, steps, tempo=120):
    want, got = np.array(steps) * RATE * 15 / tempo, onsets(audio)
    assert len(got) == len(want), (got, want)
    assert np.abs(got - want).max() <= 1, got - want
