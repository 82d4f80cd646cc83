"""`r0`: Model -> the basic reproduction number, by the usual convention or the other valid ones.

A convention is a disease-free state, and a split of the infected states' equations into new
infections and transitions (van den Driessche and Watmough 2002).
"""

import math
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from itertools import islice

import sympy as sp

from isocline.algebra.matrices import blocks
from isocline.algebra.ring import is_zero
from isocline.budget import RAISE_IT, OverBudget, limit
from isocline.display import Displayed, Fact
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.declaration import R0, Values
from isocline.model.expressions import expression, is_defined, substituted, symbols_in
from isocline.model.where import put_in
from isocline.names import find, fresh
from isocline.symbolic.disease_free import DiseaseFree
from isocline.symbolic.disease_free_choice import disease_free
from isocline.symbolic.field import require_autonomous
from isocline.symbolic.next_generation import (
    linearised,
    next_generation,
    require_vanishing,
    validated,
)
from isocline.symbolic.premises import Premises, failing
from isocline.symbolic.sensitivity import (
    Sensitivity,
    radius_at,
    sensitivity_formula,
    sensitivity_value,
)
from isocline.symbolic.splits import Split, splits
from isocline.symbolic.tidy import shapes

Names = Iterable[str | sp.Symbol]

# The splits that authors make come early. These bound the time spent on a formula that is wrong.
_MAX_OTHERS = 24  # conventions beside the first
_MAX_SPLITS = 60  # tried at each disease-free state
_LONGEST_INFECTED_NAME = 4  # I_h and I_12 are compartments; a longer name is a word
_SUSCEPTIBLE_LETTERS = "ST"  # susceptibles, and target cells


@dataclass(frozen=True)
class OtherConvention(Fact):
    """How a convention differs from the first."""

    point: Mapping[sp.Symbol, sp.Expr] | None
    """The coordinates that differ, if it is taken at another disease-free state."""
    new_infections: Mapping[sp.Symbol, sp.Expr]
    """Those that differ."""


@dataclass(frozen=True)
class Reproduction(Displayed):
    model: Model
    infected: tuple[sp.Symbol, ...]
    symbol: sp.Symbol
    new_infections: Mapping[sp.Symbol, sp.Expr]
    disease_free: DiseaseFree
    F: sp.Matrix
    V: sp.Matrix
    next_generation: sp.Matrix
    expression: sp.Expr | None
    """None if the spectral radius has no closed form."""
    value: float | None = None
    """None if a parameter has no value, or if a condition fails at the values."""
    sensitivities: Mapping[str, Sensitivity] | None = None
    """(p/R0) dR0/dp, by the name of the parameter."""
    conditions: tuple[sp.Rel, ...] = ()
    """What R0 needs beside the assumptions to be a threshold.

    Those of the disease-free state come first, and then those of the split.
    """
    difference: OtherConvention | None = None
    """None for the first convention."""

    @property
    def remark(self) -> str:
        """The difference, in words."""
        if self.difference is None:
            return ""
        return str(self.difference)

    def failing_conditions(self) -> tuple[sp.Rel, ...]:
        """Those that fail at the model's values."""
        return failing(self.conditions, self.disease_free.numbers(self.model.values))


def r0(
    model: Model,
    infected: Names | None = None,
    values: Values | None = None,
    *,
    new_infections: Values | None = None,
    initial: Values | None = None,
    scenario: str | None = None,
    budget: float | None = None,
) -> Reproduction:
    """R0 at the disease-free state. `new_infections` gives the terms that make up F, by state."""
    model = model.at(values, initial, scenario)
    with limit(budget):
        generic = reproduction(model, infected, new_infections)
        special = _with_zero_rates(generic)
    if special is not None and _overrules(special, generic):
        return special
    return generic


def _with_zero_rates(generic: Reproduction) -> Reproduction | None:
    """Derived again, with the parameters that are zero put in. None if there are none.

    A rate of zero can move the disease-free state: with no vaccination, none is vaccinated.
    """
    model = generic.model
    zeros = {p: value for p, value in model.values.items() if value == 0}
    rates = {x: substituted(rate, zeros) for x, rate in model.equations.items()}
    if not zeros or not all(map(is_defined, rates.values())):
        return None
    gains = {x: substituted(gain, zeros) for x, gain in generic.new_infections.items()}
    return reproduction(replace(model, equations=rates), generic.infected, gains)


def _overrules(special: Reproduction, generic: Reproduction) -> bool:
    """Whether it says something else at the values. If not, the generic formula says more."""
    if special.failing_conditions():
        return True
    if special.value is None:
        return False
    return generic.value is None or not math.isclose(special.value, generic.value)


def reproduction(
    model: Model, infected: Names | None = None, new_infections: Values | None = None
) -> Reproduction:
    """For generic parameters, with its value and its sensitivities."""
    with _refusing_over_budget():
        return _with_numbers(_first(model, infected, new_infections))


def conventions(
    model: Model, infected: Names | None = None, new_infections: Values | None = None
) -> Iterator[Reproduction]:
    """R0 by the usual convention, or by the split given; then by the others.

    The others take other splits, and other disease-free states that can be stable. Where the
    conditions of two hold at one state, they are on the same side of 1. None has a value or
    sensitivities.

    Past the budget this raises InputError for the first, and OverBudget for a later one: the list
    is then partial.
    """
    with _refusing_over_budget():
        first = _first(model, infected, new_infections)
    yield first
    others = _others(first)
    for _ in range(_MAX_OTHERS):
        # A limit must not stay in force while the caller works, so each step has its own.
        with limit():
            other = next(others, None)
        if other is None:
            return
        yield other


@contextmanager
def _refusing_over_budget() -> Iterator[None]:
    """R0 has no partial answer, so its user is told to raise the budget."""
    try:
        with limit():
            yield
    except OverBudget:
        raise InputError("the next-generation matrix is over its budget", RAISE_IT) from None


def guess_infected(model: Model) -> tuple[sp.Symbol, ...]:
    """Those that the model names; else, if its names mark an epidemic, I and all that feeds it."""
    if model.infected:
        return tuple(model.infected)
    if not any(map(_is_named_susceptible, model.states)):
        return ()
    infected = set(filter(_is_named_infectious, model.states))
    for _ in model.states:  # no chain of stages is longer
        zeros = dict.fromkeys(infected, sp.S.Zero)
        for x in zeros:
            infected |= _stages_in(substituted(model.equations[x], zeros), model)
    return tuple(x for x in model.states if x in infected)


def _is_named_susceptible(x: sp.Symbol) -> bool:
    return x.name[0] in _SUSCEPTIBLE_LETTERS


def _is_named_infectious(x: sp.Symbol) -> bool:
    return x.name[0] == "I" and len(x.name) <= _LONGEST_INFECTED_NAME


def _stages_in(inflow: sp.Expr, model: Model) -> set[sp.Symbol]:
    """The states in its numerators, other than susceptibles."""
    if is_zero(inflow):
        return set()
    used = symbols_in(shape.as_numer_denom()[0] for shape in shapes(inflow, model.states))
    return {x for x in model.states if x in used and not _is_named_susceptible(x)}


def _first(model: Model, infected: Names | None, new_infections: Values | None) -> Reproduction:
    require_autonomous(model)
    states = _infected_states(model, infected)
    rest = disease_free(model, states)
    if new_infections:
        return _by_split(model, rest, _given_split(model, states, new_infections))
    return next(_at_state(model, states, rest))


def _infected_states(model: Model, infected: Names | None) -> tuple[sp.Symbol, ...]:
    if isinstance(infected, str):
        infected = infected.split(",")
    if not infected:
        infected = guess_infected(model)
    states = tuple(dict.fromkeys(find(str(x).strip(), model.states, "state") for x in infected))
    if not states:
        raise InputError(
            "the infected states are not named", "Pass --infected E,I (infected= in Python)."
        )
    return states


def _given_split(model: Model, infected: Sequence[sp.Symbol], new_infections: Values) -> Split:
    """The user's, in the model's own spelling."""
    gains = dict.fromkeys(infected, sp.S.Zero)
    for x, gain in new_infections.items():
        gains[find(x, infected, "infected state")] = put_in(expression(gain), model.meanings)
    known = (*model.states, *model.parameters)
    spelling = {s: find(s, known, "state or parameter") for s in symbols_in(gains.values())}
    return {x: gain.xreplace(spelling) for x, gain in gains.items()}


def _by_split(model: Model, rest: DiseaseFree, gains: Split) -> Reproduction:
    """InputError if the split plainly breaks a condition of the theorem."""
    infected, premises = tuple(gains), rest.premises(model)
    require_vanishing(gains, premises)
    F = linearised(gains.values(), infected, rest.point, premises)
    transitions = [gain - model.equations[x] for x, gain in gains.items()]
    V = linearised(transitions, infected, rest.point, premises)
    needed = validated(F, V, infected, premises)
    K, radius = next_generation(F, V, premises.assuming(needed))
    conditions = (*rest.conditions, *needed)
    return Reproduction(
        model, infected, _symbol(model), gains, rest, F, V, K, radius, conditions=conditions
    )


def _symbol(model: Model) -> sp.Symbol:
    """R_0, unless the model has its own."""
    if any(s.name in ("R0", "R_0") for s in (*model.states, *model.parameters)):
        return sp.Symbol(fresh(["Rn"], model.parameters) + "0")
    return R0


def _distinct_splits(model: Model, infected: Sequence[sp.Symbol]) -> Iterator[Split]:
    seen: list[Split] = []
    for gains in splits(model, infected, Premises.of(model)):
        if gains not in seen:
            seen.append(gains)
            yield gains


def _at_state(
    model: Model, infected: Sequence[sp.Symbol], rest: DiseaseFree
) -> Iterator[Reproduction]:
    """By each valid split, the most usual first. If none is valid, raises why that one is not."""
    first, refusals = None, []
    for gains in islice(_distinct_splits(model, infected), _MAX_SPLITS):
        try:
            result = _by_split(model, rest, gains)
        except InputError as refusal:
            refusals.append(refusal)
            continue
        if first is None:
            first = result
        if _strains(result) >= _strains(first):  # to leave one out is no convention
            yield result
    if first is not None:
        return
    if refusals:
        raise refusals[0]
    raise InputError("no term is a new infection", "Give them: --new (new_infections= in Python).")


def _strains(result: Reproduction) -> set[tuple[int, ...]]:
    """The independent cycles of infection that R0 counts: the blocks in which F is not zero."""
    F, V, indices = result.F, result.V, range(len(result.infected))
    is_linked = [[F[i, j] != 0 or V[i, j] != 0 for j in indices] for i in indices]
    strains = set()
    for block in blocks(is_linked):
        if any(entry != 0 for entry in F.extract(block, block)):
            strains.add(tuple(block))
    return strains


def _others(first: Reproduction) -> Iterator[Reproduction]:
    """One split at each disease-free state in turn, so that no state crowds out another."""
    rest, seen = first.disease_free, [first]
    turns = deque(_alternatives(first, state) for state in (rest, *rest.others))
    while turns:
        alternatives = turns.popleft()
        for result in alternatives:
            if not any(_is_same(result, earlier) for earlier in seen):
                seen.append(result)
                turns.append(alternatives)
                yield replace(result, difference=_difference(result, first))
                break


def _alternatives(first: Reproduction, state: DiseaseFree) -> Iterator[Reproduction]:
    """At one state: by the first's split, which may be the user's, and then by every other."""
    with suppress(InputError):
        yield _by_split(first.model, state, dict(first.new_infections))
    with suppress(InputError):
        yield from _at_state(first.model, first.infected, state)


def _is_same(one: Reproduction, other: Reproduction) -> bool:
    return one.disease_free is other.disease_free and all(map(is_zero, one.F - other.F))


def _difference(result: Reproduction, first: Reproduction) -> OtherConvention:
    moved = None
    if result.disease_free is not first.disease_free:
        point, usual_point = result.disease_free.point, first.disease_free.point
        moved = {x: value for x, value in point.items() if value != usual_point[x]}
    gains, usual = result.new_infections, first.new_infections
    return OtherConvention(moved, {x: e for x, e in gains.items() if not is_zero(e - usual[x])})


def _with_numbers(result: Reproduction) -> Reproduction:
    matrix, rest, values = result.next_generation, result.disease_free, result.model.values
    radius = None
    if not result.failing_conditions():
        radius = radius_at(matrix, rest, values)
    used = symbols_in([*matrix, *rest.equations])
    sensitivities = {}
    for p in result.model.parameters:
        if p in used:
            sensitivities[p.name] = Sensitivity(
                sensitivity_formula(result.expression, rest, p),
                sensitivity_value(matrix, rest, values, p, radius),
            )
    if radius is None:
        return replace(result, sensitivities=sensitivities)
    return replace(result, value=float(radius), sensitivities=sensitivities)
