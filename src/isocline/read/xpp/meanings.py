"""A formula of an .ode file -> SymPy, in the states, the parameters and time alone."""

from collections.abc import Sequence

import sympy as sp

from isocline.errors import InputError, choices, located
from isocline.model.expressions import bounded, expression
from isocline.read.xpp.declarations import TIME, Declarations, Formula
from isocline.read.xpp.formula import read_expression
from isocline.read.xpp.operations import BUILT_IN

# Definitions that use one another are read by recursion, with about ten of Python's frames each.
_MAX_NESTED_DEFINITIONS = 40


class Meanings:
    """The `Names` of a file. Its functions and fixed quantities are put in where they are used."""

    def __init__(self, file: Declarations) -> None:
        self._file = file
        self._fixed: dict[str, sp.Expr] = {}
        self._being_read: list[Formula] = []

    def read(self, name: str, formula: Formula, arguments: Sequence[sp.Expr] = ()) -> sp.Expr:
        """The formula that the file gives for `name`, at the arguments if it is a function's."""
        with located(self._file.path, formula.line):
            is_circular = any(formula is outer for outer in self._being_read)
            if is_circular or len(self._being_read) > _MAX_NESTED_DEFINITIONS:
                raise InputError(f"{name} is defined by way of itself, or too deeply")
            self._being_read.append(formula)
            meaning = read_expression(formula.text, self, dict(zip(formula.arguments, arguments)))
            self._being_read.pop()
            return expression(bounded(meaning))

    def value(self, name: str) -> sp.Expr:
        file = self._file
        if name in file.fixed:
            if name not in self._fixed:
                self._fixed[name] = self.read(name, file.fixed[name])
            return self._fixed[name]
        if name in file.numbers:
            return file.numbers[name]
        if name in file.symbols:
            return file.symbols[name]
        # After u(t)=..., the name u may stand alone.
        if name in file.functions and file.functions[name].arguments == ("t",):
            return self.call(name, [TIME])
        raise InputError(f"{name} is not declared", choices(name, file.symbols))

    def call(self, name: str, arguments: Sequence[sp.Expr]) -> sp.Expr:
        functions = self._file.functions
        if name in functions:
            count = len(functions[name].arguments)
            if len(arguments) != count:
                raise InputError(f"{name} takes {count} arguments")
            return self.read(name, functions[name], arguments)
        if name in BUILT_IN:
            return BUILT_IN[name](*arguments)
        raise InputError(
            f"the function {name} is not known", choices(name, [*functions, *BUILT_IN])
        )
