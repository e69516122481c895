"""Plays one stereo sample in Descent, FluidSynth and sfizz, each with its usual settings."""

import ctypes
import ctypes.util
import os
import struct
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray
from pysfizz import _sfizz

RATE = 48_000
BLOCK = 512
Audio = NDArray[np.float32]


@dataclass(frozen=True)
class Job:
    sample: Path
    semitones: int
    voices: int
    frames: int
    # Only this many frames are timed, from the start, as every voice sounds in them.
    timed_frames: int


@dataclass(frozen=True)
class Played:
    left: Audio
    seconds: float


def descent(job: Job, settings: str = "") -> Played:
    out = job.sample.with_suffix(".raw")
    numbers = map(str, (job.voices, job.frames, job.timed_frames))
    command = [os.environ["DESCENT_VOICES"], str(job.sample), f"{settings}Tune={job.semitones}", *numbers, str(out)]
    seconds = float(subprocess.run(command, check=True, capture_output=True, text=True).stdout)
    return Played(np.fromfile(out, np.float32), seconds)


def time_blocks(job: Job, render: Callable[[], Audio]) -> Played:
    blocks, seconds = [], 0.0
    for first_frame in range(0, job.frames - BLOCK + 1, BLOCK):
        start = time.perf_counter()
        left = render()
        if first_frame < job.timed_frames:
            seconds += time.perf_counter() - start
        blocks.append(left.copy())
    return Played(np.concatenate(blocks), seconds)


def sfizz(job: Job) -> Played:
    """Plays as in a live host, with samples kept in memory and without the slower bounce mode."""
    path = job.sample.with_suffix(".sfz")
    region = f"<region> sample={job.sample.name} pitch_keytrack=0 transpose={job.semitones} loop_mode=one_shot"
    path.write_text(f"<control> hint_ram_based=1\n{region}\n")
    synth = _sfizz.Synth(RATE, BLOCK)
    assert synth.load_sfz_file(str(path))
    synth.render_block()
    # sfizz loads the sample in the background.
    time.sleep(0.2)
    for voice in range(job.voices):
        synth.note_on(0, 40 + voice, 127)
    return time_blocks(job, lambda: np.asarray(synth.render_block()[0]))


def fluidsynth(job: Job) -> Played:
    fluid = ctypes.CDLL(ctypes.util.find_library("fluidsynth"))
    # FluidSynth would warn of each channel that the font has no preset for.
    fluid.fluid_set_log_function(2, None, None)
    fluid.new_fluid_settings.restype = fluid.new_fluid_synth.restype = ctypes.c_void_p
    settings = ctypes.c_void_p(fluid.new_fluid_settings())
    fluid.fluid_settings_setnum(settings, b"synth.sample-rate", ctypes.c_double(RATE))
    for name in (b"synth.reverb.active", b"synth.chorus.active", b"synth.lock-memory"):
        fluid.fluid_settings_setint(settings, name, 0)
    synth = ctypes.c_void_p(fluid.new_fluid_synth(settings))
    # FluidSynth keeps samples by their file's path, so each tuning has a file of its own.
    path = job.sample.with_suffix(f".{job.semitones}.sf2")
    path.write_bytes(sound_font(job))
    assert fluid.fluid_synth_sfload(synth, bytes(path), 1) >= 0
    for voice in range(job.voices):
        fluid.fluid_synth_noteon(synth, 0, 40 + voice, 127)

    left, right = np.zeros((2, BLOCK), np.float32)
    pointers = [ctypes.c_void_p(side.ctypes.data) for side in (left, right)]

    def render() -> Audio:
        fluid.fluid_synth_write_float(synth, BLOCK, pointers[0], 0, 1, pointers[1], 0, 1)
        return np.asarray(left)

    played = time_blocks(job, render)
    fluid.delete_fluid_synth(synth)
    fluid.delete_fluid_settings(settings)
    return played


def chunk(name: bytes, *parts: bytes) -> bytes:
    body = b"".join(parts)
    return name + struct.pack("<I", len(body)) + body


def sound_font(job: Job) -> bytes:
    """Builds one preset with a zone for each side, at the same tuning on every key."""
    pan, instrument, coarse_tune, sample_id, scale_tuning = 17, 41, 51, 53, 56
    sides = soundfile.read(job.sample, dtype="int16")[0].T
    frames, guard = len(sides[0]), 46
    zones, headers = [], []
    for side, kind in enumerate((4, 2)):
        generators = [(pan, 1000 * side - 500), (coarse_tune, job.semitones), (scale_tuning, 0), (sample_id, side)]
        zones.append(b"".join(struct.pack("<Hh", *generator) for generator in generators))
        start = side * (frames + guard)
        places = (start, start + frames, start + 8, start + frames - 8)
        headers.append(struct.pack("<20s5IBbHH", b"side%d" % side, *places, RATE, 60, 0, 1 - side, kind))
    hydra = [
        chunk(b"phdr", *(struct.pack("<20s3H3I", b"preset", 0, 0, bag, 0, 0, 0) for bag in (0, 1))),
        chunk(b"pbag", struct.pack("<4H", 0, 0, 1, 0)),
        chunk(b"pmod", bytes(10)),
        chunk(b"pgen", struct.pack("<4H", instrument, 0, 0, 0)),
        chunk(b"inst", *(struct.pack("<20sH", b"instrument", bag) for bag in (0, 2))),
        chunk(b"ibag", struct.pack("<6H", 0, 0, 4, 0, 8, 0)),
        chunk(b"imod", bytes(10)),
        chunk(b"igen", *zones, bytes(4)),
        chunk(b"shdr", *headers, bytes(46)),
    ]
    info = [chunk(b"ifil", struct.pack("<2H", 2, 1)), chunk(b"isng", b"EMU8000\0"), chunk(b"INAM", b"bench\0")]
    samples = chunk(b"smpl", *(side.tobytes() + bytes(2 * guard) for side in sides))
    lists = [chunk(b"LIST", b"INFO", *info), chunk(b"LIST", b"sdta", samples), chunk(b"LIST", b"pdta", *hydra)]
    return chunk(b"RIFF", b"sfbk", *lists)
