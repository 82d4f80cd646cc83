"""MathML's operations, by libSBML's code for each, in SymPy.

SBML lets a condition stand for a number and a number for a condition: true is 1, and 0 is false.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise

import libsbml
import sympy as sp

from isocline.errors import InputError
from isocline.model.expressions import exact, raised

_AVOGADRO = "6.02214179e23"  # the value that SBML Level 3 fixes, which is not today's
_LARGEST_FACTORIAL = 170  # that a float can hold


def as_number(value: sp.Basic) -> sp.Expr:
    if isinstance(value, sp.Expr):
        return value
    return sp.Piecewise((1, value), (0, True))


def _as_condition(value: sp.Basic) -> sp.Basic:
    if isinstance(value, sp.Expr):
        return sp.Ne(value, 0)
    return value


def _minus(a: sp.Expr, b: sp.Expr | None = None) -> sp.Expr:
    if b is None:
        return -a
    return a - b


def _quotient(a: sp.Expr, b: sp.Expr) -> sp.Expr:
    """a/b, rounded towards zero."""
    return sp.Piecewise((sp.floor(a / b), a / b >= 0), (sp.ceiling(a / b), True))


_ARITHMETIC: dict[int, Callable[..., sp.Basic]] = {
    libsbml.AST_CONSTANT_PI: lambda: sp.pi,
    libsbml.AST_CONSTANT_E: lambda: sp.E,
    libsbml.AST_CONSTANT_TRUE: lambda: sp.true,
    libsbml.AST_CONSTANT_FALSE: lambda: sp.false,
    libsbml.AST_NAME_AVOGADRO: lambda: exact(_AVOGADRO),
    libsbml.AST_PLUS: sp.Add,
    libsbml.AST_MINUS: _minus,
    libsbml.AST_TIMES: sp.Mul,
    libsbml.AST_DIVIDE: lambda a, b: a / b,
    libsbml.AST_POWER: raised,
    libsbml.AST_FUNCTION_POWER: raised,
    libsbml.AST_FUNCTION_ROOT: lambda degree, u: raised(u, 1 / degree),
    libsbml.AST_FUNCTION_EXP: sp.exp,
    libsbml.AST_FUNCTION_LN: sp.log,
    libsbml.AST_FUNCTION_LOG: lambda base, u: sp.log(u, base),
    libsbml.AST_FUNCTION_ABS: sp.Abs,
    libsbml.AST_FUNCTION_FLOOR: sp.floor,
    libsbml.AST_FUNCTION_CEILING: sp.ceiling,
    libsbml.AST_FUNCTION_QUOTIENT: _quotient,
    libsbml.AST_FUNCTION_REM: lambda a, b: a - b * _quotient(a, b),
    libsbml.AST_FUNCTION_MAX: lambda *values: sp.Max(*values, evaluate=False),
    libsbml.AST_FUNCTION_MIN: lambda *values: sp.Min(*values, evaluate=False),
    libsbml.AST_FUNCTION_SIN: sp.sin,
    libsbml.AST_FUNCTION_COS: sp.cos,
    libsbml.AST_FUNCTION_TAN: sp.tan,
    libsbml.AST_FUNCTION_COT: sp.cot,
    libsbml.AST_FUNCTION_SEC: sp.sec,
    libsbml.AST_FUNCTION_CSC: sp.csc,
    libsbml.AST_FUNCTION_SINH: sp.sinh,
    libsbml.AST_FUNCTION_COSH: sp.cosh,
    libsbml.AST_FUNCTION_TANH: sp.tanh,
    libsbml.AST_FUNCTION_COTH: sp.coth,
    libsbml.AST_FUNCTION_SECH: sp.sech,
    libsbml.AST_FUNCTION_CSCH: sp.csch,
    libsbml.AST_FUNCTION_ARCSIN: sp.asin,
    libsbml.AST_FUNCTION_ARCCOS: sp.acos,
    libsbml.AST_FUNCTION_ARCTAN: sp.atan,
    libsbml.AST_FUNCTION_ARCCOT: lambda u: sp.atan(1 / u),
    libsbml.AST_FUNCTION_ARCSEC: lambda u: sp.acos(1 / u),
    libsbml.AST_FUNCTION_ARCCSC: lambda u: sp.asin(1 / u),
    libsbml.AST_FUNCTION_ARCSINH: sp.asinh,
    libsbml.AST_FUNCTION_ARCCOSH: sp.acosh,
    libsbml.AST_FUNCTION_ARCTANH: sp.atanh,
    libsbml.AST_FUNCTION_ARCCOTH: lambda u: sp.atanh(1 / u),
    libsbml.AST_FUNCTION_ARCSECH: lambda u: sp.acosh(1 / u),
    libsbml.AST_FUNCTION_ARCCSCH: lambda u: sp.asinh(1 / u),
}
_RELATIONS = {
    libsbml.AST_RELATIONAL_EQ: sp.Eq,
    libsbml.AST_RELATIONAL_NEQ: sp.Ne,
    libsbml.AST_RELATIONAL_LT: sp.Lt,
    libsbml.AST_RELATIONAL_LEQ: sp.Le,
    libsbml.AST_RELATIONAL_GT: sp.Gt,
    libsbml.AST_RELATIONAL_GEQ: sp.Ge,
}
_LOGIC = {
    libsbml.AST_LOGICAL_AND: sp.And,
    libsbml.AST_LOGICAL_OR: sp.Or,
    libsbml.AST_LOGICAL_NOT: sp.Not,
    libsbml.AST_LOGICAL_XOR: sp.Xor,
    libsbml.AST_LOGICAL_IMPLIES: sp.Implies,
}


def operate(node: libsbml.ASTNode, operands: Sequence[sp.Basic]) -> sp.Basic:
    """The node's operation, on the values of its children."""
    kind = node.getType()
    if kind in _ARITHMETIC:
        return _ARITHMETIC[kind](*map(as_number, operands))
    if kind in _RELATIONS:  # of any length: a < b < c
        neighbours = pairwise(map(as_number, operands))
        return sp.And(*(_RELATIONS[kind](left, right) for left, right in neighbours))
    if kind in _LOGIC:
        # In negation normal form only `and` and `or` are left, which later stages know.
        return sp.to_nnf(_LOGIC[kind](*map(_as_condition, operands)), simplify=False)
    if kind == libsbml.AST_FUNCTION_PIECEWISE:
        return _piecewise(operands)
    if kind == libsbml.AST_FUNCTION_FACTORIAL:
        n = operands[0]
        if n.is_Integer and 0 <= n <= _LARGEST_FACTORIAL:
            return sp.factorial(n)
    raise InputError(f"the function {node.getName()} is not supported")


def _piecewise(operands: Sequence[sp.Basic]) -> sp.Expr:
    """From values and their conditions by turns, and perhaps a last value for all other cases."""
    pieces = [
        (as_number(value), _as_condition(condition))
        for value, condition in zip(operands[::2], operands[1::2])
    ]
    otherwise = sp.S.Zero
    if len(operands) % 2 == 1:
        otherwise = as_number(operands[-1])
    return sp.Piecewise(*pieces, (otherwise, True))
