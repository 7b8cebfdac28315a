"""The results that are more than one array. NumPy takes each for its first."""

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._arrays import Floats, Integers


class _LikeItsFirstArray:
    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        first = next(iter(vars(self).values()))
        return np.array(first, dtype) if copy else np.asarray(first, dtype)


def ranks(values: ArrayLike) -> Floats:
    """Each value's place from the least, counted from 1, as in a command's column `rank`.

    Equal values share the first of their places, and NaN has none.
    """
    numbers = np.asarray(values, np.float64)
    return np.where(np.isnan(numbers), np.nan, np.searchsorted(np.sort(numbers), numbers) + 1)


@dataclass(frozen=True, eq=False)
class Depth(_LikeItsFirstArray):
    """What `depth` gives."""

    values: Floats
    """Each point's depth: highest at the median, and 0 at the shallowest point. NaN for a point without a class."""
    median: int
    """The index of the median; with `by`, that of the largest class."""
    medians: dict[Any, int]
    """With `by`, each class's median."""

    @property
    def ranks(self) -> Floats:
        """1 for the deepest."""
        return ranks(-self.values)


@dataclass(frozen=True, eq=False)
class Outliers(_LikeItsFirstArray):
    """What `outliers` gives."""

    scores: Floats
    """Higher where a point is odder."""
    is_outlier: NDArray[np.bool_]
    """Whether each point passes the threshold."""
    indices: Integers
    """Those that do, oddest first."""
    threshold: float
    why: dict[int, dict[str | int, float]] = field(default_factory=dict)
    """For each outlier of a table, up to three columns that set it apart, by name or in an array by position. With each
    is how many deviations it lies above the ordinary rows nearest to it, or below if negative."""

    @property
    def ranks(self) -> Floats:
        """1 for the oddest."""
        return ranks(-self.scores)


@dataclass(frozen=True, eq=False)
class Labelling(_LikeItsFirstArray):
    """What `classify` gives."""

    labels: NDArray[Any]
    """Each point's class, or -1 where no label reaches; NaN if -1 is a class."""
    classes: NDArray[Any]
    """In sorted order."""
    margins: Floats
    """How far each point's best class is ahead of its second; the least is the best to label next."""
    given: NDArray[np.bool_] = field(default_factory=lambda: np.zeros(0, bool))
    """Whether each point's label was given."""


@dataclass(frozen=True, eq=False)
class Unrolled(_LikeItsFirstArray):
    """What `unroll` gives."""

    coordinates: Floats
    """A row for each point, in the lengths' units, with the axis of greatest spread first."""
    misfit: float
    """The share by which distances on the map miss the lengths."""
    stretch: Floats
    """For each point, the share by which its edges are too long or too short on the map. NaN for a stray or a copy."""
    landmarks: Integers
    """The points that the lengths were measured from."""


@dataclass(frozen=True, eq=False)
class Matrix(_LikeItsFirstArray):
    """What `matrix` gives."""

    values: Floats
    """inf between separate pieces. A square one is symmetric, unless some edges run one way."""
    rows: Integers
    """The point that each row is measured from."""


@dataclass(frozen=True, eq=False)
class Neck:
    """One of what `necks` gives."""

    place: Floats
    """The coordinates of its first end; empty in a network without any."""
    width: int
    """In point spacings."""
    saves: float
    """How much nearer to the source it brings its far side, if all other necks are cut."""
    ends: tuple[int, int]
    """A point on each side of it. Either names it in `cut_neck` and `real_neck`."""
    decision: Literal["undecided", "cut", "real"]


@dataclass(frozen=True)
class Leg:
    """The part of a `Measurement` from one stop to the next."""

    length: float
    straight: float
    horizontal: float
    rise: float
    steepest_slope: float


@dataclass(frozen=True, eq=False)
class Measurement:
    """What `measure` gives. Its lengths are inf if the points lie in separate pieces."""

    length: float
    """Along the surface, by Dijkstra: the one to quote."""
    straight: float
    """In straight lines from each point to the next."""
    p_eikonal: float
    """Along the surface by the p-eikonal equation, which goes round undecided necks."""
    round_necks: float | None
    """Where `length` goes through an undecided neck, the length round it."""
    path: Floats
    """The shortest path, with a position in each row."""
    necks: list[Neck]
    """Those that the path goes through, and those that are cut."""
    horizontal: float
    """In straight lines from each point to the next, seen from above."""
    rise: float
    """The last height less the first."""
    steepest_slope: float
    """In degrees, up or down."""
    along: Floats
    """How far along the path each of its rows is, for a profile."""
    stops: Floats
    """Where each point or place is on the surface."""
    legs: list[Leg]


@dataclass(frozen=True, eq=False)
class Girth:
    """What `girth` gives."""

    length: float
    """On the surface, and straight across any gap in it."""
    tape: float
    """That of a tape pulled tight in the same plane, which spans hollows."""
    area: float
    """Of the section."""
    gap_share: float
    """The share of the length that spans gaps."""
    normal: Floats
    """Of the plane."""
    path: Floats
    """The section, with a position in each row. The last is the first again."""


@dataclass(frozen=True)
class Area:
    """What `area` gives."""

    area: float
    """On the surface."""
    plan_area: float
    """That of its shadow from above."""
    points: int
    """How many it holds."""


@dataclass(frozen=True, eq=False)
class Isoline:
    """One of what `isolines` gives."""

    level: float
    path: Floats
    """With a position in each row. If it closes, the last is the first again."""
