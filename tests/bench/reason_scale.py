"""How the cycles of `psi2 reason --lookup hash` grow, on several shapes of knowledge base.

Each shape has n assumptions, 10n facts, about n nogoods and an answer in proportion.
"""

import json
import random
import sys
import tempfile
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path

from support.timing import PSI2, print_table, print_target, time_once

SIZES = (100, 1_000, 10_000)
MOST_GROWTH = 15


def readings(n: int) -> Iterator[str]:
    """Every fact joins with an assumption and gives an atom, and nogoods come late."""
    yield "trust :: ok(S), reading(S, T) -> known(S, T)."
    yield "doubt :: known(S, 9), rival(S, R), ok(R) -> []."
    for i in range(n):
        yield f"assume(ok({i})). rival({i}, {(i + n // 2) % n})."
        yield from (f"reading({i}, {t})." for t in range(1, 10))


def random_conflicts(n: int) -> Iterator[str]:
    """Defaults, and nogoods between far assumptions by a rule written as a cross product."""
    chance = random.Random(n)
    yield "take :: item(X) -> assume(in(X))."
    yield "clash :: in(X), in(Y), conflict(X, Y) -> []."
    yield "pair :: in(X), in(Y), suits(X, Y) -> pair(X, Y)."
    for i in range(n):
        yield f"item({i})."
        for name in ("conflict", "conflict", "suits", "suits", *["likes"] * 5):
            yield f"{name}({i}, {(i + chance.randrange(1, n)) % n})."


def one_large_label(n: int) -> Iterator[str]:
    """One atom has n environments, which smaller ones then displace; another has 9n reasons."""
    yield "assume(power). any :: power, part(_) -> alarm. relay :: alarm -> bell."
    yield "late :: part(X), worn(X) -> loose(X). later :: loose(_) -> alarm."
    yield "logged :: entry(_, _) -> busy. pair :: part(X), spare(X, Y), part(Y) -> []."
    for i in range(n):
        yield f"assume(part({i})). " + (f"worn({i})." if i % 2 else f"spare({i}, {i + 1}).")
        yield from (f"entry({i}, {t})." for t in range(9))


def hub(n: int) -> Iterator[str]:
    """Two assumptions are in every environment and every nogood."""
    yield "assume(sun). assume(day). lit :: sun, day, spot(X) -> lit(X)."
    yield "shade :: lit(X), next(X, Y), spot(Y) -> []."
    for i in range(n):
        yield f"assume(spot({i})). next({i}, {(i + 1) % n})."
        yield from (f"note({i}, {t})." for t in range(9))


def many_rules(n: int) -> Iterator[str]:
    """2n rules over predicates of their own, for the compiler."""
    for i in range(n):
        yield f"assume(a{i}). r{i} :: a{i}, f{i}(0, _) -> b{i}."
        yield f"n{i} :: b{i}, a{(i + 7) % n} -> []."
        yield from (f"f{i}({t}, x)." for t in range(10))


def long_chain(n: int) -> Iterator[str]:
    """A recursion 9n steps deep from one assumption, written backwards."""
    yield "step :: at(X), edge(X, Y) -> at(Y). assume(at(0))."
    yield "stop :: at(X), trap(X), risk(X) -> []."
    yield from (f"assume(risk({9 * i + 1})). trap({9 * i + 1})." for i in range(n))
    yield from (f"edge({i}, {i + 1})." for i in reversed(range(9 * n)))


SHAPES: list[Callable[[int], Iterator[str]]] = [
    readings, random_conflicts, one_large_label, hub, many_rules, long_chain]


def measure(statements: Iterator[str], engine: str) -> tuple[int, int, float]:
    """The cycles of compiling and of reasoning, and the host's seconds."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "scale.kb")
        path.write_text("\n".join(statements))
        timing = time_once([PSI2, "reason", path, "--lookup", "hash", "--engine", engine, "--json"])
    result = json.loads(timing.output)
    return result["compile"]["cycles"], result["reasoning"]["cycles"], timing.processor_seconds


def main() -> None:
    rows: list[list[object]] = []
    worst = 0.0
    for shape in SHAPES:
        for engine in sys.argv[1:] or ["apricot", "cie"]:
            runs = [measure(shape(n), engine) for n in SIZES]
            growths = [large[phase] / small[phase]
                       for phase in (0, 1) for small, large in pairwise(runs)]
            worst = max(worst, *growths)
            rows.append([shape.__name__, engine, *(f"{growth:.1f}" for growth in growths),
                         f"{runs[-1][1]:,}", f"{runs[-1][2]:.1f}"])
    print("Growth of the cycles from 100 to 1,000 assumptions, and on to 10,000")
    print_table(["shape", "engine", "compile", "then", "reasoning", "then", "cycles at 10,000",
                 "host s"], rows)
    print_target("The most growth for a tenfold size", worst, MOST_GROWTH, " times")


if __name__ == "__main__":
    main()
