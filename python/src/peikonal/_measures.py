"""Paths, girths, areas and isolines on a surface."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _names, _native
from ._inputs import PointsLike, prepare
from ._messages import warn
from ._options import GraphOptions
from ._places import Places
from ._results import Area, Girth, Isoline, Leg, Measurement, Neck
from ._tasks import Method, _decisions, _from_source

if TYPE_CHECKING:
    from typing_extensions import Unpack

Up: TypeAlias = Literal["x", "y", "z", "-y"]


def measure(
    points: PointsLike,
    between: ArrayLike | Places,
    *,
    p: float = 1,
    knn: int | None = None,
    epsilon: float | None = None,
    faces: ArrayLike | None = None,
    dimension: int | None = None,
    cut_necks: bool = False,
    cut_neck: ArrayLike | None = None,
    real_neck: ArrayLike | None = None,
    neck_width: int | None = None,
    up: Up = "z",
    **options: Unpack[GraphOptions],
) -> Measurement:
    """The length along the surface from each point to the next, in the coordinates' units.

    Args:
        between: The indices of two points or more, or `Places` on the surface.
        up: The axis that heights are along.

    The others are those of `distance`.
    """
    named = dict(p=p, knn=knn, epsilon=epsilon, dimension=dimension, cut_necks=cut_necks, neck_width=neck_width)
    origin, asked = prepare(points, faces, {**named, "up": up, **options})
    places = between.coordinates.tolist() if isinstance(between, Places) else []
    stops = np.empty(0, np.uint32)
    if not places:
        stops = _arrays.indices(_names.resolved(between, origin), len(origin), "a measured point").ravel()
    asked |= _decisions(cut_neck, real_neck, len(origin))
    answer, warnings = _native.measure(origin.source, stops, places, asked)
    warn(warnings)
    answer["necks"] = [Neck(**fields) for fields in answer["necks"]]
    answer["legs"] = [Leg(*measures) for measures in answer["legs"]]
    return Measurement(**answer)


def girth(
    points: PointsLike,
    at: int | Places,
    *,
    faces: ArrayLike | None = None,
    normal: ArrayLike | None = None,
    slide: float = 0,
    tilt: ArrayLike = (0, 0),
    up: Up = "z",
    cut_necks: bool = False,
    **options: Unpack[GraphOptions],
) -> Girth:
    """The closed section through one place of a limb, a trunk or a pipe, in the plane that makes it shortest.

    Args:
        at: A point's index, or one of `Places`.
        normal: Take the plane that is square to this direction instead.
        slide: Then move it this far along its normal; towards `up` if it is positive.
        tilt: Then turn it by these two angles in degrees, raising its far side and one flank.

    Raises:
        ValueError: If the section does not close, or the points are no surface.
    """
    named = dict(normal=_numbers(normal, "normal"), slide=slide, tilt=_numbers(tilt, "tilt"), up=up, cut_necks=cut_necks)
    origin, asked = prepare(points, faces, {**named, **options})
    if len(at.coordinates) != 1 if isinstance(at, Places) else np.ndim(at):
        raise ValueError("a girth is at one point's index, or at one place such as Places([x, y, z])")
    if isinstance(at, Places):
        answer, warnings = _native.girth(origin.source, 0, at.coordinates[0].tolist(), asked)
    else:
        point = _arrays.indices(_names.resolved(at, origin), len(origin), "a measured point").item()
        answer, warnings = _native.girth(origin.source, point, [], asked)
    warn(warnings)
    return Girth(**answer)


def area(
    points: PointsLike,
    part: str | None = None,
    *,
    faces: ArrayLike | None = None,
    up: Up = "z",
    cut_necks: bool = False,
    **options: Unpack[GraphOptions],
) -> Area:
    """The area of the surface, on it and in plan.

    Args:
        part: Only this part, as `crop` names one. A box or a lasso cuts through the faces.
        up: The axis that the plan is seen along.

    Raises:
        ValueError: If the points are no surface, or the part holds none of it.
    """
    origin, asked = prepare(points, faces, {"up": up, "cut_necks": cut_necks, **options})
    answer, warnings = _native.area(origin.source, part, asked)
    warn(warnings)
    return Area(**answer)


def isolines(
    points: PointsLike,
    source: ArrayLike | Places | Literal["rim"],
    levels: ArrayLike,
    *,
    p: float = 1,
    method: Method = "p-eikonal",
    units: Literal["graph", "length"] = "length",
    faces: ArrayLike | None = None,
    cut_necks: bool = False,
    **options: Unpack[GraphOptions],
) -> list[Isoline]:
    """The lines on the surface where the length from `source` has one of these `levels`.

    The other arguments are those of `distance`.
    """
    named = dict(levels=_numbers(levels, "levels"), p=p, method=method, units=units, cut_necks=cut_necks)
    answer, warnings = _from_source(points, source, faces, None, None, {**named, **options})
    warn(warnings)
    return [Isoline(*line) for line in answer["isolines"]]


def _numbers(given: ArrayLike | None, name: str) -> list[float] | None:
    return None if given is None else [float(number) for number in _arrays.as_array(given, name).ravel()]
