"""Plain text with its gaps -> lexemes. Signs are read here; `numerals` and `words` do the rest."""

import re
from dataclasses import replace

from isocline.errors import InputError
from isocline.read.formula.at_rest import RestMarks
from isocline.read.formula.functions import FUNCTIONS
from isocline.read.formula.layout import Gap, Spaced
from isocline.read.formula.letters import LETTER
from isocline.read.formula.lexemes import CLOSING, ENDS_OPERAND, OPENING, Kind, Lexeme
from isocline.read.formula.numerals import NUMERAL, read_number
from isocline.read.formula.prose import alternatives_error
from isocline.read.formula.scope import Scope
from isocline.read.formula.source import Source
from isocline.read.formula.words import read_word
from isocline.read.limits import MAX_DEPTH

_KINDS = {
    **dict.fromkeys(("+", "-"), Kind.SIGN),
    **dict.fromkeys(("*", "/"), Kind.OPERATOR),
    **dict.fromkeys(("^", "**"), Kind.POWER),
    **dict.fromkeys(("<", "<=", ">", ">=", "=", "!="), Kind.RELATION),
    **dict.fromkeys((";", "and"), Kind.SEPARATOR),
    ",": Kind.COMMA,
    "(": Kind.LEFT_PAREN,
    ")": Kind.RIGHT_PAREN,
    "[": Kind.LEFT_BRACKET,
    "]": Kind.RIGHT_BRACKET,
    "{": Kind.LEFT_BRACE,
    "}": Kind.RIGHT_BRACE,
    r"\frac": Kind.FRACTION,
    r"\sqrt": Kind.ROOT,
}
_SYNONYMS = {
    **dict.fromkeys((r"\cdot", r"\times", r"\ast"), "*"),
    **dict.fromkeys(("==", r"\equiv"), "="),
    **dict.fromkeys((r"\ne", r"\neq"), "!="),
    **dict.fromkeys((r"\le", r"\leq", r"\leqq", r"\leqslant"), "<="),
    **dict.fromkeys((r"\ge", r"\geq", r"\geqq", r"\geqslant"), ">="),
    **dict.fromkeys((r"\wedge", r"\land"), "and"),
    r"\div": "/",
    r"\lt": "<",
    r"\gt": ">",
}
_MARK = re.compile(
    r"""
      \\log_ (?: \{10\} | 10 )    # one function, with its base
    | \\[a-zA-Z]+
    | \*\*
    | [<>=!] =
    | .
    """,
    re.VERBOSE,
)
_TEX_OF_FUNCTION = re.compile(r"[\\_{}]")


def tokens(formula: Spaced, scope: Scope, is_latex: bool) -> list[Lexeme]:
    reader = _Reader(Source(formula.text, scope, is_latex))
    lexemes = []
    while reader.at < len(formula.text):
        if formula.text[reader.at] == " ":
            reader.at += 1
        else:
            lexemes += reader.read(formula.gaps.get(reader.at, Gap.NONE))
    return lexemes


class _Reader:
    """A place in the text, and what must be remembered of the tokens before it."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.at = 0
        self._previous: Kind | None = None
        self._depth = 0
        self._open_bars = 0
        self._marks = RestMarks(source.scope.states)

    def read(self, gap: Gap) -> list[Lexeme]:
        """Move past one number, word or sign, before which `gap` stands."""
        if gap >= Gap.WIDE and self._previous == Kind.NUMBER:
            # A number may follow this one, to begin another condition: treat it as any operand.
            self._previous = Kind.SYMBOL
        first, *others = self._next()
        self._count_brackets(first.kind)
        lexemes = [replace(first, gap=gap), *others]
        self._previous = lexemes[-1].kind
        return lexemes

    def _next(self) -> list[Lexeme]:
        text, start = self.source.text, self.at
        numeral = NUMERAL.match(text, start)
        if numeral:
            number, self.at = read_number(numeral, self.source, self._previous)
            return [Lexeme(Kind.NUMBER, start, value=number)]
        if LETTER.match(text, start):
            lexemes, self.at = read_word(self.source, start, self._marks)
            return lexemes
        return [self._sign()]

    def _sign(self) -> Lexeme:
        text, start = self.source.text, self.at
        written = _MARK.match(text, start)
        assert written  # any character is one
        self.at = written.end()
        mark = _SYNONYMS.get(written[0], written[0])
        if mark == "|":
            return Lexeme(self._side_of_bar(), start, mark)
        if mark == r"\sqrt" and not text[self.at :].lstrip().startswith(("{", "[")):
            return Lexeme(Kind.FUNCTION, start, "sqrt")  # as in √x or √(x + y)
        if mark in _KINDS:
            return Lexeme(_KINDS[mark], start, mark)
        name = _TEX_OF_FUNCTION.sub("", mark)
        if name in FUNCTIONS:
            return Lexeme(Kind.FUNCTION, start, name)
        raise _unreadable(mark, near=text[max(0, self.at - 12) : self.at + 12])

    def _side_of_bar(self) -> Kind:
        """A bar closes an absolute value wherever it can."""
        if self._open_bars > 0 and self._previous in ENDS_OPERAND:
            self._open_bars -= 1
            return Kind.RIGHT_BAR
        self._open_bars += 1
        return Kind.LEFT_BAR

    def _count_brackets(self, kind: Kind) -> None:
        if kind in OPENING:
            self._depth += 1
        elif kind in CLOSING:
            self._depth -= 1
        if self._depth > MAX_DEPTH:
            raise InputError(
                f"brackets nest deeper than the limit of {MAX_DEPTH}",
                "Name some parts in [define].",
            )


def _unreadable(mark: str, near: str) -> InputError:
    if mark in (r"\pm", r"\mp"):
        return InputError("± makes two formulas", "Write one claim for each sign.")
    if mark in (r"\partial", r"\int", r"\sum", r"\prod", r"\lim", r"\infty"):
        return InputError(f"a formula cannot hold {mark}", "Write out what it stands for.")
    if mark in ("'", r"\prime"):
        return InputError(
            "a prime is ambiguous: it can be a derivative or part of a name",
            "Write the derivative out, or give the name a subscript in place of the prime.",
        )
    if mark in (r"\vee", r"\lor"):
        return alternatives_error()
    if len(mark) > 1:
        return InputError(
            f"the command {mark} is not known",
            "If the manuscript defines it, paste its \\newcommand into `macros`.",
        )
    return InputError(f"{mark!r} has no meaning at '{near}'")
