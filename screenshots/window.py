"""Runs the window on a display of its own and works it with xdotool, for the screenshots and the window benchmark."""

import json
import os
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any, Callable

ROOT = Path(__file__).resolve().parent.parent
Place = tuple[int, int]


def program() -> str:
    if "PEIKONAL" in os.environ:
        return os.environ["PEIKONAL"]
    subprocess.run(["cargo", "build", "--release"], cwd=ROOT, check=True)
    return str(ROOT / "target" / "release" / "peikonal")


class Window:
    def __init__(self, peikonal: str, *arguments: str, theme: str = "dark", size: Place = (1440, 900)) -> None:
        self.size, self.scratch = size, tempfile.TemporaryDirectory()
        folder = Path(self.scratch.name)
        self.dump_path = folder / "ui.json"
        self.dump_version: tuple[int, int] | None = None
        self.last_dump: dict[str, Any] = {}
        (folder / "peikonal").mkdir()
        (folder / "peikonal" / "settings.json").write_text(json.dumps({"theme": theme}))
        screen = ["-screen", "0", f"{size[0]}x{size[1]}x24"]
        self.server = subprocess.Popen(["Xvfb", "-displayfd", "1", "-noreset", *screen], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        assert self.server.stdout
        own = {"DISPLAY": f":{int(self.server.stdout.readline())}", "XDG_DATA_HOME": str(folder), "PEIKONAL_UI_DUMP": str(self.dump_path)}
        self.environment = {**os.environ, **own, "WAYLAND_DISPLAY": "", "WINIT_X11_SCALE_FACTOR": "1"}
        started = time.perf_counter()
        self.app = subprocess.Popen([peikonal, *arguments], env=self.environment, cwd=folder)
        self.wait(lambda: self.dump_path.exists() and self.shows("updated in"))
        self.seconds_to_first_picture = time.perf_counter() - started
        self.xdotool("search", "--sync", "--onlyvisible", "--name", "peikonal", "windowmove", 0, 0, "windowsize", *size, "windowfocus")
        self.rest()

    def __enter__(self) -> "Window":
        return self

    def __exit__(self, *_: object) -> None:
        for process in (self.app, self.server):
            process.terminate()
            process.wait()
        self.scratch.cleanup()

    def xdotool(self, *words: object) -> None:
        subprocess.run(["xdotool", *map(str, words)], env=self.environment, check=True)

    def dump(self) -> dict[str, Any]:
        """Parsed only when there is a new frame, so that watching takes no time from the app."""
        status = self.dump_path.stat()
        if (status.st_ino, status.st_mtime_ns) != self.dump_version:
            self.dump_version, self.last_dump = (status.st_ino, status.st_mtime_ns), json.loads(self.dump_path.read_text())
        return self.last_dump

    def names(self) -> list[str]:
        return [widget["name"] for widget in self.dump()["widgets"] if widget["name"]]

    def shows(self, text: str) -> bool:
        return any(text in name for name in self.names())

    def wait(self, is_there: Callable[[], bool], seconds: float = 90) -> None:
        deadline = time.perf_counter() + seconds
        while not is_there():
            if time.perf_counter() > deadline:
                raise TimeoutError("the window did not get there")
            time.sleep(0.003)

    def settle(self) -> None:
        def is_still() -> bool:
            frame = self.dump()["frame"]
            time.sleep(0.4)
            return self.dump()["frame"] == frame and not self.dump()["busy"]

        self.wait(is_still)

    def place(self, name: str, across: float = 0.5, down: float = 0.5) -> Place:
        widgets = [widget for widget in self.dump()["widgets"] if widget["role"] != "Label" and (widget["name"] or "").startswith(name)]
        left, top, right, bottom = ([widget for widget in widgets if widget["name"] == name] or widgets)[-1]["area"]
        return round(left + across * (right - left)), round(top + down * (bottom - top))

    def point_at(self, place: Place) -> None:
        self.xdotool("mousemove", *place)
        self.settle()

    def rest(self) -> None:
        self.point_at((self.size[0] // 2, self.size[1] - 3))

    def click(self, name: str, across: float = 0.5, down: float = 0.5, button: int = 1) -> None:
        self.point_at(self.place(name, across, down))
        self.xdotool("click", button)
        self.settle()

    def press(self, keys: str) -> None:
        self.xdotool("key", keys)
        self.settle()

    def save(self, path: Path) -> None:
        subprocess.run(["import", "-window", "root", "-strip", f"png24:{path}"], env=self.environment, check=True)
