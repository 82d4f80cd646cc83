"""`derive`: Model -> Derivation, by the stages of the symbolic analysis.

Model -> abbreviations -> branches of equilibria -> for each: coordinates, Jacobian, Hurwitz
conditions, thresholds, Lyapunov derivatives; and, if declared, R0 with the endemic equilibrium and
its bifurcation, and Pontryagin's conditions.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import sympy as sp

from isocline.budget import OverBudget, limit, progress, share
from isocline.display import Displayed, Fact
from isocline.errors import InputError
from isocline.model import Model
from isocline.symbolic.abbreviations import Abbreviated, abbreviate, unabbreviated
from isocline.symbolic.branches import MAX_FACES, Branches, Obstacle, branches
from isocline.symbolic.centre_manifold import AtThreshold, at_threshold
from isocline.symbolic.conservation import Law, laws
from isocline.symbolic.endemic import Endemic, endemic
from isocline.symbolic.family import Family, Stems, located, positive_stars
from isocline.symbolic.family_analysis import Setting, analysed
from isocline.symbolic.field import Field
from isocline.symbolic.lyapunov import Lyapunov, names_equilibrium, uncentred
from isocline.symbolic.maximum_principle import pontryagin
from isocline.symbolic.numbering import numbered
from isocline.symbolic.omissions import (
    AnalysisOverBudget,
    DependsOnTime,
    EquilibriaOverBudget,
    NotEliminated,
    Stage,
    TooManyFaces,
    attempt,
)
from isocline.symbolic.pontryagin import Pontryagin
from isocline.symbolic.reproduction import Reproduction, reproduction
from isocline.symbolic.short_jacobian import short_jacobian
from isocline.symbolic.shorthand import Shorthand, shorthand
from isocline.symbolic.stability import jacobian
from isocline.symbolic.tidy import size

# Shares of the time that is left. The equilibria come last and cost most, so most is kept for them.
_ABBREVIATION_SHARE = 0.2
_ELIMINATION_SHARE = 0.7  # the rest is for the analysis of the families


@dataclass(frozen=True)
class Derivation(Displayed):
    model: Model
    abbreviations: Mapping[sp.Symbol, sp.Expr]
    equations: Mapping[sp.Symbol, sp.Expr]
    """The model's, with the abbreviations."""
    jacobian: sp.Matrix
    families: tuple[Family, ...] = ()
    conserved: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    """The name of each constant total, and its sum of states."""
    lyapunov: tuple[Lyapunov, ...] = ()
    """The user's functions that name no equilibrium."""
    reproduction: Reproduction | None = None
    control: Pontryagin | None = None
    omissions: tuple[Fact, ...] = ()
    """What was left out, and why."""
    endemic: Endemic | None = None
    """The equilibria at which every state is present, in a short form."""
    bifurcation: AtThreshold | None = None
    """That at R0 = 1, along a rate of transmission."""
    _branches: Branches | None = field(default=None, repr=False)
    _positive: frozenset[sp.Symbol] = field(default=frozenset(), repr=False)

    @cached_property
    def shorthand(self) -> Shorthand:
        """The names of an epidemic model's totals and forces of infection."""
        return shorthand(self.model, tuple(self.model.infected), self.conserved)

    @cached_property
    def printed_jacobian(self) -> sp.Matrix:
        """In those names, if that is shorter."""
        if not self.shorthand.forces and not self.shorthand.totals:
            return self.jacobian
        forms = (self.jacobian, short_jacobian(self.shorthand))
        return min(forms, key=lambda matrix: sum(map(size, matrix)))

    @property
    def notes(self) -> tuple[str, ...]:
        """The omissions, in words."""
        return tuple(map(str, self.omissions))

    def short_form(self, family: Family) -> Endemic | None:
        """That of the endemic equilibrium, if it stands for this family and no other."""
        interior = [f for f in self.families if len(f.present) == len(f.point)]
        if len(interior) == 1 and interior[0] is family:
            return self.endemic
        return None

    def family(self, *present: object) -> Family:
        """The first family in which exactly these states are present."""
        names = [str(x) for x in present]
        for family in self.families:
            if set(family.present) == set(names):
                return family
        listed = "; ".join(", ".join(family.present) or "none" for family in self.families)
        raise InputError(f"no family has just {', '.join(names)} present", f"There are: {listed}.")


def derive(model: Model, *, budget: float | None = None) -> Derivation:
    """The symbolic analysis, for generic parameters. `budget` is in seconds."""
    with limit(budget):
        short = _abbreviated(model)
        derivation = _without_families(short)
        if not model.is_autonomous:
            return _omitting(derivation, DependsOnTime(model.time))
        try:
            return _with_families(derivation, short)
        except OverBudget:
            return _omitting(derivation, EquilibriaOverBudget())


def _omitting(derivation: Derivation, *more: Fact) -> Derivation:
    return replace(derivation, omissions=(*derivation.omissions, *more))


def _abbreviated(model: Model) -> Abbreviated:
    try:
        with share(_ABBREVIATION_SHARE):
            return abbreviate(model)
    except OverBudget:
        return unabbreviated(model)


def _without_families(short: Abbreviated) -> Derivation:
    """All that does not depend on the list of equilibria."""
    model = short.model
    functions = tuple(
        uncentred(name.name, function, model.equations)
        for name, function in model.lyapunov.items()
        if not names_equilibrium(function)
    )
    matrix = jacobian(short.equations)
    omissions: list[Fact] = []
    r0, form, bifurcation, control = None, None, None, None
    if model.infected:
        r0 = attempt(Stage.REPRODUCTION, partial(reproduction, model), omissions)
    if r0 is not None:
        form = attempt(Stage.ENDEMIC, partial(endemic, r0, short.names), omissions)
        bifurcation = attempt(Stage.BIFURCATION, partial(at_threshold, model, r0), omissions)
    if model.control is not None:
        control = attempt(Stage.CONTROL, partial(pontryagin, model), omissions)
    return Derivation(
        model,
        short.names,
        short.equations,
        matrix,
        lyapunov=functions,
        reproduction=r0,
        control=control,
        omissions=tuple(omissions),
        endemic=form,
        bifurcation=bifurcation,
    )


def _with_families(derivation: Derivation, short: Abbreviated) -> Derivation:
    model = short.model
    conserved = laws(Field.of(short.equations, short.positive))
    stem = Stems(model, list(short.names)).total
    totals = dict(zip(conserved, numbered(stem, len(conserved))))
    positive = short.positive | {name for law, name in totals.items() if _is_positive(law, model)}
    with share(_ELIMINATION_SHARE):
        flow = Field.of(short.equations, positive, more=totals.values())
        every = branches(flow, short.equations, positive, totals)
    setting = Setting(
        short,
        derivation.jacobian,
        conserved,
        positive | positive_stars(model),
        derivation.reproduction,
    )
    families, omissions = _families(every, setting)
    derivation = replace(
        _omitting(derivation, *omissions),
        families=tuple(families),
        conserved={name: law.total(model.states) for law, name in totals.items()},
        _branches=every,
        _positive=positive,
    )
    unsolved = [family for family in families if derivation.short_form(family) is None]
    return _omitting(derivation, *_not_eliminated(unsolved))


def _is_positive(law: Law, model: Model) -> bool:
    """Whether its total is a positive combination of states that are never negative."""
    terms = [(weight, x) for weight, x in zip(law.weights, model.states) if weight != 0]
    return all(weight > 0 and x in model.positive for weight, x in terms)


def _families(every: Branches, setting: Setting) -> tuple[list[Family], list[Fact]]:
    """All are located before any is analysed, so that a short budget still lists them."""
    families: list[Family] = []
    omissions: list[Fact] = []
    try:
        for k, branch in enumerate(every.generic):
            label = f"{setting.stems.family}{k}"
            families.append(located(branch, label, setting.short, setting.positive))
        for k, family in enumerate(families):
            progress("stability of the families", k, len(families))
            families[k] = analysed(family, setting)
    except OverBudget:
        omissions.append(AnalysisOverBudget())
    if not every.is_whole:
        omissions.append(TooManyFaces(MAX_FACES))
    return families, omissions


def _not_eliminated(families: Sequence[Family]) -> Iterator[NotEliminated]:
    for obstacle in Obstacle:
        labels = tuple(family.label for family in families if family.obstacle is obstacle)
        if labels:
            yield NotEliminated(labels, obstacle)
