"""Holds 32 stereo voices of Descent against FluidSynth and sfizz, once each is seen to do the same work."""

import statistics
import tempfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import soundfile
from players import BLOCK, RATE, Audio, Job, Played, descent, fluidsynth, sfizz

HERTZ = 7001.0
SAMPLE_SECONDS = 4
VOICES = 32
ROUNDS = 7
# The last tuning is Descent's slowest.
TUNINGS = (0, -5, 5, 12, 11)

Player = Callable[[Job], Played]
PLAYERS: dict[str, Player] = {"Descent": descent, "FluidSynth": fluidsynth, "sfizz": sfizz}
# Each way has its settings, how many voices it can have, and the share of the sample's time for
# which they sound.
WAYS = {
    "plain": ("", VOICES, 1.0),
    "reversed": ("Reverse=On, ", VOICES, 1.0),
    "sliced": ("Slices=2, ", VOICES, 0.5),
    "looping": ("Playback=Loop, ", 8, np.inf),
}


def speed_of(job: Job) -> float:
    return float(2 ** (job.semitones / 12))


def job_for(sample: Path, semitones: int, voices: int, share: float) -> Job:
    frames = SAMPLE_SECONDS * RATE / 2 ** (semitones / 12)
    timed = int(0.95 * frames * min(share, 1)) // BLOCK * BLOCK
    return Job(sample, semitones, voices, int(1.2 * frames), timed)


def middle(left: Audio) -> Audio:
    return left[RATE // 8 : RATE // 8 + RATE // 2]


def check(name: str, player: Player, job: Job, share: float = 1) -> float:
    """Fails unless every voice plays the right pitch for the right time. Gives what is not the tone, in dB."""
    left = player(job).left
    power = np.abs(np.fft.rfft(middle(left) * np.kaiser(RATE // 2, 16))) ** 2
    peak = int(power.argmax())
    cents = 1200 * np.log2(2 * peak / (HERTZ * speed_of(job)))
    seconds = np.flatnonzero(np.abs(left) > 0.02 * np.abs(left).max())[-1] / RATE
    wanted_seconds = min(share * SAMPLE_SECONDS / speed_of(job), len(left) / RATE)
    voices = middle(left).std() / middle(player(replace(job, voices=1)).left).std()
    if abs(cents) > 2 or abs(seconds - wanted_seconds) > 0.02 or abs(voices - job.voices) > 0.1:
        raise RuntimeError(f"{name} at {job.semitones} st: {cents:.1f} cents off, {seconds:.2f} s, {voices:.1f} voices")
    tone = power[peak - 10 : peak + 11].sum()
    return float(10 * np.log10((power.sum() - tone) / tone))


def nanoseconds(runs: dict[str, tuple[Player, Job]]) -> dict[str, float]:
    """Returns the time for one frame of one voice, as the median of rounds taken by turns."""
    times: dict[str, list[float]] = {name: [] for name in runs}
    for _ in range(ROUNDS):
        for name, (player, job) in runs.items():
            times[name].append(1e9 * player(job).seconds / job.timed_frames / job.voices)
    return {name: statistics.median(own) for name, own in times.items()}


def against_peers(sample: Path) -> None:
    print("32 stereo voices: ns for a frame of one, and what is not the tone (aims: 3 times as fast, -70 dB)")
    for semitones in TUNINGS:
        job = job_for(sample, semitones, VOICES, 1)
        aliases = {name: check(name, player, job) for name, player in PLAYERS.items()}
        times = nanoseconds({name: (player, job) for name, player in PLAYERS.items()})
        ratio = min(times["FluidSynth"], times["sfizz"]) / times["Descent"]
        sides = "; ".join(f"{name} {times[name]:.2f} ns, {aliases[name]:.0f} dB" for name in PLAYERS)
        print(f"  {semitones:+} st: {ratio:.1f} times as fast; {sides}")


def ways_to_play(sample: Path) -> None:
    print("Descent's other voices: ns for a frame of one")
    for semitones in (0, 5):
        runs: dict[str, tuple[Player, Job]] = {}
        for name, (settings, voices, share) in WAYS.items():
            runs[name] = partial(descent, settings=settings), job_for(sample, semitones, voices, share)
            check(name, *runs[name], share)
        print(f"  {semitones:+} st: " + "; ".join(f"{name} {time:.2f}" for name, time in nanoseconds(runs).items()))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        sample = Path(folder, "tone.wav")
        phases = 2 * np.pi * HERTZ * np.arange(SAMPLE_SECONDS * RATE) / RATE
        soundfile.write(sample, 0.9 * np.stack([np.sin(phases), np.cos(phases)], axis=1), RATE, "PCM_16")
        against_peers(sample)
        ways_to_play(sample)


if __name__ == "__main__":
    main()
