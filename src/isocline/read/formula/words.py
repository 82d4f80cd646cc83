"""A run of letters in plain text -> lexemes: names, perhaps a function after them, or an `and`."""

import re

import sympy as sp

from isocline.errors import InputError
from isocline.names import STAR
from isocline.read.formula.at_rest import RestMarks
from isocline.read.formula.functions import FUNCTIONS
from isocline.read.formula.letters import run_at
from isocline.read.formula.lexemes import Kind, Lexeme
from isocline.read.formula.prose import CONNECTIVES, alternatives_error, prose_error
from isocline.read.formula.runs import factors_of
from isocline.read.formula.scope import Scope
from isocline.read.formula.source import Source

# Unless they are declared, these would be cut into letters, or be new parameters.
_UNKNOWN_FUNCTION = re.compile(
    r"""
      erfc? | sgn | sech? | csch? | coth? | mod | ceil | pow | log2 | atan2
    | sigmoid | logistic | [hH]ill | step | [hH]eav | Heaviside
    | Exp | Log | Ln | Sqrt | Sin | Cos | Max | Min | Abs    # known, but in lower case
    | det | Det | trace | diag | delay
    """,
    re.VERBOSE,
)
# These are read even at the end of a run, as in xln(x). With the others, asin(x) would be in doubt.
_UNMISTAKABLE_FUNCTIONS = ("ln", "exp", "log", "sqrt")
_OF_TIME = re.compile(r" ?\( ?t ?\)")
_UNRAISED_STAR = r"\ast"


def read_word(source: Source, at: int, marks: RestMarks) -> tuple[list[Lexeme], int]:
    """The lexemes of the run of letters that begins at `at`, and where they end."""
    run, end = run_at(source.text, at)
    word = "".join(run)
    ending = None
    if not source.scope.knows(word):
        if word == "and":
            return [Lexeme(Kind.SEPARATOR, at, mark=word)], end
        following = source.text[end:].lstrip()
        _refuse_foreign(word, following, source.scope)
        run, ending = _split_off_function(run, following, source, at)

    factors = []
    if run:
        factors = factors_of(run, source.scope, source.by_letters)
        marks.note(run, factors)
    if ending is not None:
        return [*_symbols(factors, at), ending], end
    factors[-1], end = _with_suffix(factors[-1], source, end)
    return _symbols(factors, at), end


def _symbols(factors: list[sp.Expr], at: int) -> list[Lexeme]:
    return [Lexeme(Kind.SYMBOL, at, value=factor) for factor in factors]


def _refuse_foreign(word: str, following: str, scope: Scope) -> None:
    """Refuse an undeclared word that is English, or a function that is not known."""
    if word == "or":
        raise alternatives_error()
    if word in CONNECTIVES:
        raise prose_error(word)
    if word == "if" and not following.startswith(("(", "[", "{")):
        raise prose_error(word)
    if following.startswith("(") and _is_unknown_function(word, scope):
        raise InputError(
            f"the function {word} is not known", f"Write it with: {', '.join(FUNCTIONS)}."
        )


def _is_unknown_function(word: str, scope: Scope) -> bool:
    if word == "Re":  # Re(z) would be R times Euler's number times z
        return not scope.knows("e") and not scope.is_open
    return _UNKNOWN_FUNCTION.fullmatch(word) is not None


def _split_off_function(
    run: list[str], following: str, source: Source, at: int
) -> tuple[list[str], Lexeme | None]:
    """The letters before the function with which the run ends, and that function, if any.

    The e of e^x counts as one.
    """
    scope = source.scope
    for start in range(len(run)):
        name = "".join(run[start:])
        if start == 0:
            is_function = name in FUNCTIONS
        else:
            is_function = name in _UNMISTAKABLE_FUNCTIONS and following.startswith("(")
        if is_function and not scope.knows(name):
            return run[:start], Lexeme(Kind.FUNCTION, at, mark=name)
    # Where products have their *, the e of rate^2 is just the end of a word.
    ends_in_e = run == ["e"] or (run[-1] == "e" and source.by_letters)
    if ends_in_e and following.startswith(("^", "**")) and not scope.knows("e"):
        return run[:-1], Lexeme(Kind.SYMBOL, at, value=sp.E)
    return run, None


def _with_suffix(symbol: sp.Expr, source: Source, end: int) -> tuple[sp.Expr, int]:
    """Read on past the (t) of x(t), which is x, or the asterisk of x∗, which is x^*."""
    if symbol in source.scope.functions_of_time:
        of_time = _OF_TIME.match(source.text, end)
        if of_time:
            return symbol, of_time.end()
    if symbol in source.scope.states and source.text.startswith(_UNRAISED_STAR, end):
        return source.scope.lookup(symbol.name + STAR), end + len(_UNRAISED_STAR)
    return symbol, end
