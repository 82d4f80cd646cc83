"""One family of equilibria: its coordinates, stability, thresholds and Lyapunov functions."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import sympy as sp

from isocline.algebra.ring import Ring
from isocline.algebra.signs import Region
from isocline.budget import OverBudget, cap
from isocline.model import Model
from isocline.model.expressions import excess, is_defined, substituted, symbols_in
from isocline.names import STAR, fresh, star
from isocline.symbolic import lyapunov
from isocline.symbolic.abbreviations import Abbreviated
from isocline.symbolic.branches import Branch, branches
from isocline.symbolic.conservation import Law
from isocline.symbolic.coordinates import LONG, Coordinate, coordinate, readable, termwise
from isocline.symbolic.field import Field
from isocline.symbolic.lyapunov import Lyapunov
from isocline.symbolic.reproduction import Reproduction
from isocline.symbolic.stability import Lineariser, Stability, at_rest
from isocline.symbolic.thresholds import Threshold, thresholds
from isocline.symbolic.tidy import in_terms_of, size, tidy


@dataclass(frozen=True)
class Family:
    """The equilibria of one branch. x^* is x at them."""

    label: str
    point: Mapping[sp.Symbol, sp.Expr]
    coordinates: tuple[Coordinate, ...]
    """In the order in which they are found."""
    free: tuple[sp.Symbol, ...] = ()
    """Coordinates that are arbitrary, or that solve the equations in `implicit`."""
    implicit: tuple[sp.Expr, ...] = ()
    stability: Stability | None = None
    thresholds: tuple[Threshold, ...] = ()
    lyapunov: tuple[Lyapunov, ...] = ()
    is_solved: bool = True
    """False if the elimination was over its budget."""

    @property
    def present(self) -> tuple[str, ...]:
        return tuple(x.name for x, value in self.point.items() if value != 0)

    @property
    def conditions(self) -> tuple[sp.Basic, ...]:
        """Under which the family is feasible."""
        return tuple(
            dict.fromkeys(condition for c in self.coordinates for condition in c.conditions)
        )


class Stems:
    """Letters for derived quantities that the model's own symbols leave free."""

    def __init__(self, model: Model, more: Sequence[sp.Symbol] = ()) -> None:
        taken = [*model.states, *model.parameters, *more]
        self.entry, self.family = fresh("JMBG", taken), fresh("PQ", taken)
        self.coefficient, self.polynomial = (
            fresh("ahbs", (s for s in taken if s.name[-1].isdigit())),
            fresh("bcgeh", (s for s in taken if s.name[-1].isdigit())),
        )
        self.weight, self.eigenvalue = fresh("wlo", taken), fresh(["lambda", "s", "X", "xi"], taken)
        self.total, self.function = fresh("NTC", taken), fresh("VLW", taken)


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
        found, used = self.reproduction, symbols_in(self.short.equations.values())
        r0 = {found.symbol: found.expression} if found and found.expression is not None else {}
        return {
            name: self.short.rewrite(e)
            for name, e in {**self.short.names, **r0}.items()
            if name not in used
        }

    def named(self, e: sp.Expr) -> sp.Expr:
        return in_terms_of(e, self.meanings, tuple(map(star, self.short.model.states)))


def located(branch: Branch, label: str, setting: Setting) -> Family:
    states, ring, chain = setting.short.model.states, branch.ring, branch.chain
    point = {x: sp.S.Zero if v in branch.absent else star(x) for v, x in enumerate(states)}
    names = {x: star(x) for x in states}
    rates = [substituted(rate, point) for rate in setting.short.equations.values()]
    if chain is None or chain.implicit:  # the face's own equations say it best
        unsolved = Family(
            label,
            point,
            (),
            tuple(v for v in point.values() if v != 0),
            tuple(r for r in rates if r != 0),
            is_solved=chain is not None,
        )
        if chain is None or any(len(p) > LONG // 3 for p in chain.implicit):
            return unsolved
    coordinates = tuple(coordinate(link, ring, setting.region(ring), names) for link in chain.links)
    coordinates = tuple(
        termwise(c, rates, [d.symbol for d in coordinates[k + 1 :]], tuple(names.values()))
        for k, c in enumerate(coordinates)
    )
    implicit = tuple(readable(ring, p, names) for p in chain.implicit)
    return Family(label, point, coordinates, tuple(star(states[v]) for v in chain.free), implicit)


class _OnFamily:
    """Signs and short forms at the equilibria of one family."""

    def __init__(self, family: Family, setting: Setting) -> None:
        self.setting, self.stars = setting, tuple(v for v in family.point.values() if v != 0)
        self.facts = [
            excess(c) for c in family.conditions if getattr(c, "rel_op", "") in ("<", ">")
        ]
        self.closed: dict[sp.Symbol, sp.Expr] = {}
        for c in family.coordinates:
            if (
                c.degree == 1
                and c.values
                and size(value := c.values[0].xreplace(self.closed)) <= 60
            ):
                self.closed[c.symbol] = value

    def sign(self, e: sp.Expr) -> int:
        with suppress(OverBudget, ZeroDivisionError), cap(3e5):
            for values in ({}, self.closed) if size(e) < 3000 and is_defined(e) else ():
                ring = Ring((), forms := [form.xreplace(values) for form in (e, *self.facts)])
                if (
                    sign := self.setting.region(ring)
                    .assuming(*map(ring.ratio, forms[1:]))
                    .sign(ring.ratio(forms[0]))
                ):
                    return sign
        return 0

    def resolve(self, e: sp.Expr) -> sp.Expr:
        e = tidy(e, self.stars)
        if e.has(*self.closed):
            values = tidy(e.xreplace(self.closed), self.stars)
            e = values if size(values) <= size(e) else e
        return self.setting.named(e)


def analysed(family: Family, setting: Setting) -> Family:
    short, stems, on = setting.short, setting.stems, _OnFamily(family, setting)
    model, point = short.model, family.point
    matrix = at_rest(setting.jacobian, short.equations, point)
    if not all(map(is_defined, matrix)):
        return family
    lineariser = Lineariser(
        stems.entry, stems.coefficient, lambda e: on.sign(e.xreplace(setting.meanings)), on.resolve
    )
    stability = lineariser(matrix, point, setting.laws)
    found: tuple[Threshold, ...] = ()
    if family.implicit or not family.free:
        found = tuple(
            thresholds(
                stability,
                family.coordinates,
                stems.coefficient,
                setting.meanings,
                short.names,
                setting.region,
            )
        )
    at_point = {star(x): value for x, value in point.items()}
    functions = []
    for name, function in model.lyapunov.items():
        if names_equilibrium(function) and is_defined(
            there := short.rewrite(function).xreplace(at_point)
        ):
            functions.append(lyapunov.own(name.name, there, short.equations, point))
    if stability.verdict != "unstable":
        kinds = (
            ("volterra", "quadratic")
            if model.positive.intersection(model.states)
            else ("quadratic",)
        )
        functions += [
            lyapunov.weighted(kind, short.equations, point, model.positive, stems.weight)
            for kind in kinds
        ]
    usable = tuple(f for f in functions if is_defined(f.derivative))
    return replace(family, stability=stability, thresholds=found, lyapunov=usable)


def with_names(family: Family, setting: Setting) -> Family:
    """With R0, and the user's abbreviations, in the coordinates and their conditions."""
    on = _OnFamily(family, setting)

    def value(e: sp.Expr) -> sp.Expr:
        named, whole = setting.named(e), setting.named(tidy(e.xreplace(on.closed)))
        return whole if size(whole) <= size(named) + 2 * bool(setting.reproduction) else named

    def condition(c: sp.Basic) -> sp.Basic:
        if setting.reproduction and isinstance(c, sp.Rel):
            symbol, e = setting.reproduction.symbol, value(excess(c))
            if e.has(symbol) and (
                sign := on.sign(tidy(e / (symbol - 1)).xreplace(setting.meanings))
            ):
                return (sp.Gt if sign > 0 else sp.Lt)(symbol, 1, evaluate=False)
        return c

    return replace(
        family,
        coordinates=tuple(
            replace(
                c,
                values=tuple(map(value, c.values)),
                conditions=tuple(map(condition, c.conditions)),
            )
            for c in family.coordinates
        ),
    )


def names_equilibrium(function: sp.Expr) -> bool:
    return any(s.name.endswith(STAR) for s in function.free_symbols)


def closed_forms(
    model: Model, present: Sequence[sp.Symbol] | None, first: sp.Symbol | None = None
) -> list[tuple[Coordinate, ...]]:
    """The coordinates of each family on one face, unabbreviated; `first` is kept to the last."""
    order = sorted(model.states, key=lambda x: x != first)
    plain = replace(model, equations={x: model.equations[x] for x in order})
    short = Abbreviated(plain, plain.equations, {}, {}, plain.positive)
    setting = Setting(
        short,
        sp.Matrix(),
        (),
        plain.positive | {star(x) for x in order if x in plain.positive},
        None,
    )
    absent = tuple(v for v, x in enumerate(order) if x not in (present or ()))
    with cap(4e6):
        found = branches(
            Field.of(plain.equations, plain.positive),
            plain.equations,
            plain.positive,
            {},
            [absent],
            keep=0 if first is not None else None,
        )
    return [
        located(b, "", setting).coordinates
        for b in found.branches
        if b.chain and b.chain.is_generic
    ]
