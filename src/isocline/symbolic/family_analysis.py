"""A located Family -> the same with its stability, thresholds and Lyapunov functions."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import sympy as sp

from isocline.algebra.inertia import Stability
from isocline.algebra.ring import Ring
from isocline.algebra.signs import Region
from isocline.budget import OverBudget, cap
from isocline.model.expressions import excess, is_defined, symbols_in
from isocline.names import star
from isocline.symbolic import lyapunov
from isocline.symbolic.abbreviations import Abbreviated
from isocline.symbolic.conservation import Law
from isocline.symbolic.coordinates import Coordinate
from isocline.symbolic.family import Family, Stems
from isocline.symbolic.genericity import Genericity, free_parameters
from isocline.symbolic.linearisation import Linearisation, Lineariser
from isocline.symbolic.lyapunov import Lyapunov, Standard
from isocline.symbolic.reproduction import Reproduction
from isocline.symbolic.stability import at_rest, coefficient_names
from isocline.symbolic.thresholds import Threshold, ThresholdSearch
from isocline.symbolic.tidy import in_terms_of, size, tidy
from isocline.symbolic.unfolded import Unfolded

_LONGEST_CLOSED_FORM = 60  # symbols; a longer one, put into a formula, never shortens it
_TOO_LONG_TO_SIGN = 3000  # symbols; merely converting such a formula would use up the work below
_SIGN_WORK = 3e5  # small, since a family asks for many signs and can do without any of them
_WORTH_OF_R0 = 2  # symbols that a value may grow by, to be in R0 and not in other coordinates


@dataclass(frozen=True)
class Setting:
    """What the analysis of each family needs."""

    short: Abbreviated
    jacobian: sp.Matrix
    laws: Sequence[Law]
    positive: frozenset[sp.Symbol]
    reproduction: Reproduction | None

    @cached_property
    def stems(self) -> Stems:
        return Stems(self.short.model, list(self.short.names))

    def region(self, ring: Ring) -> Region:
        return self.short.region(ring, self.positive)

    @cached_property
    def meanings(self) -> dict[sp.Symbol, sp.Expr]:
        """The names that only shorten results, and are no parameters of the equations."""
        names = dict(self.short.names)
        if self.reproduction is not None and self.reproduction.expression is not None:
            names[self.reproduction.symbol] = self.reproduction.expression
        used = symbols_in(self.short.equations.values())
        return {name: self.short.rewrite(e) for name, e in names.items() if name not in used}

    def named(self, e: sp.Expr) -> sp.Expr:
        """With those names, where they shorten it."""
        return in_terms_of(e, self.meanings, tuple(map(star, self.short.model.states)))


def analysed(family: Family, setting: Setting) -> Family:
    """Where the Jacobian is undefined, only R0 and the user's names are brought in."""
    on_family = _OnFamily(family, setting)
    matrix = at_rest(setting.jacobian, setting.short.equations, family.point)
    if all(map(is_defined, matrix)):
        stems = setting.stems
        lineariser = Lineariser(stems.entry, stems.coefficient, on_family.sign, on_family.resolve)
        linearisation = lineariser.linearisation(matrix, family.point, setting.laws)
        thresholds = _thresholds(family, linearisation, setting)
        thresholds = _with_genericity(thresholds, family, linearisation, on_family)
        functions = _lyapunov_functions(family, linearisation, setting)
        usable = tuple(f for f in functions if is_defined(f.derivative))
        family = replace(family, stability=linearisation, thresholds=thresholds, lyapunov=usable)
    return replace(family, coordinates=tuple(map(on_family.named, family.coordinates)))


def _thresholds(
    family: Family, linearisation: Linearisation, setting: Setting
) -> tuple[Threshold, ...]:
    if family.free and not family.implicit:  # a continuum has a zero eigenvalue throughout
        return ()
    search = ThresholdSearch(
        family.coordinates,
        setting.stems.coefficient,
        setting.meanings,
        setting.short.names,
        setting.region,
    )
    return tuple(search.thresholds(linearisation))


def _with_genericity(
    thresholds: Sequence[Threshold],
    family: Family,
    linearisation: Linearisation,
    on_family: "_OnFamily",
) -> tuple[Threshold, ...]:
    setting = on_family.setting
    short, meanings = setting.short, setting.meanings
    matrix = linearisation.jacobian.xreplace(meanings)
    search = Genericity(
        Unfolded(short.equations, family.point, setting.laws, matrix),
        free_parameters(short.model.parameters, short.equations, short.names),
        setting.stems.null_vectors,
        meanings,
        on_family.closed_forms,
        on_family.sign,
    )
    completed = []
    for threshold in thresholds:
        block = threshold.block
        names = coefficient_names(setting.stems.coefficient, len(block.states))
        test = threshold.in_coefficients.xreplace(dict(zip(names, block.coefficients)))
        completed.append(search.added_to(threshold, test.xreplace(linearisation.entries)))
    return tuple(completed)


def _lyapunov_functions(
    family: Family, linearisation: Linearisation, setting: Setting
) -> Iterator[Lyapunov]:
    """The user's, and then the standard ones unless the family is never stable."""
    short, point = setting.short, family.point
    model = short.model
    stars = {star(x): value for x, value in point.items()}
    for name, function in model.lyapunov.items():
        if lyapunov.names_equilibrium(function):
            centred = short.rewrite(function).xreplace(stars)
            if is_defined(centred):
                yield lyapunov.own(name.name, centred, short.equations, point)
    if linearisation.verdict is Stability.UNSTABLE:
        return
    kinds = [Standard.VOLTERRA, Standard.QUADRATIC]
    if model.positive.isdisjoint(model.states):
        kinds.remove(Standard.VOLTERRA)
    for kind in kinds:
        yield lyapunov.weighted(kind, short.equations, point, model.positive, setting.stems.weight)


class _OnFamily:
    """Signs and short forms at the equilibria of one family."""

    def __init__(self, family: Family, setting: Setting) -> None:
        self.setting = setting
        self.stars = tuple(value for value in family.point.values() if value != 0)
        # These are positive wherever the family is feasible.
        self.facts = [excess(c) for c in family.conditions if isinstance(c, (sp.Lt, sp.Gt))]
        self.closed_forms = _short_closed_forms(family.coordinates)

    def sign(self, e: sp.Expr) -> int:
        """+1 or -1 if that shows, as it stands or with the closed forms put in; else 0."""
        e = e.xreplace(self.setting.meanings)
        if size(e) >= _TOO_LONG_TO_SIGN or not is_defined(e):
            return 0
        with suppress(OverBudget, ZeroDivisionError), cap(_SIGN_WORK):
            for values in ({}, self.closed_forms):
                goal = e.xreplace(values)
                facts = [fact.xreplace(values) for fact in self.facts]
                ring = Ring((), [goal, *facts])
                region = self.setting.region(ring).assuming(*map(ring.ratio, facts))
                sign = region.sign(ring.ratio(goal))
                if sign:
                    return sign
        return 0

    def resolve(self, e: sp.Expr) -> sp.Expr:
        """With the closed forms and the names put in, where that makes it no longer."""
        e = tidy(e, self.stars)
        if e.has(*self.closed_forms):
            closed = tidy(e.xreplace(self.closed_forms), self.stars)
            if size(closed) <= size(e):
                e = closed
        return self.setting.named(e)

    def named(self, c: Coordinate) -> Coordinate:
        """With R0, and the user's abbreviations, in its values and its conditions."""
        values = tuple(map(self._named_value, c.values))
        return replace(c, values=values, conditions=tuple(map(self._through_r0, c.conditions)))

    def _named_value(self, e: sp.Expr) -> sp.Expr:
        stepwise = self.setting.named(e)
        closed = self.setting.named(tidy(e.xreplace(self.closed_forms)))
        longest = size(stepwise)
        if self.setting.reproduction is not None:
            longest += _WORTH_OF_R0
        if size(closed) <= longest:
            return closed
        return stepwise

    def _through_r0(self, condition: sp.Basic) -> sp.Basic:
        """R0 > 1 or R0 < 1, if that is what the condition says."""
        if self.setting.reproduction is None or not isinstance(condition, sp.Rel):
            return condition
        r0, gap = self.setting.reproduction.symbol, self._named_value(excess(condition))
        if not gap.has(r0):
            return condition
        sign = self.sign(tidy(gap / (r0 - 1)))
        if sign > 0:
            return sp.Gt(r0, 1, evaluate=False)
        if sign < 0:
            return sp.Lt(r0, 1, evaluate=False)
        return condition


def _short_closed_forms(coordinates: Sequence[Coordinate]) -> dict[sp.Symbol, sp.Expr]:
    """The rational coordinates, each with the earlier ones written out."""
    closed: dict[sp.Symbol, sp.Expr] = {}
    for c in coordinates:
        if c.rational_value is not None:
            value = c.rational_value.xreplace(closed)
            if size(value) <= _LONGEST_CLOSED_FORM:
                closed[c.symbol] = value
    return closed
