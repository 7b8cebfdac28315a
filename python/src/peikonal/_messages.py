"""The engine's warnings and errors, with Python's keywords in place of the commands' flags."""

import re
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from types import FrameType


class PeikonalWarning(UserWarning):
    """Something was guessed about the data, or an answer is doubtful."""

    kind = ""
    """What it is about, as in a command's `warning_kinds`: "necks", "pieces", "reading" and so on."""


READ_OPTION = re.compile(
    "columns|separator|decimal|header|encoding|degrees|sheet|accounting|names|edge_values|undirected"
    "|empty_cells|categories|withheld"
)
SWITCHES = ("connect", "along_surface", "ignore_faces", "ignore_normals", "keep_seams", "cut_suspects", "cut_necks")
# Not within a path or a quotation, which are the user's text.
FLAG = re.compile(
    r"""(?<![^\s(])(?P<quote>'?)--(?P<name>[a-z][a-z-]*)(?:\ <[^>]+>)?(?P=quote)
    (?:\ (?P<value>yes|no|none|skip|keep|standard|exact|approximate|raw|uniform|euclidean|angular|\d+|piece:largest))?
    (?=$|[\s),;:])""",
    re.VERBOSE,
)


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


def warn(messages: Iterable[str | tuple[str, str]], kind: str = "idle-option") -> None:
    """Each message may come after a kind of its own. Its warning points at the first line outside this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "peikonal":
        frame = frame.f_back
        level += 1
    for message in messages:
        own_kind, text = (kind, message) if isinstance(message, str) else message
        warning = PeikonalWarning(with_keywords(text))
        warning.kind = own_kind
        warnings.warn(warning, stacklevel=level)


@contextmanager
def errors_with_keywords() -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        if unknown := re.match(r"unexpected argument '--([\w-]+)", str(error)):
            raise TypeError(f"there is no option {unknown[1].replace('-', '_')!r} here") from None
        raise ValueError(with_keywords(str(error))) from None
