"""The classic Prolog benchmarks beside SWI-Prolog and GNU Prolog, in processor seconds.

Names of benchmarks may be given, to run only those.
"""

import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

from support.timing import PSI2, ROOT, Command, print_table, print_target, time_together

FOLDER = ROOT / "kb" / "benchmarks"
PEERS = ["swipl -O", "gprolog", "gplc"]

# Enough for about half a second each, so that start-up hardly counts.
ROUNDS = {
    "nrev": 40000,
    "quicksort": 12000,
    "tak": 60,
    "queens": 100,
    "zebra": 300,
    "crypt": 600,
    "derivatives": 20000,
    "tree": 100,
    "interpreter": 8000,
    "database": 400,
}


def commands_for(name: str, scratch: Path) -> dict[str, Command]:
    """All four load one file, which starts itself."""
    source = scratch / f"{name}.pl"
    source.write_text(
        (FOLDER / "driver.pl").read_text()
        + (FOLDER / f"{name}.pl").read_text()
        + f":- initialization((rounds({ROUNDS[name]}), halt)).\n"
    )
    native = scratch / name
    subprocess.run(["gplc", "--no-top-level", "-o", native, source], check=True)
    return {
        "psi2": [PSI2, "run", source],
        "swipl -O": ["swipl", "-O", source],
        "gprolog": ["gprolog", "--consult-file", source],
        "gplc": [native],
    }


def measure(name: str, scratch: Path) -> dict[str, float]:
    timings = time_together(commands_for(name, scratch))
    answers = {system: timing.output.splitlines()[-1] for system, timing in timings.items()}
    if len(set(answers.values())) != 1:
        sys.exit(f"The systems disagree on {name}: {answers}")
    return {system: timing.processor_seconds for system, timing in timings.items()}


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        seconds = {name: measure(name, Path(scratch)) for name in sys.argv[1:] or ROUNDS}
    ratios = {
        peer: {name: times["psi2"] / times[peer] for name, times in seconds.items()}
        for peer in PEERS
    }
    means = {peer: geometric_mean(ratios[peer].values()) for peer in PEERS}
    rows: list[list[object]] = [
        [name, *times.values(), *(ratios[peer][name] for peer in PEERS)]
        for name, times in seconds.items()
    ]
    rows.append(["geometric mean", *[""] * (len(PEERS) + 1), *means.values()])
    print_table(["program", "psi2", *PEERS, *(f"/ {peer}" for peer in PEERS)], rows)
    print_target("Mean ratio to swipl -O", means["swipl -O"], 1.0)
    print_target("Worst ratio to swipl -O", max(ratios["swipl -O"].values()), 2.0)


if __name__ == "__main__":
    main()
