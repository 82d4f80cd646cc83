"""A model that is rational but for constants such as sqrt(2) and pi -> its equilibria.

No constant is rounded. Radicals are exact (`radicals`). Any other constant is moved to rational
neighbours, which only propose equilibria: interval Newton steps at the constant itself prove them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import sympy as sp
from flint import arb, ctx

from isocline import budget
from isocline.algebra.inertia import Stability
from isocline.algebra.intervals import ball
from isocline.algebra.polynomials import Poly
from isocline.algebra.ring import Ring, generators, to_rational
from isocline.algebra.values import as_ball
from isocline.model import Model
from isocline.steady_states.digits import bits_for
from isocline.steady_states.enclosed import enclosed_equilibria
from isocline.steady_states.newton import RestEquations
from isocline.steady_states.radicals import is_radical, radical_equilibria
from isocline.steady_states.remarks import CompleteAtNeighbours, OthersNotRuledOut
from isocline.steady_states.results import Equilibria, Equilibrium
from isocline.symbolic.conservation import Law

Rates = Mapping[sp.Symbol, sp.Expr]
Totals = Mapping[Law, sp.Expr]
Neighbours = Mapping[sp.Expr, sp.Rational]

_SHARE_OF_ALGEBRA = 0.6  # of the time; the rest is for interval methods, if it falls short
# The steps to the neighbours, in units of 2^-bits. They are unequal, so that a quantity that
# vanishes at the constant differs between the two even where it does not change its sign.
_STEP_DOWN, _STEP_UP = -1, 3
_STEP_BITS = 2  # both steps are under 2^2
_NEARNESS_BITS = 100  # beyond the digits shown, so that no step reaches them
_ROUNDING_BITS = 16  # so that a neighbour's own rounding is far below its step
# A regular equilibrium moves by about the step, at most 2^-160. One that is born, leaves or
# changes stability at the constant has a coordinate or an eigenvalue that changes by a factor.
_AGREEMENT = 1e-9


def irrational_equilibria(
    model: Model, rates: Rates, totals: Totals, digits: int | None
) -> Equilibria:
    """By algebra; and if that list is incomplete, by interval methods where they do better."""
    parts = {g for e in (*rates.values(), *totals.values()) for g in generators(e)}
    constants = [g for g in parts if g.is_number and not is_radical(g)]
    with budget.share(_SHARE_OF_ALGEBRA):
        if constants:
            answer = _from_neighbours(model, rates, totals, constants, digits)
        else:
            answer = radical_equilibria(model, rates, totals, digits)
    if answer.complete:
        return answer
    enclosed = enclosed_equilibria(RestEquations(model, rates, totals, digits), {})
    if enclosed.complete or len(enclosed) > len(answer):
        return enclosed
    return answer


def _from_neighbours(
    model: Model, rates: Rates, totals: Totals, constants: Sequence[sp.Expr], digits: int | None
) -> Equilibria:
    # How near an algebraic value can come to the constant depends on the length of the numbers.
    bits = bits_for(digits) + _NEARNESS_BITS + _longest_number([*rates.values(), *totals.values()])

    def at_neighbours(step: int) -> Equilibria:
        neighbours = {c: _neighbour(c, bits, step) for c in constants}
        moved_rates = {x: _moved(rate, neighbours) for x, rate in rates.items()}
        moved_totals = {law: _moved(level, neighbours) for law, level in totals.items()}
        return radical_equilibria(model, moved_rates, moved_totals, digits)

    below, above = at_neighbours(_STEP_DOWN), at_neighbours(_STEP_UP)
    is_generic = _is_generic(constants, below, above)
    proved = _proved(RestEquations(model, rates, totals, digits), below, bits, is_generic)
    # A continuum whose equations are the same on both sides does not depend on the constants.
    shared = [c.equations for c in above.continua]
    continua = tuple(c for c in below.continua if c.equations in shared)
    if is_generic and len(proved) == len(below) and len(continua) == len(below.continua):
        remarks = (*below.remarks, CompleteAtNeighbours(constants[0], bits - _STEP_BITS))
        return replace(below, equilibria=proved, remarks=remarks, embedded=(), is_exact=False)
    return Equilibria(
        model, proved, continua, complete=False, remarks=(OthersNotRuledOut(),), digits=digits
    )


def _is_generic(constants: Sequence[sp.Expr], below: Equilibria, above: Equilibria) -> bool:
    """Whether the constants have the equilibria of their neighbours.

    The equilibria change only at algebraic values of a coefficient, and one transcendental
    constant is none of those. Several may be related, as sin(1) and cos(1) are, and may then have
    an equilibrium that no neighbour has.
    """
    # SymPy knows the theorems of Lindemann and of Gelfond and Schneider; None is "unknown".
    if len(constants) != 1 or constants[0].is_algebraic is not False:
        return False
    if not (below.complete and above.complete and len(below) == len(above)):
        return False
    return all(any(_agree(a, b) for b in above) for a in below)


def _agree(a: Equilibrium, b: Equilibrium) -> bool:
    if (a.present, a.stability) != (b.present, b.stability):
        return False
    pairs = list(zip(a.point.values(), b.point.values()))
    pairs += [(z.real, w.real) for z, w in zip(a.eigenvalues, b.eigenvalues)]
    return all(abs(x - y) <= _AGREEMENT * abs(x) for x, y in pairs)


def _proved(
    rest: RestEquations, proposals: Equilibria, bits: int, is_generic: bool
) -> tuple[Equilibrium, ...]:
    """The feasible equilibria that Newton's method proves from the proposals, on their faces."""
    proved: list[Equilibrium] = []
    for proposal in proposals:
        with ctx.workprec(bits):
            near = [as_ball(value) for value in proposal.coordinates]
        present = [x for x, value in zip(rest.states, near) if not value.is_zero()]
        root = rest.root_near(near, present)
        if root is None or not rest.is_feasible(root, present):
            continue
        e = rest.equilibrium(root)
        if any(e.point == known.point for known in proved):
            continue
        if is_generic and e.stability is Stability.UNDECIDED:  # such as a centre at every value
            e = replace(e, stability=proposal.stability, eigenvalues=proposal.eigenvalues)
        proved.append(e)
    return tuple(proved)


def _longest_number(expressions: Sequence[sp.Expr]) -> int:
    """In bits, of numerator and denominator together."""
    numbers = [q for e in expressions for q in e.atoms(sp.Rational)]
    return max((int(q.p).bit_length() + int(q.q).bit_length() for q in numbers), default=0)


def _neighbour(constant: sp.Expr, bits: int, step: int) -> sp.Rational:
    with ctx.workprec(bits + _ROUNDING_BITS):
        near = ball(constant, {}) * (1 + step * arb(2) ** -bits)
        return to_rational(near.mid().fmpq())


def _moved(e: sp.Expr, neighbours: Neighbours) -> sp.Expr:
    """`e` at the neighbours of its constants.

    Plain substitution would not do: exp(-3/10) has to move as the power -3 of exp(1/10).
    """
    if e.is_Add or e.is_Mul:
        return e.func(*(_moved(part, neighbours) for part in e.args))
    if e.is_Pow and e.exp.is_Integer:
        return _moved(e.base, neighbours) ** e.exp
    own = [g for g in generators(e) if g in neighbours]
    if not own:
        return e
    ring = Ring(own, [e])
    ratio = ring.ratio(e)
    point = [neighbours.get(g, g) for g in ring.symbols]
    return _at(ratio.num, point) / _at(ratio.den, point)


def _at(p: Poly, point: Sequence[sp.Expr]) -> sp.Expr:
    terms = []
    for exponents, coefficient in p.terms():
        powers = [x ** int(n) for x, n in zip(point, exponents)]
        terms.append(to_rational(coefficient) * sp.Mul(*powers))
    return sp.Add(*terms)
