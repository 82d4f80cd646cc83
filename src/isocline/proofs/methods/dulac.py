"""No periodic orbit, by the criterion of Bendixson and Dulac.

The function is B = x^a y^b, times some of the model's denominators. The divergence of B times the
field, divided by B, is a x'/x + b y'/y + w, which is linear in the exponents.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, product

import numpy as np
import sympy as sp

from isocline.algebra.floats import approximate
from isocline.model.calculus import along, derivative
from isocline.proofs.exact import Place
from isocline.proofs.methods.followers import Rates, followers
from isocline.proofs.methods.table import proves
from isocline.proofs.samples import TINY, Known
from isocline.proofs.setting import Setting
from isocline.verify.checker import Proof
from isocline.verify.goals import Property
from isocline.verify.relations import GT, LT, Relation
from isocline.verify.rules.plane import Dulac, Power
from isocline.verify.statements import placed

Exponents = tuple[sp.Rational, ...]

_USUAL_EXPONENTS = (-1, 0, -2, 1)  # those of the textbooks, the commonest first
_MOST_DENOMINATORS = 3  # each doubles the number of functions
_SIGN_ROUNDS = 7  # one pass through the small numbers, since many functions are tried
# At numbers the exponents are fitted on a grid, wide enough to show what happens at 0 and infinity.
_GRID = np.geomspace(1e-5, 1e6, 90)
_LARGEST_EXPONENT = 50  # it only keeps the programme bounded
_ROUNDING = 1e-9  # by which the best margin may fall short of zero
_DENOMINATORS_OF_EXPONENTS = (1, 10, 1000)  # the fit is rounded to these, the most readable first


@proves(Property.NO_CYCLES)
def by_dulac(setting: Setting) -> Proof | None:
    """On the level set, and without the states that only follow."""
    rates = setting.names.by_symbol(setting.statement.reduced.items())
    following = followers(setting, rates)
    drivers = {x: rate for x, rate in rates.items() if x not in following}
    dropped = tuple(map(setting.names.name, following))
    if len(drivers) == 1:
        return setting.complete(Dulac(followers=dropped))
    if len(drivers) == 2:
        return setting.complete_any(_rules(setting, drivers, dropped))
    return None


def _rules(setting: Setting, rates: Rates, dropped: tuple[str, ...]) -> Iterator[Dulac]:
    """Those whose divergence is seen to take one sign only."""
    statement = setting.statement
    interior = placed((*statement.open_orthant, *statement.region), statement.totals)
    inside = [*interior, *statement.everywhere]
    for powers in _functions(setting, rates):
        divergence = Dulac(powers, followers=dropped).divergence(statement)
        falls = setting.has_example([*inside, Relation(divergence, LT)], _SIGN_ROUNDS)
        rises = setting.has_example([*inside, Relation(divergence, GT)], _SIGN_ROUNDS)
        if falls != rises:
            for sample in _interior_states(setting, list(rates)):
                yield Dulac(powers, is_negative=falls, sample=sample, followers=dropped)


def _functions(setting: Setting, rates: Rates) -> Iterator[tuple[Power, ...]]:
    """The choices of B, with the fewest denominators first."""
    denominators = _denominators(setting, rates)
    for count in range(len(denominators) + 1):
        for chosen in combinations(denominators, count):
            for exponents in _exponents(setting, rates, chosen):
                powers = [(x, n) for x, n in zip(rates, exponents) if n != 0]
                powers += [(denominator, 1) for denominator in chosen]
                yield tuple(Power(setting.term(base), setting.term(n)) for base, n in powers)


def _denominators(setting: Setting, rates: Rates) -> list[sp.Expr]:
    """The positive sums in the states that the rates divide by, such as Holling's 1 + h x."""
    powers = sp.Tuple(*rates.values()).atoms(sp.Pow)
    divisors = {power.base for power in powers if power.exp.is_negative}
    sums = sorted((base for base in divisors if base.is_Add and base.has(*rates)), key=str)
    return list(filter(setting.is_positive, sums[:_MOST_DENOMINATORS]))


def _exponents(setting: Setting, rates: Rates, chosen: Sequence[sp.Expr]) -> Iterator[Exponents]:
    if not setting.signed.issuperset(rates):  # B must be positive
        yield (0, 0)
        return
    yield from product(_USUAL_EXPONENTS, repeat=2)
    if setting.has_numbers:
        yield from _fitted_exponents(rates, chosen)


def _fitted_exponents(rates: Rates, chosen: Sequence[sp.Expr]) -> Iterator[Exponents]:
    """The (a, b) that keep a u + b v + w furthest below zero on the grid, relative to its terms."""
    from scipy.optimize import linprog

    (x, f), (y, g) = rates.items()
    rest = derivative(f, x) + derivative(g, y) + sp.Add(*(along(d, rates) / d for d in chosen))
    xs, ys = (axis.ravel() for axis in np.meshgrid(_GRID, _GRID))
    known: Known = {x: xs, y: ys}
    u, v, w = (np.broadcast_to(approximate(e, known), xs.shape) for e in (f / x, g / y, rest))
    scale = np.abs(u) + np.abs(v) + np.abs(w) + TINY
    if not np.isfinite(scale).all():
        return
    # The unknowns are a, b, and the margin, which is to be as large as it can.
    exponent = (-_LARGEST_EXPONENT, _LARGEST_EXPONENT)
    rows = np.stack([u / scale, v / scale, np.ones_like(u)], 1)
    best = linprog([0, 0, -1], rows, -w / scale, bounds=[exponent, exponent, (-_ROUNDING, 1)])
    if best.status != 0:
        return
    for limit in _DENOMINATORS_OF_EXPONENTS:
        yield tuple(sp.Rational(Fraction(n).limit_denominator(limit)) for n in best.x[:2])


def _interior_states(setting: Setting, states: list[sp.Symbol]) -> Iterator[Place]:
    """States that may be interior for all parameters.

    The checker asks for one at which the divergence is not zero, so there are several.
    """
    sizes = [1, 2, sp.Rational(1, 7)]
    for wall in (*setting.statement.level, *setting.statement.region):
        room = setting.expression(wall.right).xreplace(setting.origin)
        sizes.append(room / 4)  # the two states then take half of it
    for size in sizes:
        yield setting.names.by_name((x, size) for x in states)
