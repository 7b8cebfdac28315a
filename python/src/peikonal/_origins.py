"""Where data comes from. Each kind can be handed to the engine, and as a file to the app."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _frames, _native
from ._arrays import Floats, Indices
from ._messages import errors_with_keywords


@dataclass(eq=False)
class Origin(ABC):
    # That of the data frame that it came from, if it is text.
    index: NDArray[Any] | None = field(default=None, init=False)

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def _load(self) -> _native.Source: ...

    @abstractmethod
    def file_in(self, folder: Path) -> Path:
        """A file that the app reads as this data. It is written in `folder`, unless there is one."""

    @cached_property
    def source(self) -> _native.Source:
        return self._load()

    def __getstate__(self) -> dict[str, Any]:
        """What the engine holds is made again after unpickling."""
        return {name: value for name, value in vars(self).items() if name not in ("source", "contents", "facts")}


@dataclass(eq=False)
class Points(Origin):
    points: Floats
    faces: Indices | None = None
    # Height, width and channels.
    image: tuple[int, int, int] | None = None

    def __len__(self) -> int:
        return len(self.points)

    def _load(self) -> _native.Source:
        return _native.Source.of_points(self.points, self.faces, self.image)

    def file_in(self, folder: Path) -> Path:
        if self.faces is not None:
            _native.write_mesh(str(folder / "mesh.ply"), self.points, self.faces)
            return folder / "mesh.ply"
        # In an archive every column of the points is a coordinate, with no guessing.
        np.savez(folder / "points.npz", points=self.points.reshape(len(self), *(self.image or [-1])))
        return folder / "points.npz"


@dataclass(eq=False)
class Edges(Origin):
    count: int
    ends: Indices
    weights: Floats

    def __len__(self) -> int:
        return self.count

    def _load(self) -> _native.Source:
        return _native.Source.of_edges(self.count, self.ends, self.weights)

    def file_in(self, folder: Path) -> Path:
        row, col = self.ends.T
        shape = [self.count, self.count]
        np.savez(folder / "graph.npz", format=b"coo", shape=shape, data=self.weights, row=row, col=col)
        return folder / "graph.npz"


@dataclass(eq=False)
class Readable(Origin):
    """A file's path, or a table's records."""

    content: Path | NDArray[np.void]
    options: dict[str, Any] = field(default_factory=dict)
    # The file's size and time when it was first read.
    stamp: tuple[int, int] | None = None

    @cached_property
    def contents(self) -> _native.Contents:
        with errors_with_keywords():
            if not isinstance(self.content, Path):
                return _native.read_table(*_frames.as_file(self.content), self.options)
            contents = _native.read_file(str(self.content), self.options)
        self._check_unchanged(self.content)
        return contents

    def _check_unchanged(self, path: Path) -> None:
        """The file is read again after unpickling, and for figures."""
        status = path.stat()
        self.stamp = self.stamp or (status.st_size, status.st_mtime_ns)
        if self.stamp != (status.st_size, status.st_mtime_ns):
            raise ValueError(f"{path}: has changed since it was read; read it again, or pass the arrays")

    def fields(self) -> dict[str, NDArray[Any]]:
        fields = {}
        for name, values, texts in self.contents.fields():
            fields[name] = values if texts is None else np.array([*texts, ""], object)[values]
        return fields

    @cached_property
    def facts(self) -> dict[str, Any]:
        return self.contents.facts()

    def __len__(self) -> int:
        return int(self.facts["len"])

    def _load(self) -> _native.Source:
        return self.contents.source()

    def file_in(self, folder: Path) -> Path:
        if isinstance(self.content, Path):
            self._check_unchanged(self.content)
            return self.content
        content, extension = _frames.as_file(self.content)
        content.tofile(folder / f"table.{extension}")
        return folder / f"table.{extension}"


class Cropped(Readable):
    """What some steps leave of other data. Its rows are those of the whole, which the app is given with the steps."""

    def __init__(self, whole: Origin, steps: list[tuple[str, str]]) -> None:
        self.whole: Origin = whole.whole if isinstance(whole, Cropped) else whole
        self.steps: list[tuple[str, str]] = whole.steps + steps if isinstance(whole, Cropped) else steps
        self.options = whole.options if isinstance(whole, Readable) else {}

    @cached_property
    def contents(self) -> _native.Contents:
        with errors_with_keywords():
            return self.whole.source.cropped(self.steps)

    @cached_property
    def facts(self) -> dict[str, Any]:
        facts = self.contents.facts()
        facts["skipped_rows"] += len(self.whole) - facts["len"]
        return facts

    def file_in(self, folder: Path) -> Path:
        return self.whole.file_in(folder)


class Prepared:
    """What `read` and `Graph` give: data that was checked, with the options that are settled for it."""

    _origin: Origin
    _options: dict[str, Any]
    _is_built = False

    def __len__(self) -> int:
        return len(self._origin)
