"""What a profile and a trace cost beside a plain run, in processor seconds."""

import json
import tempfile
from pathlib import Path

from support.timing import PSI2, ROOT, Command, peak_megabytes
from support.timing import print_table, print_target, time_once, time_together

FOLDER = ROOT / "kb" / "benchmarks"
ROUNDS = {"nrev": 30000, "tak": 30, "queens": 50, "zebra": 150, "interpreter": 4000}
TOOLS: dict[str, Command] = {
    "plain": [],
    "profile": ["profile"],
    "callgrind": ["profile", "--format", "callgrind"],
}


def benchmark(name: str, rounds: int) -> Command:
    return ["run", FOLDER / "driver.pl", FOLDER / f"{name}.pl", "-g", f"rounds({rounds})"]


def reasoning(scratch: Path) -> Command:
    """A long run of ESP: the conventional engine walks its lists."""
    rules = (f"assume(a({n})). r{n} :: a({n}), a(0) -> b({n}).\n" for n in range(600))
    (scratch / "long.kb").write_text("".join(rules))
    return ["reason", scratch / "long.kb", "--engine", "cie", "--lookup", "list"]


def time_profiles(jobs: dict[str, Command]) -> None:
    rows: list[list[object]] = []
    worst = 0.0
    for name, job in jobs.items():
        timings = time_together({tool: [PSI2, *words, *job] for tool, words in TOOLS.items()})
        plain, profile, callgrind = (timings[tool].processor_seconds for tool in TOOLS)
        rows.append([name, plain, f"{profile / plain:.1f}", f"{callgrind / plain:.1f}"])
        worst = max(worst, profile / plain)
    print_table(["job", "plain s", "profile, times", "callgrind, times"], rows)
    print_target("A profile over a plain run, at worst", worst, 5, " times")


def time_traces(jobs: dict[str, Command], scratch: Path) -> None:
    rows: list[list[object]] = []
    worst = 0.0
    for name, job in jobs.items():
        command: Command = [PSI2, "trace", "-o", scratch / "trace.gz", *job,
                            "--stats", scratch / "counters"]
        seconds = time_once(command).processor_seconds
        millions = json.loads((scratch / "counters").read_text())["inferences"] / 1e6
        rows.append([name, millions, millions / seconds, peak_megabytes(command)])
        worst = max(worst, seconds / millions)
    print_table(["job", "million lines", "million a second", "MB"], rows)
    print_target("A million lines of an inference trace, at worst", worst, 1, " s")


def main() -> None:
    print("With no tool there is no hook in the fast loop: classics.py times those runs.\n")
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        reason = {"reason": reasoning(scratch)}
        time_profiles({name: benchmark(name, rounds) for name, rounds in ROUNDS.items()} | reason)
        print()
        time_traces({"nrev": benchmark("nrev", 2000), "nrev, longer": benchmark("nrev", 10000),
                     "zebra": benchmark("zebra", 100)} | reason, scratch)


if __name__ == "__main__":
    main()
