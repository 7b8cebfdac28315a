"""Pictures from a folder or an array, as the app sees them: upright, on white, and cropped to their middle."""

import hashlib
import io
import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps, UnidentifiedImageError

from .. import _arrays
from .._data import Data, read
from .._messages import warn

EXTENSIONS = (".png", ".jpg", ".jpeg")
OTHER_EXTENSIONS = (".avif", ".bmp", ".gif", ".heic", ".tif", ".tiff", ".webp")
DEEPEST_FOLDER = 4
# The EXIF tag, and what each of its values asks for.
ORIENTATION = 0x0112
UPRIGHT = {
    2: "FLIP_LEFT_RIGHT",
    3: "ROTATE_180",
    4: "FLIP_TOP_BOTTOM",
    5: "TRANSPOSE",
    6: "ROTATE_270",
    7: "TRANSVERSE",
    8: "ROTATE_90",
}
# A set that stays below this is on a scale of its own, such as 0 to 1 or 0 to 16.
DIMMEST_SET_OF_BYTES = 64

# From a square's side to its red, green and blue.
Decode: TypeAlias = Callable[[int], NDArray[np.uint8]]


class Pictures(Protocol):
    files: list[str] | None

    def __len__(self) -> int: ...

    def load(self, place: int) -> tuple[bytes, Decode]:
        """A key to the picture's content, and the way to its pixels. Either step may raise OSError."""


def open_pictures(pictures: Any) -> Pictures:
    if isinstance(pictures, (str, os.PathLike)):
        path = Path(pictures).expanduser()
        if path.is_dir() and len(folder := Folder(path)):
            return folder
        if path.suffix.lower() in EXTENSIONS:
            raise ValueError(f"{path}: is one picture; name the folder that holds them all")
        pictures = read(path)
    if not isinstance(pictures, Data):
        return Stack(_arrays.as_array(pictures, "pictures"))
    content = getattr(pictures._origin, "content", None)
    if pictures.image_shape is None:
        name = content if isinstance(content, Path) else "the data"
        raise ValueError(f"{name} holds no pictures; give a folder of them, or an array of shape (n, h, w, 3)")
    # What was read of a folder is only thumbnails.
    if isinstance(content, Path) and content.is_dir() and len(folder := Folder(content)):
        return folder
    return Stack(pictures.points.reshape(len(pictures), *pictures.image_shape))


class Folder:
    def __init__(self, top: Path) -> None:
        found = list(_visible_files(top, 0))
        self._paths = [path for path in found if path.suffix.lower() in EXTENSIONS]
        names = (os.fsencode(path.relative_to(top).as_posix()) for path in self._paths)
        self.files: list[str] | None = [name.decode(errors="replace") for name in names]
        others = [path for path in found if path.suffix.lower() in OTHER_EXTENSIONS]
        if others:
            count = f"{len(others):,} of {len(others) + len(self):,} pictures"
            warn([f"{count} are not PNG or JPEG and are left out, first {others[0]}; convert them"], "reading")

    def __len__(self) -> int:
        return len(self._paths)

    def load(self, place: int) -> tuple[bytes, Decode]:
        content = self._paths[place].read_bytes()
        return _key(content), lambda side: _decoded(content, side)


def _visible_files(folder: Path, depth: int) -> Iterator[Path]:
    """In the app's order."""
    try:
        paths = sorted(folder.iterdir(), key=lambda path: os.fsencode(path.name))
    except OSError as error:
        raise OSError(f"{folder}: cannot be listed ({error.strerror}); check its permissions") from None
    for path in paths:
        if path.name.startswith(".") or path.name == "__MACOSX":
            continue
        if path.is_file():
            yield path
        elif path.is_dir() and depth < DEEPEST_FOLDER:
            yield from _visible_files(path, depth + 1)


def _decoded(content: bytes, side: int) -> NDArray[np.uint8]:
    try:
        picture: Image.Image = Image.open(io.BytesIO(content), formats=["PNG", "JPEG"])
        # A large JPEG decodes several times faster at a part of its size.
        picture.draft(None, (2 * side, 2 * side))
        # Pillow's own exif_transpose also writes the other tags, and fails on those that a camera got wrong.
        if (turn := UPRIGHT.get(picture.getexif().get(ORIENTATION, 1))) is not None:
            picture = picture.transpose(Image.Transpose[turn])
        if picture.mode.startswith("I"):
            picture = Image.fromarray((np.asarray(picture) >> 8).astype(np.uint8))
        return _fitted(picture, side)
    except UnidentifiedImageError:
        raise OSError("it is not a PNG or JPEG") from None
    except Exception as error:  # noqa: BLE001 (a damaged file can raise nearly anything in a decoder)
        raise OSError(str(error)) from None


def _fitted(picture: Image.Image, side: int) -> NDArray[np.uint8]:
    if picture.has_transparency_data:
        picture = Image.alpha_composite(Image.new("RGBA", picture.size, "white"), picture.convert("RGBA"))
    return np.asarray(ImageOps.fit(picture.convert("RGB"), (side, side), Image.Resampling.BICUBIC))


class Stack:
    files: list[str] | None = None

    def __init__(self, array: NDArray[Any]) -> None:
        self._array = _channels_last(array)
        low, high = float(array.min()), float(array.max())
        if not np.isfinite([low, high]).all():
            place = np.argwhere(~np.isfinite(array))[0, 0]
            raise ValueError(f"picture {place} has a value that is not finite; leave it out")
        are_bytes = low >= 0 and DIMMEST_SET_OF_BYTES <= high <= 255
        self._black, self._white = min(low, 0), 255 if are_bytes else max(high, 1)

    def __len__(self) -> int:
        return len(self._array)

    def load(self, place: int) -> tuple[bytes, Decode]:
        shares = (self._array[place].astype(np.float64) - self._black) / (self._white - self._black)
        pixels = np.rint(255 * shares).astype(np.uint8)
        picture = Image.fromarray(pixels[..., 0] if pixels.shape[2] == 1 else pixels)
        return _key(str(pixels.shape).encode() + pixels.tobytes()), lambda side: _fitted(picture, side)


def _channels_last(array: NDArray[Any]) -> NDArray[Any]:
    if array.dtype.kind in "biuf" and array.size:
        if array.ndim == 3 and array.shape[2] > 4:
            return array[..., None]
        if array.ndim == 4 and array.shape[3] in (1, 3, 4):
            return array
        if array.ndim == 4 and array.shape[1] in (1, 3, 4):
            return np.moveaxis(array, 1, 3)
    advice = "for one picture, use picture[None]" if array.dtype.kind in "biuf" else "for files, name their folder"
    raise ValueError(
        f"pictures must be a folder, or numbers of shape (n, h, w) or (n, h, w, 3), not {array.dtype} of shape "
        f"{array.shape}; {advice}"
    )


def _key(content: bytes) -> bytes:
    return hashlib.blake2b(content, digest_size=16).digest()
