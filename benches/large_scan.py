#!/usr/bin/env python3
"""Opens a generated terrain in the window under Xvfb, and then crops and measures it.

usage: large_scan.py [POINTS] [FOLDER FOR SCREENSHOTS]

Needs Linux, Xvfb, xdotool, numpy and laspy[lazrs].
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import laspy
import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
from screenshots.window import Window, program


def write_terrain(count: int, file: Path) -> None:
    """In scan lines half a metre apart, with colours, in point format 3."""
    random, side = np.random.default_rng(0), round(np.sqrt(count))
    north, east = (random.normal(0.5 * steps, 0.08) for steps in np.divmod(np.arange(count), side))
    header = laspy.LasHeader(point_format=3)
    header.scales, header.offsets = np.full(3, 0.001), np.array([500_000, 4_000_000, 0])
    scan = laspy.LasData(header)
    height = 40 * np.sin(east / 170) * np.cos(north / 230) + 6 * np.sin(east / 31 + north / 47)
    scan.x, scan.y, scan.z = east + 500_000, north + 4_000_000, random.normal(height + 300, 0.02)
    scan.red, scan.green, scan.blue = ((base + gain * height).astype("u2") for base, gain in ((30000, 400), (36000, 150), (20000, 250)))
    scan.intensity, scan.gps_time = random.integers(0, 4096, count), np.arange(count) * 1e-5
    scan.classification = np.full(count, 2)
    scan.write(file)


def peak_megabytes(window: Window) -> str:
    status = Path(f"/proc/{window.app.pid}/status").read_text()
    return f"{int(status.split('VmHWM:')[1].split()[0]) / 976.6:,.0f} MB"


def report(window: Window, name: str, started: float, is_there: Callable[[], bool]) -> None:
    """With the longest time for which the window drew no frame."""
    frames = {window.dump()["frame"]: time.perf_counter()}

    def has_ended() -> bool:
        frames.setdefault(window.dump()["frame"], time.perf_counter())
        return is_there()

    window.wait(has_ended, 300)
    # A frame is described before it is drawn, so it is on the screen only when the next begins.
    described = window.dump()["frame"]
    window.xdotool("mousemove_relative", 1, 0)
    window.wait(lambda: has_ended() and max(frames) > described, 300)
    longest = np.diff(list(frames.values())).max(initial=0)
    print(f"| {name} | {time.perf_counter() - started:.2f} | {longest:.2f} | {peak_megabytes(window)} |", flush=True)
    if len(sys.argv) > 2:
        window.save(Path(sys.argv[2]) / f"{name}.png")


def work_on(window: Window, file: Path, count: int) -> None:
    window.press("ctrl+l")
    window.xdotool("type", file)
    window.settle()
    started = time.perf_counter()
    window.xdotool("key", "--delay", 0, "Return")
    report(window, "A first look", started, lambda: window.shows("A first look") or window.shows(f"{count:,} points"))
    report(window, "The whole", started, lambda: window.shows(f"{count:,} points"))
    window.settle()

    window.click("Crop")
    corners = [window.place(file.name, across, down) for across, down in ((0.4, 0.42), (0.6, 0.42), (0.6, 0.58), (0.4, 0.58))]
    window.point_at(corners[0])
    window.xdotool("mousedown", 1, *(word for corner in corners[1:] for word in ("sleep", 0.4, "mousemove", *corner)), "sleep", 0.4)
    started = time.perf_counter()
    window.xdotool("mouseup", 1)
    report(window, "A crop", started, lambda: window.shows(f"of {count:,}") and not window.dump()["busy"])
    window.settle()

    window.click("Ruler")
    window.click(file.name, 0.45, 0.5)
    window.point_at(window.place(file.name, 0.55, 0.5))
    started = time.perf_counter()
    window.xdotool("click", 1)
    report(window, "A measurement", started, lambda: any(" the surface" in name and " is " in name for name in window.names()))


def main() -> None:
    peikonal, count = program(), int(sys.argv[1]) if len(sys.argv) > 1 else 10_000_000
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch) / "terrain.laz"
        write_terrain(count, file)
        started = time.perf_counter()
        subprocess.run([peikonal, "info", file], check=True, capture_output=True)
        print("| Step | Seconds | Longest frame | Peak memory |\n" + "| --- " * 4 + "|")
        print(f"| `peikonal info` | {time.perf_counter() - started:.2f} | | |")
        with Window(peikonal) as window:
            work_on(window, file, count)


if __name__ == "__main__":
    main()
