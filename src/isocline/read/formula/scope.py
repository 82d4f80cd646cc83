"""The names that a formula may use: a name as it is spelt -> its symbol."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import sympy as sp

from isocline.errors import InputError
from isocline.names import STAR, VARIANTS, key, star
from isocline.read.formula.latex import Macro, plain
from isocline.read.formula.letters import ACCENT, DOT, ZERO, run_at, spelling

_TEX_IN_NAME = re.compile(r"[\\{(\s]")
_UNDERSCORE_BEFORE_LETTER = re.compile(r"_(?=[\s{\\]*[^\W\d_])")
_VARIANT = re.compile("|".join(VARIANTS))
_MARK_OF_REST = re.compile(rf"{ACCENT}|\^[*0]")


def declared(name: str) -> sp.Symbol:
    """The symbol for a name that a file declares. It keeps its spelling, unless that is TeX."""
    text = plain(name, {})
    _, end = run_at(text, 0)
    if not text or end != len(text):
        raise InputError(
            f"{name!r:.60} is not a name", "A name is letters, with digits or a subscript."
        )
    if ZERO in text or _TEX_IN_NAME.search(name):
        return sp.Symbol(spelling(text))
    return sp.Symbol(name)


def _exact_key(name: str) -> str:
    """Keeps d_S apart from dS, which may be a product, and varphi from phi."""
    return key(_UNDERSCORE_BEFORE_LETTER.sub("/", name))


def loose_key(name: str) -> str:
    """The same for d_S and dS, and for varphi and phi."""
    return _VARIANT.sub(lambda variant: VARIANTS[variant[0]], key(name))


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

    def opened(self) -> Scope:
        return replace(self, is_open=True)

    @property
    def functions_of_time(self) -> tuple[sp.Symbol, ...]:
        return (*self.states, *self.varying)

    def is_time(self, name: object) -> bool:
        if self.time is not None:
            return name == self.time
        return name == sp.Symbol("t") and not self.knows("t")

    def knows(self, text: str) -> bool:
        return self.lookup(text) is not None

    def lookup(self, text: str, loose: bool = True) -> sp.Symbol | None:
        """The symbol spelt `text`. If `loose`, then also by a near spelling, or a state at rest."""
        text = text.replace(STAR + STAR, STAR)
        symbol = self._by_exact_key.get(_exact_key(text))
        if symbol is not None or not loose:
            return symbol
        symbol = self.by_loose_key.get(loose_key(text))
        if symbol is not None:
            return symbol
        return self._at_rest(text)

    @cached_property
    def _all(self) -> tuple[sp.Symbol, ...]:
        return (*self.states, *map(star, self.states), *self.symbols)

    @cached_property
    def _by_exact_key(self) -> Mapping[str, sp.Symbol]:
        return {_exact_key(symbol.name): symbol for symbol in self._all}

    @cached_property
    def by_loose_key(self) -> Mapping[str, sp.Symbol]:
        return {loose_key(symbol.name): symbol for symbol in self._all}

    def _at_rest(self, text: str) -> sp.Symbol | None:
        """An accent, a star or a raised zero on a state means its value at the equilibrium."""
        bare = _MARK_OF_REST.sub("", text)
        if bare == text or DOT.search(text):
            return None
        if ZERO in text and not self._zero_marks_rest(bare):
            return None
        state = self._state_named(bare)
        if state is None and STAR in text:  # the i of x_i^* numbers a branch
            state = self._state_named(bare.rpartition("_")[0])
        if state is not None:
            return star(state)
        if any(key(symbol.name) == key(bare) for symbol in self.varying):
            return self.by_loose_key.get(loose_key(bare + STAR))
        return None

    def _zero_marks_rest(self, name: str) -> bool:
        # Beside a declared R_0, R^0 is more likely that name than the state R at rest.
        return self.zero_is_star and loose_key(name + "0") not in self.by_loose_key

    def _state_named(self, name: str) -> sp.Symbol | None:
        for state in self.states:
            if key(state) == key(name):
                return state
        return None
