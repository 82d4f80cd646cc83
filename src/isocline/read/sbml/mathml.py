"""libSBML's syntax trees -> SymPy."""

from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any

import sympy as sp

from isocline.errors import InputError, extra
from isocline.model.expressions import FUNCTIONS, bounded, exact, raised
from isocline.read.xpp.formula import refusal

libsbml = extra("libsbml", "sbml")
_MAX_DEPTH = 200


def _number(e: Any) -> sp.Expr:
    return e if isinstance(e, sp.Expr) else sp.Piecewise((1, e), (0, True))


def _truth(e: Any) -> Any:
    return sp.Ne(e, 0) if isinstance(e, sp.Expr) else e


def _piecewise(*parts: Any) -> sp.Expr:
    pieces = [(_number(value), _truth(test)) for value, test in zip(parts[::2], parts[1::2])]
    return sp.Piecewise(*pieces, (_number(parts[-1]) if len(parts) % 2 else 0, True))


def _quotient(a: sp.Expr, b: sp.Expr) -> sp.Expr:
    return sp.Piecewise((sp.floor(a / b), a / b >= 0), (sp.ceiling(a / b), True))


def _table(prefix: str, entries: Mapping[str, Any]) -> dict[int, Any]:
    return {getattr(libsbml, f"AST_{prefix}{name.upper()}"): f for name, f in entries.items()}


_ARITHMETIC = _table(
    "",
    {
        "plus": sp.Add,
        "times": sp.Mul,
        "minus": lambda a, b=None: -a if b is None else a - b,
        "divide": lambda a, b: a / b,
        "power": raised,
        "constant_pi": lambda: sp.pi,
        "constant_e": lambda: sp.E,
        "constant_true": lambda: sp.true,
        "constant_false": lambda: sp.false,
        "name_avogadro": lambda: exact("6.02214179e23"),
    },
) | _table(
    "FUNCTION_",
    {
        **{name.replace("a", "arc", name.startswith("a")): f for name, f in FUNCTIONS.items()},
        "ln": sp.log,
        "log": lambda base, u: sp.log(u, base),
        "power": raised,
        "root": lambda n, u: raised(u, 1 / n),
        "abs": sp.Abs,
        "ceiling": sp.ceiling,
        "quotient": _quotient,
        "rem": lambda a, b: a - b * _quotient(a, b),
        "max": lambda *us: sp.Max(*us, evaluate=False),
        "min": lambda *us: sp.Min(*us, evaluate=False),
        "cot": sp.cot,
        "sec": sp.sec,
        "csc": sp.csc,
        "coth": sp.coth,
        "sech": sp.sech,
        "csch": sp.csch,
        "arcsec": lambda u: sp.acos(1 / u),
        "arccsc": lambda u: sp.asin(1 / u),
        "arccot": lambda u: sp.atan(1 / u),
        "arcsech": lambda u: sp.acosh(1 / u),
        "arccsch": lambda u: sp.asinh(1 / u),
        "arccoth": lambda u: sp.atanh(1 / u),
    },
)
_RELATIONS = _table(
    "RELATIONAL_", {"eq": sp.Eq, "neq": sp.Ne, "lt": sp.Lt, "leq": sp.Le, "gt": sp.Gt, "geq": sp.Ge}
)
_LOGIC = _table(
    "LOGICAL_", {"and": sp.And, "or": sp.Or, "not": sp.Not, "xor": sp.Xor, "implies": sp.Implies}
)


class Converter:
    """`value` gives the meaning of a name, and `rate` its derivative."""

    def __init__(
        self,
        model: Any,
        time: sp.Symbol,
        value: Callable[[str], sp.Expr],
        rate: Callable[[sp.Expr], sp.Expr],
    ) -> None:
        self.model, self.time, self.value, self.rate = model, time, value, rate

    def __call__(self, node: Any, local: Mapping[str, Any] | None = None) -> sp.Expr:
        if node is None:
            raise InputError("an element has no <math>", "Give it a formula, or remove it.")
        try:
            return bounded(_number(self._convert(node, local or {}, 0)))
        except TypeError:
            raise InputError(
                f"{libsbml.formulaToL3String(node):.60} has the wrong arguments"
            ) from None

    def _convert(self, node: Any, local: Mapping[str, Any], depth: int) -> Any:
        kind, name = node.getType(), node.getName()
        if depth > _MAX_DEPTH:
            raise InputError(f"a formula nests deeper than the limit of {_MAX_DEPTH}")
        if kind == libsbml.AST_RATIONAL:
            return sp.Rational(node.getNumerator(), node.getDenominator())
        if kind == libsbml.AST_REAL_E:
            return exact(f"{node.getMantissa()!r}e{node.getExponent()}")
        if node.isNumber():
            return exact(node.getValue())
        if kind == libsbml.AST_NAME_TIME:
            return self.time
        if kind == libsbml.AST_NAME:
            return local[name] if name in local else self.value(name)
        if kind == libsbml.AST_FUNCTION_DELAY:
            raise refusal("a delay")
        parts = [
            self._convert(node.getChild(k), local, depth + 1) for k in range(node.getNumChildren())
        ]
        if kind == libsbml.AST_FUNCTION and (function := self.model.getFunctionDefinition(name)):
            names = [function.getArgument(k).getName() for k in range(function.getNumArguments())]
            return bounded(self._convert(function.getBody(), dict(zip(names, parts)), depth + 1))
        if kind == libsbml.AST_FUNCTION_PIECEWISE:
            return _piecewise(*parts)
        if kind == libsbml.AST_FUNCTION_RATE_OF:
            return self.rate(parts[0])
        if kind == libsbml.AST_FUNCTION_FACTORIAL and (
            parts[0].is_Integer and 0 <= parts[0] <= 170
        ):
            return sp.factorial(parts[0])
        if kind in _LOGIC:
            return sp.to_nnf(_LOGIC[kind](*map(_truth, parts)), simplify=False)
        if kind in _RELATIONS:
            return sp.And(*(_RELATIONS[kind](a, b) for a, b in pairwise(map(_number, parts))))
        if kind in _ARITHMETIC:
            return _ARITHMETIC[kind](*map(_number, parts))
        raise InputError(f"the function {name} is not supported")
