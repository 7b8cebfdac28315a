"""From data in memory and keywords to files and the words of `peikonal figure`."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _frames, _labels, _names, _native
from ._data import read
from ._images import ImageFeatures
from ._inputs import PointsLike, prepare
from ._messages import READ_OPTION, errors_with_keywords, warn
from ._origins import Cropped, Origin, Readable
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


def _is_for_the_app_alone(target: str) -> bool:
    return target.startswith(("shape:", "preset:")) or target.lower().endswith((".peikonal", ".png"))


class Stage:
    """A call of `peikonal figure`, with the files that it needs in `folder`."""

    def __init__(
        self,
        folder: Path,
        points: PointsLike,
        *,
        values: ArrayLike | None,
        name: str | None,
        faces: ArrayLike | None,
        options: dict[str, Any],
    ) -> None:
        self.folder = folder
        self.origin: Origin | None = None
        self.steps: list[str] = []
        self.options = {option: value for option, value in options.items() if value is not None}
        if not isinstance(self.options.get("features", ""), str):
            self.options["features_from"] = self._features_file(self.options.pop("features"))
        is_plain = values is None and not self.options
        is_path = isinstance(points, (str, os.PathLike))
        if is_path and faces is None and (is_plain or _is_for_the_app_alone(str(points))):
            self.input = os.path.expanduser(cast(str, points))
        else:
            self._take(points, faces, is_path)
        if values is not None:
            self._colour_by(values, name)
        elif name is not None:
            warn(["name has no effect without values"])
        self._resolve_arrays()

    def _take(self, points: PointsLike, faces: ArrayLike | None, is_path: bool) -> None:
        """A file is read here too, so that its rows and columns count as in every other call."""
        reading = [option for option in self.options if READ_OPTION.fullmatch(option)]
        if is_path or (reading and _frames.is_table(points)):
            points = read(points, **{option: self.options.pop(option) for option in reading})
        self.origin, self.options = prepare(points, faces, self.options)
        self.input = str(self.origin.file_in(self.folder))
        if isinstance(self.origin, Readable):
            given = {option: value for option, value in self.origin.options.items() if value is not None}
            self.options = given | self.options
        if isinstance(self.origin, Cropped):
            self.steps = [f"--{name}={value}" for name, value in self.origin.steps]

    def _features_file(self, features: ArrayLike) -> Path:
        path = self.folder / "features.npz"
        if isinstance(features, ImageFeatures):
            features._write(path)
        else:
            np.savez(path, features=_arrays.rows_of_points(_arrays.floats(features, "features")))
        return path

    def _colour_by(self, values: ArrayLike, name: str | None) -> None:
        array = _arrays.as_array(values, "values")
        if isinstance(values, Outliers) or array.dtype == bool:
            # A surface would leave out the very points that stand apart.
            self.options.setdefault("draw_as", "points")
        self.options.setdefault("colour_bar", array.dtype.kind == "f" and not isinstance(values, Labelling))
        if isinstance(values, np.ma.MaskedArray):
            array = _arrays.floats(values, "values")
        elif array.dtype == bool:
            array = array.astype(str)
        own_name = RESULT_NAMES.get(type(values)) or getattr(values, "name", None) or "Values"
        self.options["colour_name"] = str(name or own_name)
        self.options["colour_by"] = self._column_file(array, "values")
        if not any(option in self.options for option in SOLVING):
            self.options["cloud_only"] = True

    def _column_file(self, array: NDArray[Any], role: str) -> str:
        count = len(self.origin) if self.origin is not None else array.size
        column = _frames.numbers_or_text(_arrays.one_per_point(array, count, role))
        if isinstance(self.origin, Readable):
            column = _by_row(column, self.origin)
        _frames.npy(column).tofile(self.folder / role)
        self.options["join"] = "position"
        return str(self.folder / role)

    def _resolve_arrays(self) -> None:
        for role in COLUMNS:
            if not isinstance(self.options.get(role, ""), (str, os.PathLike)):
                self.options[role] = self._column_file(_labels.as_text(self.options[role]), role)
        priors: Any = self.options.get("priors")
        if hasattr(priors, "keys"):
            self.options["priors"] = [share for _, share in sorted(dict(priors).items())]
        source = self.options.get("source")
        if isinstance(source, str) and source == "rim":
            self.options |= {"source": None, "rim": True}
        elif source is not None and self.origin and (self.origin.index is not None or not isinstance(source, str)):
            chosen = _arrays.sources(_names.resolved(source, self.origin), len(self.origin))
            self.options["source"] = chosen
            if isinstance(self.origin, Readable):
                self.options["source"] = self.origin.contents.rows()[chosen]

    def check_input(self) -> None:
        """Raises here what the window would only show."""
        if self.origin is not None:
            _ = self.origin.source
        elif not self.input.startswith(("shape:", "preset:")) and not os.path.exists(self.input):
            raise FileNotFoundError(f"{self.input}: there is no such file or folder")

    def run(self, *outputs: Path) -> None:
        options = [*self.steps, *flags(self.options), *(f"--output={path}" for path in outputs)]
        words = ["figure", *options, "--", self.input]
        with errors_with_keywords():
            report = json.loads(_native.run_command(words))
        # What was guessed about the data was said when it was read.
        told = self.origin.facts["warnings"] if isinstance(self.origin, Readable) else []
        warnings = zip(report["warning_kinds"], report["warnings"], strict=True)
        warn((kind, text) for kind, text in warnings if not text.endswith(tuple(told)))


def _by_row(column: NDArray[Any], origin: Readable) -> NDArray[Any]:
    """With an empty entry for each row of the file that was skipped."""
    skipped = origin.facts["skipped_rows"]
    if not skipped:
        return column
    is_text = column.dtype.kind in "US"
    whole = np.full(len(column) + skipped, "" if is_text else np.nan, column.dtype if is_text else np.float64)
    whole[origin.contents.rows()] = column
    return whole
