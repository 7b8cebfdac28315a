"""Figures, for files and for notebooks."""

import os
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from ._inputs import PointsLike
from ._messages import warn
from ._staging import Stage

FORMATS = (".png", ".svg", ".pdf", ".gif")
EQUATION = ("p", "alpha", "method", "units", "knn", "epsilon", "corrupt")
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


def _has_one_pane(options: dict[str, Any]) -> bool:
    """Such a pane is titled by its file's name."""
    return options.get("tab") == "outliers" or any(option in options for option in ("cloud_only", "share", "threshold"))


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
        options: The flags of `peikonal figure`, with _ for -: source=0, corrupt=50, tab="depth", labels=y,
            size="183mm", title="Bunny", colour_map="magma", view=(30, 20), dark=True. With pictures as the points,
            `features` may be their rows of features, such as `image_features` gives.
    """
    if path is not None and not isinstance(path, (str, os.PathLike)):
        raise ValueError("the second argument is the file to write; give what to colour by as values=")
    target = None if path is None else Path(path).expanduser()
    if target is not None and target.suffix.lower() not in FORMATS:
        raise ValueError(f"{target}: a figure's name must end in .png, .svg, .pdf or .gif")
    if target is None:
        options.setdefault("size", NOTEBOOK_PIXELS)
    with tempfile.TemporaryDirectory(prefix="peikonal-") as folder:
        stage = Stage(Path(folder), points, values=values, name=name, faces=faces, options=options)
        if stage.options.get("cloud_only"):
            warn(f"{option} has no effect where only values are drawn" for option in EQUATION if option in options)
        if any(Path(folder).iterdir()):
            # The scene would name files that are about to go.
            stage.options.setdefault("no_scene", True)
        if stage.origin is not None and stage.input.startswith(folder) and _has_one_pane(stage.options):
            stage.options.setdefault("title", f"{len(stage.origin):,} points")
        outputs = [] if target is None else [target]
        if target is None or target.suffix.lower() != ".png":
            outputs.append(Path(folder) / "figure.png")
        stage.run(*outputs)
        return Figure(target, outputs[-1].read_bytes())
