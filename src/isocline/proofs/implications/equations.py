"""Using up the equations among the facts: by factors, by substitution and by pseudo-division.

An equilibrium's coordinates need roots of high degree, but each of its equations is nearly always
linear in some parameter. Solving for those leaves only inequalities, in free variables.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import permutations

from isocline import budget
from isocline.algebra.polynomials import Poly, coefficients, degree, factors, multiply, variables
from isocline.proofs.implications.ledger import Ledger, Refuter
from isocline.verify import terms
from isocline.verify.algebra import Solve
from isocline.verify.relations import ANY, EQ, Relation
from isocline.verify.terms import ONE, Term, fact, number

_MAX_DIVISIONS = 40
_LONGEST_DIVISOR = 400  # terms; longer ones swell past any use


@dataclass(frozen=True)
class Equation:
    """A fact that is zero, with the factors that can make it so."""

    label: int
    live: tuple[Poly, ...]
    zero: Term
    """A term that is known to be zero, for the product of powers of the live factors."""
    is_simple: bool
    """Whether that product is one factor, to the first power."""


def _equation(ledger: Ledger, label: int) -> Equation:
    constant, powers = ledger.factored(ledger.value(fact(label)))
    live, scale = [], [number(1 / constant)]
    for f, n in powers:
        known = ledger.term(f) if n < 0 else ledger.nonzero(f)
        if known is None:
            live.append((f, n))
        else:
            scale.append(known**-n)
    live.sort(key=lambda power: len(power[0]))
    is_simple = len(live) == 1 and live[0][1] == 1
    return Equation(
        label, tuple(f for f, _ in live), terms.multiply(fact(label), *scale), is_simple
    )


def solve_for(ledger: Ledger, zero: Term, v: int) -> bool:
    """`zero` is a polynomial that is linear in variable v. False if its slope may vanish."""
    slope = ledger.nonzero_product(coefficients(ledger.value(zero).num, v)[1])
    if slope is None:
        return False
    ledger.take(Solve(ledger.facts.ring.variables[v], zero / slope))
    ledger.forget_polynomials()
    return True


def _linear_choices(ledger: Ledger, equations: list[Equation]) -> list[tuple[Equation, int]]:
    """The best first: a slope that cannot vanish, a value whose sign shows, and few changes."""
    ring = ledger.facts.ring
    polys = [f for equation in equations for f in equation.live]
    polys += [p for value in ring.solved.values() for p in (value.num, value.den)]
    used = [variables(p) for p in polys]

    def cost(choice: tuple[Equation, int]) -> tuple[int, ...]:
        equation, v = choice
        constant, slope = coefficients(equation.live[0], v)
        variable = ring.variables[v]
        is_signed = ledger.signs(variable) != ANY
        return (
            0 in ledger.evident(slope),
            is_signed and ledger.evident(constant) == ANY,
            variable.op == "name",
            sum(v in each for each in used),
            not variable.name.endswith("_star"),
            len(constant) + len(slope),
        )

    choices = [
        (equation, v)
        for equation in equations
        if equation.is_simple
        for v, power in enumerate(equation.live[0].degrees())
        if power == 1
    ]
    return sorted(choices, key=cost)


def _splits_into_terms(ledger: Ledger, equation: Equation) -> bool:
    """Terms that have one sign and add up to zero are each zero."""
    p = equation.live[0]
    if not equation.is_simple or len(p) < 2 or ledger.evident(p) == ANY:
        return False
    for exponents, c in p.terms():
        ledger.consider(
            ledger.sign(ledger.term(p.context().term(c, exponents)), plus=equation.zero)
        )
        if ledger.is_done:
            break
    ledger.active.remove(equation.label)
    return True


def case_zero(ledger: Ledger, f: Poly, refuter: Refuter) -> bool:
    """Refute the case f = 0, after which f is known not to be zero."""
    term = ledger.term(f)
    if ledger.rule_out(Relation(term, EQ), refuter) is None:
        ledger.open_cases.append(term)
        return False
    return True


def pseudo_quotient(p: Poly, q: Poly, v: int) -> tuple[int, Poly]:
    """k and Q with lead^k p - Q q of lower degree in v than q, where lead is q's; k is even."""
    lead, x = coefficients(q, v)[-1], q.context().gen(v)
    k, quotient = 0, p * 0
    while degree(p, v) >= degree(q, v):
        step = coefficients(p, v)[-1] * x ** (degree(p, v) - degree(q, v))
        if lead.is_constant():
            p, quotient = p - multiply(step / lead, q), quotient + step / lead
        else:
            p, quotient = multiply(lead, p) - multiply(step, q), multiply(lead, quotient) + step
            k += 1
        budget.spend(100 * len(p))
    if k % 2:
        return k + 1, multiply(lead, quotient)
    return k, quotient


def reduced(ledger: Ledger, term: Term, zero: Term, v: int) -> Term | None:
    """A term of the same sign, whose polynomial is reduced by the equation in variable v."""
    p, q = ledger.value(term).num, ledger.value(zero).num
    if degree(p, v) < degree(q, v):
        return term
    lead = ledger.nonzero_product(coefficients(q, v)[-1])
    if lead is None:
        return None
    k, quotient = pseudo_quotient(p, q, v)
    return (lead**k if k else ONE) * term - ledger.term(quotient) * zero


def _division(equations: list[Equation]) -> tuple[Equation, Equation, int] | None:
    """An equation, and another that lowers its degree in some variable: Wu's method."""
    choices = [
        (p, q, v)
        for p, q in permutations(equations, 2)
        if len(q.live[0]) < _LONGEST_DIVISOR
        and len(variables(p.live[0]) | variables(q.live[0])) < 4
        for v in variables(q.live[0])
        if degree(p.live[0], v) >= degree(q.live[0], v)
    ]
    return min(
        choices,
        key=lambda c: (
            degree(c[1].live[0], c[2]),
            degree(c[0].live[0], c[2]),
            c[2],
            len(c[1].live[0]),
        ),
        default=None,
    )


def _first_doubtful(ledger: Ledger, p: Poly) -> Poly:
    return next(f for f in factors(p) if ledger.nonzero(f) is None)


def use_equations(ledger: Ledger, refuter: Refuter) -> list[Equation] | None:
    """The equations that are left, each one irreducible and linear in nothing.

    None if a case could not be refuted. The ledger may be done by then.
    """
    divisions = 0
    while not ledger.closes_at_sight(ledger.equations()):
        equations = [_equation(ledger, label) for label in ledger.equations()]
        if impossible := next((e for e in equations if not e.live), None):
            ledger.sign(impossible.zero)
            break
        for equation in equations:
            ledger.meets(equation.live)
        if any(_splits_into_terms(ledger, equation) for equation in equations):
            continue
        choices = _linear_choices(ledger, equations)
        if any(solve_for(ledger, equation.zero, v) for equation, v in choices):
            continue
        # To suppose again what is already known to be zero would go round in a circle.
        zeros = [equation.live[0] for equation in equations if equation.is_simple]
        slopes = (_first_doubtful(ledger, coefficients(e.live[0], v)[1]) for e, v in choices)
        if split := next((e for e in equations if not e.is_simple), None):
            doubtful = split.live[0]
        elif (slope := next((f for f in slopes if f not in zeros), None)) is not None:
            doubtful = slope
        elif divisions < _MAX_DIVISIONS and (division := _division(equations)):
            divisions += 1
            dividend, divisor, v = division
            rest = reduced(ledger, dividend.zero, divisor.zero, v)
            if rest is not None:
                ledger.active.remove(dividend.label)
                ledger.consider(ledger.sign(rest))
                continue
            doubtful = _first_doubtful(ledger, coefficients(divisor.live[0], v)[-1])
            if doubtful in zeros:
                return equations
        else:
            return equations
        if split and len(split.live) == 1:
            _take_root(ledger, split)
        elif not case_zero(ledger, doubtful, lambda case: _within(case, split, refuter)):
            return None
    return []


def _within(case: Ledger, split: Equation | None, refuter: Refuter) -> bool:
    """In the case that one factor is zero, the product says no more."""
    if split is not None:
        case.active.remove(split.label)
    return refuter(case)


def _take_root(ledger: Ledger, equation: Equation) -> None:
    """f^n = 0 gives f = 0."""
    base = ledger.term(equation.live[0])
    power = int(ledger.value(equation.zero).num.total_degree() // equation.live[0].total_degree())

    def is_nonzero(case: Ledger) -> bool:
        case.sign(equation.zero, fact(case.active[-1]) ** power)
        return case.is_done

    ledger.rule_out(Relation(base, EQ).negated(), is_nonzero)
    ledger.active.remove(equation.label)
