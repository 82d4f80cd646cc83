"""A family's linearisation -> where it folds, exchanges stability, or has a Hopf bifurcation.

A real eigenvalue crosses zero where a_n does. A complex pair can cross the imaginary axis only
where Delta_(n-1) is zero, by Orlando's formula (Liu 1994).
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

import sympy as sp

from isocline import budget
from isocline.algebra.polynomials import Poly, coefficients, degree, factors, product
from isocline.algebra.resultants import remainder, resultant
from isocline.algebra.ring import Ratio, Ring
from isocline.algebra.signs import Region
from isocline.algebra.system import Step
from isocline.display import Word
from isocline.model.expressions import symbols_in
from isocline.names import natural
from isocline.symbolic.coordinates import Coordinate
from isocline.symbolic.linearisation import Block, Condition, Linearisation
from isocline.symbolic.stability import coefficient_names
from isocline.symbolic.tidy import hidden_variables, size, tidy

_LONGEST_CONDITION = 24  # terms: a few printed lines
_LONGEST_ON_THE_WAY = 20 * _LONGEST_CONDITION  # terms; a longer resultant hardly factors down to it
_LONGEST_TO_ELIMINATE = 300  # symbols, for the same reason
_ELIMINATION_WORK = 1e6  # half a second of the budget; without it the condition is still right


class Crossing(Word):
    """How eigenvalues reach the imaginary axis."""

    FOLD = "fold"
    """Or a pitchfork."""
    BRANCH = "branch"
    """An exchange of stability with another family."""
    HOPF = "hopf"


@dataclass(frozen=True)
class Signed:
    """A quantity at a threshold."""

    formula: sp.Expr
    sign: int
    """+1 or -1 if it always has that sign there, and 0 if that is not known."""


@dataclass(frozen=True)
class AtZero:
    """Sotomayor's quantities, with w the right null vector and v the left one."""

    parameter: sp.Symbol
    states: tuple[sp.Symbol, ...]
    """In the order in which the components are numbered."""
    right: Mapping[sp.Symbol, sp.Expr]
    left: Mapping[sp.Symbol, sp.Expr]
    """The components, each in those before it."""
    unfolding: Signed
    """v f_p at a fold. At a branch point f_p is zero, and this is v Df_p w."""
    bend: Signed
    """v D²f(w, w)."""


@dataclass(frozen=True)
class AtHopf:
    parameter: sp.Symbol
    slope: Signed
    """The derivative of Delta_(n-1) along the family. The real part moves the other way."""


@dataclass(frozen=True)
class Lyapunov1:
    """The first Lyapunov coefficient: Kuznetsov's, for a unit eigenvector."""

    formula: sp.Expr | None
    """None if only the sign is short."""
    is_times_frequency: bool
    """Whether the formula is ω times the coefficient. If not, it only has the same sign."""
    sign: int


@dataclass(frozen=True)
class Threshold:
    """The bifurcation needs condition = 0, and for a Hopf point also each of `provided` > 0."""

    kind: Crossing
    block: Block
    in_coefficients: sp.Expr
    """The condition, in the block's a_1 ... a_n."""
    condition: sp.Expr
    """The same in the model's symbols: in the parameters alone if `is_eliminated`."""
    is_eliminated: bool = False
    solutions: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    """The condition, solved for each parameter that it can be solved for."""
    provided: tuple[sp.Expr, ...] = ()
    at_zero: AtZero | None = None
    at_hopf: AtHopf | None = None
    lyapunov: Lyapunov1 | None = None
    """These three are given only where they are short."""


@dataclass(frozen=True)
class _Test:
    """A quantity that is zero at a bifurcation of this kind."""

    kind: Crossing
    condition: Condition
    provided: tuple[sp.Expr, ...] = ()


@dataclass(frozen=True)
class ThresholdSearch:
    """The search on one family."""

    coordinates: Sequence[Coordinate]
    coefficient_stem: str
    meanings: Mapping[sp.Symbol, sp.Expr]
    """Quantities to write out before eliminating, such as R0."""
    abbreviations: Mapping[sp.Symbol, sp.Expr]
    region_of: Callable[[Ring], Region]

    def thresholds(self, linearisation: Linearisation) -> Iterator[Threshold]:
        """Those that the signs do not rule out."""
        for block in linearisation.blocks:
            if not block.coefficients:
                continue
            a = coefficient_names(self.coefficient_stem, len(block.states))
            values = dict(zip(a, (c.xreplace(linearisation.entries) for c in block.coefficients)))
            for test in self._tests(block, a):
                quantity, sign = test.condition
                condition = quantity.xreplace(values)
                if sign or condition == 0:
                    continue
                threshold = self._in_parameters(
                    Threshold(test.kind, block, quantity, condition, provided=test.provided)
                )
                if threshold is not None:
                    yield threshold

    def _tests(self, block: Block, a: tuple[sp.Symbol, ...]) -> Iterator[_Test]:
        *determinants, last = block.conditions
        # Two equilibria of one family can meet only if a coordinate has several values.
        can_fold = any(len(c.values) != 1 for c in self.coordinates)
        if can_fold and not block.is_invasion:
            yield _Test(Crossing.FOLD, last)
        else:
            yield _Test(Crossing.BRANCH, last)
        if not determinants:
            return
        *lower, highest = determinants
        is_written_out = highest.quantity.free_symbols <= set(a)
        is_saddle = len(a) == 2 and last.sign < 0
        if is_saddle or not is_written_out:
            return
        if len(a) == 3:  # where a_1 a_2 = a_3, the pair of roots has s^2 = -a_2
            yield _Test(Crossing.HOPF, highest, (a[1],))
        else:
            yield _Test(Crossing.HOPF, highest, tuple(c.quantity for c in (*lower, last)))

    def _in_parameters(self, threshold: Threshold) -> Threshold | None:
        """With the coordinates eliminated, where that is short. None if it then cannot be met."""
        condition = None
        with suppress(budget.OverBudget), budget.cap(_ELIMINATION_WORK):
            condition = self._eliminated(threshold.condition)
        if condition is None:
            return threshold
        if condition.is_number:
            return None
        solutions = self._solutions(condition)
        return replace(threshold, condition=condition, is_eliminated=True, solutions=solutions)

    def _eliminated(self, e: sp.Expr) -> sp.Expr | None:
        """The part of e = 0 that can vanish, in the parameters alone; None if that is long."""
        unsolved = [c.symbol for c in self.coordinates if not c.values]
        if size(e) > _LONGEST_TO_ELIMINATE or e.has(*unsolved):
            return None
        e = e.xreplace(self.meanings)
        links = {
            c.symbol: c.polynomial.xreplace(self.meanings) for c in self.coordinates if c.values
        }
        ring = Ring([c.symbol for c in self.coordinates], [e, *links.values()])
        unknowns = range(len(self.coordinates))
        if not hidden_variables(ring).isdisjoint(unknowns):
            return None
        region = self.region_of(ring)
        p = _without_coordinates(ring.poly(e), links, ring, region)
        if p is None or p.is_zero() or any(degree(p, v) > 0 for v in unknowns):
            return None
        can_vanish = _unsigned_factors(p, region)
        if sum(map(len, can_vanish)) > _LONGEST_CONDITION:
            return None
        _, without_constant = ring.factored(product(can_vanish, ring.one)).as_coeff_Mul()
        return without_constant

    def _solutions(self, condition: sp.Expr) -> dict[sp.Symbol, sp.Expr]:
        """For each parameter that occurs in one factor only, and linearly there."""
        ring = Ring((), [condition])
        region, hidden = self.region_of(ring), hidden_variables(ring)
        parts = factors(ring.poly(condition))
        solutions = {}
        for v in ring.indices(self._free_parameters(condition)):
            holding = [f for f in parts if degree(f, v) > 0]
            if v in hidden or len(holding) != 1 or degree(holding[0], v) != 1:
                continue
            step = Step.solving(holding[0], v)
            value = Ratio.of(step.num, step.den)
            if v not in region.positive or _may_be_positive(value, region):
                solutions[ring.symbols[v]] = tidy(ring.factored(value))
        return solutions

    def _free_parameters(self, condition: sp.Expr) -> list[sp.Symbol]:
        """Those that are not also inside one of its abbreviations."""
        inside = symbols_in(e for name, e in self.abbreviations.items() if condition.has(name))
        return sorted(condition.free_symbols - inside, key=natural)


def _may_be_positive(value: Ratio, region: Region) -> bool:
    return bool(value) and region.sign(value) >= 0


def _unsigned_factors(p: Poly, region: Region) -> list[Poly]:
    return [f for f in factors(p) if not region.sign(f)]


def _without_coordinates(
    p: Poly, links: Mapping[sp.Symbol, sp.Expr], ring: Ring, region: Region
) -> Poly | None:
    """By resultants with each coordinate's polynomial, the last first. None if it grows long."""
    for symbol in reversed(list(links)):
        v, link = ring.index[symbol], ring.poly(links[symbol])
        if degree(p, v) <= 0:
            continue
        p = remainder(product(_unsigned_factors(p, region), ring.one), link, v)
        if degree(p, v) > 0:
            p = resultant(p, link, v)
        if p.is_zero() or len(p) > _LONGEST_ON_THE_WAY:
            return None
        # The pseudo-remainder brought in powers of the leading coefficient.
        spurious = factors(coefficients(link, v)[-1])
        p = product((f for f in factors(p) if f not in spurious), ring.one)
    return p
