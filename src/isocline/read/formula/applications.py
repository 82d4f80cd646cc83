"""Lexemes -> the same, in which every bracket after a name is a factor.

Such a bracket may be a factor as in x(y - z), or an argument as in f(y) and x(t - tau). Nobody
brackets a lone factor without a reason, so that is taken for an argument. A sum is taken for a
factor, unless it shifts time. The (t) of a state is dropped, and every other argument is refused.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import sympy as sp

from isocline.errors import InputError
from isocline.names import star
from isocline.read.formula.lexemes import Kind, Lexeme, outermost, partners
from isocline.read.formula.scope import Scope

_NAME_OF_FUNCTION = re.compile(r"[fgFG](?:_.*|\d*)")
# A brace after one of these holds an argument: of \frac, of a root, of a power or of a function.
_TAKES_BRACES = (
    Kind.FRACTION,
    Kind.ROOT,
    Kind.POWER,
    Kind.FUNCTION,
    Kind.RIGHT_BRACE,
    Kind.RIGHT_BRACKET,
)


@dataclass(frozen=True)
class _Bracket:
    """One that follows an operand."""

    head: sp.Expr | None
    """The name before it, if there is one, past an exponent as in x^2(t)."""
    inside: Sequence[Lexeme]
    shown: str
    """Its text, from the head on."""
    is_round: bool
    is_raised: bool
    follows_number: bool
    follows_power: bool

    @property
    def is_one_term(self) -> bool:
        return all(x.kind not in (Kind.SIGN, Kind.FUNCTION) for x in outermost(self.inside))


def without_arguments(lexemes: Sequence[Lexeme], scope: Scope, text: str) -> list[Lexeme]:
    """Drop the (t) of x^2(t), and refuse every other argument of a name."""
    lexemes = _without_idle_braces(lexemes)
    partner = partners(lexemes)
    in_functions = _within_functions(lexemes, partner)
    dropped: set[int] = set()
    for k in sorted(partner):
        opens = lexemes[k].kind in (Kind.LEFT_PAREN, Kind.LEFT_BRACKET)
        if not opens or k == 0 or not lexemes[k - 1].ends_operand:
            continue
        bracket = _bracket_at(k, lexemes, partner, text)
        if _holds_time_alone(bracket, scope) and _varies(bracket.head, scope):
            dropped.update(range(k, partner[k] + 1))
        else:
            _refuse_if_applied(bracket, scope, is_in_function=k in in_functions)
    return [lexeme for k, lexeme in enumerate(lexemes) if k not in dropped]


def _without_idle_braces(lexemes: Sequence[Lexeme]) -> list[Lexeme]:
    """{f}(x) and f{(x)} as f(x)."""
    partner = partners(lexemes)
    idle: set[int] = set()
    for k, end in partner.items():
        if lexemes[k].kind == Kind.LEFT_BRACE and _is_idle(k, lexemes, partner, idle):
            idle |= {k, end}
    spaced = list(lexemes)
    for k in sorted(idle):
        if spaced[k].kind == Kind.LEFT_BRACE:  # its gap passes to what it holds
            spaced[k + 1] = replace(spaced[k + 1], gap=max(spaced[k].gap, spaced[k + 1].gap))
    return [lexeme for k, lexeme in enumerate(spaced) if k not in idle]


def _is_idle(k: int, lexemes: Sequence[Lexeme], partner: dict[int, int], idle: set[int]) -> bool:
    """Whether the brace at k holds just a name, or just the bracket after a name."""
    first = lexemes[k + 1]
    end = partner[k]
    if first.kind == Kind.SYMBOL and end == k + 2:
        return k == 0 or lexemes[k - 1].kind not in _TAKES_BRACES
    if first.kind == Kind.LEFT_PAREN and partner.get(k + 1) == end - 1 and k > 0:
        return lexemes[k - 1].kind == Kind.SYMBOL or k - 1 in idle
    return False


def _within_functions(lexemes: Sequence[Lexeme], partner: dict[int, int]) -> set[int]:
    """The indices of all that stands in a function's argument or in an exponent."""
    within: set[int] = set()
    for opening, closing in partner.items():
        if 0 < opening < closing and lexemes[opening - 1].kind in (Kind.FUNCTION, Kind.POWER):
            within.update(range(opening + 1, closing))
    return within


def _bracket_at(
    start: int, lexemes: Sequence[Lexeme], partner: dict[int, int], text: str
) -> _Bracket:
    end = partner[start]
    operand = partner.get(start - 1, start - 1)  # where the operand before the bracket begins
    follows_power = operand >= 2 and lexemes[operand - 1].kind == Kind.POWER
    before = lexemes[start - 1]
    if follows_power:
        before = lexemes[operand - 2]
    head = None
    if before.kind == Kind.SYMBOL:
        head = before.value
    return _Bracket(
        head,
        inside=lexemes[start + 1 : end],
        shown=text[before.at : lexemes[end].at + 1][:40],
        is_round=lexemes[start].kind == Kind.LEFT_PAREN,
        is_raised=end + 1 < len(lexemes) and lexemes[end + 1].kind == Kind.POWER,
        follows_number=lexemes[start - 1].kind == Kind.NUMBER,
        follows_power=follows_power,
    )


def _refuse_if_applied(bracket: _Bracket, scope: Scope, is_in_function: bool) -> None:
    head = bracket.head
    is_multiple = head is None and bracket.follows_number  # as in 2(t)
    if _holds_time_alone(bracket, scope) and not is_multiple:
        raise InputError(
            f"{bracket.shown} is a function of time that is not given",
            "Give its formula in t under [where]. For a product, put * before the bracket.",
        )
    if head is None or not bracket.inside:
        return
    if _holds_another_time(bracket, scope):
        _refuse_if_delayed(head, bracket, scope, is_in_function)
    if _is_argument(head, bracket, scope):
        raise InputError(
            f"{bracket.shown} is ambiguous: it can be the value of a function or a product",
            "For a product, put * before the bracket. For a function, write its formula out, "
            "or name it under [where] or [define] and leave out the argument.",
        )


def _refuse_if_delayed(
    head: sp.Expr, bracket: _Bracket, scope: Scope, is_in_function: bool
) -> None:
    if _varies(head, scope):
        raise InputError(
            f"{bracket.shown} is a value at another time, as in a delay or a difference equation",
            "Only ordinary differential equations are read. For a product, put * before "
            "the bracket.",
        )
    if not is_in_function and not head.is_number:  # cos(omega(t - s)) is a product
        raise InputError(
            f"{bracket.shown} is ambiguous: it can be a delayed function of time or a product",
            "Write the function out, or put * before the bracket.",
        )


def _holds_time_alone(bracket: _Bracket, scope: Scope) -> bool:
    return len(bracket.inside) == 1 and scope.is_time(bracket.inside[0].value)


def _holds_another_time(bracket: _Bracket, scope: Scope) -> bool:
    """As in (t - tau) or (t/2), but not (1 + a cos t). The bracket holds more than t alone."""
    if not any(scope.is_time(lexeme.value) for lexeme in outermost(bracket.inside)):
        return False
    first, second, *_ = bracket.inside
    is_shifted = scope.is_time(first.value) and second.kind == Kind.SIGN
    return is_shifted or bracket.is_one_term


def _is_argument(head: sp.Expr, bracket: _Bracket, scope: Scope) -> bool:
    if any(lexeme.kind == Kind.COMMA for lexeme in outermost(bracket.inside)):
        return True
    if not bracket.is_round or not head.is_Symbol:
        return False
    if len(bracket.inside) == 1:
        lone = bracket.inside[0].value
        return lone is not None and _is_lone_argument(head, lone, bracket, scope)
    # g(x/K) is a value of g, but r(x/K) is a product.
    if not _NAME_OF_FUNCTION.fullmatch(head.name) or bracket.is_raised:
        return False
    return bracket.is_one_term and any(_varies(x.value, scope) for x in bracket.inside)


def _is_lone_argument(head: sp.Symbol, lone: sp.Expr, bracket: _Bracket, scope: Scope) -> bool:
    """Whether a name or a number that is alone in its bracket is an argument of `head`."""
    if lone == 0 or _NAME_OF_FUNCTION.fullmatch(head.name):
        return True
    if bracket.is_raised and (lone.is_number or not lone.name.isalpha()):
        return False  # in a(x^*)^2 the bracket is there for the power
    if bracket.follows_power and not _varies(head, scope):
        return _varies(lone, scope)
    return not (_is_constant(head, scope) and _is_constant(lone, scope))


def _varies(value: sp.Expr | None, scope: Scope) -> bool:
    """Whether it is a function of time, or a state's value at rest."""
    return value in scope.functions_of_time or value in map(star, scope.states)


def _is_constant(value: sp.Expr, scope: Scope) -> bool:
    """A parameter or a number. A Dummy is a name of the paper's, which may well be a function."""
    return not _varies(value, scope) and not value.is_Dummy
