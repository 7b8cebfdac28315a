"""Other threads, Ctrl-C and forks. Each script would run far past its timeout if it were not stopped."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from numpy.testing import assert_array_equal

import peikonal


def run(script):
    start = "import numpy as np, peikonal\npoints = np.random.default_rng(0).random((200_000, 2))\n"
    done = subprocess.run(
        [sys.executable, "-c", start + script], capture_output=True, text=True, timeout=120, check=False
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


@pytest.mark.parametrize(
    "call",
    [
        "peikonal.depth(points, knn=10, candidates='all')",
        "peikonal.figure(points, tab='depth', knn=10, candidates='all')",
    ],
)
def test_another_thread_runs_and_its_interrupt_stops_the_call(call):
    script = f"""
import signal, threading
# A background job starts with Ctrl-C ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
def solve_and_interrupt():
    peikonal.distance(points[:100], 0)
    signal.raise_signal(signal.SIGINT)
try:
    threading.Timer(1.5, solve_and_interrupt).start()
    {call}
except KeyboardInterrupt:
    print(peikonal.distance(points[:100], 0)[0])
"""
    assert run(script) == "0.0"


@pytest.mark.skipif(sys.platform == "win32", reason="there is no fork")
def test_a_forked_process_can_solve():
    script = """
import multiprocessing
def total(source):
    return graph.distance(source, alpha=1).sum()
graph = peikonal.Graph(points[:5000], knn=10)
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map(total, range(4)) == [total(source) for source in range(4)])
"""
    assert run(script) == "True"


def test_threads_share_a_graph(roll):
    graph = peikonal.Graph(roll, knn=10)
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda source: graph.distance(source, alpha=1), range(12)))
    for source, values in enumerate(found):
        assert_array_equal(values, peikonal.distance(roll, source, knn=10, alpha=1))
