"""Ten times the clauses should take about ten times as long, in every kind of file.

Arguments pick the rows whose names hold them.
"""

import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from support.timing import PSI2, print_table, print_target, time_once

MOST_RATIO = 20


@dataclass(frozen=True)
class Shape:
    """A file is `start`, `clause` once for each number N and its successor M, and `end`."""

    name: str
    command: str
    count: int
    clause: str
    start: str = ""
    end: str = ""


RUN, ESP = "run a.pl -g go", "run a.esp -g :go(#c)"
SHAPES = [
    Shape("Prolog, facts", RUN, 20000, "p(N, aN).", "go :- p(1, _)."),
    Shape("Prolog, dynamic facts", RUN, 20000, "p(N, aN).", ":- dynamic p/2. go :- p(1, _)."),
    Shape("Prolog, predicates", RUN, 10000, "pN(X) :- X > 0, pM(X).", "go :- \\+ p0(0)."),
    Shape("Prolog, grammar rules", RUN, 5000, "s --> [aN], s.", "go :- \\+ s([b], _)."),
    Shape("Prolog, directives", RUN, 5000, "p(N). :- assertz(q(N)).", "go."),
    Shape("ESP, clauses", ESP, 10000, "p(N, aN);", "class c has :go(_) :- p(1, _); local", "end."),
    Shape("ESP, methods", ESP, 3000, ":mN(_, N);", "class c has :go(_);", "end."),
    Shape("ESP, classes", ESP, 1000, "class cN has :m(_); end.", "class c has :go(_); end."),
    Shape("reason, facts", "reason a.kb", 5000, "p(N).", "r :: p(0) -> q."),
    Shape("reason, assumptions", "reason a.kb", 1000, "assume(p(N)).", "r :: p(0) -> q."),
    Shape("reason, rules", "reason a.kb", 1000, "rN :: pN -> pM.", "p0."),
    Shape("kore, elements", "kore a.kore", 3000, "make(a(x = N)).",
          "literalize(a, [x]). r : if a(x = 0) then remove(1)."),
    Shape("kore, rules", "kore a.kore", 300, "rN : if a(x = N) then remove(1).",
          "literalize(a, [x]).", "make(a(x = 0))."),
    Shape("OPS5, elements", "kore a.ops", 3000, "(make a ^x N)",
          "(literalize a x) (p r (a ^x 0) --> (remove 1))"),
    Shape("OPS5, rules", "kore a.ops", 300, "(p rN (a ^x N) --> (remove 1))",
          "(literalize a x)", "(make a ^x 0)"),
    Shape("learn, examples", "learn a.pl", 500, "bird(bN). pos(flies(bN)).",
          "cat(c). neg(flies(c))."),
    Shape("abduce, facts", "abduce a.pl -g g", 5000, "p(N).", "g :- p(1), h. hypothesis(h, 1)."),
    Shape("abduce, rules", "abduce a.pl -g p0", 2000, "pN :- hN. hypothesis(hN, 1)."),
    Shape("kbm, facts", "kbm a.db load a.pl", 10000, "p(N, aN)."),
    Shape("kbm, predicates", "kbm a.db load a.pl", 300, "pN(X) :- pM(X)."),
    Shape("machine, comments", "machine a.machine", 100000, "# N", "format = 1"),
]


def seconds(shape: Shape, count: int) -> float:
    clauses = (shape.clause.replace("N", str(n)).replace("M", str(n + 1)) for n in range(count))
    with tempfile.TemporaryDirectory() as folder:
        words = shape.command.split()
        paths = [f"{folder}/{word}" if word.startswith("a.") else word for word in words]
        source = [path for path in paths if path.startswith(folder)][-1]
        Path(source).write_text("\n".join([shape.start, *clauses, shape.end, ""]))
        return time_once([PSI2, *paths]).processor_seconds


def main() -> None:
    rows, worst = [], 0.0
    for shape in SHAPES:
        if all(word in shape.name for word in sys.argv[1:]):
            few, many = seconds(shape, shape.count), seconds(shape, 10 * shape.count)
            rows.append([shape.name, f"{shape.count:,}", few, many, f"{many / few:.1f}"])
            worst = max(worst, many / few)
    print_table(["file", "clauses", "CPU s", "ten times as many", "ratio"], rows)
    print_target("The worst ratio", worst, MOST_RATIO)


if __name__ == "__main__":
    main()
