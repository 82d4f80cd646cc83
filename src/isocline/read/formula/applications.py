"""A bracket after a name: a factor as in x(y - z), or an argument as in f(y) and x(t - tau).

Nobody brackets a lone factor without a reason, so that is taken for an argument. A sum is taken for
a factor, unless it shifts time.
"""

import re
from collections.abc import Sequence

import sympy as sp

from isocline.errors import InputError
from isocline.names import star
from isocline.read.formula.scope import Scope
from isocline.read.formula.tokens import Lexeme, depths, partners

_FUNCTION_LIKE = re.compile(r"[fgFG](?:_.*|\d*)")
_TAKES_BRACES = ("_FRACTION", "_ROOT", "_POWER", "FUNCTION", "_RBRACE", "_RBRACKET")


def _without_idle_braces(lexemes: Sequence[Lexeme]) -> list[Lexeme]:
    """{f}(x) and f{(x)} as f(x)."""
    kinds, partner, idle = ["", *(x.kind for x in lexemes)], partners(lexemes), set[int]()
    for k, end in partner.items():
        if end < k or lexemes[k].kind != "_LBRACE":
            continue
        inner = lexemes[k + 1].kind
        holds_name = inner == "SYMBOL" and end == k + 2 and kinds[k] not in _TAKES_BRACES
        holds_bracket = inner == "_LPAREN" and partner.get(k + 1) == end - 1
        follows_name = kinds[k] == "SYMBOL" or k - 1 in idle
        if holds_name or (holds_bracket and follows_name):
            idle |= {k, end}
    kept = list(lexemes)
    for k in sorted(idle):
        if kept[k].kind == "_LBRACE":
            kept[k + 1] = kept[k + 1]._replace(gap=max(kept[k].gap, kept[k + 1].gap))
    return [x for k, x in enumerate(kept) if k not in idle]


class _Bracket:
    """One that follows an operand."""

    def __init__(
        self, lexemes: Sequence[Lexeme], start: int, partner: dict[int, int], scope: Scope
    ) -> None:
        self.scope, self.is_round = scope, lexemes[start].kind == "_LPAREN"
        end = partner[start]
        self.inside = lexemes[start + 1 : end]
        self.outermost = [x for x, d in zip(self.inside, depths(self.inside)) if not d]
        self.is_raised = [x.kind for x in lexemes[end + 1 : end + 2]] == ["_POWER"]
        self.follows_number = lexemes[start - 1].kind == "NUMBER"
        self.around = (lexemes[k - 1] for k, close in partner.items() if 0 < k < start < close)
        """What stands before each bracket that is around this one."""
        k = partner.get(start - 1, start - 1)
        self.follows_power = k >= 2 and lexemes[k - 1].kind == "_POWER"
        head = lexemes[k - 2] if self.follows_power else lexemes[start - 1]
        self.head: sp.Expr | None = head.value if head.kind == "SYMBOL" else None
        """The name before it, past an exponent as in x^2(t)."""
        self.span = slice(head.at, lexemes[end].at + 1)

    def _varies(self, e: object) -> bool:
        states = self.scope.states
        return e in (*states, *map(star, states), *self.scope.varying)

    def _is_parameter(self, e: sp.Expr) -> bool:
        """A Dummy is a name of the paper's: a definition, a weight, an eigenvalue."""
        return not (self._varies(e) or isinstance(e, sp.Dummy))

    @property
    def is_now(self) -> bool:
        return len(self.inside) == 1 and self.scope.is_time(self.inside[0].value)

    @property
    def is_redundant(self) -> bool:
        return self.is_now and self._varies(self.head)

    @property
    def _is_one_term(self) -> bool:
        return all(x.kind not in ("SIGN", "FUNCTION") for x in self.outermost)

    def _is_another_time(self) -> bool:
        if not any(self.scope.is_time(x.value) for x in self.outermost):
            return False
        is_shifted = self.scope.is_time(self.inside[0].value) and self.inside[1].kind == "SIGN"
        return is_shifted or self._is_one_term

    def _is_argument(self, head: sp.Expr) -> bool:
        if any(x.kind == "_COMMA" for x in self.outermost):
            return True
        if not self.is_round or not isinstance(head, sp.Symbol):
            return False
        is_function = bool(_FUNCTION_LIKE.fullmatch(head.name))
        if len(self.inside) > 1:
            holds_state = any(self._varies(x.value) for x in self.inside)
            return is_function and self._is_one_term and holds_state and not self.is_raised
        lone = self.inside[0].value
        if not isinstance(lone, sp.Expr):
            return False
        if lone == 0 or is_function:
            return True
        if self.is_raised and (lone.is_number or not lone.name.isalpha()):
            return False  # in a(x^*)^2 the bracket is there for the power
        if self.follows_power and not self._varies(head):
            return self._varies(lone)
        return not (self._is_parameter(head) and self._is_parameter(lone))

    def refuse_if_applied(self, text: str) -> None:
        shown, head = text[self.span][:40], self.head
        if self.is_now and (head is not None or not self.follows_number):
            raise InputError(
                f"{shown} is a function of time that is not given",
                "Give its formula in t under [where]. For a product, put * before the bracket.",
            )
        if head is None or not self.inside:
            return
        if self._is_another_time():
            if self._varies(head):
                raise InputError(
                    f"{shown} is a value at another time, as in a delay or a difference equation",
                    "Only ordinary differential equations are read. For a product, put * before "
                    "the bracket.",
                )
            is_in_function = any(x.kind in ("FUNCTION", "_POWER") for x in self.around)
            if not is_in_function and not head.is_number:  # cos(omega(t - s)) is a product
                raise InputError(
                    f"{shown} is ambiguous: it can be a delayed function of time or a product",
                    "Write the function out, or put * before the bracket.",
                )
        if self._is_argument(head):
            raise InputError(
                f"{shown} is ambiguous: it can be the value of a function or a product",
                "For a product, put * before the bracket. For a function, write its formula out, "
                "or name it under [where] or [define] and leave out the argument.",
            )


def without_arguments(lexemes: Sequence[Lexeme], scope: Scope, text: str) -> list[Lexeme]:
    """Drop the (t) of x^2(t), and refuse every other argument of a name."""
    lexemes = _without_idle_braces(lexemes)
    partner, dropped = partners(lexemes), set[int]()
    for k in sorted(partner):
        if k and lexemes[k].kind in ("_LPAREN", "_LBRACKET") and lexemes[k - 1].ends_operand:
            bracket = _Bracket(lexemes, k, partner, scope)
            if bracket.is_redundant:
                dropped.update(range(k, partner[k] + 1))
            else:
                bracket.refuse_if_applied(text)
    return [x for k, x in enumerate(lexemes) if k not in dropped]
