"""Model -> its equations with names for groups of parameters, such as u + r/k.

The names are given before anything is eliminated, and each takes the place of one parameter of its
group. That is a change of coordinates, so the new parameters are as generic as the old, and what is
derived in them is true in the old.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import sympy as sp

from isocline.algebra.ring import Ring, is_zero
from isocline.algebra.signs import Region
from isocline.model import Model
from isocline.model.expressions import excess, symbols_in
from isocline.names import fresh, natural
from isocline.symbolic.field import Equations, positive_in
from isocline.symbolic.shorthand import constant_names
from isocline.symbolic.tidy import (
    collected,
    common_factor_out,
    has_only_minus_signs,
    inverses,
    shapes,
    size,
    tidy,
)

_MANY_PARAMETERS = 8  # with fewer, the results are short as they are
_PASSES = 2  # r - sigma frees r only after u + r/k has a name


@dataclass(frozen=True)
class Abbreviated:
    """A model in its new parameters."""

    model: Model
    equations: Equations
    names: Mapping[sp.Symbol, sp.Expr]
    """Each abbreviation, in the model's parameters."""
    replaced: Mapping[sp.Symbol, sp.Expr]
    """Each parameter that gave way, in the new parameters."""
    positive: frozenset[sp.Symbol]

    def rewrite(self, e: sp.Expr) -> sp.Expr:
        """In the new parameters."""
        return e.xreplace(self.replaced)

    def region(self, ring: Ring, positive: frozenset[sp.Symbol]) -> Region:
        """What is known of the signs in a ring, where the symbols in `positive` are so too."""
        available = set(ring.symbols)
        facts = [
            e for e in self._positive_formulas() if available.issuperset(Ring((), [e]).symbols)
        ]
        symbols = {*self.positive, *positive, *(fact for fact in facts if fact.is_Symbol)}
        return Region(positive_in(ring, symbols)).assuming(*map(ring.ratio, facts))

    def _positive_formulas(self) -> Iterator[sp.Expr]:
        """By the model's strict assumptions, and as the values of positive parameters."""
        for assumption in self.model.assume:
            if assumption.rel_op in ("<", ">"):
                yield tidy(self.rewrite(excess(assumption)))
        for parameter, value in self.replaced.items():
            if parameter in self.model.positive:
                yield tidy(value)


def unabbreviated(model: Model) -> Abbreviated:
    return Abbreviated(model, model.equations, {}, {}, model.positive)


def abbreviate(model: Model) -> Abbreviated:
    """With the names of `shorthand`, and automatic ones unless the user lists any, even {}."""
    states, names = model.states, constant_names(model, tuple(model.infected))
    has_many = len(symbols_in(model.rhs) - set(states)) >= _MANY_PARAMETERS
    if model.abbreviations is None and not has_many:  # the names only shorten the results
        positive = model.positive | _positive_names(names, model)
        return Abbreviated(model, model.equations, names, {}, positive)
    renaming = _Renaming({x: collected(e, states) for x, e in model.equations.items()})
    _bring_in(renaming, names)
    if model.abbreviations is None:
        _name_the_groups(renaming, model)
    equations = dict(model.equations)
    if renaming.replaced:
        equations = {x: tidy(e, states) for x, e in renaming.equations.items()}
    positive = model.positive | _positive_names(renaming.names, model)
    return Abbreviated(model, equations, renaming.names, renaming.replaced, positive)


@dataclass(frozen=True)
class _Trade:
    """The equations, with `value` in the place of `parameter`."""

    parameter: sp.Symbol
    value: sp.Expr
    equations: Equations


def _total_size(equations: Equations) -> int:
    return sum(map(size, equations.values()))


@dataclass
class _Renaming:
    """A change of parameters, as it is built up. The fields are those of `Abbreviated`."""

    equations: Equations
    names: dict[sp.Symbol, sp.Expr] = field(default_factory=dict)
    replaced: dict[sp.Symbol, sp.Expr] = field(default_factory=dict)

    def introduce(self, name: sp.Symbol, group: sp.Expr) -> bool:
        """Put the name in the place of a parameter, if that shortens the equations."""
        trades = list(self._trades(name, group.xreplace(self.replaced)))
        if not trades:
            return False
        best = min(trades, key=lambda t: (_total_size(t.equations), natural(t.parameter)))
        if _total_size(best.equations) >= _total_size(self.equations):
            return False
        step = {best.parameter: best.value}
        self.equations = best.equations
        self.replaced = {p: e.xreplace(step) for p, e in self.replaced.items()} | step
        self.names[name] = group
        return True

    def _trades(self, name: sp.Symbol, group: sp.Expr) -> Iterator[_Trade]:
        """Those that lengthen no equation."""
        states = tuple(self.equations)
        for parameter, value in inverses(name, group):
            if parameter in self.names or parameter in states:
                continue
            traded = dict(self.equations)
            for x, rate in self.equations.items():
                if rate.has(parameter):
                    traded[x] = collected(rate.xreplace({parameter: value}), states)
            if all(size(traded[x]) <= size(rate) for x, rate in self.equations.items()):
                yield _Trade(parameter, value, traded)


def _bring_in(renaming: _Renaming, names: Mapping[sp.Symbol, sp.Expr]) -> None:
    """Given names. One that shortens no equation stays, since it may shorten a result."""
    renaming.names.update(names)
    waiting = list(names)
    for _ in range(_PASSES):
        for name in list(waiting):
            if renaming.introduce(name, names[name]):
                waiting.remove(name)


def _name_the_groups(renaming: _Renaming, model: Model) -> None:
    """Equation by equation, the longest group first."""
    groups, given = [], dict(renaming.names)
    for rate in renaming.equations.values():
        own = [group for group in _groups(rate, model.states) if not group.has(*given)]
        groups += sorted(own, key=lambda group: (-size(group), str(group)))
    waiting = list(dict.fromkeys(_oriented(group, model) for group in groups))
    stem = fresh("ABCGMQ", [*model.states, *model.parameters, *model.where])
    for _ in range(_PASSES):
        for group in list(waiting):
            number = len(renaming.names) - len(given) + 1
            if renaming.introduce(sp.Symbol(f"{stem}{number}"), group):
                waiting.remove(group)


def _groups(e: sp.Expr, states: tuple[sp.Symbol, ...]) -> Iterator[sp.Expr]:
    """The sums of parameters among the factors of its coefficients, in denominators too."""
    for shape, coefficient in shapes(e, states).items():
        for factor in sp.Mul.make_args(common_factor_out(coefficient)):
            base, _ = factor.as_base_exp()
            if not base.is_Add:
                continue
            if has_only_minus_signs(base):
                base = -base
            yield base
        for power in sorted(shape.atoms(sp.Pow), key=str):
            if power.base.is_Add:
                yield from _groups(power.base, states)


def _oriented(group: sp.Expr, model: Model) -> sp.Expr:
    """1 - m rather than m - 1, unless the model assumes m > 1; m - n, if it assumes n < m."""
    inequalities = [a for a in model.assume if a.rel_op not in ("==", "!=")]
    if any(is_zero(group + excess(a)) for a in inequalities):
        return -group
    is_assumed = any(is_zero(group - excess(a)) for a in inequalities)
    if sp.S.NegativeOne in group.args and not is_assumed:
        return -group
    return group


def _positive_names(names: Mapping[sp.Symbol, sp.Expr], model: Model) -> set[sp.Symbol]:
    ring = Ring((), names.values())
    region = Region(positive_in(ring, model.positive))
    return {name for name, meaning in names.items() if region.sign(ring.ratio(meaning)) > 0}
