"""Plain formula text -> tokens for the grammar."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import sympy as sp

from isocline.errors import InputError
from isocline.model.expressions import FUNCTIONS as _MODEL_FUNCTIONS
from isocline.model.expressions import exact, raised
from isocline.names import STAR, key, star
from isocline.read.formula.layout import Gap, Spaced, prose_error
from isocline.read.formula.scope import LETTER, ZERO, Scope, pieces, spelling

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
    ";": "SEPARATOR",
    "and": "SEPARATOR",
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
    r"\wedge": "and",
    r"\land": "and",
    r"\leqq": "<=",
    r"\geqq": ">=",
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
_NUMBER = re.compile(r"([0-9]+(?:\{,\}[0-9]+)*\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_OPENING = ("_LPAREN", "_LBRACKET", "_LBRACE", "_LBAR")
_CLOSING = ("_RPAREN", "_RBRACKET", "_RBRACE", "_RBAR")
# Unless they are declared, these would be cut into letters, or be new parameters.
_WORDS = ("for", "where", "with", "when", "whenever", "then", "iff", "otherwise", "provided", "not")
_OTHER_FUNCTIONS = re.compile(
    r"erfc?|sgn|sech?|csch?|coth?|mod|ceil|pow|log2|atan2|sigmoid|logistic|[hH]ill|step|[hH]eav"
    r"|Heaviside|Exp|Log|Ln|Sqrt|Sin|Cos|Max|Min|Abs|det|Det|trace|diag|delay"
)
_OPERANDS = ("NUMBER", "SYMBOL", *_CLOSING)


class Lexeme(NamedTuple):
    kind: str
    value: Any
    at: int
    gap: Gap = Gap.NONE
    """What stood before it."""

    @property
    def ends_operand(self) -> bool:
        return self.kind in _OPERANDS


def is_juxtaposed(left: Lexeme, right: Lexeme) -> bool:
    starts = ("NUMBER", "SYMBOL", "FUNCTION", "_FRACTION", "_ROOT", *_OPENING)
    return left.ends_operand and right.kind in starts


def depths(lexemes: Sequence[Lexeme]) -> list[int]:
    """How many brackets are around each token. A bracket is not around itself."""
    levels, depth = [], 0
    for lexeme in lexemes:
        depth -= lexeme.kind in _CLOSING
        levels.append(depth)
        depth += lexeme.kind in _OPENING
    return levels


def partners(lexemes: Sequence[Lexeme]) -> dict[int, int]:
    """For each bracket that has one, the index of the other of its pair."""
    partner, unclosed = {}, []
    for k, lexeme in enumerate(lexemes):
        if lexeme.kind in _OPENING:
            unclosed.append(k)
        elif lexeme.kind in _CLOSING and unclosed:
            start = unclosed.pop()
            if _OPENING.index(lexemes[start].kind) == _CLOSING.index(lexeme.kind):
                partner[start], partner[k] = k, start
    return partner


def _without_commas(digits: str) -> str:
    """A comma in braces belongs to its number: it is a decimal point, or it parts thousands."""
    number = digits.replace("{,}", ",")
    is_grouped = re.fullmatch(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?", number)
    is_decimal = re.fullmatch(r"\d+,\d+", number)
    if is_grouped and (not is_decimal or number.endswith(",000")):
        return number.replace(",", "")
    if is_decimal and not is_grouped:
        return number.replace(",", ".")
    raise InputError(
        f"the comma in {number[:20]} is ambiguous",
        "Write decimals with a point, and thousands without a comma.",
    )


class _Reader:
    def __init__(self, text: str, scope: Scope, is_latex: bool) -> None:
        self.text, self.scope, self.is_latex = text, scope, is_latex
        self.by_letters = is_latex or not re.search(r"(?<![*^])\*(?!\*)", text)
        self.at, self.last, self.bars = 0, "", 0
        self.marks: dict[sp.Symbol, dict[str, str]] = {}
        """For each state at rest, the spellings that the text has used for it."""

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
        if mark in ("'", r"\prime"):
            raise InputError(
                "a prime is ambiguous: it can be a derivative or part of a name",
                "Write the derivative out, or give the name a subscript in place of the prime.",
            )
        if mark in (r"\vee", r"\lor"):
            raise _alternatives()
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
        if digits.startswith(".") and self.last in _OPERANDS and self.text[self.at - 1] != " ":
            raise InputError(
                f"the point in {digits[:20]} is ambiguous: it can be a product's or a decimal's",
                "Write * for a product, or a zero before the point.",
            )
        if re.match(r"0\d", digits):
            raise InputError(
                f"the leading zero of {digits[:20]} is ambiguous",
                "Write decimals with a point, not a comma, and the square of S^0 as (S^0)^2.",
            )
        self.at += len(digits) + len(exponent or "")
        if "," in digits:
            digits = _without_commas(digits)
        return exact(Decimal(digits + (exponent or "")[:8]))

    def _word(self) -> list[tuple[str, Any]]:
        run, self.at = pieces(self.text, self.at)
        rest = self.text[self.at :].lstrip()
        word = "".join(run)
        if self.scope.lookup(word) is None:
            if word == "and":
                return [("SEPARATOR", word)]
            self._refuse_word(word, rest)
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
        self._note_marks(run, factors)
        if factors and not tail and factors[-1] in (*self.scope.states, *self.scope.varying):
            if after := re.compile(r" ?\( ?t ?\)").match(self.text, self.at):  # x(t) is x
                self.at = after.end()
            elif self.text.startswith(r"\ast", self.at) and factors[-1] in self.scope.states:
                self.at, factors[-1] = self.at + 4, self.scope.lookup(factors[-1].name + "^*")
        return [*(("SYMBOL", factor) for factor in factors), *tail]

    def _refuse_word(self, word: str, rest: str) -> None:
        if word == "or":
            raise _alternatives()
        if word in _WORDS or (word == "if" and not rest.startswith(("(", "[", "{"))):
            raise prose_error(word)
        # Re(z) would be R times Euler's number times z.
        is_real_part = word == "Re" and self.scope.lookup("e") is None and not self.scope.is_open
        if rest.startswith("(") and (is_real_part or _OTHER_FUNCTIONS.fullmatch(word)):
            raise InputError(
                f"the function {word} is not known", f"Write it with: {', '.join(FUNCTIONS)}."
            )

    def _note_marks(self, run: list[str], factors: list[sp.Expr]) -> None:
        """S^0 and S^*, or x_1^* and x_2^*, are two equilibria, and would both be read as one."""
        marked = [piece for piece in run if re.search("[\u0300-\u036f^]", piece)]
        states = {star(x): x for x in self.scope.states}
        names = [f for f in factors if re.search("[\u0300-\u036f^]", getattr(f, "name", ""))]
        for piece, name in zip(marked, names):
            if name not in states:
                continue
            seen = self.marks.setdefault(name, {})
            shown = spelling(piece).replace(STAR + STAR, "^{**}")
            branch = key(piece.partition("^")[0].partition("_")[2])
            if ZERO in piece or STAR + STAR in piece:
                seen[piece.partition("^")[2]] = shown
            elif key(states[name]).endswith(branch):
                seen[""] = shown
            else:
                seen["_" + branch] = shown
            # An accent, a star and one numbered star are spellings of the same thing.
            is_one = len(seen) == 1 or sorted(mark[:1] for mark in seen) == ["", "_"]
            if not is_one:
                raise InputError(
                    f"{' and '.join(seen.values())} are values at different equilibria, and a "
                    "formula is read at one",
                    "Give the formula of one of them under [define].",
                )


def _alternatives() -> InputError:
    return InputError(
        "conditions joined by 'or' are not read", "Make a claim for each of the alternatives."
    )


def tokens(formula: Spaced, scope: Scope, is_latex: bool) -> Iterator[Lexeme]:
    text = formula.text
    reader, depth = _Reader(text, scope, is_latex), 0
    while (start := reader.at) < len(text):
        if text[start] == " ":
            reader.at += 1
            continue
        gap = formula.gaps.get(start, Gap.NONE)
        if gap >= Gap.WIDE and reader.last == "NUMBER":  # the next may begin another condition
            reader.last = "SYMBOL"
        for kind, value in reader.next():
            depth += (kind in _OPENING) - (kind in _CLOSING)
            if depth > MAX_DEPTH:
                raise InputError(
                    f"brackets nest deeper than the limit of {MAX_DEPTH}",
                    "Name some parts in [define].",
                )
            reader.last = kind
            yield Lexeme(kind, value, start, gap)
            gap = Gap.NONE
