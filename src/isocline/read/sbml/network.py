"""libSBML's model -> the value, the start and the rate of each quantity in it, in SymPy.

A quantity is a species, a parameter, a compartment's size, or a stoichiometry that has a name. It
is a state if a rate rule or reactions change it. Every other one is written in terms of the states,
time and the constants, which become the model's parameters.
"""

from collections.abc import Callable

import libsbml
import sympy as sp

from isocline.errors import InputError
from isocline.model.calculus import along, derivative
from isocline.model.expressions import exact
from isocline.names import natural
from isocline.read.sbml.mathml import MathReader

_NAMES_FOR_TIME = ("t", "time", "t_", "time_")

_Meaning = Callable[[str], sp.Expr]


class _Once:
    """A function of names that computes each value once, and refuses one that needs itself."""

    def __init__(self, compute: _Meaning) -> None:
        self._compute = compute
        self._values: dict[str, sp.Expr] = {}
        self._begun: set[str] = set()

    def of(self, name: str) -> sp.Expr:
        if name not in self._values:
            if name in self._begun:
                raise InputError(f"{name} is defined by way of itself", "Break the cycle of rules.")
            self._begun.add(name)
            self._values[name] = self._compute(name)
        return self._values[name]


class Network:
    """`value`, `start` and `rate` take a quantity's name. Each adds to `parameters` as it goes."""

    def __init__(self, model: libsbml.Model) -> None:
        self._model = model
        self._reactions = {reaction.getId(): reaction for reaction in model.getListOfReactions()}
        rules = [rule for rule in model.getListOfRules() if rule.isSetMath()]
        self._assignment_rules = {rule.getVariable(): rule for rule in rules if rule.isAssignment()}
        self._rate_rules = {rule.getVariable(): rule for rule in rules if rule.isRate()}
        self._initial_assignments = _initial_assignments(model)

        self.quantities = _quantities(model)
        self.states = [name for name in self.quantities if self._is_state(name)]
        self.time = sp.Symbol(next(t for t in _NAMES_FOR_TIME if t not in self.quantities))
        self.parameters: dict[sp.Symbol, sp.Expr] = {}
        """The constants that have been met so far, and their values."""

        self.value = _Once(self._value).of
        self.start = _Once(self._start).of
        self.rate = _Once(self._rate).of
        self._now = MathReader(model, self.time, self.value, self._derivative)
        self._at_start = MathReader(model, sp.S.Zero, self.start, self._derivative_at_start)

    def is_species(self, name: str) -> bool:
        return isinstance(self.quantities[name], libsbml.Species)

    def is_assigned(self, name: str) -> bool:
        """Whether a formula gives the quantity, always or at the start."""
        return name in self._assignment_rules or name in self._initial_assignments

    def _quantity(self, name: str) -> libsbml.SBase:
        if name not in self.quantities:
            raise InputError(
                f"{name} is not declared", "Declare it as a species, parameter or compartment."
            )
        return self.quantities[name]

    def _is_state(self, name: str) -> bool:
        if name in self._rate_rules:
            return True
        if not self.is_species(name) or name in self._assignment_rules:
            return False
        species = self.quantities[name]
        return not species.getConstant() and not species.getBoundaryCondition()

    def _value(self, name: str) -> sp.Expr:
        """The quantity at any time. The name of a reaction stands for its flux."""
        if name in self._assignment_rules:
            return self._now.read(self._assignment_rules[name])
        if name in self._reactions:
            return self._flux(self._reactions[name])
        if name in self.states:
            return sp.Symbol(name)
        quantity = self._quantity(name)
        start = self.start(name)
        if self.is_species(name) and not quantity.getConstant():
            # A boundary species keeps its amount, so a compartment that grows dilutes it.
            return start * self._volume(quantity, self.start) / self._volume(quantity, self.value)
        return start

    def _start(self, name: str) -> sp.Expr:
        """The quantity at time zero, in terms of the parameters."""
        if name in self._initial_assignments:
            return self._at_start.read(self._initial_assignments[name])
        if name in self._assignment_rules or name in self._reactions:
            return self._at_time_zero(self.value(name))
        declared = self._declared_value(self._quantity(name))
        if name in self.states or not declared.is_number:
            return declared
        self.parameters[sp.Symbol(name)] = declared
        return sp.Symbol(name)

    def _rate(self, name: str) -> sp.Expr:
        """The derivative of a state.

        For a concentration c in a volume V, the reactions give (cV)'. So c' = (cV)'/V - cV'/V.
        """
        if name in self._rate_rules:
            return self._now.read(self._rate_rules[name])
        species = self.quantities[name]
        volume = self._volume(species, self.value)
        scale = self._conversion_factor(species) / volume
        flows = []
        for reaction_name, reaction in self._reactions.items():
            for sign, reference in _participants(reaction):
                if reference.getSpecies() == name:
                    stoichiometry = sign * self._stoichiometry(reference)
                    flows.append(stoichiometry * scale * self.value(reaction_name))
        dilution = sp.Symbol(name) * self._derivative(volume) / volume
        return sp.Add(*flows) - dilution

    def _volume(self, species: libsbml.Species, size_of: _Meaning) -> sp.Expr:
        """What turns the species into an amount: 1, unless it is a concentration."""
        if species.getHasOnlySubstanceUnits():
            return sp.S.One
        compartment = self._model.getCompartment(species.getCompartment())
        if compartment is None or compartment.getSpatialDimensionsAsDouble() == 0:
            return sp.S.One
        return size_of(species.getCompartment())

    def _conversion_factor(self, species: libsbml.Species) -> sp.Expr:
        """From the units of reactions to those of the species."""
        for owner in (species, self._model):
            if owner.getConversionFactor():
                return self.value(owner.getConversionFactor())
        return sp.S.One

    def _stoichiometry(self, reference: libsbml.SpeciesReference) -> sp.Expr:
        if reference.isSetStoichiometryMath():  # as Level 2 writes a variable one
            return self._now.read(reference.getStoichiometryMath())
        if reference.getId():
            return self.value(reference.getId())
        return self._declared_value(reference)

    def _flux(self, reaction: libsbml.Reaction) -> sp.Expr:
        """The reaction's kinetic law, whose own parameters become the model's."""
        law = reaction.getKineticLaw()
        if law is None:
            raise InputError(
                f"the reaction {reaction.getId()} has no kinetic law",
                "Give it one.",
                line=reaction.getLine(),
            )
        local = {}
        # Each level of SBML has its own list, and libSBML may give a parameter in both.
        for parameter in (*law.getListOfParameters(), *law.getListOfLocalParameters()):
            if parameter.getId() not in local:
                symbol = self._unused_symbol(parameter.getId(), suffix=reaction.getId())
                self.parameters[symbol] = self._declared_value(parameter)
                local[parameter.getId()] = symbol
        return self._now.read(law, local)

    def _unused_symbol(self, name: str, suffix: str) -> sp.Symbol:
        symbol = sp.Symbol(name)
        while symbol.name in self.quantities or symbol in self.parameters or symbol == self.time:
            symbol = sp.Symbol(f"{symbol.name}_{suffix}")
        return symbol

    def _declared_value(self, quantity: libsbml.SBase) -> sp.Expr:
        """The value among the element's attributes. A size or a stoichiometry is 1 by default."""
        if isinstance(quantity, libsbml.Species):
            return self._declared_species(quantity)
        if isinstance(quantity, libsbml.Compartment):
            if quantity.isSetSize():
                return exact(quantity.getSize())
            return sp.S.One
        if isinstance(quantity, libsbml.SpeciesReference):
            if quantity.isSetStoichiometry():
                return exact(quantity.getStoichiometry())
            return sp.S.One
        if quantity.isSetValue():
            return exact(quantity.getValue())
        raise _no_initial_value(quantity)

    def _declared_species(self, species: libsbml.Species) -> sp.Expr:
        """In the species' own unit, whichever one its start is given in."""
        if species.isSetInitialAmount():
            return exact(species.getInitialAmount()) / self._volume(species, self.start)
        if not species.isSetInitialConcentration():
            raise _no_initial_value(species)
        concentration = exact(species.getInitialConcentration())
        if species.getHasOnlySubstanceUnits():
            return concentration * self.start(species.getCompartment())
        return concentration

    def _states_in(self, formula: sp.Expr) -> list[sp.Symbol]:
        symbols = sorted(formula.free_symbols, key=natural)
        return [symbol for symbol in symbols if symbol.name in self.states]

    def _at_time_zero(self, formula: sp.Expr) -> sp.Expr:
        starts = {state: self.start(state.name) for state in self._states_in(formula)}
        return formula.xreplace({self.time: sp.S.Zero, **starts})

    def _derivative(self, formula: sp.Expr) -> sp.Expr:
        """The total derivative in time."""
        flow = {state: self.rate(state.name) for state in self._states_in(formula)}
        return derivative(formula, self.time) + along(formula, flow)

    def _derivative_at_start(self, formula: sp.Expr) -> sp.Expr:
        return self._at_time_zero(self._derivative(formula))


def _quantities(model: libsbml.Model) -> dict[str, libsbml.SBase]:
    elements = [
        *model.getListOfSpecies(),
        *model.getListOfParameters(),
        *model.getListOfCompartments(),
    ]
    for reaction in model.getListOfReactions():
        elements += [reference for _, reference in _participants(reaction)]
    return {element.getId(): element for element in elements if element.getId()}


def _initial_assignments(model: libsbml.Model) -> dict[str, libsbml.InitialAssignment]:
    assignments = model.getListOfInitialAssignments()
    return {each.getSymbol(): each for each in assignments if each.isSetMath()}


def _participants(reaction: libsbml.Reaction) -> list[tuple[int, libsbml.SpeciesReference]]:
    """Each reactant with the sign -1, and each product with +1."""
    reactants = [(-1, reference) for reference in reaction.getListOfReactants()]
    products = [(1, reference) for reference in reaction.getListOfProducts()]
    return reactants + products


def _no_initial_value(quantity: libsbml.SBase) -> InputError:
    return InputError(
        f"{quantity.getId()} has no initial value", "Give it one.", line=quantity.getLine()
    )
