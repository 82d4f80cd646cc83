"""An XPPAUT expression, and the meanings of its names, -> SymPy."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Protocol

import sympy as sp
from lark import Lark, Token, Transformer_NonRecursive, UnexpectedInput, v_args
from lark.exceptions import VisitError

from isocline.errors import InputError
from isocline.model.expressions import exact
from isocline.read.limits import MAX_DEPTH, MAX_LENGTH, not_an_ode
from isocline.read.xpp.operations import OPERATORS, as_condition

_REFUSED = {
    "delay": "a delay",
    "del_shft": "a delay",
    "ran": "noise",
    "normal": "noise",
    "poisson": "noise",
    "int": "a Volterra integral",
    "shift": "an index shift",
    "sum": "an indexed sum",
}
_REFUSED_CALL = re.compile(rf"(?<!\w)({'|'.join(_REFUSED)})[({{\[]")


class Names(Protocol):
    """What the names in an expression mean. They come in lower case."""

    def value(self, name: str) -> sp.Expr: ...

    def call(self, name: str, arguments: Sequence[sp.Expr]) -> sp.Expr: ...


def read_expression(text: str, names: Names, local: Mapping[str, sp.Expr]) -> sp.Expr:
    """`local` holds the arguments of a function, or an array's index. They hide other names."""
    text = "".join(text.lower().split())
    refused = _REFUSED_CALL.search(text)
    if refused:
        name = refused[1]
        raise not_an_ode(f"{_REFUSED[name]} ({name})")
    if len(text) > MAX_LENGTH or _nesting(text) > MAX_DEPTH:
        raise InputError(
            f"the formula is over the limit of {MAX_LENGTH:,} characters or {MAX_DEPTH} "
            "nested brackets",
            "Name its parts.",
        )
    try:
        return _Rules(names, local).transform(_grammar().parse(text))
    except UnexpectedInput as error:
        at = error.pos_in_stream or 0
        raise InputError(
            f"reading stopped at '{text[at : at + 20]}'", "Check the brackets and signs there."
        ) from None
    except VisitError as error:  # Lark wraps whatever a rule raises
        if isinstance(error.orig_exc, InputError):
            raise error.orig_exc from None
        raise InputError(
            f"the formula cannot be evaluated ({error.orig_exc!s:.80})",
            "Check the arguments of its functions.",
        ) from None


def _nesting(text: str) -> int:
    depth = deepest = 0
    for character in text:
        if character == "(":
            depth += 1
            deepest = max(deepest, depth)
        elif character == ")":
            depth -= 1
    return deepest


@cache
def _grammar() -> Lark:
    return Lark.open("xpp.lark", rel_to=__file__, parser="lalr")


@v_args(inline=True)
class _Rules(Transformer_NonRecursive):
    """Those of xpp.lark. A long sum is a deep tree there, so it is walked without recursion."""

    def __init__(self, names: Names, local: Mapping[str, sp.Expr]) -> None:
        super().__init__()
        self._names = names
        self._local = local

    def number(self, digits: Token) -> sp.Expr:
        return exact(str(digits))

    def name(self, name: Token) -> sp.Expr:
        if name in self._local:
            return self._local[name]
        return self._names.value(str(name))

    def call(self, name: Token, *arguments: sp.Expr) -> sp.Expr:
        return self._names.call(str(name), arguments)

    def unary(self, sign: Token, value: sp.Expr) -> sp.Expr:
        if sign == "-":
            return -value
        return value

    def binary(self, left: sp.Expr, sign: Token, right: sp.Expr) -> sp.Expr:
        return OPERATORS[sign](left, right)

    def choice(self, condition: sp.Expr, yes: sp.Expr, no: sp.Expr) -> sp.Expr:
        return sp.Piecewise((yes, as_condition(condition)), (no, True))
