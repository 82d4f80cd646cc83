"""Refuses a formula that marks one state as being at two equilibria.

S^0 and S^*, or x_1^* and x_2^*, would both be read as the one symbol for the state at rest.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import sympy as sp

from isocline.errors import InputError
from isocline.names import STAR, key, star
from isocline.read.formula.letters import ACCENT, ZERO, spelling

_MARKED = re.compile(rf"{ACCENT}|\^")


class _Style(Enum):
    PLAIN = auto()
    """An accent or one star."""
    NUMBERED = auto()
    """One star, and a subscript that is not the state's own."""
    OTHER = auto()
    """A raised zero, or two stars."""


@dataclass(frozen=True)
class _Mark:
    """How a formula says which equilibrium it means."""

    style: _Style
    label: str = ""


class RestMarks:
    """The marks that one formula has used so far."""

    def __init__(self, states: Sequence[sp.Symbol]) -> None:
        self._states = {star(state): state for state in states}
        self._spellings: dict[sp.Symbol, dict[_Mark, str]] = {}

    def note(self, run: Sequence[str], factors: Sequence[sp.Expr]) -> None:
        """Take in a run of letters, and the factors that it was read as."""
        letters = [letter for letter in run if _MARKED.search(letter)]
        symbols = [factor for factor in factors if factor.is_Symbol and _MARKED.search(factor.name)]
        for letter, symbol in zip(letters, symbols):
            if symbol in self._states:
                self._note_state(letter, self._states[symbol])

    def _note_state(self, letter: str, state: sp.Symbol) -> None:
        spellings = self._spellings.setdefault(state, {})
        spellings[_mark_of(letter, state)] = spelling(letter).replace(STAR + STAR, "^{**}")
        if not _are_one_equilibrium(list(spellings)):
            raise InputError(
                f"{' and '.join(spellings.values())} are values at different equilibria, and a "
                "formula is read at one",
                "Give the formula of one of them under [define].",
            )


def _mark_of(letter: str, state: sp.Symbol) -> _Mark:
    name, _, superscript = letter.partition("^")
    if ZERO in letter or STAR + STAR in letter:
        return _Mark(_Style.OTHER, superscript)
    subscript = key(name.partition("_")[2])
    if key(state).endswith(subscript):
        return _Mark(_Style.PLAIN)
    return _Mark(_Style.NUMBERED, subscript)


def _are_one_equilibrium(marks: Sequence[_Mark]) -> bool:
    """An accent, a star and one numbered star are spellings of the same thing."""
    if len(marks) == 2:
        return {mark.style for mark in marks} == {_Style.PLAIN, _Style.NUMBERED}
    return len(marks) == 1
