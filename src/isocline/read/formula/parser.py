"""A formula, as a paper prints it, -> SymPy."""

from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import sympy as sp
from lark import Lark, Token, Transformer, UnexpectedInput, v_args

from isocline.errors import InputError
from isocline.model.expressions import raised
from isocline.read.formula.applications import without_arguments
from isocline.read.formula.habits import refuse_misleading
from isocline.read.formula.latex import laid_out
from isocline.read.formula.parts import parts
from isocline.read.formula.scope import Scope
from isocline.read.formula.tokens import FUNCTIONS, Lexeme, tokens

_RELATIONS = {"<": sp.Lt, "<=": sp.Le, ">": sp.Gt, ">=": sp.Ge, "=": sp.Eq, "!=": sp.Ne}


class Chain(NamedTuple):
    """a < b <= c; a plain expression has one side."""

    sides: tuple[sp.Expr, ...]
    signs: tuple[str, ...]

    def relations(self) -> list[sp.Rel]:
        return [
            _RELATIONS[sign](a, b, evaluate=False)
            for a, sign, b in zip(self.sides, self.signs, self.sides[1:])
        ]


class _Bare(NamedTuple):
    """A function with no brackets: ln x."""

    name: str
    value: sp.Expr


class _Product(NamedTuple):
    value: sp.Expr
    is_juxtaposed: bool


def _call(name: str, *arguments: Any) -> sp.Expr:
    if any(
        a.has(sp.zoo, sp.nan) or (a.is_number and a.has(sp.exp) and name == "exp")
        for a in arguments
    ):
        raise InputError(f"the argument of {name} is undefined or too large")
    try:
        return FUNCTIONS[name](*arguments)
    except (TypeError, ValueError):
        raise InputError(f"{name} cannot take these arguments", "Check how many it has.") from None


@v_args(inline=True)
class _Build(Transformer):
    def chain(self, *parts: Any) -> Chain:
        return Chain(parts[::2], tuple(token.value for token in parts[1::2]))

    def sum(self, first: sp.Expr, *rest: Any) -> sp.Expr:
        return sp.Add(
            first,
            *(-term if sign.value == "-" else term for sign, term in zip(rest[::2], rest[1::2])),
        )

    def term(self, first: _Product, *rest: Any) -> sp.Expr:
        factors = [first.value]
        for operator, (value, is_juxtaposed) in zip(rest[::2], rest[1::2]):
            if operator.value == "/" and is_juxtaposed:
                raise InputError(
                    f"the division by {value} is ambiguous: a/bc can be a/(bc) or (a/b)c",
                    "Add brackets, or use \\frac.",
                )
            factors.append(1 / value if operator.value == "/" else value)
        return sp.Mul(*factors)

    def signed(self, *parts: Any) -> _Product:
        minuses = sum(isinstance(p, Token) and p.value == "-" for p in parts)
        factors = [p for p in parts if not isinstance(p, Token)]
        for left, right in pairwise(factors):
            if isinstance(left, _Bare) and not isinstance(right, _Bare):
                raise InputError(
                    f"it is ambiguous where the argument of {left.name} ends", "Put it in brackets."
                )
        values = (f.value if isinstance(f, _Bare) else f for f in factors)
        return _Product(sp.Mul((-1) ** minuses, *values), len(factors) > 1)

    def power(self, base: sp.Expr, *exponent: Any) -> sp.Expr:
        if exponent[-1] == 0 and not base.is_number:
            raise InputError(
                f"the raised zero on {base!s:.40} is ambiguous: it can be a power or a mark",
                "For a zeroth power, write 1. For an equilibrium's value, mark each state.",
            )
        is_negative = len(exponent) == 2 and exponent[0].value == "-"
        return raised(base, -exponent[-1] if is_negative else exponent[-1])

    def bare_call(self, name: Token, argument: sp.Expr) -> _Bare:
        return _Bare(name.value, _call(name.value, argument))

    def call(self, name: Token, arguments: tuple[Chain, ...]) -> sp.Expr:
        if any(a.signs for a in arguments[name.value == "if" :]) or (
            name.value == "if" and not arguments[0].signs
        ):
            raise InputError("only if(condition, a, b) takes a condition, as its first argument")
        return _call(
            name.value, *(sp.And(*a.relations()) if a.signs else a.sides[0] for a in arguments)
        )

    def list(self, *items: Chain) -> tuple[Chain, ...]:
        return items

    def number(self, token: Token) -> sp.Expr:
        return token.value

    symbol = number

    def fraction(self, top: sp.Expr, bottom: sp.Expr) -> sp.Expr:
        return top / bottom

    def root(self, *parts: sp.Expr) -> sp.Expr:
        return raised(parts[-1], 1 / (parts[0] if len(parts) == 2 else sp.Integer(2)))

    def absolute(self, inner: sp.Expr) -> sp.Expr:
        return sp.Abs(inner)


@cache
def _parser() -> Lark:
    return Lark.open(
        "formula.lark",
        rel_to=__file__,
        start="list",
        parser="lalr",
        lexer="basic",
        transformer=_Build(),
    )


def _read_lists(source: str, scope: Scope) -> list[tuple[Chain, ...]]:
    """For each part of `source`, what its commas set off."""
    formula = laid_out(source, scope.macros)
    lists = []
    for part in parts(list(tokens(formula, scope, is_latex="\\" in source)), formula.text):
        part = without_arguments(part, scope, formula.text)
        refuse_misleading(part, scope, formula.text)
        lists.append(_parse(part, formula.text))
    return lists


def _parse(lexemes: list[Lexeme], text: str) -> tuple[Chain, ...]:
    """All of the tokens, or an InputError that says where reading stopped."""
    parser, at = _parser().parse_interactive(""), 0
    try:
        for kind, value, at, _ in lexemes:
            token = Token(kind, "", start_pos=at)
            token.value = value
            parser.feed_token(token)
        at = len(text)
        chains: tuple[Chain, ...] = parser.feed_eof()
    except UnexpectedInput:
        if at == len(text):
            cause = (
                f"the formula ends too soon, after '{text[-20:]}'"
                if text
                else "the formula is empty"
            )
            raise InputError(cause, "Check for a missing bracket or a last sign.") from None
        where = f"reading stopped at '{text[at : at + 20]}'" + (
            f", after '{text[max(0, at - 20) : at]}'" if at else ""
        )
        raise InputError(where, "Check the brackets and signs there.") from None
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError) as error:  # SymPy's own, on 1/0 < 1 and the like
        raise InputError(f"the formula has no real value ({error!s:.80})") from None
    if any(side.has(sp.zoo, sp.nan, sp.I, sp.oo, -sp.oo) for c in chains for side in c.sides):
        raise InputError("the formula divides by zero or has no real value")
    return chains


def read_chain(source: str, scope: Scope) -> Chain:
    (chain, *more), *others = _read_lists(source, scope)
    if others:
        raise InputError(
            f"a second formula begins at {others[0][0].sides[0]!s:.20}",
            "Give one formula, and make a claim of each.",
        )
    if more:
        raise InputError(
            f"reading stopped at a comma or an 'and', before {more[0].sides[0]!s:.20}",
            "Give one formula, and write decimals with a point.",
        )
    if "!=" in chain.signs:
        raise InputError("'not equal' has no place here", "It may stand in a hypothesis.")
    return chain


def read_formula(source: str, scope: Scope) -> sp.Expr:
    chain = read_chain(source, scope)
    if chain.signs:
        raise InputError(
            f"a formula is expected here, without '{chain.signs[0]}'", "Give one side alone."
        )
    return chain.sides[0]


def read_inequalities(source: str, scope: Scope, equalities: bool = False) -> list[sp.Rel]:
    """`a > 0, b < 1` is two, and so is `a, b > 0`. With `equalities`, = and != are read too."""
    return [
        relation
        for chains in _read_lists(source, scope)
        for relation in _conditions(chains, source, equalities)
    ]


def _conditions(chains: tuple[Chain, ...], source: str, equalities: bool) -> list[sp.Rel]:
    has_equality = any(sign in ("=", "!=") for chain in chains for sign in chain.signs)
    if not chains[-1].signs or (has_equality and not equalities):
        mend = "Write it like m > tau. To claim an equality, use the kind identity."
        raise InputError(f"'{source[:40]}' is not an inequality", mend)
    if any(chain.signs.count("!=") > 1 for chain in chains):
        raise InputError(
            f"'{source[:40]}' is ambiguous: it may or may not compare its first and last sides",
            "Write a list, with two sides in each.",
        )
    for left, right in pairwise(chains):
        is_open = len(left.signs) == 1 and left.sides[0].is_number and not right.sides[0].is_number
        if is_open or (not left.signs and (left.sides[0].is_number or right.signs[1:])):
            raise InputError(
                f"the comma in '{source[:40]}' is ambiguous", "Write a list of inequalities."
            )
    found: list[sp.Rel] = []
    last = chains[-1]
    for chain in reversed(chains):
        last = chain if chain.signs else Chain((*chain.sides, *last.sides[1:]), last.signs)
        found[:0] = last.relations()
    return found
