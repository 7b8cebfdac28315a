#!/usr/bin/env python3
"""Measures the window under Xvfb, from an input event to the frame that shows its result. Needs Linux, Xvfb and xdotool."""

import math
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "screenshots"))
from window import Window, program

PEIKONAL = program()


def report(name: str, milliseconds: list[float]) -> None:
    print(f"| {name} | {statistics.median(milliseconds):,.0f} ms | {max(milliseconds):,.0f} ms |", flush=True)


def timed(window: Window, event: str, is_done: Callable[[], bool]) -> float:
    """Up to the frame that holds the result: its clouds are drawn, and it is about to be put on the screen."""
    started = time.perf_counter()
    window.xdotool(*event.split())
    window.wait(is_done, 20)
    return 1000 * (time.perf_counter() - started)


def edit(window: Window, name: str, across: float, down: float = 0.5) -> float:
    def titles() -> list[str]:
        return [name for name in window.names() if "changed" in name]

    window.point_at(window.place(name, across, down))
    before = titles()
    # A slider acts when the button goes down, and a click on the cloud when it comes up.
    if name.startswith("p-eikonal"):
        window.xdotool("mousedown", 1, "sleep", 0.08)
        return timed(window, "mouseup 1", lambda: titles() != before)
    milliseconds = timed(window, "mousedown 1", lambda: titles() != before)
    window.xdotool("mouseup", 1)
    window.settle()
    return milliseconds


def is_computing(window: Window) -> bool:
    """Whether any thread runs but the window's own and the OpenGL driver's."""
    for task in Path(f"/proc/{window.app.pid}/task").iterdir():
        name, _, rest = (task / "stat").read_text().rpartition(") ")
        if task.name != str(window.app.pid) and "llvmpipe" not in name and rest[0] in "RD":
            return True
    return False


def begin_opening(window: Window, path: Path) -> None:
    window.press("ctrl+l")
    window.xdotool("type", path)
    window.settle()


def write_post(path: Path, has_faces: bool) -> None:
    """An upright, bulging post of 100,000 points: a grid with faces, or random ones with a little noise."""
    chance = random.Random(0)
    lines = []
    for point in range(100_000):
        turn, height = (point % 250 / 250, point // 250 / 400) if has_faces else (chance.random(), chance.random())
        radius = 1 + 0.1 * math.sin(9 * height) + (0 if has_faces else chance.gauss(0, 0.005))
        lines.append(f"v {radius * math.cos(math.tau * turn)} {8 * height} {0.8 * radius * math.sin(math.tau * turn)}")
    for point in range(99_750 * has_faces):
        beside = point - point % 250 + (point + 1) % 250
        lines.append(f"f {point + 1} {beside + 1} {beside + 251} {point + 251}")
    path.write_text("\n".join(lines))


def measuring(window: Window, path: Path, kind: str) -> None:
    def numbers() -> list[str]:
        return [name for name in window.names() if " the surface" in name and " is " in name]

    def answer(event: str) -> float:
        before = numbers()
        milliseconds = timed(window, event, lambda: numbers() != before)
        # The frames do not stop while a button is down.
        time.sleep(1.5)
        return milliseconds

    def at(down: float) -> tuple[int, int]:
        return window.place(path.name, 0.5, down)

    window.click("Measure")
    for down in (0.85, 0.5):
        window.click(path.name, 0.5, down)
    window.xdotool("mousedown", 1, "sleep", 0.1)
    drags = [answer("mousemove {} {}".format(*at(down))) for down in (0.45, 0.2, 0.6, 0.3, 0.7, 0.15)]
    window.xdotool("mouseup", 1)
    window.click("Girth")
    girths = []
    for down in (0.5, 0.25, 0.35, 0.45, 0.65, 0.75):
        window.point_at(at(down))
        window.xdotool("mousedown", 1, "sleep", 0.08)
        girths.append(answer("mouseup 1"))
    for name, times in (("Drag an end", drags), ("Click a girth", girths)):
        report(f"{name} on {kind}, after a first of {times[0]:,.0f} ms", times[1:])


print("| Measure | Median | Worst |\n| --- | --- | --- |")
starts = []
for _ in range(3):
    with Window(PEIKONAL) as window:
        starts.append(1000 * window.seconds_to_first_picture)
report("Launch to the opening scene", starts)
for kind, has_faces in (("100,000 bare points", False), ("a mesh of 100,000", True)):
    with tempfile.TemporaryDirectory() as scratch:
        post = Path(scratch) / "post.obj"
        write_post(post, has_faces)
        with Window(PEIKONAL, str(post)) as window:
            measuring(window, post, kind)
with Window(PEIKONAL) as window, tempfile.TemporaryDirectory() as scratch:
    report("Change α", [edit(window, "α", across) for across in (0.95, 0.1, 0.9, 0.05, 0.98)])
    window.click("α", 0.41)
    report("Change the wrong edges", [edit(window, "Wrong edges", across) for across in (0.7, 0.3, 0.8, 0.4, 0.6)])
    report("Place a source", [edit(window, "p-eikonal, p", across, down) for across, down in ((0.5, 0.85), (0.6, 0.2), (0.2, 0.6), (0.7, 0.3), (0.4, 0.8))])

    cloud = Path(scratch) / "million.ply"
    subprocess.run([PEIKONAL, "generate", "shape:swiss-roll", "--points", "1000000", "-o", cloud], check=True, capture_output=True)
    cancels = []
    for delay in (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9):
        begin_opening(window, cloud)
        window.xdotool("key", "--delay", 0, "Return", "sleep", delay)
        waited = timed(window, "key --delay 0 Escape", lambda: (window.shows("Cancelled") or window.shows("1,000,000 points")) and not is_computing(window))
        window.settle()
        if window.shows("1,000,000 points"):
            # It had finished, so there was nothing to cancel.
            window.press("ctrl+z")
            break
        cancels.append(waited)
    report("Cancel while a million points open", cancels)
    begin_opening(window, cloud)
    assert not window.shows("1,000,000 points")
    opening = timed(window, "key --delay 0 Return", lambda: window.shows("1,000,000 points"))
    window.settle()

    left, top, right, bottom = next(widget["area"] for widget in window.dump()["widgets"] if widget["role"] == "Image")
    window.point_at((round((left + right) / 2), round(top + 0.3 * (bottom - top))))
    solving = timed(window, "click 1", lambda: window.shows("M edges"))
    window.settle()

    x, y = window.place("p-eikonal, p")
    window.point_at((x, y))
    frame, started = window.dump()["frame"], time.perf_counter()
    window.xdotool("mousedown", 1, *(word for step in range(400) for word in ("mousemove", x + step % 150, y + step // 20, "sleep", 0.01)), "mouseup", 1)
    rate = (window.dump()["frame"] - frame) / (time.perf_counter() - started)
    window.settle()
    peak = next(line for line in Path(f"/proc/{window.app.pid}/status").read_text().splitlines() if line.startswith("VmHWM"))
    print(f"\nA million-point PLY, opened: {opening / 1000:.1f} s. Both lengths from a click: {solving / 1000:.1f} s. Turning it: {rate:.0f} frames a second. Peak memory: {int(peak.split()[1]) / 976.6:,.0f} MB.")
