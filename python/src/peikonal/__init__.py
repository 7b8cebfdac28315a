"""Robust distances, data depth, outliers and labels on point clouds, by the p-eikonal equation.

distance, depth, outliers, classify     from points to an answer, as the commands of those names
measure, crop                           the length between chosen points, and a part of the points
girth, area, isolines                   round a limb, over a surface, and the lines of equal length
unroll, matrix                          a flat map that keeps the lengths, and the lengths between all points
Places                                  coordinates to measure from or between
necks                                   the short cuts in a scan, a mesh, a table or a network
Graph                                   build once, solve often; also from a SciPy sparse matrix
read                                    any file that the app opens
image_features                          a pretrained network's features of pictures; needs peikonal[images]
show, figure                            the window, and figures for papers and notebooks
PEikonalClassifier, PEikonalOutlierDetector, PEikonalIsomap     for scikit-learn

The method is from Jeff Calder and Mahmood Ettehad, "Hamilton-Jacobi equations on graphs with applications to
semi-supervised learning and data depth".
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from ._messages import PeikonalWarning
from ._native import VERSION as _VERSION

__version__: str = _VERSION

__all__ = [
    "Area",
    "Data",
    "Depth",
    "Figure",
    "Girth",
    "Graph",
    "ImageFeatures",
    "Isoline",
    "Labelling",
    "Leg",
    "Matrix",
    "Measurement",
    "Neck",
    "Outliers",
    "PEikonalClassifier",
    "PEikonalIsomap",
    "PEikonalOutlierDetector",
    "PeikonalWarning",
    "Places",
    "Unrolled",
    "Window",
    "area",
    "classify",
    "crop",
    "depth",
    "distance",
    "figure",
    "girth",
    "image_features",
    "isolines",
    "matrix",
    "measure",
    "necks",
    "outliers",
    "read",
    "show",
    "unroll",
]

if _TYPE_CHECKING:
    from ._data import Data, read
    from ._graph import Graph
    from ._images import ImageFeatures, image_features
    from ._maps import matrix, unroll
    from ._measures import area, girth, isolines, measure
    from ._pictures import Figure, figure
    from ._places import Places
    from ._results import Area, Depth, Girth, Isoline, Labelling, Leg, Matrix, Measurement, Neck, Outliers, Unrolled
    from ._tasks import classify, crop, depth, distance, necks, outliers
    from ._window import Window, show
    from .estimators import PEikonalClassifier, PEikonalIsomap, PEikonalOutlierDetector
else:
    # Loaded on first use, so that the program starts without NumPy, and a distance needs no scikit-learn.
    def __getattr__(name: str) -> object:
        if name in __all__:
            homes = ("_tasks", "_measures", "_maps", "_data", "_graph", "_pictures", "_window", "_images", "estimators")
            for home in homes:
                members = vars(_import_module(f".{home}", __name__))
                if name in members:
                    return members[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
