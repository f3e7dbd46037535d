"""psi2 abduce on 200 hypotheses, in several shapes, beside clingo. Times are processor seconds."""

import json
import math
import os
import tempfile
from pathlib import Path
from random import Random
from statistics import mean

from support.abduction_problems import SHAPES, clingo_optimum
from support.timing import PSI2, print_table, print_target, time_once

HYPOTHESES = 200
SEEDS = range(3)
CLINGO_SECONDS = 5

# Branch and bound takes too long on some of these, so clingo's optimum is the only one.
TOO_HARD_FOR_EXACT = {"circuit"}


def measure(shape: str, seed: int, path: Path) -> dict[str, float]:
    """What was not found is NaN."""
    problem = SHAPES[shape](Random(seed), HYPOTHESES)
    path.write_text(problem.prolog())
    command = [str(PSI2), "abduce", str(path), "-g", "goal", "--json"]
    default = time_once(command)
    result = json.loads(default.output)
    figures = {"default": default.processor_seconds, "floats": result["floating_point_share"],
               "exact": math.nan, "clingo": math.nan}
    optima = set()
    if shape not in TOO_HARD_FOR_EXACT:
        exact = time_once([*command, "--exact"])
        figures["exact"] = exact.processor_seconds
        optima.add(json.loads(exact.output)["cost"])
    try:
        start = os.times().children_user
        optima.add(clingo_optimum(problem.answer_set_program(), CLINGO_SECONDS))
        figures["clingo"] = os.times().children_user - start
    except TimeoutError:
        pass
    assert len(optima) <= 1, f"the optima of {shape} {seed} differ: {optima}"
    return figures | {"excess": result["cost"] / optima.pop() - 1 if optima else math.nan}


def slowest(runs: list[dict[str, float]], name: str, missing: str) -> str:
    times = [run[name] for run in runs]
    return missing if any(map(math.isnan, times)) else f"{max(times):.2f}"


def mean_of(runs: list[dict[str, float]], name: str) -> float:
    known = [run[name] for run in runs if not math.isnan(run[name])]
    return mean(known) if known else math.nan


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "problem.pl"
        shapes = {shape: [measure(shape, seed, path) for seed in SEEDS] for shape in SHAPES}
    print(f"The slowest of {len(SEEDS)} problems, and means of the shares.")
    print_table(
        ["shape", "default", "--exact", "clingo", "excess", "floats"],
        [[shape, slowest(runs, "default", ""), slowest(runs, "exact", "not run"),
          slowest(runs, "clingo", f"over {CLINGO_SECONDS}"),
          f"{mean_of(runs, 'excess'):.1%}", f"{mean_of(runs, 'floats'):.0%}"]
         for shape, runs in shapes.items()],
    )
    every = [run for runs in shapes.values() for run in runs]
    print_target(f"{HYPOTHESES} hypotheses", max(run["default"] for run in every), 10, " s")
    print_target("Mean excess over the optimum", 100 * mean_of(every, "excess"), 5, "%")


if __name__ == "__main__":
    main()
