"""Seeded abduction problems of several shapes, for psi2 and for clingo. The tests use them too.

Each shape takes a random generator and about how many hypotheses to make.
"""

import json
import math
import subprocess
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from random import Random


@dataclass
class Problem:
    """The clauses are in the syntax that Prolog and clingo share. The goal is `goal`."""

    clauses: list[str] = field(default_factory=list)
    costs: dict[str, int] = field(default_factory=dict)

    def forbid_pairs(self, random: Random, count: int) -> None:
        for _ in range(count):
            self.clauses.append("false :- {}, {}.".format(*random.sample(list(self.costs), 2)))

    def prolog(self) -> str:
        hypotheses = [f"hypothesis({atom}, {cost})." for atom, cost in self.costs.items()]
        return "\n".join(self.clauses + hypotheses) + "\n"

    def answer_set_program(self, only: Iterable[str] | None = None) -> str:
        """With `only`, exactly those hypotheses are assumed."""
        choices = [f"{{ assumed({atom}) }}." for atom in self.costs]
        lines = choices if only is None else [f"assumed({atom})." for atom in only]
        for atom, cost in self.costs.items():
            lines += [f"{atom} :- assumed({atom}).", f":~ assumed({atom}). [{cost}, {atom}]"]
        return "\n".join(self.clauses + lines + [":- not goal.", ":- false.", ":~ goal. [0]"])


def clingo_optimum(program: str, seconds: int = 60) -> int | None:
    """None if there is no answer set. Raises TimeoutError if clingo does not finish."""
    command = ["clingo", "--outf=2", "--quiet=1", "--warn=none", "--opt-strategy=usc",
               f"--time-limit={seconds}"]
    done = subprocess.run(command, input=program, capture_output=True, text=True, check=False)
    report = json.loads(done.stdout)
    if report["Result"] == "UNSATISFIABLE":
        return None
    if report["Result"] != "OPTIMUM FOUND":
        raise TimeoutError(done.stderr)
    return int(report["Models"]["Costs"][0])


def cover(random: Random, size: int) -> Problem:
    """Diseases that must cover the symptoms, and of which some exclude each other."""
    problem = Problem(costs={f"has(d{each})": random.randint(1, 30) for each in range(size)})
    symptoms = [f"shows(s{each})" for each in range(size // 2)]
    for symptom in range(len(symptoms)):
        for disease in random.sample(range(size), random.randint(3, min(size, 10))):
            problem.clauses.append(f"causes(d{disease}, s{symptom}).")
    problem.clauses += ["shows(S) :- causes(D, S), has(D).", f"goal :- {', '.join(symptoms)}."]
    problem.forbid_pairs(random, size // 4)
    return problem


def route(random: Random, size: int) -> Problem:
    """Corner to corner of a grid of two-way roads: left recursion on cyclic data."""
    side = round(0.5 + math.sqrt(0.25 + size / 2))
    problem = Problem()
    for here in range(side * side):
        for there in [here + 1] * (here % side < side - 1) + [here + side]:
            if there < side * side:
                problem.costs[f"road({here},{there})"] = random.randint(1, 30)
    problem.clauses += ["link(X, Y) :- road(X, Y).", "link(X, Y) :- road(Y, X).",
                        "path(X, Z) :- path(X, Y), link(Y, Z).", "path(X, Y) :- link(X, Y).",
                        f"goal :- path(0, {side * side - 1})."]
    problem.forbid_pairs(random, size // 4)
    return problem


def tree(random: Random, size: int) -> Problem:
    """A Steiner tree: several towns to be reached over one-way roads that they can share."""
    towns = size // 4 + 3
    problem = Problem(["reached(0).", "reached(Y) :- road(X, Y), reached(X)."])
    roads = {(random.randrange(town), town) for town in range(1, towns)}
    while len(roads) < size:
        roads.add((random.randrange(towns), random.randrange(1, towns)))
    problem.costs = {f"road({one},{other})": random.randint(1, 30) for one, other in sorted(roads)}
    wanted = random.sample(range(1, towns), min(6, towns - 1))
    problem.clauses.append(f"goal :- {', '.join(f'reached({town})' for town in wanted)}.")
    problem.forbid_pairs(random, size // 4)
    return problem


def tangle(random: Random, size: int) -> Problem:
    """Random rules with cycles, and constraints on derived atoms as well as on hypotheses."""
    problem = Problem(costs={f"h{each}": random.randint(0, 20) for each in range(size)})
    hypotheses = list(problem.costs)
    atoms = [f"p{each}" for each in range(size // 3 + 2)]
    for index, atom in enumerate(atoms):
        for _ in range(random.randint(2, 4)):
            below = atoms if random.random() < 0.3 else atoms[index + 1:] or hypotheses
            body = random.choices(below, k=random.randint(0, 2))
            body += random.sample(hypotheses, random.randint(0 if body else 2, 2))
            problem.clauses.append(f"{atom} :- {', '.join(body)}.")
    problem.clauses.append(f"goal :- {', '.join(atoms[:3])}.")
    problem.forbid_pairs(random, size // 3)
    for _ in range(size // 10):
        problem.clauses.append(f"false :- {random.choice(atoms)}, {random.choice(hypotheses)}.")
    return problem


def assignment(random: Random, size: int) -> Problem:
    """Each task needs a worker of its own."""
    side = round(math.sqrt(size))
    costs = {f"does({worker},{task})": random.randint(1, 30)
             for worker in range(side) for task in range(side)}
    return Problem(["done(T) :- does(W, T).", "false :- does(W, T), does(W, U), T < U.",
                    f"goal :- {', '.join(f'done({task})' for task in range(side))}."], costs)


def colouring(random: Random, size: int) -> Problem:
    """Three colours for a graph that has such a colouring. The relaxation says little here."""
    count = size // 3
    problem = Problem(["painted(N) :- paint(N, C).",
                       "false :- edge(M, N), paint(M, C), paint(N, C).",
                       f"goal :- {', '.join(f'painted({node})' for node in range(count))}."])
    problem.costs = {f"paint({node},{colour})": random.randint(1, 30)
                     for node in range(count) for colour in range(3)}
    for _ in range(2 * count):
        one, other = random.sample(range(count), 2)
        if one % 3 != other % 3:
            problem.clauses.append(f"edge({one}, {other}).")
    return problem


def circuit(random: Random, size: int) -> Problem:
    """Diagnosis: each NAND gate works or is stuck, and the outputs are observed at random."""
    problem = Problem(["nand(0, 0, 1). nand(0, 1, 1). nand(1, 0, 1). nand(1, 1, 0).",
                       "value(G, V) :- gate(G, A, B), works(G), value(A, X), value(B, Y),"
                       " nand(X, Y, V).",
                       "value(G, V) :- stuck(G, V).",
                       "false :- works(G), stuck(G, V).", "false :- stuck(G, 0), stuck(G, 1)."])
    inputs = 4
    problem.clauses += [f"value({wire}, {random.randint(0, 1)})." for wire in range(inputs)]
    outputs: set[int] = set()
    for gate in range(inputs, inputs + size // 3):
        left, right = random.sample(range(max(0, gate - 12), gate), 2)
        outputs = outputs - {left, right} | {gate}
        problem.clauses.append(f"gate({gate}, {left}, {right}).")
        problem.costs[f"works({gate})"] = 1
        problem.costs |= {f"stuck({gate},{value})": random.randint(10, 40) for value in (0, 1)}
    observed = [f"value({gate}, {random.randint(0, 1)})" for gate in sorted(outputs)]
    problem.clauses.append(f"goal :- {', '.join(observed)}.")
    return problem


SHAPES: dict[str, Callable[[Random, int], Problem]] = {
    shape.__name__: shape for shape in (cover, route, tree, tangle, assignment, colouring, circuit)
}
