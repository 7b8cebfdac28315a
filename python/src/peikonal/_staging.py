"""From data in memory and keywords to files and the words of `peikonal figure`."""

import json
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _frames, _labels, _native
from ._inputs import PointsLike, prepare
from ._messages import errors_with_keywords, warn
from ._origins import Origin, Readable
from ._results import Depth, Labelling, Outliers

# Flags that take yes or no; any other that is given True takes nothing.
ANSWERED = ("header", "degrees", "accounting", "undirected", "centre")
# Flags that are given once for each item of a list; other lists are joined by commas.
REPEATED = ("title", "keep", "remove", "thin")
# Those that take a column's name, or here also an array.
COLUMNS = ("labels", "truth", "by")
# Any of these asks for a solve.
SOLVING = ("tab", "source", "rim", "labels", "per_class", "share", "threshold")
RESULT_NAMES: dict[type, str] = {Depth: "Depth", Outliers: "Outlier score", Labelling: "Class"}


def flags(options: Mapping[str, Any]) -> list[str]:
    words = []
    for name, value in options.items():
        flag = "-p" if name == "p" else "--" + name.replace("_", "-")
        if value is None:
            continue
        if isinstance(value, (bool, np.bool_)):
            if name in ANSWERED:
                words.append(f"{flag}={'yes' if value else 'no'}")
            elif value:
                words.append(flag)
        elif isinstance(value, (list, tuple, range, np.ndarray)):
            items = [str(item) for item in value]
            joint = "x" if name == "size" else ","
            words += [f"{flag}={item}" for item in (items if name in REPEATED else [joint.join(items)])]
        else:
            words.append(f"{flag}={value}")
    return words


class Stage:
    """A call of `peikonal figure`, with the files that it needs in `folder`."""

    def __init__(self, folder: Path, points: PointsLike, faces: ArrayLike | None, options: dict[str, Any]) -> None:
        self.folder = folder
        self.origin: Origin | None = None
        self.options = options
        if isinstance(points, (str, os.PathLike)) and faces is None:
            # Not read here, since it may be a scene, a shape or a preset.
            self.input = os.path.expanduser(points)
            return
        self.origin, self.options = prepare(points, faces, options)
        self.input = str(self.origin.file_in(folder))
        if isinstance(self.origin, Readable):
            given = {name: value for name, value in self.origin.options.items() if value is not None}
            self.options = given | self.options

    def colour_by(self, values: ArrayLike, name: str | None) -> None:
        array = _arrays.as_array(values, "values")
        name = name or RESULT_NAMES.get(type(values)) or str(getattr(values, "name", None) or "Values")
        if isinstance(values, Outliers) or array.dtype == bool:
            # A surface would leave out the very points that stand apart.
            self.options.setdefault("draw_as", "points")
        if array.dtype == bool:
            array = array.astype(str)
        self.options["colour_by"] = self._column_file(array, "values", name)
        self.options.setdefault("colour_bar", array.dtype.kind == "f" and not isinstance(values, Labelling))
        if not any(option in self.options for option in SOLVING):
            self.options["cloud_only"] = True
            if self.origin is not None and Path(self.input).parent == self.folder:
                self.options.setdefault("title", f"{len(self.origin):,} points")

    def _column_file(self, array: NDArray[Any], role: str, name: str) -> str:
        """The app names the column after the file."""
        count = len(self.origin) if self.origin is not None else array.size
        column = _frames.numbers_or_text(_arrays.one_per_point(array, count, role))
        name = re.sub(r'[\\/:*?"<>|\x00-\x1f]', " ", name)[:60].strip(" .") or role
        if isinstance(self.origin, Readable):
            column = _by_row(column, self.origin)
            if name.lower() in (field[0].lower() for field in self.origin.contents.fields()):
                name += " (given)"
        (self.folder / role).mkdir()
        _frames.npy(column).tofile(self.folder / role / name)
        self.options["join"] = "position"
        return str(self.folder / role / name)

    def _resolve_arrays(self) -> None:
        for name in COLUMNS:
            if not isinstance(self.options.get(name, ""), (str, os.PathLike, type(None))):
                labels = _arrays.as_array(self.options[name], name).ravel()
                texts = [
                    str(int(label) if isinstance(label, float) and label.is_integer() else label)
                    for label in labels.tolist()
                ]
                self.options[name] = self._column_file(np.where(_labels.are_unlabelled(labels), "", texts), name, name)
        source = self.options.get("source")
        if isinstance(source, str) and source == "rim":
            self.options |= {"source": None, "rim": True}
        elif source is not None and not isinstance(source, str) and self.origin is not None:
            chosen = _arrays.sources(source, len(self.origin))
            self.options["source"] = (
                self.origin.contents.rows()[chosen] if isinstance(self.origin, Readable) else chosen
            )

    def check_input(self) -> None:
        """Raises here what the window would only show."""
        if self.origin is not None:
            _ = self.origin.source
        elif not self.input.startswith(("shape:", "preset:")) and not os.path.exists(self.input):
            raise FileNotFoundError(f"{self.input}: there is no such file or folder")

    def run(self, *outputs: Path) -> None:
        self._resolve_arrays()
        words = ["figure", *flags(self.options), *(f"--output={path}" for path in outputs), "--", self.input]
        with errors_with_keywords():
            report = json.loads(_native.run_command(words))
        # What was guessed about the data was said when it was read.
        told = self.origin.facts["warnings"] if isinstance(self.origin, Readable) else []
        warn(warning for warning in report["warnings"] if not warning.endswith(tuple(told)))


def _by_row(column: NDArray[Any], origin: Readable) -> NDArray[Any]:
    """With an empty entry for each row of the file that was skipped."""
    skipped = origin.facts["skipped_rows"]
    if not skipped:
        return column
    is_text = column.dtype.kind in "US"
    whole = np.full(len(column) + skipped, "" if is_text else np.nan, column.dtype if is_text else np.float64)
    whole[origin.contents.rows()] = column
    return whole
