"""Which entries of [define] belong to the model, and not to its claims alone.

With N = 'S + I + R' under [define], an N in the equations cannot be a free parameter. Such an entry
is read as if it stood under [where].
"""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from isocline.errors import InputError
from isocline.model import Model
from isocline.names import STAR, key, natural
from isocline.read.formula.latex import plain
from isocline.read.formula.parser import read_formula, read_inequalities
from isocline.read.formula.scope import ZERO, Scope, declared, pieces
from isocline.read.toml.tables import Table


class Defines:
    """Entries are read only when asked for: a paper has hundreds that the equations never use."""

    def __init__(self, file: Table, scope: Scope, base: Model | None) -> None:
        self.file, self.table, self.scope = file, file.table("define"), scope
        self.names: dict[str, str] = {}
        """By key, each entry as the file spells it."""
        for name in self.table:
            with suppress(InputError):  # `check` reports it
                self.names[key(declared(name))] = name
        # Where the model has these names, an entry hides them in the claims and changes nothing.
        for own in (*scope.states, *scope.varying):
            self.names.pop(key(own), None)
        self.constants = {key(s) for s in self._constants(base)}
        self._uses: dict[str, set[sp.Symbol]] = {}

    def _constants(self, base: Model | None) -> Iterator[sp.Symbol | str]:
        """The names that have a value, or that are the value of a total."""
        scenarios = self.file.table("scenarios")
        for table in (self.file.table("parameters"), *map(scenarios.table, scenarios)):
            yield from table
        totals = list(base.totals) if base else []
        if base:
            yield from base.values
            for changes in base.scenarios.values():
                yield from changes
        for text in (*self.file.texts("totals"), *self.file.texts("assume")):
            with suppress(InputError):
                totals += read_inequalities(text, replace(self.scope, is_open=True), True)
        for total in totals:
            if isinstance(total, sp.Eq) and total.has(*self.scope.states):
                yield from total.free_symbols

    def _symbols_of(self, entry: str) -> set[sp.Symbol]:
        """Empty if the entry cannot be read."""
        if entry not in self._uses:
            names = [declared(name) for k, name in self.names.items() if self._is_word(k)]
            scope = replace(
                self.scope.adding(names), is_open=True, varying=(*self.scope.varying, *names)
            )
            try:
                self._uses[entry] = read_formula(
                    self.table.text(self.names[entry]), scope
                ).free_symbols
            except InputError:
                self._uses[entry] = set()
        return self._uses[entry]

    def _is_word(self, entry: str) -> bool:
        """Unlike dS, which in a formula may be d times the state S."""
        letters, _ = pieces(plain(self.names[entry], {}), 0)
        if len(letters) == 1:
            return True
        return all(self.scope.lookup(letter) not in self.scope.states for letter in letters)

    def _reached(self, entry: str) -> dict[str, sp.Symbol]:
        """The symbols of an entry, and of the entries that it uses."""
        reached: dict[str, sp.Symbol] = {}
        waiting = [entry]
        while waiting:
            for symbol in sorted(self._symbols_of(waiting.pop()), key=natural):
                name = key(symbol)
                if name not in reached and name in self.names and name not in self.constants:
                    waiting.append(name)
                reached[name] = symbol
        return reached

    def _is_at_rest(self, name: str) -> bool:
        """S^0 is an equilibrium's value too, unless it is a parameter, as in a chemostat."""
        if name.endswith(ZERO):
            return name not in self.constants and self.scope.lookup(name) is None
        return name.endswith(STAR)

    def _varies(self, entry: str) -> bool:
        reached = self._reached(entry)
        if any(self._is_at_rest(name) for name in reached):  # it speaks of an equilibrium
            return False
        if entry in map(key, self._symbols_of(entry)):  # a = 'a x' hides the model's a
            return False
        return any(key(s) in reached for s in (*self.scope.states, *self.scope.varying))

    def _is_taken(self, entry: str) -> bool:
        return entry in self.names and entry not in self.constants and self._varies(entry)

    def in_equations(self) -> list[sp.Symbol]:
        """The entries that involve states and whose names occur in the text of the equations."""
        text = ""
        for table in map(self.file.table, ("equations", "where")):
            for name in table:
                with table.at(name):
                    text += key(plain(table.text(name), self.scope.macros)) + " "
        return [
            declared(name)
            for entry, name in self.names.items()
            if entry in text and self._is_word(entry) and self._is_taken(entry)
        ]

    def taken(self, used: Collection[sp.Symbol]) -> list[str]:
        """The entries to read as [where], for equations that hold the symbols `used`."""
        own = {key(s) for s in used}
        entries = {entry for entry in own if self._is_taken(entry)}
        for entry in list(entries):
            entries |= self._reached(entry).keys() - own - self.constants
        return [name for entry, name in self.names.items() if entry in entries]

    def remarks(self, used: Collection[sp.Symbol]) -> Iterator[str]:
        for symbol in sorted(used, key=natural):
            if self._is_taken(key(symbol)):
                yield (
                    f"The equations use {symbol}, which [define] gives in terms of the states. "
                    "It is read as if it stood under [where]."
                )
            elif key(symbol) in self.names:
                yield (
                    f"In the equations {symbol} is a parameter of its own; its formula under "
                    "[define] holds in the claims alone. If the equations mean that formula, move "
                    "it to [where]."
                )
