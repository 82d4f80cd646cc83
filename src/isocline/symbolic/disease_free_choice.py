"""A model and its infected states -> the disease-free state at which R0 is taken."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from isocline.algebra.ring import is_zero
from isocline.errors import InputError
from isocline.model import Model
from isocline.model.expressions import substituted, symbols_in
from isocline.names import key
from isocline.symbolic.disease_free import DiseaseFree
from isocline.symbolic.disease_free_search import disease_free_states
from isocline.symbolic.premises import Premises
from isocline.symbolic.tidy import has_only_minus_signs, shapes


def disease_free(model: Model, infected: Sequence[sp.Symbol]) -> DiseaseFree:
    """The one that is stable in the absence of disease: at the model's values, if they matter.

    Of several, the one with the most states present. On a continuum, the one where none has
    recovered.
    """
    _require_invariant(model, infected)
    susceptible = _susceptible(model, infected)
    states = list(disease_free_states(model, infected, susceptible))
    if not states:
        raise InputError("the model has no disease-free equilibrium", "Check the infected states.")
    stable = [state for state in states if sp.false not in state.conditions]
    if not stable:
        raise InputError(
            "no disease-free equilibrium is stable in the absence of disease",
            "Check the infected states, and what limits the growth of the others.",
        )
    first, *others = sorted(stable, key=lambda state: _drawbacks(state, model, susceptible))
    return replace(first, others=tuple(s for s in others if _is_an_alternative(s, susceptible)))


def _require_invariant(model: Model, infected: Sequence[sp.Symbol]) -> None:
    zeros, premises = dict.fromkeys(infected, sp.S.Zero), Premises.of(model)
    for x in infected:
        if not is_zero(premises.decided(substituted(model.equations[x], zeros))):
            raise InputError(
                f"{x} does not stay zero when the infected states are zero",
                "List every state that carries the infection.",
            )


def _susceptible(model: Model, infected: Sequence[sp.Symbol]) -> list[sp.Symbol]:
    """The uninfected states in the numerator of a gain of an infected state.

    What is only taken off a total, like R in N - I - R, is in no gain.
    """
    in_gains: set[sp.Symbol] = set()
    for x in infected:
        for shape, coefficient in shapes(model.equations[x], model.states).items():
            if not has_only_minus_signs(sp.expand_mul(coefficient)):
                in_gains |= sp.numer(shape).free_symbols
    return [x for x in model.states if x in in_gains and x not in infected]


class _Drawbacks(NamedTuple):
    """What speaks against a state, the gravest first."""

    is_unstable_at_the_values: bool
    has_no_hosts: bool
    absent_susceptibles: int
    absent_states: int
    may_be_an_allee_threshold: bool


def _drawbacks(state: DiseaseFree, model: Model, susceptible: Sequence[sp.Symbol]) -> _Drawbacks:
    absent = list(state.point.values()).count(0)
    if state.on_continuum:
        absent = 0  # its ends are listed first, and stay so
    return _Drawbacks(
        is_unstable_at_the_values=state.is_stable_at(model.values) is False,
        has_no_hosts=not _has_hosts(state, susceptible),
        absent_susceptibles=sum(state.point[x] == 0 for x in susceptible),
        absent_states=absent,
        may_be_an_allee_threshold=bool(state.conditions) and not _is_named_as_a_capacity(state),
    )


def _is_named_as_a_capacity(state: DiseaseFree) -> bool:
    """Where nothing else tells a carrying capacity from an Allee threshold, it is K, or 1."""
    names = [key(p) for p in symbols_in(state.point.values())]
    return not names or any(name[0] in "Kk" for name in names)


def _has_hosts(state: DiseaseFree, susceptible: Sequence[sp.Symbol]) -> bool:
    return not susceptible or any(state.point[x] != 0 for x in susceptible)


def _is_an_alternative(state: DiseaseFree, susceptible: Sequence[sp.Symbol]) -> bool:
    """The far end of a continuum, where no host is left, is no state of its own."""
    if _has_hosts(state, susceptible):
        return True
    return state.is_decided and not state.on_continuum
