#!/usr/bin/env python3
"""Prints a row of the table of docs/results.md: accuracy by the paper's protocol, with each method's best α.

usage: labels.py PEIKONAL INPUT [OPTION...]

The options are those of `peikonal trials`, such as `--features gradients`. α is chosen at one label a class, on other
draws than those that are then scored.
"""

import json
import subprocess
import sys
from typing import Any

ALPHAS = [0, 1, 2, 3]
CHOOSING = ["--seed", "1000", "--trials", "30", "--per-class", "1"]
SCORING = ["--seed", "0", "--trials", "100", "--per-class", "1,5"]

Result = dict[str, Any]


def trials(method: str, alphas: list[int], draws: list[str]) -> list[Result]:
    program, *given = sys.argv[1:]
    sweep = ["--sweep", "alpha=" + ",".join(map(str, alphas))] if len(alphas) > 1 else [f"--alpha={alphas[0]}"]
    command = [program, "trials", *given, "--method", method, *sweep, *draws, "--json"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(done.stderr)
    return [{"alpha": alphas[0]} | result for result in json.loads(done.stdout)["results"]]


def matching(results: list[Result], **wanted: object) -> list[Result]:
    return [result for result in results if wanted.items() <= result.items()]


def cell(results: list[Result]) -> str:
    return " / ".join(f"{result['mean']:.1f}" for result in results)


def main() -> None:
    tried = trials("both", ALPHAS, CHOOSING)
    cells, scored = [], []
    for method in ("p-eikonal", "dijkstra"):
        best = {}
        for priors in (True, False):
            candidates = matching(tried, method=method, priors=priors)
            best[priors] = int(max(candidates, key=lambda result: result["mean"])["alpha"])
        scored += trials(method, sorted(set(best.values())), SCORING)
        for priors, alpha in best.items():
            cells.append(f"{cell(matching(scored, method=method, priors=priors, alpha=alpha))} ({alpha})")
    scored += trials("poisson", [0], SCORING)
    cells += [cell(matching(scored, method="poisson", priors=priors)) for priors in (True, False)]
    print("| p = 1, priors | p = 1 | Dijkstra, priors | Dijkstra | Poisson, priors | Poisson |")
    print("| --- " * len(cells) + "|\n| " + " | ".join(cells) + " |")
    print(f"\nThe largest deviation between draws is {max(result['std'] for result in scored):.1f} points.")
    for priors in (True, False):
        curve = cell(matching(tried, method="p-eikonal", priors=priors))
        print(f"p = 1 on the choosing draws, {'with' if priors else 'without'} priors, at α = {ALPHAS}: {curve}")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main()
