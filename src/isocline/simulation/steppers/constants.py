"""Formulas in the parameters -> code for their values; and the calls of C's library."""

import math
import operator
from collections.abc import Mapping, Sequence
from functools import reduce

import sympy as sp

from isocline.simulation.steppers.ir import POINTER, REAL, TRUTH, WHOLE, Array, Function, Value
from isocline.simulation.steppers.machine import LIBRARY

_JOINS = {sp.Add: operator.add, sp.Mul: operator.mul, sp.And: operator.and_, sp.Or: operator.or_}
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class Constants:
    """Code is written at a formula's first use, which must come before any branch or loop."""

    def __init__(self, code: Function, parameters: Mapping[sp.Symbol, Value]) -> None:
        self._code = code
        self._values: dict[sp.Basic, Value] = dict(parameters)

    def __getitem__(self, e: sp.Basic) -> Value:
        if e not in self._values:
            self._values[e] = self._value(e)
        return self._values[e]

    def _value(self, e: sp.Basic) -> Value:
        if e in (sp.true, sp.false):
            return self._code.constant(bool(e), TRUTH)
        if e.is_Atom:
            return self._code.constant(float(e) if e.is_extended_real else math.nan)
        if isinstance(e, sp.Piecewise):
            otherwise = self._code.constant(math.nan)
            for value, condition in reversed(e.args):
                otherwise = self[condition].select(self[value], otherwise)
            return otherwise
        if e.is_Pow and e.exp == -1:
            return 1 / self[e.base]
        if isinstance(e, sp.Not | sp.ITE | sp.Xor | sp.Implies):
            return self[e.to_nnf(simplify=False)]
        arguments = [self[argument] for argument in e.args]
        if e.func in _JOINS:
            return reduce(_JOINS[e.func], arguments)
        if isinstance(e, sp.Rel):
            return _compared(e.rel_op, *arguments)
        return library_call(e.func.__name__.lower(), arguments)


def _compared(sign: str, left: Value, right: Value) -> Value:
    if sign == "==":
        return (left <= right) & (left >= right)
    if sign == "!=":
        return (left < right) | (left > right)
    result: Value = _COMPARISONS[sign](left, right)
    return result


def library_call(name: str, arguments: Sequence[Value]) -> Value:
    code = arguments[0].code
    if name == "pow" and arguments[1].known == 0.5:
        return arguments[0].intrinsic("sqrt")
    width = max(argument.width for argument in arguments)
    if width == 1:
        return code.call(LIBRARY + name, arguments, REAL)
    cells = [code.cell(REAL, width) for _ in arguments]
    for cell, argument in zip(cells, arguments):
        cell[0] = argument
    lanewise = _lanewise(code, name, len(arguments), width)
    code.call(lanewise, [cell.pointer for cell in cells], WHOLE)
    return cells[0][0]


def _lanewise(caller: Function, name: str, count: int, width: int) -> str:
    """A function that replaces each lane of its first argument. Calling it is far less code than a
    call for each lane, around each of which every register must be saved.
    """
    lanewise = f"{name}_of_{width}"
    if lanewise not in caller.module.functions:
        code = caller.module.function(lanewise, [POINTER] * count)
        arrays = [Array(pointer) for pointer in code.arguments]
        with code.each(width) as k:
            arrays[0][k] = code.call(LIBRARY + name, [array[k] for array in arrays], REAL)
        code.leave(code.constant(0, WHOLE))
    return lanewise
