"""The equilibria of a model that is rational but for constants such as sqrt(2) and pi.

No constant is rounded. A radical is one more unknown, with its own equation. Any other constant
is moved to rational neighbours, which only propose equilibria: interval Newton steps at the
constant itself prove them.
"""

from collections.abc import Mapping
from dataclasses import replace
from itertools import chain

import sympy as sp
from flint import arb, ctx

from isocline import budget
from isocline.algebra.intervals import ball
from isocline.algebra.polynomials import Poly
from isocline.algebra.ring import Ring, generators, to_rational
from isocline.algebra.values import as_ball
from isocline.model import Model
from isocline.steady_states.enclosed import enclosed_equilibria, proved_near
from isocline.steady_states.exact import exact_equilibria
from isocline.steady_states.results import Equilibria, Equilibrium, bits_for
from isocline.symbolic.conservation import Law
from isocline.symbolic.field import Field

Rates = Mapping[sp.Symbol, sp.Expr]
Totals = Mapping[Law, sp.Expr]
# Unequal, so that a quantity that vanishes at the constant differs between the two neighbours
# even where it does not change its sign.
_STEPS = (-1, 3)
# A regular equilibrium moves by about the step, at most 2^-160. One that is born, leaves or
# changes stability at the constant has a coordinate or an eigenvalue that changes by a factor.
_AGREEMENT = 1e-9


def irrational_equilibria(
    model: Model, rates: Rates, totals: Totals, digits: int | None
) -> Equilibria:
    constants = {
        g for e in (*rates.values(), *totals.values()) for g in generators(e) if g.is_number
    }
    others = [c for c in constants if not _is_radical(c)]
    with budget.share(0.6):
        if others:
            answer = _from_neighbours(model, rates, totals, others, digits)
        else:
            answer = _with_radicals(model, rates, totals, digits)
    if answer.complete:
        return answer
    enclosed = enclosed_equilibria(model, list(rates.values()), totals, None, digits)
    if enclosed.complete or len(enclosed) > len(answer):
        return enclosed
    return answer


def _is_radical(e: sp.Expr) -> bool:
    """A positive root of a positive number that is itself built from radicals."""
    if not (e.is_Pow and e.exp.is_Rational and e.base.is_positive):
        return False
    return all(_is_radical(g) for g in generators(e.base))


def _is_transcendental(e: sp.Expr) -> bool:
    """By the theorems of Lindemann and of Gelfond and Schneider, as far as SymPy knows them."""
    return e.is_algebraic is False


def _with_radicals(model: Model, rates: Rates, totals: Totals, digits: int | None) -> Equilibria:
    """a = b^(1/q) is the one positive solution of a^q = b."""
    unknowns: dict[tuple[sp.Expr, int], sp.Symbol] = {}

    def named(e: sp.Expr) -> sp.Expr:
        if e.is_Atom:
            return e
        if e.is_Pow and not e.exp.is_Integer:
            key = (named(e.base), e.exp.q)
            return unknowns.setdefault(key, sp.Dummy("root")) ** e.exp.p
        return e.func(*map(named, e.args))

    rates = {x: named(rate) for x, rate in rates.items()}
    totals = {law: named(total) for law, total in totals.items()}
    field = Field.of(rates, {*model.positive, *unknowns.values()}, more=unknowns.values())
    defining = [field.ring.poly(a**q - base) for (base, q), a in unknowns.items()]
    radicals = {a: base ** sp.Rational(1, q) for (base, q), a in unknowns.items()}
    answer = exact_equilibria(model, field, totals, digits, defining)

    def written_out(e: sp.Expr) -> sp.Expr:
        while e.has(*radicals):
            e = e.xreplace(radicals)
        return sp.expand(e)

    continua = []
    for continuum in answer.continua:
        equations = tuple(e for e in map(written_out, continuum.equations) if not e.is_number)
        continua.append(replace(continuum, equations=equations))
    return replace(answer, continua=tuple(continua))


def _neighbour(constant: sp.Expr, bits: int, step: int) -> sp.Rational:
    with ctx.workprec(bits + 16):
        near = ball(constant, {}) * (1 + step * arb(2) ** -bits)
        return to_rational(near.mid().fmpq())


def _moved(e: sp.Expr, neighbours: Mapping[sp.Expr, sp.Rational]) -> sp.Expr:
    """`e` is a rational function of its generators, though it may hold pi^2 or exp(-3/10)."""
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


def _at(p: Poly, point: list[sp.Expr]) -> sp.Expr:
    return sp.Add(*(to_rational(c) * sp.Mul(*map(pow, point, map(int, m))) for m, c in p.terms()))


def _agree(a: Equilibrium, b: Equilibrium) -> bool:
    if (a.present, a.stability) != (b.present, b.stability):
        return False
    pairs = chain(
        zip(a.point.values(), b.point.values()),
        ((z.real, w.real) for z, w in zip(a.eigenvalues, b.eigenvalues)),
    )
    return all(abs(x - y) <= _AGREEMENT * abs(x) for x, y in pairs)


def _from_neighbours(
    model: Model, rates: Rates, totals: Totals, constants: list[sp.Expr], digits: int | None
) -> Equilibria:
    """The equilibria change only at algebraic values of a coefficient. One transcendental
    constant is none of those, so it has the equilibria of its neighbours. Several may be related,
    as sin(1) and cos(1) are, and may then have an equilibrium that no neighbour has.
    """
    # How near an algebraic value can come to the constant depends on the length of the numbers.
    numbers = [q for e in (*rates.values(), *totals.values()) for q in e.atoms(sp.Rational)]
    longest = max((int(q.p).bit_length() + int(q.q).bit_length() for q in numbers), default=0)
    bits = bits_for(digits) + 100 + longest
    answers = []
    for step in _STEPS:
        neighbours = {c: _neighbour(c, bits, step) for c in constants}
        answers.append(
            _with_radicals(
                model,
                {x: _moved(rate, neighbours) for x, rate in rates.items()},
                {law: _moved(total, neighbours) for law, total in totals.items()},
                digits,
            )
        )
    below, above = answers
    is_generic = (
        len(constants) == 1
        and _is_transcendental(constants[0])
        and below.complete
        and above.complete
        and len(below) == len(above)
        and all(any(_agree(a, b) for b in above) for a in below)
    )
    proved: list[Equilibrium] = []
    for proposal in below:
        with ctx.workprec(bits):
            near = [as_ball(value) for value in proposal.coordinates]
        e = proved_near(model, list(rates.values()), totals, near, digits)
        if e is None or any(e.point == known.point for known in proved):
            continue
        if e.stability == "undecided" and is_generic:  # such as a centre at every value
            e = replace(e, stability=proposal.stability, eigenvalues=proposal.eigenvalues)
        proved.append(e)
    shared = [c.equations for c in above.continua]
    continua = tuple(c for c in below.continua if c.equations in shared)
    if is_generic and len(proved) == len(below) and len(continua) == len(below.continua):
        note = (
            f"Each equilibrium is enclosed at {constants[0]} itself. That there are no others is "
            f"seen at rational numbers on both sides of it, within 2^-{bits - 2} of its size."
        )
        return replace(
            below, equilibria=tuple(proved), notes=(*below.notes, note), embedded=(), is_exact=False
        )
    note = (
        "The model has irrational constants. These equilibria are proved at the constants "
        "themselves; others are not ruled out."
    )
    return Equilibria(model, tuple(proved), continua, False, (note,), digits=digits)
