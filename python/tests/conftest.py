import json
import shutil
import subprocess
import sysconfig
from pathlib import Path

import numpy as np
import pytest
from sklearn.datasets import make_swiss_roll


@pytest.fixture(scope="session")
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def program():
    return Path(sysconfig.get_path("scripts")) / "peikonal"


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PEIKONAL_CACHE", "none")


@pytest.fixture
def command(program):
    """Runs the installed program, and gives its report and its results."""

    def run(line):
        words = [program, *line.split(), "--json", "-o", "results.csv"]
        done = subprocess.run(words, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout), np.genfromtxt("results.csv", delimiter=",", names=True)

    return run


@pytest.fixture
def roll():
    return make_swiss_roll(2500, noise=0.02, random_state=0)[0]


@pytest.fixture
def display(tmp_path, monkeypatch):
    """A display and settings of the test's own."""
    if not shutil.which("Xvfb"):
        pytest.skip("needs Xvfb")
    with subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", "1440x860x24"], stdout=subprocess.PIPE) as server:
        monkeypatch.setenv("DISPLAY", f":{int(server.stdout.readline())}")
        monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
        yield
        server.terminate()
