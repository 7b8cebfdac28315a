"""Figures, for files and for notebooks."""

import os
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from ._inputs import PointsLike
from ._staging import Stage

FORMATS = (".png", ".svg", ".pdf", ".gif")
NOTEBOOK_PIXELS = 1500
SHOWN_WIDTH = 750


@dataclass(frozen=True)
class Figure:
    """What `figure` gives. As the last value of a notebook's cell, it is displayed there."""

    path: Path | None
    """The file that was written, if one was asked for."""
    png: bytes = field(repr=False)
    """The figure as a PNG, whatever the file's format."""

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return self.png, {"width": SHOWN_WIDTH}


def figure(
    points: PointsLike,
    path: str | os.PathLike[str] | None = None,
    *,
    values: ArrayLike | None = None,
    name: str | None = None,
    faces: ArrayLike | None = None,
    **options: Any,
) -> Figure:
    """Draws a figure, with no display or OpenGL. Without `values`, it compares Dijkstra with p-eikonal.

    Args:
        points: As for `distance`; or the path of a file or a scene, or "preset:NAME".
        path: A .png, .svg, .pdf or .gif file to write. Without one, the figure is only for a notebook.
        values: Colour the cloud by these, one for each point. Floats get a colour bar; text and a few integers are
            classes.
        name: What the colour bar calls them.
        faces: A mesh's triangles.
        options: Any flag of `peikonal figure`, with _ for -: source=0, corrupt=50, tab="depth", labels=y,
            size="183mm", title="Bunny", colour_map="magma", view=(30, 20), dark=True.
    """
    target = None if path is None else Path(path).expanduser()
    if target is not None and target.suffix.lower() not in FORMATS:
        raise ValueError(f"{target}: a figure's name must end in .png, .svg, .pdf or .gif")
    if target is None:
        options.setdefault("size", NOTEBOOK_PIXELS)
    with tempfile.TemporaryDirectory(prefix="peikonal-") as folder:
        stage = Stage(Path(folder), points, faces, options)
        if values is not None:
            stage.colour_by(values, name)
        if stage.origin is not None or values is not None:
            # The scene would name files that are about to go.
            stage.options.setdefault("no_scene", True)
        outputs = [] if target is None else [target]
        if target is None or target.suffix.lower() != ".png":
            outputs.append(Path(folder) / "figure.png")
        stage.run(*outputs)
        return Figure(target, outputs[-1].read_bytes())
