"""Names of symbols: `sigma1`, `sigma_1`, `\\sigma_{1}` and `σ₁` are one name."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

import sympy as sp

from isocline.errors import InputError, choices

_LOWER = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega"
)
GREEK = dict(zip("αβγδεζηθικλμνξοπρστυφχψω", _LOWER.split()))
GREEK |= {letter.upper(): GREEK[letter].capitalize() for letter in "γδθλξπσυφψω"}
VARIANTS = {f"var{name}": name for name in ("epsilon", "theta", "phi", "rho", "sigma", "kappa")}
GREEK_NAMES = frozenset(GREEK.values()) | frozenset(VARIANTS)
STAR = "^*"

_FONT = re.compile(r"\\(?:mathrm|mathit|text|rm)(?![a-zA-Z])")
_MARKUP = re.compile(r"[\\{}(),\s]|_(?!$)")  # a last underscore is part of the name
_WORD_AND_NUMBER = re.compile(r"(\D*)(\d{0,9})")  # longer numbers go in parts, which int() accepts
_CACHE_SIZE = 8192  # the terms and factors of a long derivation


def key(name: object) -> str:
    """What the spellings of one name have in common."""
    text = unicodedata.normalize("NFKD", str(name))
    text = _FONT.sub("", text)
    text = "".join(GREEK.get(character, character) for character in text)
    return _MARKUP.sub("", text).replace("lamda", "lambda")  # SymPy's spelling


def star(state: sp.Symbol) -> sp.Symbol:
    """The value of a state at an equilibrium: x^*."""
    return sp.Symbol(state.name + STAR)


def is_starred(symbol: sp.Symbol) -> bool:
    return bool(symbol.name.endswith(STAR))


def fresh(stems: Iterable[str], taken: Iterable[object]) -> str:
    """The first of `stems` that is free, both bare and with any numeric subscript.

    If none is, the first repeats its last letter until it is.
    """
    used = {key(name).rstrip("0123456789") for name in taken}
    stems = list(stems)
    for stem in stems:
        if key(stem) not in used:
            return stem
    return fresh([stems[0] + stems[0][-1]], used)


@lru_cache(maxsize=_CACHE_SIZE, typed=True)  # printing is slow, and sorting repeats it
def natural(name: object) -> list[tuple[str, int]]:
    """A sort key that puts x2 before x10."""
    return [(word, int(digits or -1)) for word, digits in _WORD_AND_NUMBER.findall(str(name))]


def find(name: object, symbols: Iterable[sp.Symbol], kind: str) -> sp.Symbol:
    """The symbol that a user means by `name`: by its spelling, or else by its key."""
    symbols, text = list(symbols), str(name)
    matches = [s for s in symbols if s.name == text]
    if not matches:
        matches = [s for s in symbols if key(s) == key(text)]
    if len(matches) != 1:
        raise InputError(f"the model has no {kind} named {text}", choices(text, map(str, symbols)))
    return matches[0]
