"""An implication and its proof -> a few lines: what was solved for, and the sign that decides."""

from collections.abc import Iterator, Sequence

import sympy as sp

from isocline.algebra.ring import factored
from isocline.phrases import Row, Step, say
from isocline.proofs.exact import polynomial_term
from isocline.proofs.names import Names
from isocline.symbolic.tidy import size
from isocline.verify.algebra import (
    Contradiction,
    Define,
    Evaluate,
    Facts,
    Implication,
    Line,
    Sign,
    Solve,
    Suppose,
)
from isocline.verify.relations import COMPARISONS
from isocline.verify.ring import Ratio
from isocline.verify.terms import ZERO, Term

_LONGEST = 70  # symbols of a formula that is shown: about two lines
_MOST_TERMS = 60  # with more, even its factors would hardly be as short as that


def retold(implication: Implication, proof: Contradiction, names: Names) -> Iterator[Step]:
    facts = Facts(implication)
    for step in proof.steps[:-1]:
        facts.take(step)
    solved = [step.variable for step in proof.steps[:-1] if isinstance(step, Solve)]
    if solved:
        yield from _solutions(solved, facts, names)
    if any(isinstance(step, Define) for step in proof.steps):
        yield ("Here no s is negative; each measures by how much an inequality holds.",)
    yield from _special_cases(proof)
    match proof.steps:
        case [*_, Sign() as last]:
            yield from _deciding_sign(last, facts, names)
        case [*_, Line()]:
            yield (
                "What is left is in one variable, and is decided at and between its real roots.",
            )
        case [*_, Evaluate()]:
            yield ("The numbers decide it.",)
        case _:
            yield ("Its denial contradicts the hypotheses.",)


def _solutions(solved: Sequence[Term], facts: Facts, names: Names) -> Iterator[Step]:
    values = {variable: _shown(facts.ring.value(variable), facts, names) for variable in solved}
    if None in values.values():
        yield say("Solve the hypotheses for {}.", list(map(names.expression, solved)))
        return
    yield ("By the hypotheses,",)
    for variable, value in values.items():
        yield Row(names.expression(variable), value)


def _special_cases(proof: Contradiction) -> Iterator[Step]:
    # A case of one step only notes that a factor is not zero.
    count = sum(isinstance(step, Suppose) and len(step.steps) > 1 for step in proof.steps)
    if count == 1:
        yield ("The certificate rules out 1 special case in the same way.",)
    elif count > 1:
        yield (f"The certificate rules out {count} special cases in the same way.",)


def _deciding_sign(step: Sign, facts: Facts, names: Names) -> Iterator[Step]:
    value = facts.ring.value(step.value)
    if value.num.is_zero():
        yield ("The two sides are then the same.",)
        return
    shown = _shown(value, facts, names)
    if shown is not None and shown.is_number:
        yield ("Its denial then comes down to a false relation between numbers.",)
        return
    if step.plus is ZERO:
        how = "by the signs of its factors and terms"
    else:
        how = "as a sum of products of the hypotheses, squares and positive terms"
    comparison = COMPARISONS.get(facts.sign_by(step))
    if shown is None or comparison is None:
        yield (f"The sign that decides it shows {how}.",)
        return
    yield (f"It comes down to this sign, which shows {how}:",)
    yield Row(shown, 0, comparison.value)


def _shown(value: Ratio, facts: Facts, names: Names) -> sp.Expr | None:
    """None if it is too long. The checker's spare names _1, _2, ... become s_1, s_2, ..."""
    if len(value.num) + len(value.den) > _MOST_TERMS:
        return None
    top, bottom = (polynomial_term(p, facts.ring.variables) for p in (value.num, value.den))
    e = factored(names.expression(top / bottom))
    if size(e) > _LONGEST:
        return None
    spare = [s for s in e.free_symbols if s.name.startswith("_")]
    return e.xreplace({s: sp.Dummy(f"s{s.name}") for s in spare})
