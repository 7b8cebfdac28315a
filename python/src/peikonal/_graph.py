"""A graph that is built once."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _maps, _measures, _names, _native, _tasks
from ._arrays import Floats, Integers
from ._inputs import PointsLike, of_edges, prepare
from ._messages import warn
from ._options import GraphOptions
from ._origins import Origin, Points, Prepared
from ._tasks import EdgeCost, Method

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Graph(Prepared):
    """A graph to solve on many times. Pass it wherever points go, or call its methods.

    Every result is what the points themselves give with the same options. So with neither knn nor epsilon,
    `distance` and `depth` may bridge its pieces, and `distance` gives a wide table more neighbours than `edges` lists.

    Args:
        points: As for `distance`. Entry (i, j) of a sparse matrix is the weight of the edge from i to j.
        knn: Join each point to this many nearest. By default the graph is chosen from the data.
        epsilon: Or join points within this distance.
        faces: A mesh's triangles, which lengths then follow.
        kernel: "uniform" or "gaussian" weights; by default gaussian with knn, and uniform with epsilon.
        along_surface: Join points along their surface, as lengths do by default.
        ignore_faces: Follow the surface by its points alone.
        ignore_normals: Do not tell its sides apart by the normals that a file gave.
        keep_seams: Take a mesh's faces as they are listed, without joining those that meet.
        connect: Widen and bridge the graph until it is in one piece.
        features: "raw", "pca", "gradients", "autoencoder" or "patches". For the last three, images may come in an array
            of shape (n, height, width) or (n, height, width, 3). `epochs` and `training_seed` steer their training.
        metric: "euclidean" or "angular".
        scale: "standard" standardises the columns, and "none" does not. "auto" does where they are named, and plainly
            in unlike units; but not with knn, epsilon or along_surface, for lengths, or by the angular metric.
        neighbours: "exact" or "approximate". "auto" is exact up to 100,000 rows.
        density: How density is estimated where alpha is not 0: "knn", from `density_k` neighbours, or "degree".
        corrupt: Add this many random wrong edges to each solve, of `corrupt_weight` each, drawn by `seed`.
    """

    _is_built = True

    def __init__(
        self,
        points: PointsLike,
        *,
        knn: int | None = None,
        epsilon: float | None = None,
        faces: ArrayLike | None = None,
        **options: Unpack[GraphOptions],
    ) -> None:
        origin, asked = prepare(points, faces, {"knn": knn, "epsilon": epsilon, **options})
        if isinstance(origin, Points):
            # The caller may go on to change the array.
            origin = replace(origin, points=origin.points.copy())
        self._build(origin, asked)

    def _build(self, origin: Origin, options: dict[str, Any]) -> None:
        self._origin = origin
        self._options = options
        self._facts, warnings = _native.describe_graph(origin.source, options)
        warn(warnings)

    @classmethod
    def from_edges(cls, count: int, edges: ArrayLike, weights: ArrayLike | None = None) -> Graph:
        """A graph of `count` points. Each row of `edges` is a start and an end, and runs one way.

        Weights are strengths, by default 1, and those of repeated edges add up.
        """
        graph = cls.__new__(cls)
        graph._build(of_edges(edges, weights, count), {})
        return graph

    distance = _tasks.distance
    necks = _tasks.necks
    measure = _measures.measure
    girth = _measures.girth
    area = _measures.area
    isolines = _measures.isolines
    unroll = _maps.unroll
    matrix = _maps.matrix
    depth = _tasks.depth
    outliers = _tasks.outliers
    classify = _tasks.classify

    def solve(
        self,
        source: ArrayLike,
        values: ArrayLike = 0,
        f: ArrayLike = 1,
        p: float = 1,
        *,
        method: Method = "p-eikonal",
        edge_cost: EdgeCost | None = None,
    ) -> Floats:
        """The bare equation: u is `values` at the sources, and elsewhere Σ w[j, i] max(u[i] - u[j], 0)^p = f[i].

        `values` is one number, or one for each source. `f` is one number above 0, or one for each point. No edge is
        added, and there is no warning where u is inf.
        """
        sources = _arrays.sources(_names.resolved(source, self._origin), len(self))
        start = _one_or_each(values, len(sources), "values", "source")
        right_side = _one_or_each(f, len(self), "f", "point")
        options = {**self._options, "p": p, "method": method, "edge_cost": edge_cost}
        usual = (right_side == 1).all()
        answer, warnings = _native.solve(self._origin.source, sources, start, None if usual else right_side, options)
        warn(warnings)
        solution: Floats = answer["values"]
        return solution

    @property
    def edge_count(self) -> int:
        """Counting each direction."""
        return int(self._facts["edge_count"])

    @property
    def component_count(self) -> int:
        """How many connected pieces it is in."""
        return int(self._facts["components"])

    def edges(self) -> tuple[Integers, Integers, Floats]:
        """The start, the end and the weight of each edge."""
        edges, _ = _native.edges(self._origin.source, self._options)
        return edges["starts"], edges["ends"], edges["weights"]

    def to_scipy(self) -> Any:
        """The weights as a `scipy.sparse.csr_matrix`, with the edge from i to j at (i, j)."""
        from scipy.sparse import csr_matrix

        starts, ends, weights = self.edges()
        return csr_matrix((weights, (starts, ends)), shape=(len(self), len(self)))

    def __repr__(self) -> str:
        return f"<peikonal.Graph: {len(self):,} points, {self.edge_count:,} edges, {self._facts['recipe']}>"


def _one_or_each(value: ArrayLike, count: int, name: str, owner: str) -> Floats:
    numbers = _arrays.floats(value, name)
    if numbers.shape not in ((), (1,), (count,)):
        raise ValueError(f"{name} must be one number, or one for each {owner} ({count:,}), not shape {numbers.shape}")
    return np.ascontiguousarray(np.broadcast_to(numbers, count))
