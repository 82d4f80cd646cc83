"""A family of a Derivation -> its stability, stated through R0 or through invasion numbers."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import permutations

import sympy as sp

from isocline.algebra.matrices import blocks
from isocline.algebra.ring import is_zero
from isocline.budget import OverBudget, cap
from isocline.model import Model
from isocline.model.calculus import derivative
from isocline.model.expressions import is_defined, substituted
from isocline.symbolic.derive import Derivation
from isocline.symbolic.family import Family, positive_stars
from isocline.symbolic.linearisation import Block
from isocline.symbolic.premises import Premises
from isocline.symbolic.reproduction import Reproduction
from isocline.symbolic.shorthand import with_complements, with_names
from isocline.symbolic.tidy import shapes, shortest, size, tidy

_WORK = 1e6  # half a second of the budget: the Hurwitz conditions say the same without it
_LARGEST_BLOCK = 5  # a longer life cycle gives no formula to read
_WORTH_OF_A_CLOSED_FORM = 4  # symbols that a number may grow by, to be in the parameters alone


@dataclass(frozen=True)
class Invasion:
    """The offspring of one rare invader, in its lifetime."""

    name: sp.Symbol
    states: tuple[sp.Symbol, ...]
    formula: sp.Expr


@dataclass(frozen=True)
class Criterion:
    """Stable if each of `numbers` is below 1 and each of `blocks` is stable.

    Unstable if one of the numbers is above 1. Both hold where the conditions in `provided` do.
    """

    numbers: tuple[sp.Symbol, ...]
    invasions: tuple[Invasion, ...] = ()
    blocks: tuple[Block, ...] = ()
    provided: tuple[sp.Rel, ...] = ()


def criterion(derivation: Derivation, family: Family) -> Criterion | None:
    """None if no threshold has a say, or if the stability does not depend on the parameters."""
    if family.stability is None or family.stability.verdict is not None:
        return None
    if family.free and not family.implicit:  # a continuum has a zero eigenvalue throughout
        return None
    with suppress(OverBudget, ZeroDivisionError), cap(_WORK):
        closed, r0 = _closed_forms(derivation, family), derivation.reproduction
        if r0 is not None and _is_where_r0_is_taken(family, closed, r0):
            return Criterion((r0.symbol,), provided=r0.conditions)
        if not derivation.conserved:  # else the blocks are those of a reduced system
            return _by_invasions(derivation, family, family.stability.blocks, closed)
    return None


def _closed_forms(derivation: Derivation, family: Family) -> dict[sp.Symbol, sp.Expr]:
    """The rational coordinates, in the model's own parameters."""
    names = dict(derivation.abbreviations)
    if derivation.reproduction is not None and derivation.reproduction.expression is not None:
        names[derivation.reproduction.symbol] = derivation.reproduction.expression
    closed: dict[sp.Symbol, sp.Expr] = {}
    for c in family.coordinates:
        if c.rational_value is not None:
            closed[c.symbol] = c.rational_value.xreplace(names).xreplace(closed)
    return closed


def _is_where_r0_is_taken(
    family: Family, closed: dict[sp.Symbol, sp.Expr], r0: Reproduction
) -> bool:
    """Then Theorem 2 of van den Driessche and Watmough (2002) decides."""
    rest = r0.disease_free
    if not rest.is_decided or rest.on_continuum or rest.equations:
        return False
    if any(family.point[x] != 0 for x in r0.infected):
        return False
    return all(is_zero(e.xreplace(closed) - rest.point[x]) for x, e in family.point.items())


def _by_invasions(
    derivation: Derivation,
    family: Family,
    diagonal: Sequence[Block],
    closed: dict[sp.Symbol, sp.Expr],
) -> Criterion | None:
    invasions, others = [], []
    for block in diagonal:
        if all(condition.sign > 0 for condition in block.conditions):
            continue
        number = _invasion_number(derivation.model, family, block)
        if number is None:
            others.append(block)
            continue
        explicit = shortest(number.xreplace(closed), tidy(number.xreplace(closed)))
        if size(explicit) <= size(number) + _WORTH_OF_A_CLOSED_FORM:
            number = explicit
        name = sp.Symbol(f"R_{block.states[0].name.replace('_', '')},{family.label}")
        formula = with_complements(with_names(number, derivation.abbreviations))
        invasions.append(Invasion(name, block.states, formula))
    if not invasions:
        return None
    return Criterion(tuple(i.name for i in invasions), tuple(invasions), tuple(others))


def _invasion_number(model: Model, family: Family, block: Block) -> sp.Expr | None:
    """It is below 1 if the block is stable, and above 1 if it has a positive eigenvalue."""
    if not block.is_invasion or len(block.states) > _LARGEST_BLOCK:
        return None
    premises = Premises.of(model).assuming(positive=positive_stars(model))
    rows = [[derivative(model.equations[x], y) for y in block.states] for x in block.states]
    matrix = sp.Matrix(rows).applyfunc(lambda e: substituted(e, family.point))
    if not all(map(is_defined, matrix)):
        return None
    if matrix.rows > 1:
        return _over_the_life_cycle(matrix, premises)
    stars = [value for value in family.point.values() if value != 0]
    return _gains_over_losses(matrix[0, 0], stars, premises)


def _gains_over_losses(
    growth: sp.Expr, stars: Sequence[sp.Symbol], premises: Premises
) -> sp.Expr | None:
    """With positive losses, the growth rate per head has the sign of this ratio less 1."""
    gains, losses = [], []
    for shape, coefficient in shapes(growth, stars).items():
        for term in sp.Add.make_args(coefficient):
            if premises.sign(term * shape) < 0:
                losses.append(-term * shape)
            else:
                gains.append(term * shape)
    if not gains or not losses:
        return None
    return tidy(sp.Add(*gains), stars) / tidy(sp.Add(*losses), stars)


def _over_the_life_cycle(matrix: sp.Matrix, premises: Premises) -> sp.Expr | None:
    """The sum of the gains of the cycles, if they all pass through one stage.

    With a negative diagonal and no other negative entry, take the entries that lead to that stage
    for F and the rest for -V. Then V is triangular in some order, F has rank one, and this sum is
    the spectral radius of F V^-1.
    """
    n = matrix.rows
    if any(premises.sign(matrix[i, i]) >= 0 for i in range(n)):
        return None
    steps, values = sp.zeros(n), {}
    for i, j in permutations(range(n), 2):
        if matrix[i, j] != 0:
            if premises.sign(matrix[i, j], strict=False) <= 0:
                return None
            steps[i, j] = sp.Dummy()
            values[steps[i, j]] = tidy(matrix[i, j]) / tidy(-matrix[j, j])
    for k in range(n):
        without = [[e != 0 for e in row] for row in steps.minor_submatrix(k, k).tolist()]
        if all(len(part) == 1 for part in blocks(without)):
            return sp.expand(1 - (sp.eye(n) - steps).det("berkowitz")).xreplace(values)
    return None
