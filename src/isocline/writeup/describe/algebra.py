"""The proof of an implication, retold from its steps."""

from collections.abc import Iterator

import sympy as sp

from isocline.algebra.ring import factored
from isocline.phrases import Row, Step, say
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
from isocline.verify.terms import ZERO, add, multiply, number

_LONGEST = 70  # symbols of a formula that is shown
_MOST_TERMS = 60


class _Retelling:
    def __init__(self, implication: Implication, names: Names) -> None:
        self.facts, self.names = Facts(implication), names

    def expression(self, value: Ratio) -> sp.Expr | None:
        """None if it is too long to show."""
        if len(value.num) + len(value.den) > _MOST_TERMS:
            return None
        variables = self.facts.ring.variables
        top, bottom = (
            add(
                *(
                    multiply(number(c), *(variables[v] ** int(n) for v, n in enumerate(m) if n))
                    for m, c in p.terms()
                )
            )
            for p in (value.num, value.den)
        )
        e = factored(self.names.expression(top / bottom))
        spare = {s: sp.Dummy(f"s{s.name}") for s in e.free_symbols if s.name.startswith("_")}
        return e.xreplace(spare) if size(e) <= _LONGEST else None

    def steps(self, proof: Contradiction) -> Iterator[Step]:
        facts, solved = self.facts, []
        for step in proof.steps[:-1]:
            facts.take(step)
            if isinstance(step, Solve):
                solved.append(step.variable)
        values = {v: self.expression(facts.ring.value(v)) for v in solved}
        if solved and None not in values.values():
            yield ("By the hypotheses,",)
            yield from (Row(self.names.expression(v), value) for v, value in values.items())
        elif solved:
            yield say("Solve the hypotheses for {}.", [self.names.expression(v) for v in solved])
        slacks = [step for step in proof.steps if isinstance(step, Define)]
        if slacks:
            yield ("Here no s is negative; each measures by how much an inequality holds.",)
        cases = sum(isinstance(step, Suppose) and len(step.steps) > 1 for step in proof.steps)
        if cases:
            yield (
                f"The certificate rules out {cases} special case{'s' if cases > 1 else ''} in "
                "the same way.",
            )
        yield from self._last(proof)

    def _last(self, proof: Contradiction) -> Iterator[Step]:
        step = proof.steps[-1] if proof.steps else None
        if isinstance(step, Line):
            yield (
                "What is left is in one variable, and is decided at and between its real roots.",
            )
        elif isinstance(step, Evaluate):
            yield ("The numbers decide it.",)
        elif isinstance(step, Sign):
            yield from self._sign(step)
        else:
            yield ("Its denial contradicts the hypotheses.",)

    def _sign(self, step: Sign) -> Iterator[Step]:
        value = self.facts.ring.value(step.value)
        shown = self.expression(value)
        if value.num.is_zero():
            yield ("The two sides are then the same.",)
            return
        if shown is not None and shown.is_number:
            yield ("Its denial then comes down to a false relation between numbers.",)
            return
        how = "by the signs of its factors and terms"
        if step.plus is not ZERO:
            how = "as a sum of products of the hypotheses, squares and positive terms"
        comparison = COMPARISONS.get(self.facts.sign_by(step))
        if shown is None or comparison is None:
            yield (f"The sign that decides it shows {how}.",)
            return
        yield (f"It comes down to this sign, which shows {how}:",)
        yield Row(shown, 0, comparison.value)


def retold(implication: Implication, proof: Contradiction, names: Names) -> Iterator[Step]:
    return _Retelling(implication, names).steps(proof)
