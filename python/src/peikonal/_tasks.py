"""From points to an answer, with the defaults and the numbers of the commands."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _labels, _names, _native
from ._arrays import Floats, Integers
from ._data import Data
from ._inputs import PointsLike, prepare, split_off
from ._labels import Priors
from ._messages import warn
from ._options import MEASURING, GraphOptions, MeasureOptions
from ._origins import Cropped, Points, Prepared
from ._places import Places
from ._results import Depth, Labelling, Neck, Outliers

if TYPE_CHECKING:
    from typing_extensions import Unpack

Method: TypeAlias = Literal["p-eikonal", "dijkstra"]
EdgeCost: TypeAlias = Literal["inverse-weight", "length"]


def distance(
    points: PointsLike,
    source: ArrayLike | Places | Literal["rim"],
    *,
    p: float = 1,
    alpha: float = 0,
    knn: int | None = None,
    epsilon: float | None = None,
    method: Method = "p-eikonal",
    units: Literal["graph", "length"] = "graph",
    faces: ArrayLike | None = None,
    source_radius: float | None = None,
    dimension: int | None = None,
    edge_cost: EdgeCost | None = None,
    cut_suspects: bool = False,
    cut_necks: bool = False,
    cut_neck: ArrayLike | None = None,
    real_neck: ArrayLike | None = None,
    neck_width: int | None = None,
    up_to: float | None = None,
    **options: Unpack[GraphOptions],
) -> Floats:
    """Each point's distance from the nearest source, or inf where none reaches.

    Args:
        points: An array with a point in each row, a data frame, a sparse matrix of weights, a `Graph`, or what `read`
            gives.
        source: A point's index or name, several, a mask, `Places` on the surface, or "rim" for the boundary of the cloud or mesh.
        p: The exponent. Smaller is more robust to wrong edges, and larger is more like Dijkstra.
        alpha: How much cheaper dense places are to cross.
        knn: Join each point to this many nearest. By default the graph is chosen from the data.
        epsilon: Or join points within this distance.
        method: "dijkstra" gives shortest paths.
        units: "length" measures along the surface, in the coordinates' units.
        faces: A mesh's triangles, which lengths then follow.
        source_radius: Also start from all points this near a source.
        dimension: The surface's, for lengths; by default estimated.
        edge_cost: What Dijkstra pays for an edge in graph units; by default the inverse of its weight.
        cut_suspects: The same as cut_necks.
        cut_necks: Cut every neck that is not called real; see `necks`.
        cut_neck: Cut the necks that end at these points, so that Dijkstra goes round them too.
        real_neck: The necks that end at these points are real, so that p-eikonal lengths go through them too.
        neck_width: The widest place that can be a neck, in point spacings; by default 5, and 0 looks for none.
        up_to: Stop at this distance, which saves the work beyond it. Points further off get inf.
        options: Further ones of the graph; see `Graph`.
    """
    named = dict(p=p, alpha=alpha, knn=knn, epsilon=epsilon, method=method, units=units, edge_cost=edge_cost)
    named |= dict(source_radius=source_radius, dimension=dimension, cut_suspects=cut_suspects)
    named |= dict(cut_necks=cut_necks, neck_width=neck_width, up_to=up_to)
    if units == "length" and edge_cost == "inverse-weight":
        raise ValueError("units='length' measures plain length; leave out edge_cost")
    answer, warnings = _from_source(points, source, faces, cut_neck, real_neck, {**named, **options})
    warn(warnings)
    values: Floats = answer["values"]
    return values


def necks(
    points: PointsLike,
    source: ArrayLike | Places | Literal["rim"],
    *,
    knn: int | None = None,
    epsilon: float | None = None,
    faces: ArrayLike | None = None,
    cut_neck: ArrayLike | None = None,
    real_neck: ArrayLike | None = None,
    neck_width: int | None = None,
    **options: Unpack[GraphOptions],
) -> list[Neck]:
    """The narrow places with a much longer way round, with the one that saves most from `source` first.

    Wrong edges, bridges of ghost points, fused faces and false links are such places. In `distance` with
    units="length", Dijkstra goes through them and p-eikonal round, until they are cut or called real.

    The arguments are those of `distance`.
    """
    named = dict(knn=knn, epsilon=epsilon, method="dijkstra", units="length", neck_width=neck_width)
    answer, warnings = _from_source(points, source, faces, cut_neck, real_neck, {**named, **options})
    warn((kind, text) for kind, text in warnings if kind != "necks")
    return [Neck(**fields) for fields in answer["necks"]]


def _from_source(
    points: PointsLike,
    source: ArrayLike | Places | Literal["rim"],
    faces: ArrayLike | None,
    cut_neck: ArrayLike | None,
    real_neck: ArrayLike | None,
    options: dict[str, Any],
) -> tuple[dict[str, Any], list[tuple[str, str]]]:
    origin, asked = prepare(points, faces, options)
    is_rim = isinstance(source, str) and source == "rim"
    if isinstance(source, Places):
        asked["places"] = source.coordinates.tolist()
    sources = None if is_rim or "places" in asked else _arrays.sources(_names.resolved(source, origin), len(origin))
    answer, warnings = _native.distance(origin.source, sources, asked | _decisions(cut_neck, real_neck, len(origin)))
    if faces is not None and options["units"] != "length" and "levels" not in options and not asked.get("along_surface"):
        warn(["faces has no effect without units='length' or along_surface=True"])
    return answer, warnings


def _decisions(cut_neck: ArrayLike | None, real_neck: ArrayLike | None, count: int) -> dict[str, Any]:
    return {
        name: _arrays.indices(_arrays.as_array(ends, name), count, name).ravel().tolist()
        for name, ends in dict(cut_neck=cut_neck, real_neck=real_neck).items()
        if ends is not None and np.size(ends)
    }


def crop(
    points: PointsLike,
    *,
    keep: str | Sequence[str] = (),
    remove: str | Sequence[str] = (),
    thin: float | None = None,
    faces: ArrayLike | None = None,
) -> Data:
    """A part of the points, with its fields, faces and edges. Its `rows` say which points those are.

    The steps are taken in the order of the arguments below; for another, crop again.

    Args:
        keep: Keep only this part, or what is in each of several: "COLUMN=A,B" (classes), "COLUMN=LOW..HIGH",
            "box:X0,Y0,Z0,X1,Y1,Z1", "lasso:X,Y,X,Y,X,Y", "piece:largest", "piece:ROW", "outliers" or "outliers:SHARE".
        remove: Remove such a part, or several.
        thin: Thin until no two points are closer than this.
        faces: A mesh's triangles.
    """
    steps = []
    for name, parts in dict(keep=keep, remove=remove).items():
        steps += [(name, str(part)) for part in ([parts] if isinstance(parts, str) else parts)]
    if thin is not None:
        steps.append(("thin", repr(float(thin))))
    part = Cropped(prepare(points, faces, {})[0], steps)
    # A bad step is refused here, rather than at first use.
    _ = part.contents
    return Data(part)


def depth(
    points: PointsLike,
    *,
    p: float = 1,
    alpha: float | None = None,
    knn: int | None = None,
    epsilon: float | None = None,
    method: Method = "p-eikonal",
    by: ArrayLike | None = None,
    candidates: float | Literal["all"] | None = None,
    edge_cost: EdgeCost | None = None,
    **options: Unpack[GraphOptions],
) -> Depth:
    """The median, which is the point nearest to all others, and each point's depth.

    Args:
        alpha: How much cheaper dense places are to cross; by default 1, or 0 in a network with hubs.
        by: A class for each point, or the name of their column, to take depth within each.
        candidates: The share of the points to try as the median. By default all of up to 1,000 points,
            then 0.05, and from 10,000 points a search.

    The others are those of `distance`.
    """
    named = dict(p=p, alpha=alpha, knn=knn, epsilon=epsilon, method=method, edge_cost=edge_cost)
    points, by = split_off(points, by, "by")
    origin, asked = prepare(points, None, {**named, "candidates": 1 if candidates == "all" else candidates, **options})
    classes, codes = (None, None) if by is None else _labels.encode(by, len(origin), "by")
    answer, warnings = _native.depth(origin.source, codes, asked)
    warn(warnings)
    medians = {} if classes is None else dict(zip(classes.tolist(), answer["medians"].tolist(), strict=True))
    return Depth(answer["values"], answer["median"], medians)


def outliers(
    points: PointsLike,
    *,
    share: float | None = None,
    threshold: float | None = None,
    faces: ArrayLike | None = None,
    **options: Unpack[MeasureOptions],
) -> Outliers:
    """A score for how odd each point is, and which are outliers.

    An array of up to three columns is taken for places, which score their distance from the surface that most lie on.
    Wider rows are standardised, and score their p-eikonal distance from the densest third. scale="standard" treats
    three columns so too.

    Args:
        share: Mark this share of the points, the oddest. By default, those above a suggested threshold.
        threshold: Or those whose score is above this.
        faces: A mesh's triangles, whose corners count as on the surface.
        options: features, metric, scale, neighbours, epochs and training_seed; see `Graph`.
    """
    origin, asked = prepare(points, faces, {"share": share, "threshold": threshold, **options})
    for name in sorted(points._options.keys() - MEASURING) if isinstance(points, Prepared) else ():
        warn([f"The graph's {name} has no effect on outliers, which choose their own neighbours"])
        del asked[name]
    answer, warnings = _native.outliers(origin.source, asked)
    warn(warnings)
    is_an_array = isinstance(origin, Points)
    answer["why"] = {
        point: {axis if is_an_array else column: difference for column, axis, difference in reasons}
        for point, reasons in zip(answer["indices"].tolist(), answer["why"], strict=True)
        if reasons
    }
    return Outliers(**answer)


def classify(
    points: PointsLike,
    labels: ArrayLike,
    *,
    priors: Priors = None,
    p: float = 1,
    alpha: float | None = None,
    knn: int | None = None,
    epsilon: float | None = None,
    method: Method | Literal["poisson"] = "p-eikonal",
    edge_cost: EdgeCost | None = None,
    centre: bool | None = None,
    **options: Unpack[GraphOptions],
) -> Labelling:
    """A class for every point, from the classes of a few.

    Args:
        labels: A number or a text for each point, or their column's name. None, NaN and "" mean unlabelled; so does
            -1, unless the only other label is 1 or some other is negative.
        priors: The share of the points that each class should get: "equal", a list in the classes' sorted order, or a
            mapping from class to share.
        alpha: How much cheaper dense places are to cross; by default 1, or 0 in a network with hubs.
        method: Also "poisson", for Poisson learning.
        edge_cost: What Dijkstra pays for an edge; by default its length.
        centre: Take each class's mean off its distances; by default only in a network with hubs.

    The others are those of `distance`.
    """
    named = dict(p=p, alpha=alpha, knn=knn, epsilon=epsilon, method=method, edge_cost=edge_cost, centre=centre)
    points, labels = split_off(points, labels, "labels")
    return classify_with_codes(points, labels, priors, {**named, **options})[0]


def classify_with_codes(
    points: PointsLike, labels: ArrayLike, priors: Priors, options: dict[str, Any]
) -> tuple[Labelling, Integers]:
    origin, asked = prepare(points, None, options)
    classes, codes = _labels.encode(labels, len(origin), "labels")
    answer, warnings = _native.classify(origin.source, codes, _labels.shares(priors, classes), asked)
    if len(classes) == 1:
        warn([f"Only the class {classes[0]} is labelled, so every point gets it; -1 means no label"], "labels")
    warn(warnings)
    return Labelling(_labels.decode(classes, answer["codes"]), classes, answer["margins"], codes >= 0), answer["codes"]
