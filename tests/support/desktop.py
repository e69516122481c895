"""Runs a virtual display with a window manager, and acts on it as a user's hands would."""

import contextlib
import os
import select
import signal
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

# These are measured in points, in the editor at its first size.
SIZE = (1100, 720)
DRAG_HANDLE = (1008, 32)
EXPORT_BUTTON = (1059, 32)
RECORD_BUTTON = (553, 32)
PERFORM_SWITCH = (490, 32)
SCENE_B = (144, 71)
# A dialog dims this.
LOGO = (80, 32)
NOTHING = (550, 3)
STATUS_LINE = (60, 702)
# This is the edge of Cancel or of Controllers, and changes when learning ends.
FOOTER_BUTTON = (560, 705)
NEXT_PRESET = (344, 32)
# A canvas is a window to read pixels from, and the place on the screen that its corner stands for.
WHOLE_SCREEN = ("root", 0, 0)


def lane_name(lane):
    return 345, 103 + 30 * lane


def mute_button(lane):
    return 438, 103 + 30 * lane


def hits_field(lane):
    return 508, 103 + 30 * lane


def step_of_16(lane, step):
    return 657 + 27 * step, 103 + 30 * lane


def wait_for(find, seconds=90):
    deadline = time.monotonic() + seconds
    while not (found := find()):
        assert time.monotonic() < deadline, f"waited in vain for {find}"
        time.sleep(0.1)
    return found


class Desktop:
    def __init__(self, home):
        self.programs = contextlib.ExitStack()
        folders = {"HOME": str(home), "XDG_DATA_HOME": str(home)}
        self.environment = os.environ | folders | {"NO_AT_BRIDGE": "1"}
        self.environment["DISPLAY"] = self.new_display()
        self.canvas, self.scale = WHOLE_SCREEN, 1
        self.window_manager = self.start("openbox")
        wait_for(lambda: "window id" in self.run("xprop", "-root", "_NET_SUPPORTING_WM_CHECK"))

    def new_display(self, *options):
        screen = ["-screen", "0", "2400x1600x24", "-nolisten", "tcp", "-noreset"]
        return ":" + self.start("Xvfb", "-displayfd", "1", *screen, *options).stdout.readline().strip()

    def start(self, *command, **variables):
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        program = subprocess.Popen(list(map(str, command)), env=self.environment | variables, **pipes)
        self.programs.callback(program.wait)
        self.programs.callback(program.terminate)
        return program

    def run(self, *command):
        words = list(map(str, command))
        result = subprocess.run(words, env=self.environment, input="", capture_output=True, text=True, timeout=120)
        assert result.returncode == 0, (words, result.stderr)
        return result.stdout

    def xdotool(self, *arguments):
        return self.run("xdotool", *arguments)

    def windows(self):
        """Returns the id, width, height, x and y of each window, parents first."""
        # xwininfo fails if a window closes while it lists them.
        tree = self.run("sh", "-c", 'for _ in 1 2 3 4 5; do t=$(xwininfo -root -tree) && break; done; echo "$t"')
        rows = [line.split() for line in tree.splitlines()]
        rows = [row for row in rows if row and row[0].startswith("0x")]
        return [(row[0], *map(int, row[-2].split("+")[0].split("x") + row[-1].split("+")[1:])) for row in rows]

    def editor(self, scale=1, left_of=9999):
        """Waits for a window of the editor's size that has drawn itself."""

        def matches():
            size = (SIZE[0] * scale, SIZE[1] * scale)
            return [window for window in self.windows() if window[1:3] == size and window[3] < left_of]

        self.scale = scale
        wait_for(lambda: any(map(self.is_drawn, matches())))
        return wait_for(lambda: next(filter(self.answers_the_pointer, matches()), None))

    def is_drawn(self, window):
        return self.picture(window).std() > 10

    def canvas_of(self, window):
        """On a virtual display Wine leaves any embedded OpenGL window black, and draws it in one off the screen."""
        for other in self.windows():
            if other[1:3] == window[1:3] and other[3] < 0 and not self.is_drawn(window):
                return other[0], *window[3:]
        return WHOLE_SCREEN

    def answers_the_pointer(self, window):
        """Returns true if a button lights up, as then the window is placed and takes input."""
        if window[3] < 0:
            return False
        self.canvas = self.canvas_of(window)
        button = self.place(window, EXPORT_BUTTON)
        self.xdotool("mousemove", *self.place(window, NOTHING))
        before = self.settled_patch(button)
        self.xdotool("mousemove", *button)
        deadline = time.monotonic() + 3
        wait_for(lambda: self.patch(button) != before or time.monotonic() > deadline)
        after = self.patch(button)
        return bool(after) and after != before and window in self.windows()

    def patch(self, point):
        """Returns the pixels around a point of the screen, in the editor that was found last."""
        source, left, top = self.canvas
        reach = round(12 * self.scale)
        crop = f"{2 * reach}x{2 * reach}+{point[0] - left - reach}+{point[1] - top - reach}"
        return self.pixels(source, "-crop", crop, "rgb:-")

    def settled_patch(self, point):
        seen = []

        def has_settled():
            seen.append(self.patch(point))
            return seen[-3:] == 3 * seen[-1:]

        wait_for(has_settled)
        return seen[-1]

    def picture(self, window):
        return np.frombuffer(self.pixels(window[0], "gray:-") or b"\0", np.uint8)

    def pixels(self, window_id, *options):
        """Returns no pixels if the window has gone, as some do while an editor opens under Wine."""
        command = ["import", "-silent", "-window", window_id, "-depth", "8", *options]
        with tempfile.TemporaryFile() as output:
            with subprocess.Popen(command, env=self.environment, stdout=output, stderr=subprocess.PIPE) as reader:
                # Without its window, `import` complains and then waits for a click on another.
                ended_or_complained, _, _ = select.select([reader.stderr], [], [], 60)
                reader.kill()
            assert ended_or_complained, f"waited in vain for {command}"
            output.seek(0)
            return output.read()

    def place(self, window, point):
        scale = window[1] / SIZE[0]
        return round(window[3] + point[0] * scale), round(window[4] + point[1] * scale)

    def click(self, window, point):
        """Clicks something that lights up under the pointer and looks different once clicked."""
        target = self.place(window, point)
        self.changes(target, "mousemove", *target)
        # The button goes down and up at once, as a slow frame between the two would make it a long
        # press.
        self.changes(target, "mousedown", 1, "mouseup", 1)

    def changes(self, point, *action):
        """Does something, and waits until the screen around a point has changed and settled."""
        before = self.settled_patch(point)
        self.xdotool(*action)
        wait_for(lambda: self.settled_patch(point) != before)

    def drag(self, start, end):
        self.xdotool("mousemove", *start, "sleep", 0.7, "mousedown", 1, "sleep", 0.3)
        for share in (0.02, 0.04, 0.06, 0.1, 0.3, 0.6, 0.9, 0.99, 1):
            self.xdotool("mousemove", *(round(a + (b - a) * share) for a, b in zip(start, end, strict=True)))
            time.sleep(0.3)
        self.xdotool("sleep", 0.7, "mouseup", 1, "sleep", 2)

    @contextlib.contextmanager
    def focus_on_parent_of(self, window):
        """Focuses the window's parent, as in a DAW before the editor is clicked.

        The window manager is paused, or it would hand the focus back.
        """
        parent = self.run("xwininfo", "-children", "-id", window[0]).split("Parent window id:")[1].split()[0]
        self.window_manager.send_signal(signal.SIGSTOP)
        try:
            self.xdotool("windowfocus", parent)
            yield
        finally:
            self.window_manager.send_signal(signal.SIGCONT)

    def close(self, title):
        # Alt+F4 would fail: the first key changes the keymap, and the window manager has no
        # shortcuts while it reloads.
        self.run("wmctrl", "-i", "-c", self.xdotool("search", "--onlyvisible", "--name", title).split()[0])

    def file_manager(self, *files):
        """Opens a GTK window from which `files` are dragged, and which prints what is dropped.

        Returns the program and the middle of its window.
        """
        program = self.start("/usr/bin/python3", Path(__file__).with_name("file_manager.py"), *files)
        self.xdotool("search", "--sync", "--onlyvisible", "--name", "^Files$", "windowmove", "--sync", 2150, 700)
        return program, (2250, 800)
