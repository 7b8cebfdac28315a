"""Finished rows on disk, under their pictures' content, so that no picture goes through a network twice."""

import os
import sqlite3
import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._messages import warn

Row: TypeAlias = NDArray[np.float32]


def cache_folder() -> Path | None:
    """The one that the app keeps trained features in."""
    if named := os.environ.get("PEIKONAL_CACHE"):
        return None if named == "none" else Path(named)
    if sys.platform == "darwin":
        return Path.home() / "Library/Caches/peikonal"
    variable = "LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME"
    return Path(os.environ.get(variable) or Path.home() / ".cache") / "peikonal"


class KeptRows:
    """Those of one network. Without a cache folder they lie beside the `output`, until that is written."""

    def __init__(self, network_key: str, output: Path | None) -> None:
        self._rows: dict[bytes, Row] = {}
        self._database: sqlite3.Connection | None = None
        self._beside_output: Path | None = None
        if (folder := cache_folder()) is not None:
            self._open(folder / f"pictures-{network_key}.sqlite")
        if self._database is None and output is not None:
            self._beside_output = output.with_name(f"{output.name}.{network_key[:8]}.unfinished")
            self._open(self._beside_output)

    def _open(self, path: Path) -> None:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            self._database = sqlite3.connect(path, timeout=60)
            self._database.execute("CREATE TABLE IF NOT EXISTS features (picture BLOB PRIMARY KEY, numbers BLOB)")
            for key, numbers in self._database.execute("SELECT picture, numbers FROM features"):
                self._rows[key] = np.frombuffer(numbers, "<f4")
        except (OSError, sqlite3.Error) as error:
            self.close()
            warn([f"{path}: cannot keep finished rows ({error}); delete it, or set PEIKONAL_CACHE"], "reading")

    def __contains__(self, key: bytes) -> bool:
        return key in self._rows

    def __getitem__(self, key: bytes) -> Row:
        return self._rows[key]

    def add(self, rows: Iterable[tuple[bytes, Row]]) -> None:
        new = dict(rows)
        self._rows |= new
        if self._database is None:
            return
        records = [(key, row.astype("<f4").tobytes()) for key, row in new.items()]
        try:
            with self._database:
                self._database.executemany("INSERT OR REPLACE INTO features VALUES (?, ?)", records)
        except sqlite3.Error as error:
            self.close()
            warn([f"Finished rows can no longer be kept ({error}), so an interruption would lose the rest"], "reading")

    def finish(self) -> None:
        self.close()
        if self._beside_output is not None:
            with suppress(OSError):
                self._beside_output.unlink()

    def close(self) -> None:
        if self._database is not None:
            self._database.close()
            self._database = None
