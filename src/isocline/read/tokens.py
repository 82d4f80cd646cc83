"""Plain formula text -> tokens for the grammar."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

import sympy as sp

from isocline.errors import InputError
from isocline.model.expressions import FUNCTIONS as _MODEL_FUNCTIONS
from isocline.model.expressions import exact, raised
from isocline.read.scope import LETTER, Scope, pieces

MAX_DEPTH = 40
FUNCTIONS: dict[str, Any] = _MODEL_FUNCTIONS | {
    "ln": sp.log,
    "arcsin": sp.asin,
    "arccos": sp.acos,
    "arctan": sp.atan,
    "abs": sp.Abs,
    "sign": sp.sign,
    "sqrt": lambda u: raised(u, sp.S.Half),
    "log10": lambda u: sp.log(u, 10),
    "heaviside": sp.Heaviside,
    "min": lambda u, *us: sp.Min(u, *us, evaluate=False),
    "max": lambda u, *us: sp.Max(u, *us, evaluate=False),
    "if": lambda condition, yes, no: sp.Piecewise((yes, condition), (no, True)),
}
_FIXED = {
    "**": "_POWER",
    "^": "_POWER",
    "+": "SIGN",
    "-": "SIGN",
    ",": "_COMMA",
    "*": "OPERATOR",
    "/": "OPERATOR",
    "(": "_LPAREN",
    ")": "_RPAREN",
    "[": "_LBRACKET",
    "]": "_RBRACKET",
    "{": "_LBRACE",
    "}": "_RBRACE",
    r"\frac": "_FRACTION",
    r"\sqrt": "_ROOT",
    **dict.fromkeys(("<", "<=", ">", ">=", "=", "!="), "RELATION"),
}
_SYNONYMS = {
    r"\cdot": "*",
    r"\times": "*",
    r"\ast": "*",
    r"\div": "/",
    "==": "=",
    r"\equiv": "=",
    r"\ne": "!=",
    r"\neq": "!=",
    r"\lt": "<",
    r"\gt": ">",
    r"\le": "<=",
    r"\leq": "<=",
    r"\leqslant": "<=",
    r"\ge": ">=",
    r"\geq": ">=",
    r"\geqslant": ">=",
}
_MARK = re.compile(r"\\log_(?:\{10\}|10)|\\[a-zA-Z]+|\*\*|[<>=!]=|.")
_NUMBER = re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_OPERANDS = ("NUMBER", "SYMBOL", "_RPAREN", "_RBRACKET", "_RBRACE", "_RBAR")


class Lexeme(NamedTuple):
    kind: str
    value: Any
    at: int


class _Reader:
    def __init__(self, text: str, scope: Scope, is_latex: bool) -> None:
        self.text, self.scope, self.is_latex = text, scope, is_latex
        self.by_letters = is_latex or not re.search(r"(?<![*^])\*(?!\*)", text)
        self.at, self.last, self.bars = 0, "", 0

    def next(self) -> list[tuple[str, Any]]:
        if number := _NUMBER.match(self.text, self.at):
            return [("NUMBER", self._number(number))]
        if LETTER.match(self.text, self.at):
            return self._word()
        found = _MARK.match(self.text, self.at)
        assert found
        mark, self.at = _SYNONYMS.get(found[0], found[0]), found.end()
        if mark == "|":
            closes = self.bars > 0 and self.last in _OPERANDS
            self.bars += -1 if closes else 1
            return [("_RBAR" if closes else "_LBAR", mark)]
        if mark == r"\sqrt" and not self.text[self.at :].lstrip().startswith(("{", "[")):
            return [("FUNCTION", "sqrt")]
        if mark in _FIXED:
            return [(_FIXED[mark], mark)]
        if (name := re.sub(r"[\\_{}]", "", mark)) in FUNCTIONS:
            return [("FUNCTION", name)]
        if mark in (r"\pm", r"\mp"):
            raise InputError("± makes two formulas", "Write one claim for each sign.")
        if mark in (r"\partial", r"\int", r"\sum", r"\prod", r"\lim", r"\infty"):
            raise InputError(f"a formula cannot hold {mark}", "Write out what it stands for.")
        if len(mark) > 1:
            raise InputError(
                f"the command {mark} is not known",
                "If the manuscript defines it, paste its \\newcommand into `macros`.",
            )
        raise InputError(
            f"{mark!r} has no meaning at '{self.text[max(0, self.at - 12) : self.at + 12]}'"
        )

    def _number(self, number: re.Match[str]) -> sp.Expr:
        digits, exponent = number.groups()
        if exponent and self.scope.lookup(exponent) is not None:  # 2E1, where E1 is an effort
            exponent = None
        elif (
            exponent
            and exponent[1] in "+-"
            and self.scope.lookup(exponent[0]) is not None
            and digits != "1"
            and "." not in digits
            and self.by_letters
        ):
            raise InputError(
                f"{number[0]} is ambiguous, since {exponent[0]} is declared",
                "Use * or a power of 10.",
            )
        if self.last == "_POWER" and self.is_latex and len(digits) > 1:
            raise InputError(
                f"^{digits} is ambiguous: LaTeX raises only the first digit",
                f"Write ^{{{digits}}}.",
            )
        if self.last == "NUMBER":
            raise InputError(
                f"{digits[:20]} follows another number", "Put * or another sign between them."
            )
        self.at += len(digits) + len(exponent or "")
        return exact(Decimal(digits + (exponent or "")[:8]))

    def _word(self) -> list[tuple[str, Any]]:
        run, self.at = pieces(self.text, self.at)
        rest = self.text[self.at :].lstrip()
        tail: list[tuple[str, Any]] = []
        for k in range(len(run)):
            name = "".join(run[k:])
            is_call = name in FUNCTIONS and (
                k == 0 or (rest.startswith("(") and name in ("ln", "exp", "log", "sqrt"))
            )
            if (
                is_call
                and self.scope.lookup(name) is None
                and self.scope.lookup("".join(run)) is None
            ):
                run, tail = run[:k], [("FUNCTION", name)]
                break
        else:
            if (
                run[-1] == "e"
                and rest.startswith(("^", "**"))
                and (self.by_letters or len(run) == 1)
                and self.scope.lookup("e") is None
                and self.scope.lookup("".join(run)) is None
            ):
                run, tail = run[:-1], [("SYMBOL", sp.E)]
        factors = self.scope.resolve(run, self.by_letters) if run else []
        if factors and not tail and factors[-1] in (*self.scope.states, *self.scope.varying):
            if after := re.compile(r" ?\( ?t ?\)").match(self.text, self.at):  # x(t) is x
                self.at = after.end()
            elif self.text.startswith(r"\ast", self.at) and factors[-1] in self.scope.states:
                self.at, factors[-1] = self.at + 4, self.scope.lookup(factors[-1].name + "^*")
        return [*(("SYMBOL", factor) for factor in factors), *tail]


def tokens(text: str, scope: Scope, is_latex: bool) -> Iterator[Lexeme]:
    reader, depth = _Reader(text, scope, is_latex), 0
    while (start := reader.at) < len(text):
        if text[start] == " ":
            reader.at += 1
            continue
        for kind, value in reader.next():
            depth += kind.startswith("_L") - (kind.startswith("_R") and kind != "_ROOT")
            if depth > MAX_DEPTH:
                raise InputError(
                    f"brackets nest deeper than the limit of {MAX_DEPTH}",
                    "Name some parts in [define].",
                )
            reader.last = kind
            yield Lexeme(kind, value, start)
