"""A formula as a paper prints it, and a Scope, -> an expression, a chain or some relations."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import sympy as sp
from lark import Lark, Token, UnexpectedInput, v_args

from isocline.errors import InputError
from isocline.model.expressions import is_defined
from isocline.read.formula.applications import without_arguments
from isocline.read.formula.arithmetic import Arithmetic
from isocline.read.formula.functions import applied
from isocline.read.formula.habits import refuse_misleading
from isocline.read.formula.latex import laid_out
from isocline.read.formula.lexemes import Lexeme
from isocline.read.formula.parts import parts
from isocline.read.formula.scope import Scope
from isocline.read.formula.tokens import tokens

_RELATIONS = {"<": sp.Lt, "<=": sp.Le, ">": sp.Gt, ">=": sp.Ge, "=": sp.Eq, "!=": sp.Ne}


class Chain(NamedTuple):
    """a < b <= c; a plain expression has one side."""

    sides: tuple[sp.Expr, ...]
    signs: tuple[str, ...]

    def relations(self) -> list[sp.Rel]:
        return [
            _RELATIONS[sign](left, right, evaluate=False)
            for sign, (left, right) in zip(self.signs, pairwise(self.sides))
        ]


_List = tuple[Chain, ...]
"""Chains that are set off by commas."""


def read_formula(source: str, scope: Scope) -> sp.Expr:
    """One expression, with no relation in it."""
    chain = read_chain(source, scope)
    if chain.signs:
        raise InputError(
            f"a formula is expected here, without '{chain.signs[0]}'", "Give one side alone."
        )
    return chain.sides[0]


def read_chain(source: str, scope: Scope) -> Chain:
    """One expression, or several with relations between them."""
    first_list, *other_lists = _read_lists(source, scope)
    if other_lists:
        second = other_lists[0][0]
        raise InputError(
            f"a second formula begins at {second.sides[0]!s:.20}",
            "Give one formula, and make a claim of each.",
        )
    chain, *others = first_list
    if others:
        raise InputError(
            f"reading stopped at a comma or an 'and', before {others[0].sides[0]!s:.20}",
            "Give one formula, and write decimals with a point.",
        )
    if "!=" in chain.signs:
        raise InputError("'not equal' has no place here", "It may stand in a hypothesis.")
    return chain


def read_inequalities(source: str, scope: Scope, equalities: bool = False) -> list[sp.Rel]:
    """`a > 0, b < 1` is two, and so is `a, b > 0`. With `equalities`, = and != are read too."""
    shown = f"'{source[:40]}'"
    relations = []
    for chains in _read_lists(source, scope):
        _refuse_other_than_conditions(chains, shown, equalities)
        for chain in _with_shared_sides(chains):
            relations += chain.relations()
    return relations


def _refuse_other_than_conditions(chains: _List, shown: str, equalities: bool) -> None:
    has_equality = any("=" in chain.signs or "!=" in chain.signs for chain in chains)
    if not chains[-1].signs or (has_equality and not equalities):
        raise InputError(
            f"{shown} is not an inequality",
            "Write it like m > tau. To claim an equality, use the kind identity.",
        )
    if any(chain.signs.count("!=") > 1 for chain in chains):
        raise InputError(
            f"{shown} is ambiguous: it may or may not compare its first and last sides",
            "Write a list, with two sides in each.",
        )
    if any(_is_comma_in_doubt(left, right) for left, right in pairwise(chains)):
        raise InputError(f"the comma in {shown} is ambiguous", "Write a list of inequalities.")


def _is_comma_in_doubt(left: Chain, right: Chain) -> bool:
    if not left.signs:
        # In a, b < c < d it is not clear how much of the chain a shares.
        return left.sides[0].is_number or len(right.signs) > 1
    # 0 < a, b < 1 may put both between 0 and 1.
    return len(left.signs) == 1 and left.sides[0].is_number and not right.sides[0].is_number


def _with_shared_sides(chains: _List) -> list[Chain]:
    """a, b > 0 as a > 0, b > 0. The last chain has a relation."""
    completed = []
    waiting = []
    for chain in chains:
        waiting.append(chain.sides[0])
        if chain.signs:
            completed += [Chain((side, *chain.sides[1:]), chain.signs) for side in waiting]
            waiting = []
    return completed


def _read_lists(source: str, scope: Scope) -> list[_List]:
    """A list for each of the parts that stand side by side in `source`."""
    formula = laid_out(source, scope.macros)
    lexemes = tokens(formula, scope, is_latex="\\" in source)
    lists = []
    for part in parts(lexemes, formula.text):
        part = without_arguments(part, scope, formula.text)
        refuse_misleading(part, scope, formula.text)
        chains = _parse(part, formula.text)
        if not all(is_defined(side) for chain in chains for side in chain.sides):
            raise InputError("the formula divides by zero or has no real value")
        lists.append(chains)
    return lists


def _parse(lexemes: Sequence[Lexeme], text: str) -> _List:
    """All of the lexemes, or an InputError that says where reading stopped."""
    parser = _grammar().parse_interactive("")
    at = 0
    try:
        for lexeme in lexemes:
            at = lexeme.at
            parser.feed_token(_as_token(lexeme))
        at = len(text)
        return parser.feed_eof()
    except UnexpectedInput:
        raise _stopped_at(at, text) from None
    except InputError:  # it is a ValueError too
        raise
    except (TypeError, ValueError, OverflowError) as error:  # SymPy's own, on 1/0 < 1 and the like
        raise InputError(f"the formula has no real value ({error!s:.80})") from None


def _as_token(lexeme: Lexeme) -> Token:
    token = Token(lexeme.kind.value, lexeme.mark, start_pos=lexeme.at)
    if lexeme.value is not None:
        token.value = lexeme.value
    return token


def _stopped_at(at: int, text: str) -> InputError:
    if at == len(text):
        mend = "Check for a missing bracket or a last sign."
        if not text:
            return InputError("the formula is empty", mend)
        return InputError(f"the formula ends too soon, after '{text[-20:]}'", mend)
    cause = f"reading stopped at '{text[at : at + 20]}'"
    if at > 0:
        cause += f", after '{text[max(0, at - 20) : at]}'"
    return InputError(cause, "Check the brackets and signs there.")


@v_args(inline=True)
class _Rules(Arithmetic):
    """The rules of formula.lark in which a relation may stand."""

    def list(self, *chains: Chain) -> _List:
        return chains

    def chain(self, *sides_and_signs: sp.Expr | Token) -> Chain:
        signs = tuple(sign.value for sign in sides_and_signs[1::2])
        return Chain(sides_and_signs[::2], signs)

    def call(self, name: Token, chains: _List) -> sp.Expr:
        is_choice = name.value == "if"
        first, *others = chains
        if bool(first.signs) != is_choice or any(chain.signs for chain in others):
            raise InputError("only if(condition, a, b) takes a condition, as its first argument")
        arguments = [chain.sides[0] for chain in chains]
        if is_choice:
            arguments[0] = sp.And(*first.relations())
        return applied(name.value, arguments)


@cache
def _grammar() -> Lark:
    return Lark.open(
        "formula.lark",
        rel_to=__file__,
        start="list",
        parser="lalr",
        lexer="basic",
        transformer=_Rules(),
    )
