"""A claim's equilibrium, and equations that hold at it -> the same set, with those solved.

At a bifurcation the parameters are not generic. Each equation is solved for a coordinate or a
parameter in which it is linear, and the symbols that are left range freely.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import sympy as sp

from isocline.algebra.ring import factored
from isocline.claims.claim import Claim
from isocline.errors import Unsupported
from isocline.model.expressions import is_defined, substituted
from isocline.names import is_starred, natural
from isocline.proofs.question import Question, replaced
from isocline.symbolic.coordinates import is_positive
from isocline.symbolic.premises import Premises
from isocline.symbolic.tidy import inverses, size

Values = dict[sp.Symbol, sp.Expr]


@dataclass(frozen=True)
class Locus:
    question: Question
    """It names no equilibrium: the values are among its hypotheses."""
    values: Values
    """In the symbols that are left."""

    def at(self, e: sp.Expr) -> sp.Expr:
        e = sp.sympify(e.xreplace(self.values))
        if not is_defined(e):
            raise Unsupported("It divides by zero at the bifurcation.")
        try:
            return factored(e)
        except ZeroDivisionError:
            raise Unsupported("It divides by zero at the bifurcation.") from None


def locus(claim: Claim, zeros: Sequence[sp.Expr], positives: Sequence[sp.Expr] = ()) -> Locus:
    """Where the claim's hypotheses hold, each of `zeros` is zero, and each of `positives` > 0."""
    question, model = claim.given(), claim.model
    point = question.point
    stated = [question.with_r0(r.lhs - r.rhs) for r in question.given if isinstance(r, sp.Eq)]
    rates = [substituted(rate, point) for rate in model.rhs]
    stars = [point[x] for x in claim.require_present() if x in model.positive]
    premises = Premises(model.positive | {*stars, *claim.symbols})
    unsigned = [point[x] for x in claim.require_present() if x not in model.positive]
    values, unsolved = _solved([*rates, *stated, *zeros], premises, unsigned)

    given = [sp.Eq(name, value, evaluate=False) for name, value in values.items()]
    given += [sp.Eq(e, 0, evaluate=False) for e in unsolved]
    signs = [r for r in question.given if not isinstance(r, sp.Eq)]
    signs += question.conditions_of_r0(question.given)
    signs += map(is_positive, positives)
    signs += [sp.Ne(x, 0, evaluate=False) for x in unsigned]
    given += [replaced(question.with_r0(r), values) for r in signs]
    return Locus(replace(question, present=None, given=tuple(given)), values)


def _solved(
    equations: Sequence[sp.Expr], premises: Premises, nonzero: Sequence[sp.Symbol]
) -> tuple[Values, list[sp.Expr]]:
    """The values, and the equations that are linear in nothing."""
    values: Values = {}
    while True:
        facts = [is_positive(e) for name, e in values.items() if name in premises.positive]
        known = premises.assuming(facts)
        pending = [_vanishing(e.xreplace(values), known) for e in equations]
        pending = [[f for f in fs if f not in nonzero] for fs in pending if fs != [0]]
        steps = [step for factors in pending if len(factors) == 1 for step in _steps(factors[0])]
        if not steps:
            break
        # Coordinates go first, so that a correction is in the parameters.
        name, value = min(steps, key=lambda s: (not is_starred(s[0]), size(s[1]), natural(s[0])))
        values = {other: factored(e.xreplace({name: value})) for other, e in values.items()}
        values[name] = value
    if any(len(factors) > 1 for factors in pending):
        raise Unsupported("There are several such thresholds. Name one, as an equality in given.")
    if not all(pending):
        raise Unsupported("No such equilibrium can be at this threshold.")
    return values, [e for (e,) in pending]


def _vanishing(e: sp.Expr, premises: Premises) -> list[sp.Expr]:
    """The factors of its numerator that can be zero."""
    try:
        if not is_defined(e):
            raise ZeroDivisionError
        top, _ = factored(e).as_numer_denom()
    except ZeroDivisionError:
        raise Unsupported("The model divides by zero at this threshold.") from None
    bases = [factor.as_base_exp()[0] for factor in sp.Mul.make_args(top)]
    return [base for base in bases if base == 0 or not premises.sign(base)]


def _steps(e: sp.Expr) -> list[tuple[sp.Symbol, sp.Expr]]:
    """Each way to solve e = 0 for a symbol in which it is linear."""
    level = sp.Dummy()
    return [(name, factored(value.xreplace({level: 0}))) for name, value in inverses(level, e)]
