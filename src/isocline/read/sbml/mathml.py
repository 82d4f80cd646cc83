"""One of libSBML's syntax trees, and the meanings of its names, -> SymPy."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import libsbml
import sympy as sp

from isocline.errors import InputError, located
from isocline.model.expressions import bounded, exact, expression
from isocline.read.limits import not_an_ode
from isocline.read.sbml.operations import as_number, operate

# Each level takes two of Python's 1,000 frames. This also stops a function that calls itself.
_MAX_DEPTH = 200

_Local = Mapping[str, sp.Basic]


@dataclass(frozen=True)
class MathReader:
    """Reads the formulas of a model at one time: at t, or at the start."""

    model: libsbml.Model
    time: sp.Expr
    value_of: Callable[[str], sp.Expr]
    """The meaning of a name at that time."""
    rate_of: Callable[[sp.Expr], sp.Expr]
    """The derivative of an expression at that time."""

    def read(self, element: libsbml.SBase, local: _Local | None = None) -> sp.Expr:
        """The formula of a rule, an assignment or a kinetic law. `local` names hide the model's."""
        if local is None:
            local = {}
        node = element.getMath()
        with located(None, element.getLine()):
            if node is None:
                raise InputError("an element has no <math>", "Give it a formula, or remove it.")
            try:
                formula = bounded(as_number(self._convert(node, local, depth=0)))
            except TypeError:
                raise InputError(
                    f"{libsbml.formulaToL3String(node):.60} has the wrong arguments"
                ) from None
            return expression(formula)

    def _convert(self, node: libsbml.ASTNode, local: _Local, depth: int) -> sp.Basic:
        """A number or a condition."""
        if depth > _MAX_DEPTH:
            raise InputError(f"a formula nests deeper than the limit of {_MAX_DEPTH}")
        if node.isNumber():
            return _number(node)
        kind, name = node.getType(), node.getName()
        if kind == libsbml.AST_NAME_TIME:
            return self.time
        if kind == libsbml.AST_NAME:
            if name in local:
                return local[name]
            return self.value_of(name)
        if kind == libsbml.AST_FUNCTION_DELAY:
            raise not_an_ode("a delay")

        children = map(node.getChild, range(node.getNumChildren()))
        operands = [self._convert(child, local, depth + 1) for child in children]
        if kind == libsbml.AST_FUNCTION_RATE_OF:
            return self.rate_of(operands[0])
        if kind == libsbml.AST_FUNCTION:
            return self._call(name, operands, depth)
        return operate(node, operands)

    def _call(self, name: str, arguments: Sequence[sp.Basic], depth: int) -> sp.Basic:
        """The value of a function that the model defines."""
        function = self.model.getFunctionDefinition(name)
        if function is None:
            raise InputError(f"the function {name} is not supported")
        names = [function.getArgument(k).getName() for k in range(function.getNumArguments())]
        return bounded(self._convert(function.getBody(), dict(zip(names, arguments)), depth + 1))


def _number(node: libsbml.ASTNode) -> sp.Expr:
    """Exactly as it is written, and not by way of a product or a quotient of floats."""
    if node.getType() == libsbml.AST_RATIONAL:
        return sp.Rational(node.getNumerator(), node.getDenominator())
    if node.getType() == libsbml.AST_REAL_E:
        return exact(f"{node.getMantissa()!r}e{node.getExponent()}")
    return exact(node.getValue())
