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


def key(name: object) -> str:
    """What the spellings of one name have in common."""
    text = unicodedata.normalize("NFKD", str(name))
    text = re.sub(r"\\(?:mathrm|mathit|text|rm)(?![a-zA-Z])", "", text)
    text = "".join(GREEK.get(character, character) for character in text)
    return re.sub(r"[\\{}(),\s]|_(?!$)", "", text).replace("lamda", "lambda")


def star(state: sp.Symbol) -> sp.Symbol:
    """The value of a state at an equilibrium: x^*."""
    return sp.Symbol(state.name + STAR)


def fresh(stems: Iterable[str], taken: Iterable[object]) -> str:
    """The first of `stems` that is free, both bare and with any numeric subscript."""
    used = {key(name).rstrip("0123456789") for name in taken}
    stems = list(stems)
    free = next((stem for stem in stems if key(stem) not in used), None)
    return free or fresh([stems[0] + stems[0][-1]], used)


@lru_cache(maxsize=8192, typed=True)  # printing an expression is slow, and sorting repeats it
def natural(name: object) -> list[tuple[str, int]]:
    """A sort key that puts x2 before x10."""
    return [(word, int(digits or -1)) for word, digits in re.findall(r"(\D*)(\d{0,9})", str(name))]


def find(name: object, symbols: Iterable[sp.Symbol], kind: str) -> sp.Symbol:
    """The symbol that a user means by `name`: by its spelling, or else by its key."""
    symbols, text = list(symbols), str(name)
    found = [s for s in symbols if s.name == text] or [s for s in symbols if key(s) == key(text)]
    if len(found) != 1:
        raise InputError(f"the model has no {kind} named {text}", choices(text, map(str, symbols)))
    return found[0]
