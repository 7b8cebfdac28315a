"""Girths, areas, isolines and heights: against exact values, and against the command."""

import json

import numpy as np
import pytest

import peikonal
from peikonal import _native


@pytest.fixture(scope="module")
def pipe():
    turn, height = np.random.default_rng(0).uniform(0, (2 * np.pi, 6), (8000, 2)).T
    return np.c_[np.cos(turn), np.sin(turn), height]


def test_the_numbers_are_the_commands_and_the_pipes(pipe):
    np.save("pipe.npy", pipe)
    words = "measure pipe.npy --between 0,1,2 --girth 1,0,3 --slide 0.5 --tilt 10,0 --area-of box:-2,-2,1,2,2,3 --up y --json"
    report = json.loads(_native.run_command(words.split()))
    girth = peikonal.girth(pipe, peikonal.Places([1, 0, 3]), slide=0.5, tilt=(10, 0), up="y")
    area = peikonal.area(pipe, "box:-2,-2,1,2,2,3", up="y")
    path = peikonal.measure(pipe, [0, 1, 2], up="y")
    assert [girth.length, girth.tape, girth.area] == [report["girths"][0][key] for key in ("length", "tape", "area")]
    assert [area.area, area.plan_area, area.points] == [report["areas"][0][key] for key in ("area", "plan_area", "points")]
    assert [vars(leg) for leg in path.legs] == report["measurements"][0]["legs"]
    assert [girth.area, area.area, area.plan_area] == pytest.approx([np.pi / np.cos(np.radians(10)), 4 * np.pi, 4], rel=0.005)
    assert [path.rise, path.along[-1]] == pytest.approx([pipe[2, 1] - pipe[0, 1], path.length])
    assert peikonal.girth(pipe, 0, normal=[0, 0, 1]).path[:, 2] == pytest.approx(pipe[0, 2], abs=1e-3)


def test_isolines_from_the_rim_are_rings(pipe):
    lines = peikonal.isolines(pipe, np.flatnonzero(pipe[:, 2] < 0.05), [2, 4])
    assert [line.level for line in lines] == [2, 4]
    assert all(abs(line.path[:, 2] - line.level).max() < 0.1 for line in lines)


def test_what_cannot_be_measured_is_refused(pipe):
    with pytest.raises(ValueError, match="does not close"):
        peikonal.girth(pipe[pipe[:, 0] > 0], 0)
    with pytest.raises(ValueError, match="one point's index"):
        peikonal.girth(pipe, [1.0, 0.0, 3.0])
    with pytest.raises(ValueError, match="part cannot be 'box:1'"):
        peikonal.area(pipe, "box:1")
