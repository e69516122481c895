"""Measures what the app's real window costs while the default groove plays, on an X display with Mesa."""

import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

SETTLING_SECONDS = 3
MEASURED_SECONDS = 8
LEAST_FRAMES_PER_SECOND = 5
# With no graphics card Mesa paints on the processor. Its other driver takes the same calls, and paints nothing.
DRIVERS = {"painted by the processor": "0", "with a driver that paints nothing": "1"}


def processor_seconds(app: subprocess.Popen[bytes]) -> float:
    threads = Path(f"/proc/{app.pid}/task").iterdir()
    return sum(int((thread / "schedstat").read_text().split()[0]) for thread in threads) / 1e9


def measure(paints_nothing: str) -> tuple[float, float]:
    """Returns the share of one core that the whole app takes, and the frames that it draws in a second."""
    with tempfile.TemporaryDirectory() as folder:
        counter = {"GALLIUM_HUD": "fps", "GALLIUM_HUD_VISIBLE": "false", "GALLIUM_HUD_DUMP_DIR": folder}
        environment = os.environ | counter | {"GALLIUM_NOOP": paints_nothing, "XDG_DATA_HOME": folder}
        with subprocess.Popen([os.environ["DESCENT_APP"], "-b", "dummy"], env=environment) as app:
            time.sleep(SETTLING_SECONDS)
            before = processor_seconds(app)
            time.sleep(MEASURED_SECONDS)
            share = (processor_seconds(app) - before) / MEASURED_SECONDS
            app.terminate()
        rate = statistics.median(map(float, Path(folder, "fps").read_text().split()))
    if rate < LEAST_FRAMES_PER_SECOND:
        raise RuntimeError(f"the window drew only {rate:.1f} frames a second, so it was not playing")
    return share, rate


def main() -> None:
    print("The whole app in a real window, playing the default groove (aim: 1 ms for a frame)")
    for name, paints_nothing in DRIVERS.items():
        share, rate = measure(paints_nothing)
        print(f"  {name}: {100 * share:.1f}% of a core at {rate:.0f} frames a second, {1e3 * share / rate:.1f} ms each")


if __name__ == "__main__":
    main()
