"""An SBML file -> Model. Each species is in its own unit: an amount or a concentration."""

import re
from pathlib import Path
from typing import Any

import sympy as sp

from isocline.errors import InputError, located
from isocline.files import read_text
from isocline.model import Model
from isocline.model.calculus import derivative
from isocline.model.expressions import exact, expression, symbols_in
from isocline.read.sbml.mathml import Converter, libsbml
from isocline.read.xpp.formula import refusal

_MAX_BYTES = 20_000_000
_MAX_NESTING = 300


def _document(path: Path) -> Any:
    # The text is Unicode by now, whatever its declaration says.
    text = re.sub(r"^\s*<\?xml[^>]*\?>", "", read_text(path, "cp1252", _MAX_BYTES))
    depth = 0
    for tag in re.finditer(r"<(/?)[A-Za-z][^<>]*?(/?)>|<!ENTITY", text):
        depth += -1 if tag[1] else 0 if tag[2] else 1
        if depth > _MAX_NESTING or tag[0] == "<!ENTITY":
            cause = f"the XML declares entities, or nests deeper than the limit of {_MAX_NESTING}"
            raise InputError(
                cause, "Export it again as plain SBML.", path, text.count("\n", 0, tag.start()) + 1
            )
    document = libsbml.readSBMLFromString('<?xml version="1.0" encoding="UTF-8"?>' + text)
    errors = [document.getError(k) for k in range(document.getNumErrors())]
    for error in errors:
        if error.isFatal() or (
            error.isError()
            and error.getCategory()
            in (libsbml.LIBSBML_CAT_XML, libsbml.LIBSBML_CAT_MATHML_CONSISTENCY)
        ):
            raise InputError(
                f"this is not valid SBML: {error.getShortMessage()}",
                "Export it again.",
                path,
                error.getLine(),
            )
    if document.getModel() is None:
        raise InputError("the file holds no SBML model", "Check that it is SBML.")
    return document


def _refuse_extensions(document: Any) -> None:
    model = document.getModel()
    found = [
        *((event, "an event") for event in model.getListOfEvents()),
        *((rule, "an algebraic rule") for rule in model.getListOfRules() if rule.isAlgebraic()),
        *(
            (r, "a fast reaction")
            for r in model.getListOfReactions()
            if r.isSetFast() and r.getFast()
        ),
    ]
    for name in ("comp", "fbc", "qual", "multi", "spatial", "distrib", "arrays"):
        if any(
            f"/{name}/" in document.getNamespaces().getURI(k)
            for k in range(document.getNamespaces().getLength())
        ):
            found.append((document, f"the SBML package {name}"))
    for element, what in found:
        with located(None, element.getLine()):
            raise refusal(what)


class _Network:
    def __init__(self, model: Any) -> None:
        self.model = model
        self.reactions = {r.getId(): r for r in model.getListOfReactions()}
        references = [
            s
            for r in self.reactions.values()
            for s in (*r.getListOfReactants(), *r.getListOfProducts())
        ]
        quantities = [
            *model.getListOfSpecies(),
            *model.getListOfParameters(),
            *model.getListOfCompartments(),
            *references,
        ]
        self.elements = {e.getId(): e for e in quantities if e.getId()}
        self.assigned = {
            r.getVariable(): r for r in model.getListOfRules() if r.isAssignment() and r.isSetMath()
        }
        self.driven = {
            r.getVariable(): r for r in model.getListOfRules() if r.isRate() and r.isSetMath()
        }
        self.first = {
            a.getSymbol(): a for a in model.getListOfInitialAssignments() if a.isSetMath()
        }
        self.time = sp.Symbol(
            next(t for t in ("t", "time", "t_", "time_") if t not in self.elements)
        )
        self.values: dict[sp.Symbol, sp.Expr] = {}
        self.states = [
            name for name, e in self.elements.items() if name in self.driven or self._reacts(e)
        ]
        self._known: dict[tuple[str, str], sp.Expr | None] = {}
        self._now = Converter(model, self.time, self.value, self._derivative)
        self._at_start = Converter(
            model, sp.S.Zero, self.start, lambda e: self._at_zero(self._derivative(e))
        )

    def _reacts(self, e: Any) -> bool:
        is_species = isinstance(e, libsbml.Species)
        return is_species and not (
            e.getConstant() or e.getBoundaryCondition() or e.getId() in self.assigned
        )

    def _once(self, kind: str, name: str, compute: Any) -> sp.Expr:
        if (kind, name) not in self._known:
            self._known[kind, name] = None
            self._known[kind, name] = compute(name)
        if (found := self._known[kind, name]) is None:
            raise InputError(f"{name} is defined by way of itself", "Break the cycle of rules.")
        return found

    def _math(self, element: Any, convert: Converter, local: Any = None) -> sp.Expr:
        with located(None, element.getLine()):
            return expression(convert(element.getMath(), local))

    def _size(self, e: Any, of: Any) -> sp.Expr:
        """What turns a quantity into an amount: the compartment's size for a concentration."""
        if not isinstance(e, libsbml.Species) or e.getHasOnlySubstanceUnits():
            return sp.S.One
        compartment = self.model.getCompartment(e.getCompartment())
        return (
            sp.S.One
            if compartment is None or compartment.getSpatialDimensionsAsDouble() == 0
            else of(e.getCompartment())
        )

    def value(self, name: str) -> sp.Expr:
        """The quantity at any time."""
        return self._once("value", name, self._value)

    def _value(self, name: str) -> sp.Expr:
        if name in self.assigned:
            return self._math(self.assigned[name], self._now)
        if name in self.reactions:
            return self._flux(self.reactions[name])
        if name in self.states:
            return sp.Symbol(name)
        start, e = self.start(name), self.elements[name]
        if isinstance(e, libsbml.Species) and not e.getConstant():  # its amount is what stays fixed
            return start * self._size(e, self.start) / self._size(e, self.value)
        return start

    def start(self, name: str) -> sp.Expr:
        """The quantity at time zero, in terms of the parameters."""
        return self._once("start", name, self._start)

    def _start(self, name: str) -> sp.Expr:
        if name in self.first:
            return self._math(self.first[name], self._at_start)
        if name in self.assigned or name in self.reactions:
            return self._at_zero(self.value(name))
        if name not in self.elements:
            raise InputError(
                f"{name} is not declared", "Declare it as a species, parameter or compartment."
            )
        number = self._declared(self.elements[name])
        if name in self.states or not number.is_number:
            return number
        self.values[sp.Symbol(name)] = number
        return sp.Symbol(name)

    def _at_zero(self, e: sp.Expr) -> sp.Expr:
        starts = {s: self.start(s.name) for s in e.free_symbols if s.name in self.states}
        return sp.sympify(e.xreplace({self.time: sp.S.Zero, **starts}))

    def _declared(self, e: Any) -> sp.Expr:
        if isinstance(e, libsbml.Species):
            if e.isSetInitialAmount():
                return exact(e.getInitialAmount()) / self._size(e, self.start)
            if e.isSetInitialConcentration():
                return exact(e.getInitialConcentration()) * (
                    self.start(e.getCompartment()) if e.getHasOnlySubstanceUnits() else 1
                )
        elif isinstance(e, libsbml.Compartment):
            return exact(e.getSize() if e.isSetSize() else 1)
        elif isinstance(e, libsbml.SpeciesReference):
            return exact(e.getStoichiometry() if e.isSetStoichiometry() else 1)
        elif e.isSetValue():
            return exact(e.getValue())
        raise InputError(f"{e.getId()} has no initial value", "Give it one.", line=e.getLine())

    def _flux(self, reaction: Any) -> sp.Expr:
        law, local = reaction.getKineticLaw(), {}
        if law is None:
            raise InputError(
                f"the reaction {reaction.getId()} has no kinetic law",
                "Give it one.",
                line=reaction.getLine(),
            )
        for parameter in (*law.getListOfParameters(), *law.getListOfLocalParameters()):
            name = parameter.getId()
            while name in self.elements or sp.Symbol(name) in self.values or name == self.time.name:
                name = f"{name}_{reaction.getId()}"
            if parameter.getId() not in local:
                local[parameter.getId()] = sp.Symbol(name)
                self.values[sp.Symbol(name)] = self._declared(parameter)
        return self._math(law, self._now, local)

    def _stoichiometry(self, reference: Any) -> sp.Expr:
        if reference.isSetStoichiometryMath():
            return self._math(reference.getStoichiometryMath(), self._now)
        return self.value(reference.getId()) if reference.getId() else self._declared(reference)

    def rate(self, name: str) -> sp.Expr:
        return self._once("rate", name, self._rate)

    def _rate(self, name: str) -> sp.Expr:
        if name in self.driven:
            return self._math(self.driven[name], self._now)
        species = self.elements[name]
        factor = species.getConversionFactor() or self.model.getConversionFactor()
        size = self._size(species, self.value)
        scale = (self.value(factor) if factor else 1) / size
        flows = [
            sign * self._stoichiometry(reference) * scale * self.value(reaction.getId())
            for reaction in self.reactions.values()
            for sign, references in (
                (-1, reaction.getListOfReactants()),
                (1, reaction.getListOfProducts()),
            )
            for reference in references
            if reference.getSpecies() == name
        ]
        return sp.Add(*flows) - sp.Symbol(name) * self._derivative(size) / size

    def _derivative(self, e: sp.Expr) -> sp.Expr:
        moving = (s for s in e.free_symbols if s.name in self.states)
        explicit = derivative(e, self.time)
        return explicit + sp.Add(*(derivative(e, s) * self.rate(s.name) for s in moving))


def read_sbml(path: Path) -> Model:
    document = _document(path)
    _refuse_extensions(document)
    network = _Network(document.getModel())
    equations = {sp.Symbol(name): network.rate(name) for name in network.states}
    initial = {x: network.start(x.name) for x in equations}
    shown = [
        name
        for name, e in network.elements.items()
        if name not in network.states
        and (
            isinstance(e, libsbml.Species)
            or name in network.assigned
            or name in network.first
            or not equations
        )
    ]
    outputs = {name: network.value(name) for name in shown}
    for name, e in network.elements.items():  # a parameter that no formula uses can still be set
        if isinstance(e, libsbml.Parameter) and e.isSetValue() and abs(e.getValue()) < float("inf"):
            network.value(name)
    used = symbols_in([*equations.values(), *outputs.values()])
    is_signed = [
        x
        for x in equations
        if not isinstance(network.elements[x.name], libsbml.Species)
        or initial[x].xreplace(network.values).is_negative
    ]
    return Model(
        network.model.getId() or path.stem,
        equations,
        values=network.values,
        initial=initial,
        real=is_signed,
        outputs=outputs,
        time=network.time if network.time in used else None,
        description=network.model.getName(),
    )
