"""An SBML file -> Model."""

import math
from collections.abc import Mapping
from pathlib import Path

import libsbml
import sympy as sp

from isocline.model import Model
from isocline.model.expressions import symbols_in
from isocline.read.sbml.document import read_document
from isocline.read.sbml.network import Network


def read_sbml(path: Path) -> Model:
    document = read_document(path)
    declared = document.getModel()
    network = Network(declared)
    equations = {sp.Symbol(name): network.rate(name) for name in network.states}
    initial = {state: network.start(state.name) for state in equations}
    outputs = {name: network.value(name) for name in _reported(network)}
    _add_unused_parameters(network)
    time = None
    if network.time in symbols_in([*equations.values(), *outputs.values()]):
        time = network.time
    return Model(
        declared.getId() or path.stem,
        equations,
        values=network.parameters,
        initial=initial,
        real=_of_any_sign(network, initial),
        outputs=outputs,
        time=time,
        description=declared.getName(),
    )


def _reported(network: Network) -> list[str]:
    """The quantities that a run reports beside the states. With no states, that is all of them."""
    if not network.states:
        return list(network.quantities)
    others = [name for name in network.quantities if name not in network.states]
    return [name for name in others if network.is_species(name) or network.is_assigned(name)]


def _add_unused_parameters(network: Network) -> None:
    """A parameter that no formula uses can still be set."""
    for name, quantity in network.quantities.items():
        has_value = isinstance(quantity, libsbml.Parameter) and quantity.isSetValue()
        if has_value and math.isfinite(quantity.getValue()):
            network.value(name)


def _of_any_sign(network: Network, initial: Mapping[sp.Symbol, sp.Expr]) -> list[sp.Symbol]:
    """The states that are no species, and the species that start below zero."""
    return [
        state
        for state, start in initial.items()
        if not network.is_species(state.name) or start.xreplace(network.parameters).is_negative
    ]
