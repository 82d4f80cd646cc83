"""`analyse`: a model or its file -> an Analysis, by every method that applies to it.

Each section stands alone: one that fails keeps what it has, and the others still run.
"""

import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from os import PathLike

import sympy as sp

from isocline.algebra.inertia import Stability
from isocline.bifurcation.diagram import Bifurcations, bifurcations
from isocline.bifurcation.threshold import is_abscissa, transmission_range
from isocline.budget import OverBudget, cap, progress
from isocline.claims.check import check, claims_file
from isocline.control.optimize import optimize
from isocline.errors import InputError, Unsupported
from isocline.model import Model
from isocline.model.declaration import Values
from isocline.model.expressions import symbols_in
from isocline.proofs.prove import Proof, prove
from isocline.read.load import load
from isocline.simulation.trajectory import simulate
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.results import Equilibria
from isocline.steady_states.unfolding import Range, ranges_of
from isocline.symbolic.derive import Derivation, derive
from isocline.symbolic.flows import flows
from isocline.symbolic.reproduction import Reproduction, guess_infected
from isocline.verify.checker import Verdict
from isocline.verify.goals import Property
from isocline.writeup.analysis import (
    Analysis,
    Compartments,
    Declaration,
    Diagram,
    Omissions,
    Part,
    Portrait,
    Predation,
    Section,
    SteadyStates,
    Theorem,
    TimeSeries,
    Topic,
)
from isocline.writeup.predation import responses

_SECONDS = 30.0  # for each part, so that a whole report takes minutes at worst
_THEOREMS = 3  # the most in one section, which share its budget
# With no budget given, what nobody asked for and may never end gets little time.
_GENERAL_SECONDS = 2.0  # for all parameters, where the model's own values have their answer
_SEARCH_SECONDS = 2.0  # after which a diagram with any bifurcation point will do
_FEW_STATES = 4  # with more, the exact condition for a Hopf point is often out of reach
_SEARCH_WORK = 400_000  # products of terms in a step of it: beyond, continuation is quicker
_CANDIDATES = 4  # parameters tried for the bifurcation diagram, which share one budget
_BELOW, _ABOVE = 10, 3  # each goes from a tenth to three times its value

_MOST_IN_A_PORTRAIT = 4  # states: of more, a view of three shows little
_POINTS = 2001  # of the run: two to a pixel
_E_FOLDINGS = 6  # leave 0.25 % of a transient, which the eye cannot see
_RADIANS = 60  # some ten turns
_USUAL_DURATION = 100.0  # where no eigenvalue gives a scale of time
_LONGEST_DURATION = 1e4  # near a bifurcation that scale has no bound


def analyse(
    source: Model | str | PathLike[str],
    values: Values | None = None,
    *,
    initial: Values | None = None,
    scenario: str | None = None,
    until: float | None = None,
    vary: Mapping[str, Sequence[float | str]] | None = None,
    budget: float | None = None,
) -> Analysis:
    """`budget` is the seconds for each part."""
    model = _with_idle_controls(load(source).at(values, initial, scenario))
    ranges = ranges_of(model, vary or {})  # a slip here is the user's to mend, so it is not caught
    study = _Study(model, budget or _SECONDS, until, is_brisk=budget is None)
    plan = {
        Topic.MODEL: study.declaration(),
        Topic.BOUNDS: study.bounds(),
        Topic.REPRODUCTION: study.reproduction(),  # the equilibria are stated through it
        Topic.EQUILIBRIA: study.steady_states(),
        Topic.GLOBAL: study.global_results(),
        Topic.BIFURCATIONS: study.diagrams(ranges),
        Topic.CONTROL: study.control(),
        Topic.FIGURES: study.figures(),
        Topic.CLAIMS: _claims(source),
    }
    sections = []
    for done, (topic, work) in enumerate(plan.items()):
        progress(f"report: {topic}", done, len(plan))
        sections.append(_section(topic, work))
    return Analysis(model, tuple(sections))


def _with_idle_controls(model: Model) -> Model:
    """Outside the control problem, a control with no value rests at its lower bound."""
    if not model.control:
        return model
    unset = set(model.parameters) - set(model.values)
    bounds = model.control.bounds.items()
    return model.at({u: low for u, (low, _) in bounds if u in unset and low.is_Rational})


def _section(topic: Topic, work: Iterator[Part]) -> Section:
    parts = []
    try:
        for part in work:
            parts.append(part)
    except (InputError, Unsupported, OverBudget) as failure:
        return Section(topic, tuple(parts), failure)
    return Section(topic, tuple(parts))


def _claims(source: Model | str | PathLike[str]) -> Iterator[Part]:
    if not isinstance(source, Model) and claims_file(source):
        yield check(source)


@dataclass
class _Study:
    """A generator for each section, and what they share. It lives for one report."""

    model: Model
    budget: float
    until: float | None
    is_brisk: bool
    """Whether the budget is the default."""

    @cached_property
    def _has_values(self) -> bool:
        model = self.model
        return symbols_in(model.rhs) <= {*model.states, *model.values, model.time}

    @property
    def _is_hurried(self) -> bool:
        return self.is_brisk and len(self.model.states) > _FEW_STATES

    @cached_property
    def _derivation(self) -> Derivation:
        return derive(replace(self.model, infected=guess_infected(self.model)), budget=self.budget)

    @cached_property
    def _equilibria(self) -> Equilibria:
        return equilibria(self.model, budget=self.budget)

    @cached_property
    def _r0(self) -> Reproduction | None:
        """For the diagrams, which can do without it."""
        try:
            return self._derivation.reproduction
        except (InputError, Unsupported, OverBudget):
            return None

    @cached_property
    def _given(self) -> tuple[sp.Rel, ...]:
        """That fractions are at most 1, as authors take for granted, if positivity needs it."""
        fractions = _fractions(self.model)
        if fractions and self._for_all(Property.POSITIVE, None, ()).verdict == Verdict.REFUTED:
            return tuple(sp.Le(p, 1) for p in fractions)
        return ()

    def declaration(self) -> Iterator[Part]:
        yield Declaration(self.model, self._has_values)
        is_worth_drawing = len(self.model.states) > 2 or guess_infected(self.model)
        if is_worth_drawing and not self.model.real and _has_transfers(self.model):
            yield Compartments(self.model)

    def bounds(self) -> Iterator[Part]:
        if any(x not in self.model.real for x in self.model.states):
            yield self._theorem(Property.POSITIVE)
        yield self._theorem(Property.BOUNDED)

    def steady_states(self) -> Iterator[Part]:
        yield Omissions(self._derivation.notes)
        if not self.model.is_autonomous:
            return
        if self._has_values:
            yield SteadyStates(self._derivation, self._equilibria)
        else:
            yield SteadyStates(self._derivation, None)

    def reproduction(self) -> Iterator[Part]:
        if self._derivation.reproduction is not None:
            yield self._derivation.reproduction

    def global_results(self) -> Iterator[Part]:
        if not self.model.is_autonomous:
            return
        yield self._global_theorem(Property.GLOBALLY_STABLE, self._likeliest_attractor())
        if not self.model.real:
            yield self._global_theorem(Property.PERMANENT)
        if len(self.model.states) == 2:
            yield self._theorem(Property.NO_CYCLES)

    def diagrams(self, ranges: Sequence[Range]) -> Iterator[Part]:
        """Along the ranges asked for; or else across R0 = 1; or else the richest of a few."""
        if not (self._has_values and self.model.is_autonomous):
            return
        for along in ranges:
            yield self._with_r0(_diagram(self.model, along, self.budget), along)
        if ranges:
            return
        across = None
        if self._r0 is not None:
            across = transmission_range(self._r0)
        if across is not None:
            yield self._with_r0(self._unasked(across, self.budget), across)
            return
        tried = []
        deadline = time.process_time() + _SEARCH_SECONDS
        for along in _candidates(self.model):
            tried.append(self._unasked(along, self.budget / _CANDIDATES))
            has_points = any(diagram.points for diagram in tried)
            if self.is_brisk and has_points and time.process_time() > deadline:
                break
        if tried:
            yield Diagram(max(tried, key=_richness), None)

    def _unasked(self, along: Range, seconds: float) -> Bifurcations:
        if not self._is_hurried:
            return _diagram(self.model, along, seconds)
        with cap(_SEARCH_WORK):
            return _diagram(self.model, along, seconds)

    def _with_r0(self, diagram: Bifurcations, along: Range) -> Diagram:
        if self._r0 is not None and is_abscissa(self._r0, along):
            return Diagram(diagram, self._r0)
        return Diagram(diagram, None)

    def control(self) -> Iterator[Part]:
        conditions = self._derivation.control
        if conditions is None:
            return
        yield conditions
        if not self._has_values:
            return
        modes = []
        if self.model.is_autonomous:
            modes.append("steady")
            if conditions.problem.discount != 0:
                modes.append("discounted")
        if self.until:
            modes.append("horizon")
        for mode in modes:
            yield optimize(self.model, mode, until=self.until, budget=self.budget)

    def figures(self) -> Iterator[Part]:
        model = self.model
        if not (self._has_values and model.states):
            return
        assumed = {x: 1 for x in model.states if x not in model.initial}
        run = simulate(model, self._until(), initial=assumed, points=_POINTS, budget=self.budget)
        yield TimeSeries(run, is_start_assumed=bool(assumed))
        if 1 < len(model.states) <= _MOST_IN_A_PORTRAIT:
            yield Portrait(run, model.states[:3])
        nonlinear = responses(model)
        if nonlinear and not guess_infected(model):  # an incidence has the same form
            yield Predation(run, tuple(nonlinear))

    def _global_theorem(self, about: Property, present: tuple[str, ...] | None = None) -> Theorem:
        """In a large model the values come first: conditions in general are seldom found there."""
        if not (self._is_hurried and self._has_values):
            return self._theorem(about, present)
        at_values = self._at_values(about, present)
        if at_values.verdict == Verdict.REFUTED:
            return Theorem(about, present, None, at_values)
        for_all = self._for_all(about, present, self._given)
        if _settles(for_all):
            return Theorem(about, present, for_all, None, self._given)
        return Theorem(about, present, for_all, at_values, self._given)

    def _theorem(self, about: Property, present: tuple[str, ...] | None = None) -> Theorem:
        """For all parameters; and at the model's values, if that leaves the matter open there."""
        for_all = self._for_all(about, present, self._given)
        if _settles(for_all) or not self._has_values:
            return Theorem(about, present, for_all, None, self._given)
        return Theorem(about, present, for_all, self._at_values(about, present), self._given)

    def _at_values(self, about: Property, present: tuple[str, ...] | None) -> Proof:
        return prove(self.model, about.value, present=present, budget=self.budget / _THEOREMS)

    def _for_all(
        self, about: Property, present: tuple[str, ...] | None, given: Sequence[sp.Rel]
    ) -> Proof:
        seconds = self.budget / _THEOREMS
        if self.is_brisk and self._has_values:
            seconds = _GENERAL_SECONDS
        return prove(
            self.model, about.value, present=present, for_all=True, given=given, budget=seconds
        )

    def _likeliest_attractor(self) -> tuple[str, ...]:
        """The states present at it: a stable equilibrium if there is one, and then the fullest."""
        if not (self._has_values and self._equilibria):
            return tuple(x.name for x in self.model.states)
        best = max(
            self._equilibria, key=lambda e: (e.stability == Stability.STABLE, len(e.present))
        )
        return best.present

    def _until(self) -> float:
        if self.until:
            return self.until
        return _duration(self._equilibria)


def _settles(for_all: Proof) -> bool:
    return for_all.verdict == Verdict.PROVED or bool(for_all.witness.get("always"))


def _has_transfers(model: Model) -> bool:
    try:
        return any(None not in (flow.source, flow.target) for flow in flows(model))
    except OverBudget:  # it has too many terms to be drawn
        return False


def _fractions(model: Model) -> list[sp.Symbol]:
    """The parameters p that the equations have as 1 - p, unless a value is above 1."""
    sums = set().union(*(rate.atoms(sp.Add) for rate in model.rhs))
    return [p for p in model.parameters if 1 - p in sums and model.values.get(p, 0) <= 1]


def _candidates(model: Model) -> list[Range]:
    """Around the first few parameters that have positive rational values."""
    used = symbols_in(model.rhs)
    values = {p: model.values[p] for p in model.parameters if p in used}
    ranges = [
        Range(p, value / _BELOW, value * _ABOVE)
        for p, value in values.items()
        if value.is_Rational and value > 0
    ]
    return ranges[:_CANDIDATES]


def _diagram(model: Model, along: Range, budget: float) -> Bifurcations:
    diagram = bifurcations(model, {along.parameter: (along.low, along.high)}, budget=budget)
    assert isinstance(diagram, Bifurcations)  # curves need two parameters
    return diagram


def _richness(diagram: Bifurcations) -> tuple[int, bool]:
    return len({point.kind for point in diagram.points}), diagram.complete


def _duration(known: Equilibria) -> float:
    """Long enough for the slowest approach to a stable state, or for some of the slowest turns.

    It is the shorter of the two, to one significant digit.
    """
    decays, frequencies = [], []
    for equilibrium in known:
        if not equilibrium.eigenvalues:
            continue
        rightmost = equilibrium.eigenvalues[0]
        if equilibrium.stability == Stability.STABLE:
            decays.append(-rightmost.real)
        if rightmost.imag:
            frequencies.append(abs(rightmost.imag))
    spans = []
    if decays:
        spans.append(_E_FOLDINGS / min(decays))
    if frequencies:
        spans.append(_RADIANS / min(frequencies))
    duration = min(min(spans, default=_USUAL_DURATION), _LONGEST_DURATION)
    return float(f"{duration:.1g}")
