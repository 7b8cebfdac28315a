"""The window, in a process of its own."""

import os
import shutil
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from ._inputs import PointsLike
from ._staging import Stage

# A window that cannot open has failed by then.
STARTING_SECONDS = 1.0
# The window's process owns the folder, since it may outlive this one. On SIGTERM it cannot clean up.
LAUNCHER = """
import shutil, sys
packages, folder, target = sys.argv[1:]
try:
    sys.path.append(packages)
    from peikonal.__main__ import main
    sys.exit(main(["--", target]))
finally:
    shutil.rmtree(folder, ignore_errors=True)
"""


def _apart() -> dict[str, Any]:
    """What keeps a process from this one's Ctrl-C, so that interrupting a notebook leaves the window open."""
    if sys.platform == "win32":
        return {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
    return {"start_new_session": True}


class Window:
    """What `show` gives. The window stays open without it, also after Python ends."""

    def __init__(self, folder: Path, target: str) -> None:
        self._folder = folder
        self._was_closed = False
        self._complaint = ""
        command = [sys.executable, "-c", LAUNCHER, str(Path(__file__).parent.parent), str(folder), target]
        # A file, since a pipe would break when this process ends.
        with tempfile.TemporaryFile() as log:
            self._process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=log, **_apart()
            )
            self._watcher = threading.Thread(target=self._watch, args=[os.dup(log.fileno())], daemon=True)
        self._watcher.start()

    def _watch(self, log_descriptor: int) -> None:
        with open(log_descriptor, "rb") as log:
            if self._process.wait() != 0 and not self._was_closed:
                log.seek(0)
                said = log.read().decode(errors="replace").strip().removeprefix("error: ")
                self._complaint = said.partition("\nThe commands need")[0] or "the window was stopped"
        shutil.rmtree(self._folder, ignore_errors=True)

    @property
    def is_open(self) -> bool:
        return self._watcher.is_alive()

    def wait(self, timeout: float | None = None) -> None:
        """Returns when the window is closed, or after `timeout` seconds. Raises OSError if it failed."""
        self._watcher.join(timeout)
        if self._complaint:
            raise OSError(f"{self._complaint}; peikonal.figure draws without a window")

    def close(self) -> None:
        """Ends it at once, with nothing saved."""
        self._was_closed = True
        self._process.terminate()
        self._watcher.join()

    def __repr__(self) -> str:
        return f"<peikonal.Window: {'open' if self.is_open else 'closed'}>"


def show(
    points: PointsLike,
    *,
    values: ArrayLike | None = None,
    name: str | None = None,
    faces: ArrayLike | None = None,
    **options: Any,
) -> Window:
    """Opens the window on the points, and returns while it stays open. The arguments are those of `figure`.

    Arrays reach the window as temporary files, which go when it closes. To save a scene of them, export the points and
    open that file first.

    Raises OSError if there is no display.
    """
    folder = Path(tempfile.mkdtemp(prefix="peikonal-"))
    try:
        stage = Stage(folder, points, values=values, name=name, faces=faces, options=options)
        if stage.options or stage.steps:
            target = str(folder / "scene.peikonal")
            stage.run(Path(target))
        else:
            # The window then suits its first picture to the data.
            target = stage.input
            stage.check_input()
        window = Window(folder, target)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    window.wait(STARTING_SECONDS)
    return window
