"""The engine's warnings and errors, with Python's keywords in place of the commands' flags."""

import re
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from types import FrameType


class PeikonalWarning(UserWarning):
    """Something was guessed about the data, or an answer is doubtful."""


READ_OPTION = re.compile(
    "columns|separator|decimal|header|encoding|degrees|sheet|accounting|names|edge_values|undirected"
)
SWITCHES = ("connect", "along_surface", "ignore_faces", "ignore_normals", "cut_suspects", "cut_necks")
# Not within a path or a quotation, which are the user's text.
FLAG = re.compile(
    r"""(?<![^\s(])(?P<quote>'?)--(?P<name>[a-z][a-z-]*)(?:\ <[^>]+>)?(?P=quote)
    (?:\ (?P<value>yes|no|none|standard|exact|approximate|raw|uniform|euclidean|angular|\d+|piece:largest))?
    (?=$|[\s),;:])""",
    re.VERBOSE,
)
NECK_DOUBT = "are doubtful: going through"
# The library says what is wrong, and leaves the remedy to whoever knows the options' names.
REMEDIES = {
    "were standardised": "scale='none' keeps them raw",
    "and drowns them": "scale='standard' evens them out, also where knn, epsilon or lengths keep them raw",
    "The graph is in ": "among points, connect=True joins them",
    "Depth is taken within each": "among points, connect=True joins them",
    "joins parts of the surface": "along_surface=True follows it",
    NECK_DOUBT: "peikonal.necks lists them, for cut_neck= and real_neck=",
    "are approximate": "neighbours='exact' finds all, more slowly",
}


def _keyword(flag: re.Match[str]) -> str:
    name = flag["name"].replace("-", "_")
    value = flag["value"] or ("yes" if name in SWITCHES else "")
    if value and not value.isdigit():
        value = {"yes": "True", "no": "False"}.get(value, repr(value))
    return f"peikonal.read's {name}={value}" if READ_OPTION.fullmatch(name) else f"{name}={value}"


def with_keywords(message: str) -> str:
    # `read` passes position n on as +(n + 1).
    message = re.sub(r'(?<=has no column )"\+(\d+)"', lambda number: str(int(number[1]) - 1), message)
    return FLAG.sub(_keyword, message.replace("use a number from 1, or", "use a position from 0, or"))


def warn(messages: Iterable[str]) -> None:
    """Each warning points at the first line outside this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "peikonal":
        frame = frame.f_back
        level += 1
    for message in messages:
        if "--" not in message:
            message += "".join(f"; {remedy}" for sign, remedy in REMEDIES.items() if sign in message)
        warnings.warn(with_keywords(message), PeikonalWarning, stacklevel=level)


@contextmanager
def errors_with_keywords() -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        if unknown := re.match(r"unexpected argument '--([\w-]+)", str(error)):
            raise TypeError(f"there is no option {unknown[1].replace('-', '_')!r} here") from None
        raise ValueError(with_keywords(str(error))) from None
