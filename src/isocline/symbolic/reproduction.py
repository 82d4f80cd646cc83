"""The basic reproduction number, by the usual convention and by the other legitimate ones."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import mpmath
import sympy as sp

from isocline.algebra.matrices import blocks
from isocline.algebra.ring import factored, is_zero
from isocline.budget import RAISE_IT, OverBudget, limit
from isocline.display import Displayed
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.calculus import derivative
from isocline.model.declaration import Values
from isocline.model.expressions import expression, is_defined, substituted, symbols_in
from isocline.model.where import put_in
from isocline.names import find, fresh
from isocline.symbolic.disease_free import DiseaseFree, disease_free
from isocline.symbolic.field import require_autonomous
from isocline.symbolic.next_generation import (
    linearised,
    next_generation,
    require_vanishing,
    validated,
)
from isocline.symbolic.premises import Numbers, Premises, failing
from isocline.symbolic.splits import Split, splits
from isocline.symbolic.tidy import shapes, shortest, tidy

Names = Iterable[str | sp.Symbol]

_DIGITS = 40
_MAX_OTHERS = 24
_MAX_SPLITS = 60  # tried at each disease-free state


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
    sensitivities: Mapping[str, tuple[sp.Expr | None, float | None]] | None = None
    """(p/R0) dR0/dp, as a formula and as a number, where each is known."""
    conditions: tuple[sp.Rel, ...] = ()
    """What R0 needs beside the assumptions to be a threshold: the conditions of the disease-free
    state, and then those of the split.
    """
    remark: str = ""
    """How this convention differs from the first."""

    def failing_conditions(self) -> tuple[sp.Rel, ...]:
        """Those that fail at the model's values."""
        values = self.model.values
        return failing(self.conditions, {**values, **self.disease_free.numbers(values)})


def guess_infected(model: Model) -> tuple[sp.Symbol, ...]:
    """The states that must be zero with I, in a model whose names mark it as an epidemic."""
    names = [x.name for x in model.states]
    infected = {x for x in model.states if x.name[0] == "I" and len(x.name) <= 4}
    if model.infected or not infected or not any(name[0] in "ST" for name in names):
        return tuple(model.infected)
    for _ in model.states:
        zeros = dict.fromkeys(infected, sp.S.Zero)
        for x in list(infected):
            inflow = substituted(model.equations[x], zeros)
            infected |= (
                {
                    s
                    for shape in shapes(inflow, model.states)
                    for s in shape.as_numer_denom()[0].free_symbols
                    if s in model.states and s.name[0] not in "ST"
                }
                if not is_zero(inflow)
                else set()
            )
    return tuple(x for x in model.states if x in infected)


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
    gains = dict.fromkeys(infected, sp.S.Zero)
    for x, gain in new_infections.items():
        gains[find(x, infected, "infected state")] = put_in(expression(gain), model.meanings)
    known = (*model.states, *model.parameters)
    spelling = {s: find(s, known, "state or parameter") for s in symbols_in(gains.values())}
    return {x: gain.xreplace(spelling) for x, gain in gains.items()}


def _symbol(model: Model) -> sp.Symbol:
    if any(s.name in ("R0", "R_0") for s in (*model.states, *model.parameters)):
        return sp.Symbol(fresh(["Rn"], model.parameters) + "0")
    return sp.Symbol("R_0")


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


def _proposals(model: Model, infected: Sequence[sp.Symbol]) -> Iterator[Split]:
    seen: list[Split] = []
    for gains in splits(model, infected, Premises.of(model)):
        if gains not in seen:
            seen.append(gains)
            yield gains
        if len(seen) == _MAX_SPLITS:
            return


def _at_state(
    model: Model, infected: Sequence[sp.Symbol], rest: DiseaseFree
) -> Iterator[Reproduction]:
    """By each valid split, the most usual first. If none is valid, why the most usual is not."""
    first, refusals = None, []
    for gains in _proposals(model, infected):
        try:
            result = _by_split(model, rest, gains)
        except InputError as refusal:
            refusals.append(refusal)
            continue
        if first is None:
            first = result
        if _strains(result) >= _strains(first):
            yield result
    if first is None and refusals:
        raise refusals[0]
    if first is None:
        raise InputError(
            "no term is a new infection", "Give them: --new (new_infections= in Python)."
        )


def _strains(result: Reproduction) -> set[tuple[int, ...]]:
    """The independent cycles of infection that R0 counts. To leave one out is no convention."""
    F, V = result.F.tolist(), result.V.tolist()
    pattern = [[f != 0 or v != 0 for f, v in zip(*rows)] for rows in zip(F, V)]
    return {tuple(b) for b in blocks(pattern) if any(F[i][j] != 0 for i in b for j in b)}


def _first(model: Model, infected: Names | None, new_infections: Values | None) -> Reproduction:
    require_autonomous(model)
    states = _infected_states(model, infected)
    rest = disease_free(model, states)
    if new_infections:
        return _by_split(model, rest, _given_split(model, states, new_infections))
    return next(_at_state(model, states, rest))


def _others(first: Reproduction) -> Iterator[Reproduction]:
    """One split at each disease-free state in turn, so that no state crowds out another."""
    model, rest = first.model, first.disease_free

    def at(state: DiseaseFree) -> Iterator[Reproduction]:
        with suppress(InputError):
            yield _by_split(model, state, dict(first.new_infections))
        with suppress(InputError):
            yield from _at_state(model, first.infected, state)

    seen = [first]
    sources = [at(state) for state in (rest, *rest.others)]
    while sources:
        source = sources.pop(0)
        for result in source:
            if not any(_is_same(result, earlier) for earlier in seen):
                seen.append(result)
                sources.append(source)
                yield replace(result, remark=_remark(result, first))
                break


def _is_same(one: Reproduction, other: Reproduction) -> bool:
    return one.disease_free is other.disease_free and all(map(is_zero, one.F - other.F))


def _remark(result: Reproduction, first: Reproduction) -> str:
    clauses = []
    if result.disease_free is not first.disease_free:
        point = result.disease_free.point
        moved = [f"{x} = {v}" for x, v in point.items() if v != first.disease_free.point[x]]
        clauses.append(f"R0 is taken at the disease-free state with {', '.join(moved)}")
    for x, gain in result.new_infections.items():
        if is_zero(gain - first.new_infections[x]):
            continue
        if gain == 0:
            clauses.append(f"what enters {x} counts as a transition")
        else:
            clauses.append(f"the new infections in {x} are {gain}")
    return f"Here {', and '.join(clauses)}."


def conventions(
    model: Model, infected: Names | None = None, new_infections: Values | None = None
) -> Iterator[Reproduction]:
    """R0 by the usual convention, or by the split given; then by other splits, and at other
    disease-free states that can be stable. None has a value or sensitivities.

    Where the conditions of two hold at one state, they are on the same side of 1. Past the budget
    this raises InputError for the first, and OverBudget for a later one: the list is then partial.
    """
    try:
        with limit():
            first = _first(model, infected, new_infections)
    except OverBudget:
        raise InputError("the next-generation matrix is over its budget", RAISE_IT) from None
    yield first
    others = _others(first)
    for _ in range(_MAX_OTHERS):
        # A limit must not stay in force while the caller works, so each step has its own.
        with limit():
            other = next(others, None)
        if other is None:
            return
        yield other


def _value(result: Reproduction, values: Numbers) -> mpmath.mpf | None:
    numbers = {**values, **result.disease_free.numbers(values)}
    matrix = result.next_generation.xreplace(numbers).evalf(_DIGITS)
    if matrix.free_symbols or not all(e.is_real for e in matrix):
        return None
    with mpmath.workdps(_DIGITS):
        return max(map(abs, mpmath.eig(mpmath.matrix(matrix.tolist()), right=True)[0]))


def _index_formula(result: Reproduction, p: sp.Symbol) -> sp.Expr | None:
    formula = result.expression
    if formula is None or formula == 0 or formula.has(sp.Max) or result.disease_free.equations:
        return None
    whole = factored(p * derivative(formula, p) / formula)
    powers = formula.as_powers_dict()
    if not all(n.is_number for n in powers.values()):
        return whole
    by_factor = [tidy(p * n * derivative(base, p) / base) for base, n in powers.items()]
    return shortest(whole, sp.Add(*by_factor))


def _index_value(result: Reproduction, p: sp.Symbol, value: mpmath.mpf | None) -> float | None:
    """By a central difference, in enough digits that 12 are right."""
    values, step = result.model.values, sp.Rational(1, 10**12)
    if not value or p not in values:
        return None
    above, below = (_value(result, {**values, p: values[p] * (1 + s * step)}) for s in (1, -1))
    if above is None or below is None:
        return None
    with mpmath.workdps(_DIGITS):
        return round(float((above - below) / (2 * value) / mpmath.mpf(step)), 12)


def _with_numbers(result: Reproduction) -> Reproduction:
    value = None
    if not result.failing_conditions():
        value = _value(result, result.model.values)
    used = symbols_in([*result.next_generation, *result.disease_free.equations])
    sensitivities = {
        p.name: (_index_formula(result, p), _index_value(result, p, value))
        for p in result.model.parameters
        if p in used
    }
    number = None if value is None else float(value)
    return replace(result, value=number, sensitivities=sensitivities)


def reproduction(
    model: Model, infected: Names | None = None, new_infections: Values | None = None
) -> Reproduction:
    """For generic parameters."""
    try:
        with limit():
            return _with_numbers(_first(model, infected, new_infections))
    except OverBudget:
        raise InputError("the next-generation matrix is over its budget", RAISE_IT) from None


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
    zeros = {p: value for p, value in model.values.items() if value == 0}
    with limit(budget):
        generic = reproduction(model, infected, new_infections)
        rates = {x: substituted(rate, zeros) for x, rate in model.equations.items()}
        if not zeros or not all(map(is_defined, rates.values())):
            return generic
        # A rate of zero can move the disease-free state: with no vaccination, none is vaccinated.
        gains = {x: substituted(e, zeros) for x, e in generic.new_infections.items()}
        own = reproduction(replace(model, equations=rates), generic.infected, gains)
    if own.failing_conditions():
        return own
    if own.value is None:
        return generic
    if generic.value is not None and math.isclose(own.value, generic.value):
        return generic
    return own
