"""Translated code gives the answers and the counts of the threaded loop."""

import gzip
import json

import pytest

from conftest import ROOT

DRIVER = ROOT / "kb/benchmarks/driver.pl"
LARGE = sorted((ROOT / "tests/bench/programs").glob("*.pl"))


def agreed_output(psi2, *words):
    stats = psi2.folder / "counters.json"
    threaded, native, mixed = (
        (psi2("run", *words, "--loop", loop, "--stats", stats, timeout=30).stdout,
         stats.read_text())
        for loop in ("threaded", "native", "fast"))
    assert native == threaded
    assert mixed == threaded
    return threaded[0]


@pytest.mark.parametrize("path", LARGE, ids=lambda path: path.stem)
def test_large_programs(psi2, path):
    assert agreed_output(psi2, DRIVER, path, "-g", "rounds(3)")


@pytest.mark.parametrize("setting", ["cache_words=32", "cache_ways=2", "collect_steps=5000",
                                     "memory_words=200000"])
def test_other_machines(psi2, setting):
    """A collection falls on a tick, so its cost shows whether the ticks are the same."""
    assert agreed_output(psi2, DRIVER, ROOT / "tests/bench/programs/analyser.pl",
                         "-g", "work(_), work(_), rounds(1)", "--set", setting)


def test_code_that_is_replaced_after_it_was_translated(psi2):
    psi2.file("one.pl", "step(1).\n")
    psi2.file("two.pl", "step(2).\n")
    program = psi2.file("sum.pl", """
        sum(0, Sum) :- !, write(Sum), nl.
        sum(N, Sum) :- step(Step), More is Sum + Step, M is N - 1, sum(M, More).
        main :- consult('one.pl'), sum(50000, 0), consult('two.pl'), sum(50000, 0).
        """)
    assert agreed_output(psi2, program, "-g", "main") == "50000\n100000\n"


def test_arithmetic_at_the_edges_of_a_word(psi2):
    operators = ["+", "-", "*", "//", "mod", "rem", "div", "<<", ">>", "/\\", "\\/", "xor"]
    expressions = [f"{left} {operator} {right}" for operator in operators
                   for left, right in [("A", "B"), ("A", "3"), ("A", "(-1)"), ("7", "B")]]
    program = psi2.file("edges.pl", "".join(
        f"f({index}, A, B, C) :- C is {text}.\n" for index, text in enumerate(expressions)) + f"""
        edge(N) :- member(N, [0, 1, -1, 2, 31, 32, -7, 65536, 2147483647, -2147483648]).
        main :- between(1, {len(expressions)}, K), I is K - 1, edge(A), edge(B),
            catch(f(I, A, B, C), error(C, _), true), write(C), nl, fail.
        main.
        """)
    assert agreed_output(psi2, program, "-g", "main").count("\n") == 400 * len(operators)


@pytest.mark.parametrize("words", [32, 64, 256, 65536])
@pytest.mark.parametrize("name", ["reducer", "prover"])
def test_structures_that_share_lines_with_the_code_that_builds_them(psi2, name, words):
    """Small caches miss so often that they are updated untested, and in another order."""
    assert agreed_output(psi2, DRIVER, ROOT / f"tests/bench/programs/{name}.pl", "-g", "rounds(3)",
                         "--set", f"cache_words={words}")


def test_ticks_that_are_made_late_fall_where_they_should(psi2):
    """Each tick is counted from the last, so a collection after many idle ones checks them all."""
    program = psi2.file("litter.pl", """
        litter(0) :- !.
        litter(N) :- Size is N mod 37, length(List, Size), copy_term(f(List, List), Copy),
            ( Copy == f([], []) -> true ; atom_length(abc, _) ), _ is N // 7,
            M is N - 1, litter(M).
        """)
    agreed_output(psi2, program, "-g", "litter(30000)", "--set", "memory_words=1100000")
    assert json.loads((psi2.folder / "counters.json").read_text())["collections"] >= 3


def test_an_endless_instruction_is_noticed_at_the_same_step(psi2):
    program = psi2.file("cycle.pl", """
        count(0) :- !.
        count(N) :- f(N, [a, b]) = X, f(N, [a, b]) = Y, same(X, Y), M is N - 1, count(M).
        same(X, X).
        main :- count(40000), X = [a|X], Y = [a|Y], catch(same(X, Y), error(E, _), print(E)).
        """)
    assert "cyclic" in agreed_output(psi2, program, "-g", "main")


MIXTURE = """
    :- dynamic(seen/1).
    note(N) :- Key is N mod 5, ( seen(Key) -> true ; assertz((seen(Key) :- atom(a))) ).
    risk(N) :- catch(( N mod 9 =:= 0 -> throw(nine) ; true ), nine, true).
    wake(N) :- freeze(X, note(X)), X = N.
    turn(0) :- !.
    turn(N) :- note(N), risk(N), wake(N), findall(X, member(X, [c, b, N]), Xs), msort(Xs, _),
        call(note, N), M is N - 1, turn(M).
    last.
    :- initialization(turn(500)).
    main :- turn(3000), work(_), last.
    """


def mixture(psi2, loop):
    return ["run", psi2.file("mixture.pl", MIXTURE), ROOT / "tests/bench/programs/reducer.pl",
            "-g", "main", "--loop", loop]


@pytest.mark.parametrize("words", ["", "--by line", "--by instruction", "--format callgrind",
                                   "--by line --phase 2"])
@pytest.mark.parametrize("setting", ["cache_words=4096", "collect_steps=400000"])
def test_profiles(psi2, words, setting):
    observed, native, mixed = (
        psi2("profile", *words.split(), *mixture(psi2, loop), "--set", setting)
        .stdout.replace(loop, "")
        for loop in ("observed", "native", "fast"))
    assert len(observed.splitlines()) > 10
    assert native == observed
    assert mixed == observed


def test_a_trace_of_inferences(psi2):
    def events(loop):
        path = psi2.folder / "trace.gz"
        psi2("trace", "-o", path, *mixture(psi2, loop))
        return gzip.decompress(path.read_bytes()).splitlines()[1:]

    threaded = events("threaded")
    assert len(threaded) > 50000
    assert events("native") == threaded


def test_breakpoints(psi2):
    """The second is set when the code that it is in has been translated."""
    commands = ("break main/0\ncontinue\ncounters\nbreak risk/1\ncontinue\ncounters\ndelete\n"
                "break last/0\ncontinue\ncounters\nbacktrace\nback\ncounters\n")
    threaded, native = (psi2("debug", *mixture(psi2, loop), input=commands).stdout
                        for loop in ("threaded", "native"))
    assert "last/0" in threaded
    assert native == threaded


@pytest.mark.parametrize("loop", ["threaded", "native"])
def test_deep_recursion_with_huge_environments(psi2, loop):
    """Between two ticks the local stack grows by millions of words."""
    variables = ", ".join(f"X{number}" for number in range(3000))
    program = psi2.file("wide.pl", f"""
        deep(0) :- !.
        deep(N) :- M is N - 1, deep(M), use([{variables}]), use([{variables}]).
        use(_).
        """)
    assert psi2("run", program, "-g", "deep(1000), write(done)", "--loop", loop).stdout == "done"
