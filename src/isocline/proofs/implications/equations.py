"""Using up the equations among the facts: by factors, by substitution and by pseudo-division.

An equilibrium's coordinates need roots of high degree, but each of its equations is nearly always
linear in some parameter. Solving for those leaves only inequalities, in free variables.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import permutations

from isocline.algebra.polynomials import Poly, coefficients, degree, factors, variables
from isocline.proofs.implications.division import reduced
from isocline.proofs.implications.ledger import Ledger, Refuter
from isocline.verify.algebra import Solve
from isocline.verify.relations import ANY, EQ, NE, Relation
from isocline.verify.terms import Term, fact, multiply, number

# Pseudo-remainders swell fast, so division is kept to few steps on small systems.
_MOST_DIVISIONS = 40
_LONGEST_DIVISOR = 400  # terms
_MOST_VARIABLES = 3  # in the two equations together


@dataclass(frozen=True)
class Equation:
    """A fact that is zero, with the factors that can make it so."""

    label: int
    live: tuple[Poly, ...]
    """The shortest first."""
    zero: Term
    """A term that is known to be zero, for the product of powers of the live factors."""
    is_simple: bool
    """Whether that product is one factor, to the first power."""

    @property
    def poly(self) -> Poly:
        """The first live factor; of a simple equation, the only one."""
        return self.live[0]


class _Move(Enum):
    MADE = auto()
    NONE_LEFT = auto()
    FAILED = auto()
    """A case that the equations force could not be refuted."""


def use_equations(ledger: Ledger, refuter: Refuter) -> list[Equation] | None:
    """The equations that are left, each one irreducible and linear in nothing.

    `refuter` is for the cases that arise. None if it fails in one. The ledger may be done by then.
    """
    elimination = _Elimination(ledger, refuter)
    while not ledger.closes_at_sight(ledger.equations()):
        equations = [_equation(ledger, label) for label in ledger.equations()]
        for equation in equations:
            if not equation.live:  # none of its factors can be zero
                ledger.sign(equation.zero)
                return []
        for equation in equations:
            ledger.note_equated(equation.live)
        match elimination.move(equations):
            case _Move.NONE_LEFT:
                return equations
            case _Move.FAILED:
                return None
    return []


def solve_for(ledger: Ledger, zero: Term, v: int) -> bool:
    """`zero` is a polynomial that is linear in variable v. False if its slope may vanish."""
    slope = ledger.nonzero_product(coefficients(ledger.value(zero).num, v)[1])
    if slope is None:
        return False
    ledger.take(Solve(ledger.variables[v], zero / slope))
    ledger.forget_polynomials()
    return True


def rules_out_zero(ledger: Ledger, f: Poly, refuter: Refuter) -> bool:
    """Refute the case f = 0, after which f is known not to be zero."""
    term = ledger.term(f)
    if ledger.rule_out(Relation(term, EQ), refuter) is None:
        ledger.open_cases.append(term)
        return False
    return True


def _equation(ledger: Ledger, label: int) -> Equation:
    constant, powers = ledger.factored(ledger.value(fact(label)))
    live, scale = [], [number(1 / constant)]
    for f, n in powers:
        if n < 0:  # the fact is defined, so a factor of its denominator is not zero
            scale.append(ledger.term(f) ** -n)
            continue
        nonzero = ledger.nonzero(f)
        if nonzero is None:
            live.append((f, n))
        else:
            scale.append(nonzero**-n)
    is_simple = [n for _, n in live] == [1]
    shortest_first = tuple(sorted((f for f, _ in live), key=len))
    return Equation(label, shortest_first, multiply(fact(label), *scale), is_simple)


class _Elimination:
    """Wu's method of characteristic sets, with substitution wherever an equation is linear."""

    def __init__(self, ledger: Ledger, refuter: Refuter) -> None:
        self.ledger, self.refuter = ledger, refuter
        self.divisions = 0

    def move(self, equations: Sequence[Equation]) -> _Move:
        """The first that applies. Those that need no case come before those that do."""
        ledger = self.ledger
        for equation in equations:
            if _has_one_sign(ledger, equation):
                _split_into_terms(ledger, equation)
                return _Move.MADE
        linear = _linear_choices(ledger, equations)
        for equation, v in linear:
            if solve_for(ledger, equation.zero, v):
                return _Move.MADE
        for equation in equations:
            if not equation.is_simple:
                return self._by_factors(equation)
        # To suppose again what is already known to be zero would go round in a circle.
        zeros = [equation.poly for equation in equations]
        for equation, v in linear:
            slope = self._doubtful_factor(coefficients(equation.poly, v)[1])
            if slope not in zeros:
                return self._case(slope, self.refuter)
        return self._by_division(equations, zeros)

    def _by_factors(self, product: Equation) -> _Move:
        if len(product.live) == 1:
            _take_root(self.ledger, product)
            return _Move.MADE

        def without_product(case: Ledger) -> bool:
            case.drop(product.label)  # where one factor is zero, it says no more
            return self.refuter(case)

        return self._case(product.poly, without_product)

    def _by_division(self, equations: Sequence[Equation], zeros: Sequence[Poly]) -> _Move:
        """One equation lowers the degree of another."""
        division = min(_divisions(equations), key=_Division.cost, default=None)
        if division is None or self.divisions == _MOST_DIVISIONS:
            return _Move.NONE_LEFT
        self.divisions += 1
        ledger, divisor, v = self.ledger, division.divisor, division.variable
        remainder = reduced(ledger, division.dividend.zero, divisor.zero, v)
        if remainder is not None:
            ledger.drop(division.dividend.label)
            ledger.consider(ledger.sign(remainder))
            return _Move.MADE
        lead = self._doubtful_factor(coefficients(divisor.poly, v)[-1])
        if lead in zeros:
            return _Move.NONE_LEFT
        return self._case(lead, self.refuter)

    def _doubtful_factor(self, p: Poly) -> Poly:
        """Of a polynomial that may be zero: the first factor that may be."""
        return next(f for f in factors(p) if self.ledger.nonzero(f) is None)

    def _case(self, f: Poly, refuter: Refuter) -> _Move:
        if rules_out_zero(self.ledger, f, refuter):
            return _Move.MADE
        return _Move.FAILED


def _has_one_sign(ledger: Ledger, equation: Equation) -> bool:
    """Whether it is a sum of terms that cannot cancel."""
    return equation.is_simple and len(equation.poly) > 1 and ledger.evident(equation.poly) != ANY


def _split_into_terms(ledger: Ledger, equation: Equation) -> None:
    """Terms that have one sign and add up to zero are each zero."""
    for exponents, c in equation.poly.terms():
        summand = ledger.term(ledger.context.term(c, exponents))
        ledger.consider(ledger.sign(summand, plus=equation.zero))
        if ledger.is_done:
            break
    ledger.drop(equation.label)


def _take_root(ledger: Ledger, equation: Equation) -> None:
    """f^n = 0 gives f = 0."""
    base = ledger.term(equation.poly)
    n = int(ledger.value(equation.zero).num.total_degree() // equation.poly.total_degree())

    def power_is_not_zero(case: Ledger) -> bool:
        case.sign(equation.zero, fact(case.newest) ** n)
        return case.is_done

    ledger.rule_out(Relation(base, NE), power_is_not_zero)
    ledger.drop(equation.label)


def _linear_choices(ledger: Ledger, equations: Sequence[Equation]) -> list[tuple[Equation, int]]:
    """Each equation with each variable in which it is linear, the best first."""
    polys = [f for equation in equations for f in equation.live]
    for value in ledger.facts.ring.solved.values():
        polys += [value.num, value.den]
    used = [variables(p) for p in polys]

    def cost(choice: tuple[Equation, int]) -> tuple[int, ...]:
        equation, v = choice
        constant, slope = coefficients(equation.poly, v)
        variable = ledger.variables[v]
        slope_may_vanish = 0 in ledger.evident(slope)
        hides_sign = ledger.signs(variable) != ANY and ledger.evident(constant) == ANY
        is_name = variable.op == "name"  # a function's value is better removed than a name
        changes = sum(v in own for own in used)
        is_parameter = not variable.name.endswith("_star")
        length = len(constant) + len(slope)
        return slope_may_vanish, hides_sign, is_name, changes, is_parameter, length

    choices = []
    for equation in equations:
        if equation.is_simple:
            choices += [(equation, v) for v, n in enumerate(equation.poly.degrees()) if n == 1]
    return sorted(choices, key=cost)


@dataclass(frozen=True)
class _Division:
    dividend: Equation
    divisor: Equation
    variable: int

    def cost(self) -> tuple[int, ...]:
        """The lower the divisor's degree, the lower the remainder's."""
        p, q, v = self.dividend.poly, self.divisor.poly, self.variable
        return degree(q, v), degree(p, v), v, len(q)


def _divisions(equations: Sequence[Equation]) -> Iterator[_Division]:
    for dividend, divisor in permutations(equations, 2):
        p, q = dividend.poly, divisor.poly
        if len(q) >= _LONGEST_DIVISOR or len(variables(p) | variables(q)) > _MOST_VARIABLES:
            continue
        for v in variables(q):
            if degree(p, v) >= degree(q, v):
                yield _Division(dividend, divisor, v)
