"""Both engines under both lookups against brute force, on seeded random knowledge bases."""

import json
import os

import pytest
from knowledge_bases import Meaning, as_file, assumptions_in, consequent, random_case, text

SEEDS = range(int(os.environ.get("PSI2_KNOWLEDGE_BASES", "500")))
VARIANTS = [(engine, lookup) for engine in ("apricot", "cie") for lookup in ("list", "hash")]


@pytest.fixture(scope="module")
def cases():
    return [random_case(seed) for seed in SEEDS]


def as_term(statements):
    """Rules share variable names, which is harmless: no engine binds a rule's variables."""
    rules, facts = [], []
    for line, each in enumerate(statements, 1):
        if each.body:
            body = ",".join(map(text, each.body))
            rules.append(f"rule(r{line},{line},[{body}],{consequent(each)})")
        else:
            facts.append(f"fact({line},{consequent(each)})")
    return f"base([{','.join(rules)}],[{','.join(facts)}]).\n"


def as_sets(label):
    sets = {frozenset(environment) for environment in label}
    assert len(sets) == len(label), "an environment is there twice"
    return sets


def run_batch(psi2, sources, cases, engine, lookup):
    driver = psi2.root / "tests/programs/apricot/batch.pl"
    done = psi2("run", *sources, driver, "-g", f"batch([``({engine}-{lookup})])",
                input="".join(as_term(statements) for statements, _ in cases))
    for line in done.stdout.splitlines():
        assumed, labels = json.loads(line)
        labels = {
            atom: as_sets([[assumed[number] for number in numbers] for numbers in label])
            for atom, label in labels.items()
        }
        nogoods = labels.pop("[]")
        yield Meaning(labels, nogoods)


def reasoner_sources(psi2):
    return sorted((psi2.root / "esp/apricot").rglob("*.*"))


@pytest.mark.parametrize(("engine", "lookup"), VARIANTS)
def test_labels_and_nogoods_are_those_of_brute_force(psi2, cases, engine, lookup):
    found = run_batch(psi2, reasoner_sources(psi2), cases, engine, lookup)
    for seed, ((statements, meaning), answer) in enumerate(zip(cases, found, strict=True)):
        assert answer == meaning, f"seed {seed}:\n{as_file(statements)}"


@pytest.mark.parametrize(("engine", "lookup"), VARIANTS)
def test_the_command_agrees_too(psi2, cases, engine, lookup):
    for statements, meaning in cases[:3]:
        status = 1 if frozenset() in meaning.nogoods else 0
        result = psi2.json("reason", psi2.file("random.kb", as_file(statements)),
                           "--engine", engine, "--lookup", lookup, status=status)
        atoms = {atom: as_sets(label) for atom, label in result["atoms"].items()}
        assert Meaning(atoms, as_sets(result["nogoods"])) == meaning


def test_the_cases_need_nodes_to_come_back_in(psi2, cases):
    """Without its demon, the engine is Fig. 2 as printed, and must lose answers."""
    sources = [
        psi2.file(path.name, path.read_text().replace("after :come_in(", ":never_called("))
        for path in reasoner_sources(psi2)
    ]
    some = cases[1:100]
    found = run_batch(psi2, sources, some, "apricot", "hash")
    assert sum(answer != meaning for (_, meaning), answer in zip(some, found, strict=True)) >= 5


def test_the_cases_are_varied(cases):
    rules = [each for statements, _ in cases for each in statements if each.body]
    names = [[atom[0] for atom in each.body] for each in rules]
    assert sum(each.head[0] in body for each, body in zip(rules, names, strict=True)) > 500
    assert sum(len(set(body)) < len(body) for body in names) > 500
    assert sum(atom[1:].count("X") > 1 for each in rules for atom in each.body) > 50
    assert sum(assumptions_in(meaning) > 64 for _, meaning in cases) >= 5
    assert 5 < sum(frozenset() in meaning.nogoods for _, meaning in cases) < len(cases) / 5
    assert sum(any(len(label) > 2 for label in meaning.atoms.values()) for _, meaning in cases) > 50
