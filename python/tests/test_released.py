"""What commit 669a6b8 offered is still there. A failure means that somebody's program would break."""

import inspect
import json
from pathlib import Path

import pytest

import peikonal

RECORDED = json.loads((Path(__file__).parents[2] / "tests/data/release-669a6b8/python.json").read_text())
# They hide behind **options, so only a call shows them.
MEASURING = {
    "features": ["raw", "pca"],
    "metric": ["euclidean", "angular", None],
    "scale": ["auto", "standard", "none"],
    "neighbours": ["auto", "exact", "approximate"],
    "epochs": [1],
    "training_seed": [1],
}
SOLVING = {
    "density": ["knn", "degree"],
    "density_k": [5],
    "corrupt": [1],
    "corrupt_weight": [2.0],
    "seed": [1],
    "kernel": ["uniform", "gaussian", None],
    "along_surface": [True],
    "ignore_faces": [True],
    "connect": [True],
}


def assert_calls_still_work(function, recorded):
    parameters = inspect.signature(function).parameters.values()
    now = {f"{each.kind.name} {each.replace(annotation=each.empty)}": each for each in parameters}
    by_position = [entry for entry in recorded if entry.startswith("POSITIONAL")]
    assert list(now)[: len(by_position)] == by_position
    assert set(recorded) <= set(now)
    assert all(each.default is not each.empty for entry, each in now.items() if entry not in recorded and "*" not in entry)


@pytest.mark.parametrize("name", RECORDED)
def test_every_name_keeps_its_members_and_parameters(name):
    assert name in peikonal.__all__
    found = getattr(peikonal, name)
    if not inspect.isclass(found):
        assert_calls_still_work(found, RECORDED[name])
        return
    for member, recorded in RECORDED[name].items():
        assert hasattr(found, member) or member in found.__annotations__
        if recorded:
            assert_calls_still_work(getattr(found, member), recorded)


@pytest.mark.filterwarnings("ignore::peikonal.PeikonalWarning")
@pytest.mark.parametrize("option", [*MEASURING, *SOLVING])
def test_every_option_is_still_taken(roll, option):
    points = roll[:200]
    for value in (MEASURING | SOLVING)[option]:
        assert len(peikonal.distance(points, 0, **{option: value})) == 200
        assert len(peikonal.depth(points, **{option: value}).values) == 200
        assert len(peikonal.classify(points, [0, 1] + [-1] * 198, **{option: value}).labels) == 200
        if option in MEASURING:
            assert len(peikonal.outliers(points, **{option: value}).scores) == 200
