"""A run of letters -> its factors, by the declared names: axz is a*x*z, and sigma1x is sigma1*x."""

import re
from difflib import get_close_matches

import sympy as sp

from isocline.errors import InputError
from isocline.names import GREEK, GREEK_NAMES, key
from isocline.read.formula.letters import ACCENT, DOT, ZERO, spelling
from isocline.read.formula.scope import Scope, loose_key

# In letters. Within a run no longer name is tried, which keeps the cutting linear in its length.
_LONGEST_NAME = 40

# Letters that look alike in print, and so are copied for one another.
_LOOKALIKES = (
    ("nu", "v"),
    ("upsilon", "v"),
    ("upsilon", "u"),
    ("alpha", "a"),
    ("omega", "w"),
    ("rho", "p"),
    ("kappa", "k"),
    ("mu", "u"),
    ("chi", "x"),
    ("ell", "l"),
    ("eta", "n"),
    ("tau", "t"),
    ("gamma", "y"),
    ("delta", "d"),
)
# As difflib measures likeness: three letters in four are shared, or two in five.
_MISTYPED = 0.75
_SIMILAR = 0.4

_END_OF_STEM = re.compile(r"[\d_^]")
_ACCENT_OR_STAR = re.compile(rf"{ACCENT}|\^\*")
_SHIFTED_TIME = re.compile(r"_t[-+]")

_Reading = list[sp.Symbol]


def factors_of(run: list[str], scope: Scope, by_letters: bool) -> list[sp.Expr]:
    """`by_letters` says that the formula writes products without a sign.

    If it does not, a new name is a whole word. If it does, a new name is a letter.
    """
    word = "".join(run)
    whole = scope.lookup(word, loose=False)
    if whole is not None:
        return [whole]
    takes_new_words = scope.is_open and not by_letters
    # Where products have their *, `ab` is a name of its own, but `ax` with a state x is a product.
    if takes_new_words and not scope.knows(word) and not _may_hold_state(run, scope):
        return [_new_name(word, scope)]
    reading = _only_reading(run, scope)
    if reading is not None:
        return reading
    if takes_new_words or (scope.is_open and word in GREEK_NAMES):
        return [_new_name(word, scope)]
    return _longest_names_first(run, scope)


def _stem(word: str) -> str:
    return _END_OF_STEM.split(word)[0]


def _readings(run: list[str], scope: Scope, loose: bool) -> list[_Reading]:
    """Ways to cut the run into declared names. Two are enough to show that it is ambiguous."""
    readings_from: dict[int, list[_Reading]] = {len(run): [[]]}
    for start in reversed(range(len(run))):
        readings = []
        for end in range(start + 1, min(len(run), start + _LONGEST_NAME) + 1):
            if not readings_from[end]:
                continue
            first = scope.lookup("".join(run[start:end]), loose)
            if first is not None:
                readings += [[first, *rest] for rest in readings_from[end]]
        readings_from[start] = readings[:2]
    return readings_from[0]


def _may_hold_state(run: list[str], scope: Scope) -> bool:
    readings = _readings(run, scope, loose=True)
    return any(not set(reading).isdisjoint(scope.states) for reading in readings)


def _only_reading(run: list[str], scope: Scope) -> _Reading | None:
    """The run in declared names alone, by their exact spellings if that can be done."""
    word = "".join(run)
    stem = _stem(word)
    for loose in (False, True):
        readings = _readings(run, scope, loose)
        if stem in GREEK_NAMES:  # beta is never b*e*t*a
            readings = [reading for reading in readings if key(reading[0]).startswith(stem)]
        if len(readings) == 1:
            return readings[0]
        if readings:
            one, other = map(_as_product, readings)
            raise InputError(
                f"{word} is ambiguous: it can be {one} or {other}", "Put * between the names."
            )
    return None


def _as_product(reading: _Reading) -> str:
    return " * ".join(symbol.name for symbol in reading)


def _longest_names_first(run: list[str], scope: Scope) -> list[sp.Expr]:
    """The factors of a run that holds something undeclared."""
    factors = []
    while run:
        length = _length_of_first_name(run, scope)
        factors.append(_meaning("".join(run[:length]), "".join(run), scope))
        run = run[length:]
    return factors


def _length_of_first_name(run: list[str], scope: Scope) -> int:
    """That of the longest declared or Greek name with which the run begins, or else one letter."""
    for length in range(min(len(run), _LONGEST_NAME), 1, -1):
        name = "".join(run[:length])
        if scope.knows(name) or _stem(name) in GREEK_NAMES:
            return length
    return 1


def _meaning(name: str, word: str, scope: Scope) -> sp.Expr:
    """The meaning of `name`, with which `word` begins."""
    symbol = scope.lookup(name)
    if symbol is not None:
        return symbol
    if key(name) == "pi":
        return sp.pi
    # In a model's equations, e is usually an efficiency.
    if key(name) == "e" and not (scope.is_open and name == "e"):
        return sp.E
    if scope.is_open:
        return _new_name(name, scope)
    _refuse_if_misread(name, scope)
    raise InputError(f"{spelling(name)} is not declared", _advice(name, word, scope))


def _new_name(name: str, scope: Scope) -> sp.Expr:
    _refuse_if_misread(name, scope)
    if _ACCENT_OR_STAR.search(name):
        raise InputError(f"{spelling(name)} is not declared", "Declare it under [parameters].")
    if key(name) == "pi":
        return sp.pi
    return sp.Symbol("".join(GREEK.get(letter, letter) for letter in spelling(name)))


def _refuse_if_misread(name: str, scope: Scope) -> None:
    """Undeclared names for which "declare it" would be the wrong advice."""
    shown = spelling(name)
    if DOT.search(name):
        raise InputError(
            f"{shown} is a derivative, which a formula cannot hold", "Write out what it stands for."
        )
    if _SHIFTED_TIME.search(shown):
        raise InputError(
            f"{shown} is a value at another time, as in a delay or a difference equation",
            "Only ordinary differential equations are read.",
        )
    if ZERO in name and not scope.is_open:
        raise InputError(
            f"{shown} is ambiguous here, and is not declared",
            "Give its formula under [define], or write a star for a state's value at this "
            "equilibrium. For a zeroth power, write 1.",
        )


def _advice(name: str, word: str, scope: Scope) -> str:
    """What to do about the undeclared `name`, with which `word` begins."""
    known = scope.by_loose_key
    likeliest_first = [
        *get_close_matches(loose_key(word), known, n=1, cutoff=_MISTYPED),
        *_slips_of_the_eye(loose_key(name)),
        *get_close_matches(loose_key(name), known, n=1, cutoff=_SIMILAR),
    ]
    for guess in likeliest_first:
        if guess in known:
            meant = known[guess].name
            return f"Did you mean {meant}? If not, declare it under [parameters] or [define]."
    return "Declare it under [parameters] or [define]."


def _slips_of_the_eye(name: str) -> list[str]:
    """The name with a letter that looks alike, in the other case, and without its number."""
    stem = name.rstrip("0123456789")
    number = name.removeprefix(stem)
    slips = []
    for greek, latin in _LOOKALIKES:
        if stem == greek:
            slips.append(latin + number)
        elif stem == latin:
            slips.append(greek + number)
    return [*slips, name.swapcase(), stem]
