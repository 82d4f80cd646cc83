"""Entries of a model's tables -> SymPy. A name that is new in a formula is a new parameter."""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from isocline.errors import InputError
from isocline.model.declaration import R0
from isocline.model.expressions import expression
from isocline.names import STAR, key, star
from isocline.read.formula.parser import read_formula, read_inequalities
from isocline.read.formula.scope import Scope, declared
from isocline.read.toml.tables import Table

_ONE_WORD = re.compile(r"[^\W\d_]\w*", re.ASCII)


def declarations(table: Table, taken: Collection[sp.Symbol] = ()) -> dict[str, sp.Symbol]:
    """The symbol for each key of the table. None may be a spelling of another, or of one taken."""
    symbols: dict[str, sp.Symbol] = {}
    for name in table:
        with table.at(name):
            symbol = declared(name)
            for earlier in (*taken, *symbols.values()):
                if key(earlier) == key(symbol):
                    raise InputError(
                        f"{name} is declared twice, also as {earlier}", "Keep one of them."
                    )
            symbols[name] = symbol
    return symbols


class FormulaReader:
    """Reads one file's formulas. Its scope grows by each name that they bring in."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope

    def add_defined_names(self, names: Collection[sp.Symbol]) -> None:
        """Learn the names of formulas, which may be written N(t) or N^*."""
        new = [name for name in names if self.scope.lookup(name.name, loose=False) is None]
        stars = [star(name) for name in names if not name.name.endswith(STAR)]
        self.scope = replace(
            self.scope,
            symbols=(*stars, *self.scope.symbols, *new),  # so that a declared N^* hides this one
            varying=(*self.scope.varying, *names),
        )

    def formula(self, table: Table, name: str, zero_is_star: bool = False) -> sp.Expr:
        """One entry. An undeclared S^0 in it is a parameter, unless `zero_is_star`."""
        scope = replace(self.scope, is_open=True, zero_is_star=zero_is_star)
        with table.at(name):
            return self._learn_from(read_formula(table.text(name), scope))

    def formulas(
        self, table: Table, taken: Collection[sp.Symbol] = (), zero_is_star: bool = False
    ) -> dict[sp.Symbol, sp.Expr]:
        """Every entry, by the symbol of its key, in the order of the file."""
        symbols = declarations(table, taken)
        # Names that are set off by * are certain, so they are learnt before any `axy` is cut up.
        order = sorted(table, key=lambda name: _juxtaposes(table.text(name)))
        formulas = {name: self.formula(table, name, zero_is_star) for name in order}
        return {symbol: formulas[name] for name, symbol in symbols.items()}

    def inequalities(self, table: Table, name: str) -> list[sp.Rel]:
        """A list of them, in known names alone."""
        relations = []
        with table.at(name):
            for text in table.texts(name):
                relations += read_inequalities(text, self.scope)
        return relations

    def hypotheses(self, table: Table, name: str) -> list[sp.Rel]:
        """Relations that may use R_0. Only the value of a total may hold a new name."""
        relations = []
        with table.at(name):
            for text in table.texts(name):
                try:
                    relations += read_inequalities(text, self._scope_with_r0(), equalities=True)
                except InputError:
                    total = self._total_with_new_names(text)
                    if total is None:
                        raise
                    relations.append(total)
        return relations

    def _learn_from(self, formula: sp.Expr) -> sp.Expr:
        """Add its new names to the scope. One may be new in two spellings, and then keeps one."""
        symbols = sorted(formula.free_symbols, key=str)
        new = {key(symbol): symbol for symbol in symbols if not self.scope.knows(symbol.name)}
        self.scope = self.scope.adding(new.values())
        spellings = {symbol: new[key(symbol)] for symbol in symbols if key(symbol) in new}
        return expression(formula.xreplace(spellings))

    def _scope_with_r0(self) -> Scope:
        if self.scope.knows(R0.name):
            return self.scope
        return self.scope.adding([R0])

    def _total_with_new_names(self, text: str) -> sp.Eq | None:
        """S + I = N or N = S + I, where N is new; None if the text is nothing of that kind."""
        sides = text.replace("==", "=").split("=")
        if len(sides) != 2:
            return None
        left, right = sides
        for states, level in ((left, right), (right, left)):
            with suppress(InputError):
                total = read_formula(states, self.scope)
                if total.has(*self.scope.functions_of_time):
                    return sp.Eq(total, self._learn_from(self._level(level)), evaluate=False)
        return None

    def _level(self, text: str) -> sp.Expr:
        # A word alone is one name, although Etot would be a product in an equation.
        if _ONE_WORD.fullmatch(text.strip()):
            return declared(text.strip())
        return read_formula(text, self.scope.opened())


def _juxtaposes(text: str) -> bool:
    """Whether a formula may write products without a sign."""
    return "\\" in text or "*" not in text
