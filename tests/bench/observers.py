"""What a profile, a breakpoint and a trace cost beside a plain run, in processor seconds."""

import json
import tempfile
from pathlib import Path

from classics import FOLDER, LARGE, LARGE_FOLDER
from support.timing import PSI2, Command, peak_megabytes
from support.timing import print_target, publish_table, time_once, time_together

ROUNDS = {"nrev": 15000, "tak": 20, "queens": 30, "zebra": 100, "interpreter": 2000,
          "parser": 40, "reducer": 80}
PROFILES: dict[str, Command] = {
    "By method": [],
    "By line": ["--by", "line"],
    "By instruction": ["--by", "instruction"],
    "Callgrind": ["--format", "callgrind"],
}


def benchmark(name: str, rounds: int) -> Command:
    path = (LARGE_FOLDER if name in LARGE else FOLDER) / f"{name}.pl"
    return ["run", FOLDER / "driver.pl", path, "-g", f"rounds({rounds})"]


def reasoning(scratch: Path) -> Command:
    """A long run of ESP: the conventional engine walks its lists."""
    rules = (f"assume(a({n})). r{n} :: a({n}), a(0) -> b({n}).\n" for n in range(600))
    (scratch / "long.kb").write_text("".join(rules))
    return ["reason", scratch / "long.kb", "--engine", "cie", "--lookup", "list"]


def time_tools(jobs: dict[str, Command], scratch: Path) -> None:
    """The breakpoint is on a predicate that is never called."""
    (scratch / "idle.pl").write_text("idle.\n")
    (scratch / "commands").write_text("break idle/0\ncontinue\n")
    rows: list[list[object]] = []
    worst = dict.fromkeys([*PROFILES, "Breakpoint"], 0.0)
    for name, job in jobs.items():
        commands: dict[str, Command] = {"plain": [PSI2, *job],
                                        "threaded": [PSI2, *job, "--loop", "threaded"]}
        commands |= {tool: [PSI2, "profile", *words, *job] for tool, words in PROFILES.items()}
        if job[0] == "run":
            commands["Breakpoint"] = ["sh", "-c", 'exec "$@" < "$0"', scratch / "commands",
                                      PSI2, "debug", *job, scratch / "idle.pl"]
        seconds = {tool: timing.processor_seconds
                   for tool, timing in time_together(commands, repeats=2).items()}
        ratios = {tool: seconds[tool] / seconds["plain"] for tool in seconds}
        rows.append([name, seconds["plain"], *(f"{ratios[tool]:.1f}" if tool in ratios else ""
                                               for tool in ["threaded", *worst])])
        worst = {tool: max(ratio, ratios.get(tool, 0)) for tool, ratio in worst.items()}
    publish_table("speed.md", "tools", ["Job", "Plain, seconds", "Threaded", *worst], rows)
    for tool, ratio in worst.items():
        print_target(f"{tool} over a plain run, at worst", ratio, 5 if tool in PROFILES else 3)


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
    publish_table("speed.md", "traces",
                  ["Job", "Million lines", "Million per second", "Megabytes"], rows)
    print_target("A million lines of an inference trace, at worst", worst, 1, " s")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        reason = {"reason": reasoning(scratch)}
        time_tools({name: benchmark(name, rounds) for name, rounds in ROUNDS.items()} | reason,
                   scratch)
        print()
        time_traces({"nrev": benchmark("nrev", 1000), "nrev, longer": benchmark("nrev", 4000),
                     "zebra": benchmark("zebra", 50)} | reason, scratch)


if __name__ == "__main__":
    main()
