"""Loading a knowledge base machine's store, and asking it with a bound argument."""

import json
import tempfile
from pathlib import Path

from support.timing import PSI2, Command, print_table, print_target, time_once, time_together

SIZES = [10_000, 100_000]
LOOKUPS = 20_000


def clause(number: int) -> str:
    if number % 10 == 0:
        return f"entry({number}, word{number}, X) :- X = sense({number % 97}).\n"
    return f"entry({number}, word{number}, sense({number % 97})).\n"


def loading(folder: Path, size: int) -> list[float]:
    source = folder / f"{size}.pl"
    source.write_text("".join(clause(number) for number in range(size)))
    load: Command = [PSI2, "kbm", folder / f"{size}.db", "load", source]
    peer: Command = ["swipl", "-g", "true", "-t", "halt", source]
    return [time_once(command).seconds for command in (load, load, peer)]


def main() -> None:
    goals = {
        "one": "entry(_, word4321, _)",
        "many": f"between(1, {LOOKUPS}, N), K is N * 37 mod 10000, entry(K, _, _), N = {LOOKUPS}",
    }
    with tempfile.TemporaryDirectory() as name:
        loads = {size: loading(Path(name), size) for size in SIZES}
        timings = time_together({
            f"{kind} {size}": [PSI2, "kbm", Path(name) / f"{size}.db", "query", goal, "--json"]
            for kind, goal in goals.items() for size in SIZES
        }, repeats=5)
    print_table(["clauses", "load, s", "load again, s", "swipl consults, s"],
                [[f"{size:,}", *loads[size]] for size in SIZES])
    print_table(["clauses", "one query, ms", "its cycles", f"{LOOKUPS:,} look-ups, ms"], [
        [f"{size:,}", 1000 * timings[f"one {size}"].processor_seconds,
         json.loads(timings[f"one {size}"].output)["counters"]["cycles"],
         1000 * timings[f"many {size}"].processor_seconds] for size in SIZES
    ])
    print_target("Loading 100,000 clauses", loads[SIZES[-1]][0], 5, " s")
    for kind in goals:
        small, large = (timings[f"{kind} {size}"].processor_seconds for size in SIZES)
        print_target(f"Time at 100,000 over 10,000 clauses, {kind}", large / small, 1.5)


if __name__ == "__main__":
    main()
