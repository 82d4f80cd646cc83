"""The facts that are inequalities -> bare polynomials; and the contradictions that show at once."""

from collections.abc import Sequence
from dataclasses import dataclass

from isocline.algebra.polynomials import Poly, degree, variables
from isocline.proofs.implications.division import reduced
from isocline.proofs.implications.equations import Equation
from isocline.proofs.implications.ledger import Ledger
from isocline.verify.algebra import Line
from isocline.verify.refusal import Refused
from isocline.verify.relations import ANY, GE, GT, LE, LT, product_signs
from isocline.verify.terms import ONE, Term, fact, multiply, number


@dataclass(frozen=True, eq=False)
class Inequality:
    """A fact without the factors whose signs are known: the polynomial is not negative."""

    label: int
    poly: Poly
    term: Term
    """It has that value, and a known sign."""


def inequalities(ledger: Ledger, residual: Sequence[Equation] = ()) -> list[Inequality]:
    """Those that say more than their terms show. One may turn out false, and end the proof."""
    listed: list[Inequality] = []
    for label in ledger.labels(GT.signs, GE.signs, LT.signs, LE.signs):
        if ledger.is_evident(label):
            continue
        term = bare(ledger, label, residual)
        if term is None:
            continue
        if -1 in ledger.signs(term):
            term = -term
        p = ledger.value(term).num
        if 1 not in ledger.evident(p):  # so it is zero, or false
            ledger.consider(ledger.sign(term))
            if ledger.is_done:
                break
        elif _is_news(ledger, p, term, listed):
            listed = [other for other in listed if other.poly != p]
            listed.append(Inequality(label, p, term))
    return listed


def _is_news(ledger: Ledger, p: Poly, term: Term, listed: Sequence[Inequality]) -> bool:
    """Whether its sign is stricter than its terms show, and than any that is listed for it."""
    signs = ledger.signs(term)
    if ledger.evident(p) <= signs:
        return False
    return all(signs < ledger.signs(other.term) for other in listed if other.poly == p)


def bare(ledger: Ledger, label: int, residual: Sequence[Equation] = ()) -> Term | None:
    """A polynomial with the fact's sign or its opposite, reduced by the equations that are left."""
    value = ledger.value(fact(label))
    if value.num.is_zero():
        return None
    is_weak = 0 in ledger.signs(fact(label))
    constant, powers = ledger.factored(value)
    scale = [number(1 / abs(constant))]
    for f, n in powers:
        multiplier = _clearing(ledger, f, n, is_weak)
        if multiplier is None:
            return None
        scale.append(multiplier)
    term = multiply(fact(label), *scale)
    for equation in residual:
        remainder = reduced(ledger, term, equation.zero, _main_variable(ledger, equation.poly))
        if remainder is None:
            return None
        term = remainder
    return term


def _clearing(ledger: Ledger, f: Poly, n: int, is_weak: bool) -> Term | None:
    """A multiplier of known sign that takes out of f^n what does not bear on a fact's sign.

    None if f is in the denominator, and cannot be brought out of it.
    """
    is_signed = ledger.evident(f) != ANY
    if n == 1 and not is_signed:
        return ONE
    even = n % 2 - n  # the power that leaves f or 1
    nonzero = ledger.nonzero(f)
    if nonzero is not None:
        return nonzero**-n if is_signed else nonzero**even
    if n > 0:
        return ONE
    if is_weak:  # a square that may be zero would lose a strict sign, but not a weak one
        return ledger.term(f) ** even
    return None


def _main_variable(ledger: Ledger, p: Poly) -> int:
    """The one of lowest degree; a function's value rather than a name."""
    return min(variables(p), key=lambda v: (degree(p, v), ledger.variables[v].op == "name", -v))


# Contradictions that need no search


def closes_at_once(ledger: Ledger) -> bool:
    """Without the equations, which can make the terms swell."""
    if ledger.closes_at_sight(ledger.conclusions):
        return True
    for conclusion in ledger.conclusions:
        for label in ledger.active:
            if label != conclusion and _contradicts_by_a_factor(ledger, conclusion, label):
                ledger.sign(fact(conclusion), fact(label))
                return ledger.is_done
    return False


def _contradicts_by_a_factor(ledger: Ledger, denial: int, label: int) -> bool:
    """Whether a conclusion is another fact, up to a factor whose sign shows."""
    goal, other = ledger.value(fact(denial)), ledger.value(fact(label))
    if other.num.is_zero() or len(other.num) > len(goal.num):
        return False
    if not divmod(goal.num, other.num)[1].is_zero():
        return False
    signs = product_signs(ledger.evident(goal * other**-1), ledger.signs(fact(label)))
    return signs.isdisjoint(ledger.signs(fact(denial)))


def closes_on_a_line(ledger: Ledger) -> bool:
    """Whether the facts in some one variable cannot all hold. The checker decides that itself."""
    by_variable: dict[int, list[int]] = {}
    for label in ledger.active:
        value = ledger.value(fact(label))
        used = variables(value.num) | variables(value.den)
        if len(used) == 1 and not ledger.is_evident(label):
            by_variable.setdefault(used.pop(), []).append(label)
    for v, labels in by_variable.items():
        own_sign = ledger.sign(ledger.variables[v])
        try:
            ledger.take(Line((*labels, int(own_sign.number.p))))
        except Refused:
            continue
        return True
    return False
