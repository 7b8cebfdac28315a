"""From pictures to rows of features, and to their file."""

import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._messages import warn
from .._results import _LikeItsFirstArray
from .kept import KeptRows, Row

if TYPE_CHECKING:
    from .network import Network
    from .pictures import Pictures

USUAL_MODEL = "facebook/dinov2-small"
EXTRA = ("torch", "transformers", "PIL", "tqdm")


@dataclass(frozen=True, eq=False)
class ImageFeatures(_LikeItsFirstArray):
    """What `image_features` gives."""

    values: NDArray[np.float32]
    """A row of length 1 for each picture, so that plain distances are the angular metric's."""
    files: list[str] | None
    """Each row's picture, by its path within the folder. None for an array."""
    skipped: dict[str, str]
    """The files that could not be read, and why."""

    def _write(self, path: Path) -> None:
        """Whole or not at all."""
        arrays: dict[str, Any] = {"features": self.values}
        if self.files is not None:
            arrays["filename"] = np.array(self.files)
        unfinished = path.with_name(f".{path.name}.{os.getpid()}.tmp")
        try:
            with unfinished.open("wb") as file:
                np.savez(file, **arrays)
            unfinished.replace(path)
        except OSError as error:
            raise OSError(f"{path}: cannot be written ({error.strerror}); choose another place") from None
        finally:
            unfinished.unlink(missing_ok=True)


def image_features(
    pictures: Any,
    output: str | os.PathLike[str] | None = None,
    *,
    model: str | os.PathLike[str] = USUAL_MODEL,
    size: int | None = None,
    device: str | None = None,
    progress: bool = True,
) -> ImageFeatures:
    """A pretrained network's features of each picture. It needs `pip install "peikonal[images]"`.

    Finished rows are kept in the cache folder, so a second call computes only what an interruption left, or what is
    new. A picture that cannot be read is left out, with a warning.

    Args:
        pictures: A folder of PNG and JPEG files; an array of shape (n, h, w) or (n, h, w, 3), channels first or last;
            or any set of images that `read` opens.
        output: A .npz file to write, which the window and the commands attach to the pictures.
        model: A vision model's name on the Hugging Face hub, or a folder that holds one.
        size: Pictures are scaled and cropped to a square of this side. By default it is the model's own.
        device: As PyTorch names it, such as "cpu" or "cuda:1". By default a GPU, if there is one.
        progress: Whether to show a bar on standard error.

    Raises ImportError without the extra, OSError if a file or the model cannot be had, and ValueError for bad input.
    """
    target = None if output is None else _checked_output(Path(output).expanduser(), pictures)
    if size is not None and (not isinstance(size, (int, np.integer)) or size < 1):
        raise ValueError(f"size must be a whole number of pixels, such as 224, not {size!r}")
    _require_the_extra()
    from .pictures import open_pictures

    source = open_pictures(pictures)
    # Importing PyTorch takes seconds, which a mistyped path should not wait for.
    from .network import Network

    network = Network(os.fspath(model), size, device, progress)
    with closing(KeptRows(network.key, target)) as kept:
        found = _assemble(source, _rows_or_problems(source, network, kept, progress))
        if target is not None:
            found._write(target)
        kept.finish()
    if found.skipped:
        name, problem = next(iter(found.skipped.items()))
        count = f"{len(found.skipped):,} of {len(source):,} pictures"
        warn([f"{count} cannot be read and are left out, first {name} ({problem}); save them again"], "reading")
    return found


def _require_the_extra() -> None:
    missing = [name for name in EXTRA if find_spec(name) is None]
    if missing:
        raise ImportError(f'features of pictures need {", ".join(missing)}; run: pip install "peikonal[images]"')


def _checked_output(path: Path, pictures: object) -> Path:
    """What is wrong with it is said now, and not after an hour's work."""
    if path.suffix.lower() != ".npz":
        raise ValueError(f"{path}: the features' file must end in .npz")
    if path.is_dir() or not path.parent.is_dir() or not os.access(path.parent, os.W_OK):
        raise OSError(f"{path}: cannot be written; choose a file in a folder that exists, and that you may write in")
    if isinstance(pictures, (str, os.PathLike)) and Path(pictures).expanduser().resolve() == path.resolve():
        raise ValueError(f"{path}: this is the input, and would be overwritten; choose another name")
    return path


def _rows_or_problems(source: "Pictures", network: "Network", kept: KeptRows, progress: bool) -> list[Row | str]:
    from tqdm.auto import tqdm

    def prepare(place: int) -> tuple[bytes, NDArray[np.uint8] | None] | str:
        """A picture's key, and its pixels unless its row is kept."""
        try:
            key, decode = source.load(place)
            return key, None if key in kept else decode(network.size)
        except OSError as error:
            return error.strerror or str(error)

    results: list[Row | str] = []
    title = f"Features ({network.device})"
    bar = tqdm(total=len(source), desc=title, unit=" pictures", mininterval=1, disable=not progress)
    with bar, ThreadPoolExecutor() as pool:
        for start in range(0, len(source), network.batch):
            batch = list(pool.map(prepare, range(len(source))[start : start + network.batch]))
            readable = [entry for entry in batch if not isinstance(entry, str)]
            new = {key: pixels for key, pixels in readable if pixels is not None}
            if new:
                kept.add(zip(new, network.features(np.stack(list(new.values()))), strict=True))
            results += [entry if isinstance(entry, str) else kept[entry[0]] for entry in batch]
            bar.update(len(batch))
    return results


def _assemble(source: "Pictures", results: list[Row | str]) -> ImageFeatures:
    rows = [result for result in results if not isinstance(result, str)]
    if source.files is None:
        return ImageFeatures(np.stack(rows), None, {})
    named = list(zip(source.files, results, strict=True))
    skipped = {name: result for name, result in named if isinstance(result, str)}
    if not rows:
        name, problem = named[0]
        raise ValueError(f"none of the pictures can be read, first {name} ({problem}); save them as PNG or JPEG")
    return ImageFeatures(np.stack(rows), [name for name, result in named if not isinstance(result, str)], skipped)
