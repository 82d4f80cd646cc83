"""What a run of letters means: `axz` is a*x*z, and `sigma1x` is sigma1*x, by the declared names."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import cached_property

import sympy as sp

from isocline.errors import InputError
from isocline.names import GREEK, GREEK_NAMES, STAR, VARIANTS, key, star
from isocline.read.formula.latex import Macro, plain

_GREEK = rf"\\(?:{'|'.join(sorted(GREEK_NAMES | {'ell'}, key=len, reverse=True))})(?![a-zA-Z])"
_MARKS = "[\u0300-\u036f]"
LETTER = re.compile(rf"{_GREEK}|[^\W\d_]")
_TRAILER = re.compile(
    rf" ?(?:{_MARKS}|\^\*|\^0(?![\d.])|_ ?(?:\{{[^{{}}]*\}}|{_GREEK}|[^\W_]))|\d|_"
)
_LOOKALIKES = (
    "nu v",
    "upsilon v",
    "upsilon u",
    "alpha a",
    "omega w",
    "rho p",
    "kappa k",
    "mu u",
    "chi x",
    "ell l",
    "eta n",
    "tau t",
    "gamma y",
    "delta d",
)
_MAX_WORD = 200
ZERO = "^0"
_DOTS = "[\u0307\u0308]"


def pieces(text: str, at: int) -> tuple[list[str], int]:
    """The run of letters at `at`, each with its accents, digits and subscripts; and
    where it ends.
    """
    found = []
    while letter := LETTER.match(text, at):
        start, at = at, letter.end()
        while trailer := _TRAILER.match(text, at):
            at = trailer.end()
        found.append(text[start:at])
    if len(found) > _MAX_WORD:
        raise InputError(
            f"a word is over the limit of {_MAX_WORD} letters", "Put spaces between names."
        )
    return found, at


def spelling(text: str) -> str:
    """A name without its TeX: `\\sigma_{1}` is sigma_1."""
    return re.sub(r"[\\{}\s]", "", text)


def declared(name: str) -> sp.Symbol:
    """The symbol for a name that a file declares."""
    text = plain(name, {})
    if not text or pieces(text, 0)[1] != len(text):
        raise InputError(
            f"{name!r:.60} is not a name", "A name is letters, with digits or a subscript."
        )
    if ZERO in text or re.search(r"[\\{(\s]", name):
        return sp.Symbol(spelling(text))
    return sp.Symbol(name)


def _exact_key(name: str) -> str:
    """Keeps d_S apart from dS, which may be a product."""
    return key(re.sub(r"_(?=[\s{\\]*[^\W\d_])", "/", name))


def _loose_key(name: str) -> str:
    return re.sub("|".join(VARIANTS), lambda variant: VARIANTS[variant[0]], key(name))


@dataclass(frozen=True)
class Scope:
    """The names that a formula may use. In an open scope, any other name is a new parameter."""

    symbols: tuple[sp.Symbol, ...] = ()
    states: tuple[sp.Symbol, ...] = ()
    macros: Mapping[str, Macro] = field(default_factory=dict)
    is_open: bool = False
    varying: tuple[sp.Symbol, ...] = ()
    """Like the states, these may be written with their argument: E(t)."""
    time: sp.Symbol | None = None
    """Among `symbols`, the one that is time and no parameter."""
    zero_is_star: bool = True
    """Whether an undeclared S^0 is S^*. In a chemostat's equations it is a parameter, and at an
    endemic equilibrium it is the value at another one.
    """

    def adding(self, symbols: Iterable[sp.Symbol]) -> Scope:
        """A later name hides an earlier one."""
        return replace(self, symbols=(*self.symbols, *symbols))

    def is_time(self, name: object) -> bool:
        if self.time is not None:
            return name == self.time
        return name == sp.Symbol("t") and self.lookup("t") is None

    @cached_property
    def _tables(self) -> list[dict[str, sp.Symbol]]:
        symbols = (*self.states, *map(star, self.states), *self.symbols)
        return [{keyed(s.name): s for s in symbols} for keyed in (_exact_key, _loose_key)]

    def lookup(self, text: str, loose: bool = True) -> sp.Symbol | None:
        text = text.replace(STAR + STAR, STAR)
        found = self._tables[0].get(_exact_key(text))
        if found is not None or not loose:
            return found
        found = self._tables[1].get(_loose_key(text))
        if found is None:
            return self._at_rest(text)
        return found

    def _at_rest(self, text: str) -> sp.Symbol | None:
        """An accent, a star or a raised zero on a state means its value at the equilibrium."""
        bare = re.sub(rf"{_MARKS}|\^[*0]", "", text)
        if bare == text or re.search(_DOTS, text):
            return None
        # Beside a declared R_0, R^0 is more likely that name than the state R at rest.
        if ZERO in text and (not self.zero_is_star or _loose_key(bare + "0") in self._tables[1]):
            return None
        names = [key(bare)]
        if STAR in text:  # x_i^* numbers a branch
            names.append(key(bare.rpartition("_")[0]))
        for name in names:
            for state in self.states:
                if key(state) == name:
                    return star(state)
        if key(bare) in map(key, (s.name for s in self.varying)):
            return self._tables[1].get(_loose_key(bare + STAR))
        return None

    def _readings(self, run: list[str], loose: bool) -> list[list[sp.Symbol]]:
        """Up to two ways to cut the run into declared names."""
        tails: dict[int, list[list[sp.Symbol]]] = {len(run): [[]]}
        for i in reversed(range(len(run))):
            heads = (
                (self.lookup("".join(run[i:j]), loose), j)
                for j in range(i + 1, min(len(run), i + 40) + 1)
                if tails[j]
            )
            tails[i] = [
                [head, *tail] for head, j in heads if head is not None for tail in tails[j]
            ][:2]
        return tails[0]

    def resolve(self, run: list[str], by_letters: bool) -> list[sp.Expr]:
        """The factors of a run. `by_letters`: the formula writes products without a sign."""
        word = "".join(run)
        if (whole := self.lookup(word, loose=False)) is not None:
            return [whole]
        stem = re.split(r"[\d_^]", word)[0]
        is_greek = stem in GREEK_NAMES  # beta is never b*e*t*a
        if (
            self.is_open
            and not by_letters
            and self.lookup(word) is None
            and not self._has_state(run)
        ):
            return [self._new(word)]
        for loose in (False, True):
            readings = self._readings(run, loose)
            if is_greek:
                readings = [r for r in readings if key(r[0]).startswith(stem)]
            if len(readings) == 1:
                return readings[0]
            if readings:
                one, other = (" * ".join(s.name for s in reading) for reading in readings)
                raise InputError(
                    f"{word} is ambiguous: it can be {one} or {other}", "Put * between the names."
                )
        if self.is_open and (not by_letters or word == stem in GREEK_NAMES):
            return [self._new(word)]
        return list(self._longest_first(run))

    def _has_state(self, run: list[str]) -> bool:
        return any(s in self.states for reading in self._readings(run, True) for s in reading)

    def _longest_first(self, run: list[str]) -> Iterator[sp.Expr]:
        while run:
            words = ["".join(run[:j]) for j in range(min(len(run), 40), 0, -1)]
            word = next(
                (
                    w
                    for w in words
                    if self.lookup(w) is not None or re.split(r"[\d_^]", w)[0] in GREEK_NAMES
                ),
                run[0],
            )
            found = self.lookup(word)
            if found is None and key(word) in ("pi", "e") and not (self.is_open and word == "e"):
                found = sp.pi if key(word) == "pi" else sp.E
            if found is None:
                self._refuse_marked(word)
            if found is None and not self.is_open:
                raise InputError(
                    f"{spelling(word)} is not declared", self._suggestion(word, "".join(run))
                )
            yield self._new(word) if found is None else found
            run = run[len(words) - words.index(word) :]

    def _refuse_marked(self, word: str) -> None:
        """Undeclared names for which "declare it" would be the wrong advice."""
        name = spelling(word)
        if re.search(_DOTS, word):
            raise InputError(
                f"{name} is a derivative, which a formula cannot hold",
                "Write out what it stands for.",
            )
        if re.search(r"_t[-+]", name):
            raise InputError(
                f"{name} is a value at another time, as in a delay or a difference equation",
                "Only ordinary differential equations are read.",
            )
        if ZERO in word and not self.is_open:
            raise InputError(
                f"{name} is ambiguous here, and is not declared",
                "Give its formula under [define], or write a star for a state's value at this "
                "equilibrium. For a zeroth power, write 1.",
            )

    def _new(self, word: str) -> sp.Expr:
        self._refuse_marked(word)
        if re.search(rf"{_MARKS}|\^\*", word):
            raise InputError(f"{spelling(word)} is not declared", "Declare it under [parameters].")
        return (
            sp.pi
            if key(word) == "pi"
            else sp.Symbol("".join(GREEK.get(c, c) for c in spelling(word)))
        )

    def _suggestion(self, word: str, run: str) -> str:
        names, wanted = self._tables[1], _loose_key(word)
        stem, digits = wanted.rstrip("0123456789"), wanted[len(wanted.rstrip("0123456789")) :]
        twins = [
            b + digits
            for pair in _LOOKALIKES
            for a, b in (pair.split(), pair.split()[::-1])
            if a == stem
        ]
        close = get_close_matches(_loose_key(run), names, 1, 0.75) + [
            k for k in (*twins, wanted.swapcase(), stem) if k in names
        ]
        close += get_close_matches(wanted, names, 1, 0.4)
        hint = f"Did you mean {names[close[0]].name}? If not, d" if close else "D"
        return f"{hint}eclare it under [parameters] or [define]."
