"""A Reproduction -> the equilibrium equations, with a symbol for each force of infection.

A force is the rate per head at which new infections take from a state. Those that differ by a
constant factor, as under a leaky vaccine, are one.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import sympy as sp

from isocline.algebra.ring import factored, is_zero
from isocline.model import Model
from isocline.model.expressions import is_defined, symbols_in
from isocline.symbolic.premises import Premises
from isocline.symbolic.reproduction import Reproduction
from isocline.symbolic.tidy import common_factor_out, shapes, size

Terms = dict[sp.Expr, sp.Expr]
"""A sum, as the coefficient of each shape."""


@dataclass(frozen=True)
class Balance:
    equations: Mapping[sp.Symbol, sp.Expr]
    """What vanishes at an equilibrium, by the state that it belongs to."""
    forces: Mapping[sp.Symbol, sp.Expr]
    """A nameless symbol for each force, and its formula in the states."""
    totals: Mapping[sp.Expr, sp.Expr]
    """The sums of states that have one value at every equilibrium."""


def balance(reproduction: Reproduction) -> Balance:
    model = reproduction.model
    rates = {x: shapes(rate, model.states) for x, rate in model.equations.items()}
    forces: dict[sp.Symbol, sp.Expr] = {}
    # The shortest comes first, so that the others are its multiples.
    for force in sorted(_losses(reproduction), key=lambda terms: size(_sum(terms))):
        name = sp.Dummy()
        lifted = {x: _with_force(terms, name, force, model) for x, terms in rates.items()}
        if lifted != rates:
            rates = lifted
            forces[name] = common_factor_out(_sum(force))
    equations = {x: _sum(terms) for x, terms in rates.items()}
    conserved = _conserved(reproduction)
    for total, value in conserved.items():
        # The rates in a constant total sum to zero, so it takes the place of one of them.
        shared = symbols_in(other for other in conserved if other != total)
        own = [x for x in model.states if total.has(x) and x not in shared]
        if own:
            equations[own[0]] = total - value
    return Balance(equations, forces, conserved | dict(_settling(model)))


def _sum(terms: Terms) -> sp.Expr:
    return sp.Add(*(c * shape for shape, c in terms.items()))


def _losses(reproduction: Reproduction) -> Iterator[Terms]:
    """For each state, what it loses per head to new infections."""
    model = reproduction.model
    premises = Premises.of(model)
    gains = reproduction.new_infections.values()
    infections = {shape for gain in gains for shape in shapes(gain, model.states)}
    for x, rate in model.equations.items():
        loss = {
            shape / x: -c
            for shape, c in shapes(rate, model.states).items()
            if shape in infections and x in shape.args and premises.presumed_sign(c) < 0
        }
        if loss:
            yield loss


def _with_force(terms: Terms, name: sp.Symbol, force: Terms, model: Model) -> Terms:
    """With each multiple of the force times a state written by its name."""
    terms = dict(terms)
    for x in model.states:
        if not all(x * shape in terms for shape in force):
            continue
        first, *others = [factored(terms[x * shape] / c) for shape, c in force.items()]
        if all(is_zero(other - first) for other in others):
            for shape in force:
                del terms[x * shape]
            terms[name * x] = first
    return terms


def _conserved(reproduction: Reproduction) -> dict[sp.Expr, sp.Expr]:
    declared = {total.lhs: total.rhs for total in reproduction.model.totals}
    return {total: name for name, total in reproduction.disease_free.totals.items()} | declared


def _settling(model: Model) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    """Each sum N of states in the equations for which N' = a - b N, with its limit a/b."""
    sums = {e for rate in model.rhs for e in rate.atoms(sp.Add) if set(e.args) <= {*model.states}}
    for total in sorted(sums, key=str):
        rate = factored(total.xreplace(model.equations))
        inflow = rate.xreplace(dict.fromkeys(total.args, sp.S.Zero))
        if inflow.has(*model.states) or not is_defined(inflow) or rate == inflow:
            continue
        outflow = factored((inflow - rate) / total)
        if inflow != 0 and not outflow.has(*model.states):
            yield total, inflow / outflow
