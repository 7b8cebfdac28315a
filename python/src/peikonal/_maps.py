"""Flat maps, and the matrix of lengths."""

from __future__ import annotations

from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from . import _arrays, _names, _native
from ._inputs import PointsLike, prepare
from ._messages import warn
from ._options import GraphOptions
from ._results import Matrix, Unrolled
from ._tasks import Method, _decisions

if TYPE_CHECKING:
    from typing_extensions import Unpack


def unroll(
    points: PointsLike,
    components: int = 2,
    *,
    landmarks: int | None = None,
    p: float = 1,
    method: Method = "p-eikonal",
    knn: int | None = None,
    epsilon: float | None = None,
    faces: ArrayLike | None = None,
    dimension: int | None = None,
    cut_necks: bool = False,
    cut_neck: ArrayLike | None = None,
    real_neck: ArrayLike | None = None,
    neck_width: int | None = None,
    **options: Unpack[GraphOptions],
) -> Unrolled:
    """A flat map whose distances are the lengths along the surface: Isomap, round the short cuts.

    Args:
        components: The map's dimension.
        landmarks: How many spread-out points of each piece the lengths are measured from. By default 32, or 4 for each
            component if that is more.

    The others are those of `distance`.
    """
    named = dict(components=components, landmarks=landmarks, p=p, method=method, knn=knn, epsilon=epsilon)
    named |= dict(dimension=dimension, cut_necks=cut_necks, neck_width=neck_width)
    origin, asked = prepare(points, faces, {**named, **options})
    answer, warnings = _native.unroll(origin.source, asked | _decisions(cut_neck, real_neck, len(origin)))
    warn(warnings)
    return Unrolled(**answer)


def matrix(
    points: PointsLike,
    rows: ArrayLike | None = None,
    *,
    landmarks: int | None = None,
    p: float = 1,
    method: Method = "p-eikonal",
    knn: int | None = None,
    epsilon: float | None = None,
    faces: ArrayLike | None = None,
    dimension: int | None = None,
    cut_necks: bool = False,
    cut_neck: ArrayLike | None = None,
    real_neck: ArrayLike | None = None,
    neck_width: int | None = None,
    **options: Unpack[GraphOptions],
) -> Matrix:
    """The lengths along the surface between all points.

    Args:
        rows: Only between the points with these indices, in this order.
        landmarks: Or from this many spread-out points to all.

    The others are those of `distance`.

    Raises:
        ValueError: At once, if it would not fit.
    """
    named = dict(landmarks=landmarks, p=p, method=method, knn=knn, epsilon=epsilon)
    named |= dict(dimension=dimension, cut_necks=cut_necks, neck_width=neck_width)
    origin, asked = prepare(points, faces, {**named, **options})
    chosen = None if rows is None else _arrays.indices(_names.resolved(rows, origin), len(origin), "a row").ravel()
    answer, warnings = _native.matrix(origin.source, chosen, asked | _decisions(cut_neck, real_neck, len(origin)))
    warn(warnings)
    return Matrix(**answer)
