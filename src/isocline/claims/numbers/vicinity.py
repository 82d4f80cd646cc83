"""A printed value of a parameter -> the bifurcations near it, and the runs on its two sides."""

import math
from dataclasses import dataclass
from functools import cached_property

import sympy as sp
from flint import arb

from isocline import budget
from isocline.algebra.inertia import Stability
from isocline.algebra.values import Value
from isocline.bifurcation.diagram import Bifurcations, along_one
from isocline.bifurcation.meeting import is_reached
from isocline.bifurcation.normal_forms import Bifurcation, Kind
from isocline.bifurcation.outcomes import Bracket, Change, Outcomes
from isocline.claims.numbers.printed import Printed
from isocline.errors import InputError
from isocline.model import Model
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.unfolding import Range, Unfolding

_CONTINUATION_ERROR = 1e-10  # of the range: its corrector stops at 1e-11
_SAME_VALUE = 1e-12  # relative: the diagram merges the ends of its stretches at 1e-13
_NEAREST_TO_ZERO = sp.Rational(1, 100)  # of a unit; at zero a positive parameter may be a pole
_SHARE_OF_RUNS = 0.5  # of the time that is left, where they only add a remark


@dataclass(frozen=True)
class Vicinity:
    """Each part is computed when it is first asked for. It lives for one claim, and one budget."""

    model: Model
    parameter: sp.Symbol
    printed: Printed
    present: tuple[str, ...] | None
    """The equilibrium that the claim is about, if it names one."""

    @property
    def _is_positive(self) -> bool:
        return self.parameter in self.model.positive and bool(self.printed.value > 0)

    # Bifurcations

    @cached_property
    def _range(self) -> Range:
        """Wide enough to name the nearest bifurcation."""
        value, unit = self.printed
        reach = max(abs(value) / 2, 2 * unit)
        low = value - reach
        if self._is_positive:
            low = max(low, _NEAREST_TO_ZERO * unit)
        return Range(self.parameter, low, value + reach)

    @cached_property
    def _unfolding(self) -> Unfolding:
        return Unfolding(self.model, [self._range])

    @cached_property
    def diagram(self) -> Bifurcations:
        return along_one(self._unfolding)

    def points(self, kind: Kind | None = None) -> list[Bifurcation]:
        """Those of one kind, or of any; the nearest first."""
        points = [point for point in self.diagram.points if kind in (None, point.kind)]
        return sorted(points, key=lambda point: abs(point.value - self.printed.value))

    def value(self, point: Bifurcation) -> Value:
        """Of the parameter there, within its error."""
        if point._value is not None:
            return point._value
        return arb(point.value, _CONTINUATION_ERROR * float(self._range.high - self._range.low))

    def concerns(self, point: Bifurcation) -> bool | None:
        """Whether a branch of the claim's equilibrium reaches it. None if that is not known."""
        if self.present in (None, point.present):
            return True
        assert self.present is not None
        return is_reached(self._unfolding, point, self.present)

    def nearest(self, kind: Kind | None = None) -> Bifurcation | None:
        for point in self.points(kind):
            if self.concerns(point):
                return point
        return None

    def has_other_change(self) -> bool:
        """Whether within the printed digits the equilibria change, at none of the points."""
        low, high = self.printed.ends
        changes = list(self.diagram._vertical)
        for stretch in self.diagram.ranges[1:]:
            if not self._is_at_point(stretch.low):
                changes.append(stretch.low)
        return any(low <= value <= high for value in changes)

    def _is_at_point(self, value: float) -> bool:
        return any(math.isclose(value, b.value, rel_tol=_SAME_VALUE) for b in self.diagram.points)

    def is_alike_across(self) -> bool:
        """Whether the certified equilibria on its two sides agree in number and in stability."""
        sides = []
        for value in self.printed.ends:
            try:
                known = equilibria(self.model, {self.parameter: value})
            except InputError:  # a pole
                return False
            if not known.lists_all(None):
                return False
            if any(e.stability == Stability.NONHYPERBOLIC for e in known):
                return False
            sides.append(sorted((e.present, sum(z.real > 0 for z in e.eigenvalues)) for e in known))
        return sides[0] == sides[1]

    # Runs

    @property
    def has_start(self) -> bool:
        return all(x in self.model.initial for x in self.model.states)

    @cached_property
    def outcomes(self) -> Outcomes:
        return Outcomes(self.model, self.parameter)

    @cached_property
    def bracket(self) -> Bracket:
        """Within one printed digit, since authors find such a value by trying round ones."""
        value, unit = self.printed
        low = value - unit
        if self._is_positive and low <= 0:
            low = value / 2
        return self.outcomes.between(low, value + unit)

    def point_in_bracket(self) -> Bifurcation | None:
        for point in self.points():
            if self.bracket.low <= point.value <= self.bracket.high:
                return point
        return None

    def changes_without_bifurcation(self) -> bool:
        """Whether the run from the start is seen to change its end here, at none of the points."""
        if not self.has_start:
            return False
        try:
            with budget.share(_SHARE_OF_RUNS):
                return self.bracket.change is Change.YES and self.point_in_bracket() is None
        except (InputError, budget.OverBudget):
            return False
