"""Corrupt certificates, and swap their statements: the checker must pass nothing that is false."""

import json
import random
import re
from dataclasses import fields
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import get_args

import pytest
import sympy as sp
from falsifier.formulas import Relation, parse
from verify.samples import SAMPLES

import isocline
from isocline.verify import checker, files, rules
from isocline.verify.algebra import Step
from isocline.verify.refusal import Malformed, Refused
from isocline.verify.text import show

_MOST_MUTANTS = 3  # of each field in one certificate
_GRID = [sp.Rational(n, 2) for n in (-2, 0, 1, 2, 2, 3, 4, 6)]


@cache
def honest(name):
    with TemporaryDirectory() as folder:
        source, proofs = Path(folder, "claims.toml"), Path(folder, "proofs.json")
        source.write_text(SAMPLES[name].model + SAMPLES[name].claim)
        isocline.check(source, budget=60, certificates=proofs)
        (result,) = json.loads(proofs.read_text())["results"]
    return result


def twin(name):
    claimed = {key: item for key, item in honest(name).items() if key != "certificate"}
    text, (old, new) = json.dumps(claimed), SAMPLES[name].twin
    assert old in text
    return json.loads(text.replace(old, new))


def passes(result):
    try:
        (read,) = files.loads(json.dumps({"format": 1, "results": [result]}))
        read.confirm()
    except (Malformed, Refused):
        return False
    return True


def corruptions(data, field=""):
    """Copies with one change each, and its field, such as Lyapunov.losses.weight."""
    if isinstance(data, dict):
        for key, item in data.items():
            is_field = not field.endswith(_POINTS)
            inner = f"{data.get('kind', field)}.{key}" if is_field else field
            if key != "kind":
                yield inner, {k: v for k, v in data.items() if k != key}
                yield from ((f, data | {key: new}) for f, new in corruptions(item, inner))
    elif isinstance(data, list):
        for k, item in enumerate(data):
            yield field, [*data[:k], *data[k + 1 :]]
            yield from (
                (f, [*data[:k], new, *data[k + 1 :]]) for f, new in corruptions(item, field)
            )
        if data != data[::-1]:
            yield field, data[::-1]
    else:
        yield from ((field, new) for new in _others(data) if new != data)


_POINTS = tuple(
    f".{name}"
    for name in (
        *("values", "first", "second", "start", "point", "state", "sample", "unknowns"),
        *("ceilings", "weights", "powers", "growth", "exponents"),
    )
)


def _others(leaf):
    if isinstance(leaf, bool):
        return [not leaf]
    if isinstance(leaf, int):
        return [leaf + 1, leaf - 1, 0]
    if sides := re.fullmatch(r"(.*) (<=|>=|!=|<|>|=) (.*)", leaf):
        left, sign, right = sides.groups()
        others = [f"{left} {other} {right}" for other in ("<", "<=", "=", ">=", ">")]
        return [*others, f"{left} {sign} 1 + {right}"]
    return [f"-({leaf})", f"2*({leaf})", f"1 + {leaf}", "0", "x", "y", "square"]


@cache
def mutants(name):
    by_field = {}
    for field, certificate in corruptions(honest(name)["certificate"]):
        by_field.setdefault(field, []).append(certificate)
    rng = random.Random(name)
    return [
        (field, certificate)
        for field, own in by_field.items()
        for certificate in rng.sample(own, min(len(own), _MOST_MUTANTS))
    ]


def is_falsified(implication):
    """By another evaluator than the checker's, on a grid that has ties and zeros."""

    def read(relation):
        left, right = (parse(show(side)) for side in (relation.left, relation.right))
        return Relation(left, relation.comparison.value, right)

    wanted = [
        *map(read, implication.hypotheses),
        *(read(r).negated() for r in implication.conclusions),
    ]
    names = sorted(
        {s for r in wanted for side in (r.left, r.right) for s in side.free_symbols}, key=str
    )
    rng = random.Random(0)
    points = ({s: rng.choice(_GRID) for s in names} for _ in range(60))
    return any(all(relation.holds(point) for relation in wanted) for point in points)


@pytest.mark.parametrize("name", SAMPLES)
def test_no_corruption_proves_a_false_twin(name):
    assert passes(honest(name))
    claimed = twin(name)
    assert not passes(claimed | {"certificate": honest(name)["certificate"]})
    for field, certificate in mutants(name):
        assert not passes(claimed | {"certificate": certificate}), field


@pytest.mark.parametrize("name", SAMPLES)
def test_a_corruption_that_passes_is_still_a_proof(name, monkeypatch):
    """The checker computes a rule's premises itself, so those that it passed must be true."""
    result, passed = honest(name), set()

    def check_all(premises, proofs, check=checker._check_all):
        check(premises, proofs)
        passed.update(p for p in premises if isinstance(p, checker.Implication))

    monkeypatch.setattr(checker, "_check_all", check_all)
    refused = [f for f, c in mutants(name) if not passes(result | {"certificate": c})]
    assert len(refused) >= len(mutants(name)) / 2
    assert not any(map(is_falsified, passed))


def test_a_certificate_proves_nothing_of_other_equations():
    """With time reversed, no attractor is one."""
    for name in (
        "a node",
        "Volterra's function",
        "the means",
        "a threshold",
        "the plane",
        "a total",
        "invasion",
        "an attractor",
    ):
        result = honest(name)
        backwards = {x: f"-({rate})" for x, rate in result["equations"].items()}
        swapped = dict(zip(backwards, reversed(result["equations"].values())))
        assert not passes(result | {"equations": backwards}), name
        assert not passes(result | {"equations": swapped}), name


def test_a_proof_is_no_refutation():
    for name in SAMPLES:
        opposite = {"correct": "wrong", "wrong": "correct"}[honest(name)["verdict"]]
        assert not passes(honest(name) | {"verdict": opposite})


def test_every_field_of_every_rule_and_step_is_checked():
    """Some corruption of it is refused. A new rule fails this until it has a sample."""
    refused = set()
    for name in SAMPLES:
        for field, certificate in mutants(name):
            if field not in refused and not passes(honest(name) | {"certificate": certificate}):
                refused.add(field)
    kinds = (*get_args(rules.Rule), *get_args(Step))
    text = json.dumps([honest(name) for name in SAMPLES])
    assert [kind.__name__ for kind in kinds if f'"kind": "{kind.__name__}"' not in text] == []
    wanted = {f"{kind.__name__}.{field.name}" for kind in kinds for field in fields(kind)}
    assert sorted(wanted - refused) == []
