"""`derive`: the stages of the symbolic analysis, and the Derivation that they fill.

Model -> abbreviations -> branches of equilibria -> for each: coordinates, Jacobian, Hurwitz
conditions, thresholds, Lyapunov derivatives; and R0 and Pontryagin's conditions if declared.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import sympy as sp

from isocline.budget import RAISE_IT, OverBudget, limit, progress, share
from isocline.display import Displayed
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.calculus import along
from isocline.names import star
from isocline.symbolic.abbreviations import Abbreviated, abbreviate
from isocline.symbolic.branches import MAX_FACES, Branches, branches
from isocline.symbolic.conservation import laws
from isocline.symbolic.family import (
    Family,
    Setting,
    Stems,
    analysed,
    located,
    names_equilibrium,
    with_names,
)
from isocline.symbolic.field import Field, no_equilibria
from isocline.symbolic.lyapunov import Lyapunov
from isocline.symbolic.pontryagin import Pontryagin, pontryagin
from isocline.symbolic.reproduction import Reproduction, reproduction
from isocline.symbolic.stability import jacobian
from isocline.symbolic.tidy import tidy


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
    setting = Setting(
        short, derivation.jacobian, conserved, positive | stars, derivation.reproduction
    )
    generic = [b for b in found.branches if b.chain is None or b.chain.is_generic]
    families: list[Family] = []
    try:
        for branch in generic:
            families.append(located(branch, f"{setting.stems.family}{len(families)}", setting))
        for k, family in enumerate(families):
            progress("stability of the families", k, len(families))
            families[k] = with_names(analysed(family, setting), setting)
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


def _attempt(stage: Callable[[Model], Any], model: Model, title: str, notes: list[str]) -> Any:
    try:
        with share(0.25):
            return stage(model)
    except OverBudget:
        notes.append(f"{title} was left out: it is over its budget. {RAISE_IT}")
    except InputError as error:
        notes.append(f"{title} was left out: {error}")
    return None


def derive(model: Model, *, budget: float | None = None) -> Derivation:
    """The symbolic analysis, for generic parameters. `budget` is in seconds."""
    short = Abbreviated(model, model.equations, {}, {}, model.positive)
    notes: list[str] = []
    with limit(budget):
        with suppress(OverBudget), share(0.2):
            short = abbreviate(model)
        plain = [(name.name, f) for name, f in model.lyapunov.items() if not names_equilibrium(f)]
        functions = tuple(
            Lyapunov(
                name, ((sp.S.One, f),), ((tidy(along(f, model.equations), model.states), sp.S.One),)
            )
            for name, f in plain
        )
        derivation = Derivation(
            model, short.names, short.equations, jacobian(short.equations), lyapunov=functions
        )
        derivation = replace(
            derivation,
            reproduction=_attempt(reproduction, model, "R0", notes) if model.infected else None,
            control=_attempt(pontryagin, model, "The control problem", notes)
            if model.control
            else None,
        )
        if not model.is_autonomous:
            return replace(derivation, notes=(*notes, f"T{no_equilibria(model)[1:]}."))
        try:
            return _with_families(replace(derivation, notes=tuple(notes)), short)
        except OverBudget:
            return replace(
                derivation, notes=(*notes, f"The equations are too large to solve. {RAISE_IT}")
            )
