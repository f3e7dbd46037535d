"""The host's time to learn from 100 individuals with 15 properties each.

The peer is clingo, which only checks the learned rules: it learns nothing.
"""

import json
import random
import tempfile
from collections.abc import Callable
from pathlib import Path

from support.timing import PSI2, print_table, print_target, time_best

INDIVIDUALS = 100
PROPERTIES = 15
LEVELS = [50, 28, 14, 8]

# An individual's sign and facts, from its name, its depth in the hierarchy and a source of chance.
Maker = Callable[[str, int, random.Random], tuple[bool, list[str]]]


def hierarchy(who: str, level: int, draw: random.Random) -> tuple[bool, list[str]]:
    traits = draw.sample(range(2 * PROPERTIES), PROPERTIES - 1)
    return level % 2 == 0, [f"class{level}({who})", *(f"trait{each}({who})" for each in traits)]


def no_regularity(who: str, level: int, draw: random.Random) -> tuple[bool, list[str]]:
    return draw.random() < 0.6, hierarchy(who, level, draw)[1]


def attributes(who: str, level: int, draw: random.Random) -> tuple[bool, list[str]]:
    values = [draw.randrange(3) for _ in range(PROPERTIES)]
    facts = [f"attribute{number}({who},value{value})" for number, value in enumerate(values)]
    return values[0] != 0 and values[1:3] != [0, 0], facts


def one_relation(who: str, level: int, draw: random.Random) -> tuple[bool, list[str]]:
    traits = draw.sample(range(2 * PROPERTIES), PROPERTIES)
    return 0 in traits or {1, 2} <= set(traits), [f"has({who},trait{each})" for each in traits]


PROBLEMS: dict[str, Maker] = {
    "four classes among accidents": hierarchy,
    "random signs": no_regularity,
    "attribute(X,Value)": attributes,
    "has(X,Trait)": one_relation,
}


def problem_text(make: Maker) -> str:
    draw = random.Random(1)
    levels = [level for level, size in enumerate(LEVELS) for _ in range(size)]
    lines = [f"class{level}(X) :- class{level + 1}(X)" for level in range(len(LEVELS) - 1)]
    for number in range(INDIVIDUALS):
        positive, facts = make(f"i{number}", levels[number], draw)
        lines += [f"{'pos' if positive else 'neg'}(target(i{number}))", *facts]
    return "".join(f"{line}.\n" for line in lines)


def main() -> None:
    rows: list[list[object]] = []
    slowest = 0.0
    with tempfile.TemporaryDirectory() as folder:
        problem, learned = Path(folder, "problem.pl"), Path(folder, "learned.lp")
        for name, make in PROBLEMS.items():
            problem.write_text(problem_text(make))
            timing = time_best([PSI2, "learn", problem, "--json", "--format", "asp"], repeats=2)
            result = json.loads(timing.output)
            learned.write_text(result["program"])
            # Status 30 is clingo's word for having found all answer sets, and 10 for some.
            check = ["sh", "-c", 'clingo -q "$@"; [ $(($? % 20)) = 10 ]', "sh"]
            peer = time_best([*check, problem, learned])
            rows.append([name, len(result["rules"]), result["learning"]["seconds"],
                         timing.processor_seconds, peer.processor_seconds])
            slowest = max(slowest, timing.processor_seconds)
    print_table(["problem", "rules", "emulated s", "host s", "clingo's check s"], rows)
    print_target("The slowest problem", slowest, 10, " s")


if __name__ == "__main__":
    main()
