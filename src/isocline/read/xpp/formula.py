"""An XPPAUT expression -> SymPy."""

import operator
import re
from collections.abc import Callable, Mapping
from functools import cache
from itertools import accumulate
from typing import Any

import sympy as sp
from lark import Lark, Transformer_NonRecursive, UnexpectedInput, v_args
from lark.exceptions import VisitError

from isocline.errors import InputError
from isocline.model.expressions import FUNCTIONS, exact, raised
from isocline.read.formula.latex import MAX_LENGTH
from isocline.read.formula.tokens import MAX_DEPTH

REFUSED = {
    "delay": ("a delay"),
    "del_shft": ("a delay"),
    "ran": "noise",
    "normal": "noise",
    "poisson": "noise",
    "int": "a Volterra integral",
    "shift": "an index shift",
    "sum": "an indexed sum",
}


def _indicator(condition: Any) -> sp.Expr:
    return sp.Piecewise((1, condition), (0, True))


def _truth(e: sp.Expr) -> Any:
    is_indicator = isinstance(e, sp.Piecewise) and [piece.expr for piece in e.args] == [1, 0]
    return e.args[0].cond if is_indicator else sp.Ne(e, 0)


_COMPARISONS = {"<": sp.Lt, "<=": sp.Le, ">": sp.Gt, ">=": sp.Ge, "==": sp.Eq, "!=": sp.Ne}
_OPERATORS: dict[str, Any] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": raised,
    "**": raised,
    "&": lambda a, b: _indicator(sp.And(_truth(a), _truth(b))),
    "|": lambda a, b: _indicator(sp.Or(_truth(a), _truth(b))),
}
BUILT_IN: dict[str, Any] = FUNCTIONS | {
    "ln": sp.log,
    "log10": lambda u: sp.log(u, 10),
    "sqrt": lambda u: raised(u, sp.S.Half),
    "abs": sp.Abs,
    "sign": sp.sign,
    "max": lambda u, v: sp.Max(u, v, evaluate=False),
    "min": lambda u, v: sp.Min(u, v, evaluate=False),
    "flr": sp.floor,
    "ceil": sp.ceiling,
    "mod": lambda u, v: u - v * sp.floor(u / v),
    "heav": lambda u: _indicator(u >= 0),
    "not": lambda u: _indicator(sp.Not(_truth(u))),
    "atan2": lambda v, u: 2 * sp.atan(v / (sp.sqrt(u**2 + v**2) + u)),
}


@v_args(inline=True)
class _Build(Transformer_NonRecursive):
    def __init__(
        self,
        value: Callable[[str], sp.Expr],
        function: Callable[..., sp.Expr],
        local: Mapping[str, sp.Expr],
    ) -> None:
        super().__init__()
        self._value, self._function, self._local = value, function, local

    def number(self, digits: str) -> sp.Expr:
        return exact(str(digits))

    def name(self, name: str) -> sp.Expr:
        return self._local[name] if name in self._local else self._value(str(name))

    def call(self, name: str, *arguments: sp.Expr) -> sp.Expr:
        return self._function(str(name), *arguments)

    def unary(self, sign: str, e: sp.Expr) -> sp.Expr:
        return -e if sign == "-" else e

    def binary(self, left: sp.Expr, sign: str, right: sp.Expr) -> sp.Expr:
        if sign in _COMPARISONS:
            return _indicator(_COMPARISONS[sign](left, right))
        return _OPERATORS[sign](left, right)

    def choice(self, condition: sp.Expr, yes: sp.Expr, no: sp.Expr) -> sp.Expr:
        return sp.Piecewise((yes, _truth(condition)), (no, True))


@cache
def _parser() -> Lark:
    return Lark.open("xpp.lark", rel_to=__file__, parser="lalr")


def refusal(what: str) -> InputError:
    return InputError(
        f"the model has {what}, which an ODE cannot hold",
        "Isocline reads ordinary differential equations only.",
    )


def read_expression(
    text: str,
    value: Callable[[str], sp.Expr],
    function: Callable[..., sp.Expr],
    local: Mapping[str, sp.Expr],
) -> sp.Expr:
    text = re.sub(r"\s", "", text.lower())
    if found := re.search(rf"(?<!\w)({'|'.join(REFUSED)})[({{\[]", text):
        raise refusal(f"{REFUSED[found[1]]} ({found[1]})")
    depths = accumulate((c == "(") - (c == ")") for c in text)
    if len(text) > MAX_LENGTH or max(depths, default=0) > MAX_DEPTH:
        raise InputError(
            f"the formula is over the limit of {MAX_LENGTH:,} characters or {MAX_DEPTH} "
            "nested brackets",
            "Name its parts.",
        )
    try:
        return _Build(value, function, local).transform(_parser().parse(text))
    except UnexpectedInput as error:
        at = error.pos_in_stream or 0
        raise InputError(
            f"reading stopped at '{text[at : at + 20]}'", "Check the brackets and signs there."
        ) from None
    except VisitError as error:
        if isinstance(error.orig_exc, InputError):
            raise error.orig_exc from None
        raise InputError(
            f"the formula cannot be evaluated ({error.orig_exc!s:.80})",
            "Check the arguments of its functions.",
        ) from None
