"""An inequality that is linear in some variable -> the sign of a new variable s.

v > b becomes v = b + s, and 0 < v < b becomes v = b/(1 + s). What follows from the inequality then
often shows in the signs of terms.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from isocline.algebra.polynomials import Poly, coefficients, degree, variables
from isocline.proofs.implications.equations import solve_for
from isocline.proofs.implications.inequalities import Inequality
from isocline.proofs.implications.ledger import Ledger
from isocline.verify.algebra import Define
from isocline.verify.relations import ANY, GT, LT
from isocline.verify.terms import Term, fact


@dataclass(frozen=True)
class _Substitution:
    variable: int
    scale: Term
    """It is positive, and s is the inequality's polynomial divided by it."""
    is_quotient: bool
    """Whether it is v = b/(1 + s), which makes the other terms longer than a shift does."""
    slope_length: int


def absorb(ledger: Ledger, inequality: Inequality) -> bool:
    """False if no variable can take it, or no spare name is left."""
    options = list(_substitutions(ledger, inequality.poly))
    if not options or not ledger.facts.spare:
        return False
    best = min(options, key=lambda s: (s.is_quotient, s.slope_length, s.variable))
    label = ledger.new_label()
    ledger.take(Define(label, ledger.facts.spare[0], inequality.term / best.scale))
    ledger.drop(inequality.label)
    denominator = ledger.term(ledger.value(fact(label)).den)
    return solve_for(ledger, fact(label) * denominator, best.variable)


def _substitutions(ledger: Ledger, p: Poly) -> Iterator[_Substitution]:
    """Those after which the variable's own sign, if it has one, still shows."""
    for v in variables(p):
        if degree(p, v) != 1:
            continue
        constant, slope = coefficients(p, v)
        variable = ledger.variables[v]
        own, level = ledger.signs(variable), ledger.evident(constant)
        if ledger.evident(slope) == GT.signs:
            if own == ANY or 1 not in level:
                yield _Substitution(v, ledger.term(slope), False, len(slope))
        elif ledger.evident(slope) == LT.signs:
            if own == ANY:
                yield _Substitution(v, ledger.term(-slope), False, len(slope))
            elif own == GT.signs and -1 not in level:
                yield _Substitution(v, ledger.term(-slope) * variable, True, len(slope))
