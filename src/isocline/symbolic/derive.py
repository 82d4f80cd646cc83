"""`derive`: the stages of the symbolic analysis, and the Derivation that they fill.

Model -> abbreviations -> branches of equilibria -> for each: coordinates, Jacobian, Hurwitz
conditions, thresholds, Lyapunov derivatives; and R0 and Pontryagin's conditions if declared.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

import sympy as sp

from isocline.algebra.ring import Ring
from isocline.algebra.signs import Region
from isocline.budget import RAISE_IT, OverBudget, cap, limit, progress, share
from isocline.display import Displayed
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.expressions import along, excess, is_defined, substituted, symbols_in
from isocline.names import STAR, fresh, star
from isocline.symbolic import lyapunov
from isocline.symbolic.abbreviations import Abbreviated, abbreviate
from isocline.symbolic.conservation import Law, laws
from isocline.symbolic.coordinates import LONG, Coordinate, coordinate, readable, termwise
from isocline.symbolic.families import MAX_FACES, Branch, Branches, branches
from isocline.symbolic.field import Field, no_equilibria
from isocline.symbolic.lyapunov import Lyapunov
from isocline.symbolic.pontryagin import Pontryagin, pontryagin
from isocline.symbolic.reproduction import Reproduction, r0
from isocline.symbolic.stability import Lineariser, Stability, at_rest, jacobian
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


@dataclass(frozen=True)
class Derivation(Displayed):
    model: Model
    abbreviations: Mapping[sp.Symbol, sp.Expr]
    equations: Mapping[sp.Symbol, sp.Expr]
    """The model's, with the abbreviations."""
    jacobian: sp.Matrix
    families: tuple[Family, ...] = ()
    conserved: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    lyapunov: tuple[Lyapunov, ...] = ()
    """The user's functions that name no equilibrium."""
    reproduction: Reproduction | None = None
    control: Pontryagin | None = None
    notes: tuple[str, ...] = ()
    """What was left out, and why."""
    _branches: Branches | None = field(default=None, repr=False)
    _positive: frozenset[sp.Symbol] = field(default=frozenset(), repr=False)

    def family(self, *present: object) -> Family:
        """The first family in which exactly these states are present."""
        for family in self.families:
            if set(family.present) == set(map(str, present)):
                return family
        listed = "; ".join(", ".join(f.present) or "none" for f in self.families)
        raise InputError(
            f"no family has just {', '.join(map(str, present))} present", f"There are: {listed}."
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
class _Setting:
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


def _located(branch: Branch, label: str, setting: _Setting) -> Family:
    states, ring, chain = setting.short.model.states, branch.ring, branch.chain
    point = {x: sp.S.Zero if v in branch.absent else star(x) for v, x in enumerate(states)}
    names = {x: star(x) for x in states}
    if chain is None or chain.implicit:  # the face's own equations say it best
        rates = (substituted(rate, point) for rate in setting.short.equations.values())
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
    rates = [substituted(rate, point) for rate in setting.short.equations.values()]
    coordinates = tuple(
        termwise(c, rates, [d.symbol for d in coordinates[k + 1 :]], tuple(names.values()))
        for k, c in enumerate(coordinates)
    )
    implicit = tuple(readable(ring, p, names) for p in chain.implicit)
    return Family(label, point, coordinates, tuple(star(states[v]) for v in chain.free), implicit)


class _OnFamily:
    """Signs and short forms at the equilibria of one family."""

    def __init__(self, family: Family, setting: _Setting) -> None:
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


def _analysed(family: Family, setting: _Setting) -> Family:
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
        if _names_equilibrium(function) and is_defined(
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


def _with_names(family: Family, setting: _Setting) -> Family:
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


def _names_equilibrium(function: sp.Expr) -> bool:
    return any(s.name.endswith(STAR) for s in function.free_symbols)


def _with_families(derivation: Derivation, short: Abbreviated) -> Derivation:
    model, notes = short.model, list(derivation.notes)
    conserved = laws(Field.of(short.equations, short.positive))
    stem = Stems(model, list(short.names)).total
    totals = {
        law: sp.Symbol(f"{stem}{k if conserved[1:] else ''}") for k, law in enumerate(conserved, 1)
    }
    signed = {
        total
        for law, total in totals.items()
        if all(w == 0 or (w > 0 and x in model.positive) for w, x in zip(law.weights, model.states))
    }
    positive = short.positive | signed
    with share(0.7):
        found = branches(
            Field.of(short.equations, positive, more=totals.values()),
            short.equations,
            positive,
            totals,
        )
    stars = {star(x) for x in model.states if x in model.positive}
    setting = _Setting(
        short, derivation.jacobian, conserved, positive | stars, derivation.reproduction
    )
    generic = [b for b in found.branches if b.chain is None or b.chain.is_generic]
    families: list[Family] = []
    try:
        for branch in generic:
            families.append(_located(branch, f"{setting.stems.family}{len(families)}", setting))
        for k, family in enumerate(families):
            progress("stability of the families", k, len(families))
            families[k] = _with_names(_analysed(family, setting), setting)
    except OverBudget:
        notes.append(f"The time ran out before every family was analysed. {RAISE_IT}")
    if not found.is_whole:
        notes.append(
            f"More than {MAX_FACES} faces may hold equilibria; only that many were searched."
        )
    if unsolved := [family.label for family in families if not family.is_solved]:
        notes.append(
            f"The equations of {', '.join(unsolved)} were too large to eliminate. {RAISE_IT}"
        )
    shown = {total: law.total(model.states) for law, total in totals.items()}
    return replace(
        derivation,
        families=tuple(families),
        conserved=shown,
        notes=tuple(notes),
        _branches=found,
        _positive=positive,
    )


def closed_forms(
    model: Model, present: Sequence[sp.Symbol] | None, first: sp.Symbol | None = None
) -> list[tuple[Coordinate, ...]]:
    """The coordinates of each family on one face, unabbreviated; `first` is kept to the last."""
    order = sorted(model.states, key=lambda x: x != first)
    plain = replace(model, equations={x: model.equations[x] for x in order})
    short = Abbreviated(plain, plain.equations, {}, {}, plain.positive)
    setting = _Setting(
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
        _located(b, "", setting).coordinates
        for b in found.branches
        if b.chain and b.chain.is_generic
    ]


def derive(model: Model, *, budget: float | None = None) -> Derivation:
    """The symbolic analysis, for generic parameters. `budget` is in seconds."""
    short = Abbreviated(model, model.equations, {}, {}, model.positive)
    notes = []
    with limit(budget):
        with suppress(OverBudget), share(0.2):
            short = abbreviate(model)
        plain = [(name.name, f) for name, f in model.lyapunov.items() if not _names_equilibrium(f)]
        functions = tuple(
            Lyapunov(
                name, ((sp.S.One, f),), ((tidy(along(f, model.equations), model.states), sp.S.One),)
            )
            for name, f in plain
        )
        derivation = Derivation(
            model, short.names, short.equations, jacobian(short.equations), lyapunov=functions
        )
        for name, wanted, compute in (
            ("reproduction", model.infected, r0),
            ("control", model.control, pontryagin),
        ):
            try:
                with share(0.25):
                    derivation = (
                        replace(derivation, **{name: compute(model)}) if wanted else derivation
                    )
            except (OverBudget, InputError) as error:
                notes.append(
                    f"The {name} analysis was left out: {str(error) or f'it is over its budget. {RAISE_IT}'}"
                )
        if not model.is_autonomous:
            return replace(derivation, notes=(*notes, f"T{no_equilibria(model)[1:]}."))
        try:
            return _with_families(replace(derivation, notes=tuple(notes)), short)
        except OverBudget:
            return replace(
                derivation, notes=(*notes, f"The equations are too large to solve. {RAISE_IT}")
            )
