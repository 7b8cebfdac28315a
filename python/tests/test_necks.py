import subprocess

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import peikonal


@pytest.fixture
def scan(program):
    subprocess.run([program, "generate", "shape:horseshoe", "--points", "8000", "-o", "scan.npy"], check=True)
    return np.load("scan.npy")


def tip(scan):
    return int(np.linalg.norm(scan - [-0.5, -0.87, 0.28], axis=1).argmin())


def test_necks_are_the_commands(scan, command):
    report, _ = command(f"distance scan.npy --source {tip(scan)} --units length")
    (neck,) = peikonal.necks(scan, tip(scan))
    (listed,) = report["necks"]
    assert (list(neck.ends), neck.width, neck.saves) == (listed["rows"], listed["width"], listed["saves"])
    assert_array_equal(neck.place, listed["place"])
    assert neck.decision == "undecided"
    with pytest.warns(peikonal.PeikonalWarning, match="parts of the surface touch"):
        assert peikonal.necks(scan, tip(scan), neck_width=0) == []


def test_an_undecided_neck_is_warned_of_with_the_remedy(scan):
    with pytest.warns(peikonal.PeikonalWarning, match="going through 1 neck.*cut_neck="):
        peikonal.distance(scan, tip(scan), units="length")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("keyword", "is_round"), [("cut_neck", True), ("real_neck", False)])
def test_a_decision_holds_for_both_methods(scan, command, keyword, is_round):
    end = peikonal.necks(scan, tip(scan))[0].ends[0]
    flag = "--" + keyword.replace("_", "-")
    _, results = command(f"distance scan.npy --source {tip(scan)} --units length {flag} {end}")
    for method in ("dijkstra", "p-eikonal"):
        lengths = peikonal.distance(scan, tip(scan), units="length", method=method, **{keyword: end})
        assert_array_equal(lengths, results[method.replace("-", "_")])
        assert (lengths.max() > 4) == is_round


def test_a_decision_must_name_a_point(scan):
    with pytest.raises(ValueError, match="cut_neck"):
        peikonal.distance(scan, 0, units="length", cut_neck=len(scan))
