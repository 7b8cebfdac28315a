"""The options that calls share. Each is the command's flag of that name, with its default."""

from typing import Literal, TypedDict


class MeasureOptions(TypedDict, total=False):
    """How far apart two points are."""

    features: Literal["raw", "pca", "gradients", "autoencoder", "patches"]
    metric: Literal["euclidean", "angular"] | None
    scale: Literal["auto", "standard", "none"]
    neighbours: Literal["auto", "exact", "approximate"]
    epochs: int
    training_seed: int


class SolveOptions(TypedDict, total=False):
    """What may change from one solve on a graph to the next."""

    density: Literal["knn", "degree"]
    density_k: int
    corrupt: int
    corrupt_weight: float
    seed: int


class GraphOptions(MeasureOptions, SolveOptions, total=False):
    """All but knn and epsilon."""

    kernel: Literal["uniform", "gaussian"] | None
    along_surface: bool
    ignore_faces: bool
    ignore_normals: bool
    keep_seams: bool
    connect: bool


MEASURING = frozenset(MeasureOptions.__annotations__)
BUILDING = frozenset({*GraphOptions.__annotations__, "knn", "epsilon"}) - set(SolveOptions.__annotations__)
