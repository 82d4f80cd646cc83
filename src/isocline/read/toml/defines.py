"""[define] and the equations -> those entries that belong to the model, not to its claims alone.

With N = 'S + I + R' under [define], an N in the equations cannot be a free parameter. Such an entry
is adopted: it is read as if it stood under [where]. Here an entry goes by the `key` of its name.
"""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from isocline.errors import InputError
from isocline.model import Model
from isocline.model.expressions import symbols_in
from isocline.names import STAR, key, natural
from isocline.read.formula.latex import plain
from isocline.read.formula.letters import ZERO, run_at
from isocline.read.formula.parser import read_formula, read_inequalities
from isocline.read.formula.scope import Scope, declared
from isocline.read.toml.tables import Table


class Defines:
    """Entries are read only when asked for: a paper has hundreds that the equations never use."""

    def __init__(self, file: Table, scope: Scope, base: Model) -> None:
        self.table = file.table("define")
        self._file = file
        self._scope = scope
        self._spellings = _spellings(self.table, scope)
        self._constants = _with_values(file, base) | _in_totals(file, scope, base)
        self._uses: dict[str, set[str]] = {}

    def named_in_equations(self) -> list[sp.Symbol]:
        """The entries that can be adopted, and whose names occur in the text of the equations."""
        text = self._text_of_equations()
        return [
            declared(name)
            for entry, name in self._spellings.items()
            if entry in text and self._is_one_name(entry) and self._can_be_adopted(entry)
        ]

    def adopted(self, used: Collection[sp.Symbol]) -> list[str]:
        """The entries to read as [where], as the file spells them, for equations in `used`."""
        own = {key(symbol) for symbol in used}
        adopted = set()
        for entry in own:
            if self._can_be_adopted(entry):
                adopted.add(entry)
                # With the entries that it needs, unless the equations have them as parameters.
                adopted |= self._reached_from(entry) - own - self._constants
        return [name for entry, name in self._spellings.items() if entry in adopted]

    def remarks(self, used: Collection[sp.Symbol]) -> list[str]:
        """How each entry that the equations use was read."""
        remarks = []
        for symbol in sorted(used, key=natural):
            if self._can_be_adopted(key(symbol)):
                remarks.append(
                    f"The equations use {symbol}, which [define] gives in terms of the states. "
                    "It is read as if it stood under [where]."
                )
            elif key(symbol) in self._spellings:
                remarks.append(
                    f"In the equations {symbol} is a parameter of its own; its formula under "
                    "[define] holds in the claims alone. If the equations mean that formula, move "
                    "it to [where]."
                )
        return remarks

    def _text_of_equations(self) -> str:
        """The text of [equations] and [where], with every name spelt as its key."""
        texts = []
        for heading in ("equations", "where"):
            table = self._file.table(heading)
            for name in table:
                with table.at(name):
                    texts.append(key(plain(table.text(name), self._scope.macros)))
        return " ".join(texts)

    def _can_be_adopted(self, entry: str) -> bool:
        """Whether the entry has no value, and changes along a trajectory."""
        if not self._stands_for_formula(entry):
            return False
        reached = self._reached_from(entry)
        if any(self._is_at_rest(name) for name in reached):  # it speaks of an equilibrium
            return False
        if entry in self._names_in(entry):  # a = 'a x' hides the model's a
            return False
        return any(key(symbol) in reached for symbol in self._scope.functions_of_time)

    def _stands_for_formula(self, name: str) -> bool:
        return name in self._spellings and name not in self._constants

    def _is_at_rest(self, name: str) -> bool:
        """S^0 is an equilibrium's value too, unless it is a parameter, as in a chemostat."""
        if name.endswith(ZERO):
            return name not in self._constants and not self._scope.knows(name)
        return name.endswith(STAR)

    def _reached_from(self, entry: str) -> set[str]:
        """The names in an entry, and in the entries that it uses."""
        reached: set[str] = set()
        waiting = [entry]
        while waiting:
            new = self._names_in(waiting.pop()) - reached
            reached |= new
            waiting += [name for name in new if self._stands_for_formula(name)]
        return reached

    def _names_in(self, entry: str) -> set[str]:
        """Empty if the entry cannot be read, which `check` reports."""
        if entry not in self._uses:
            scope = self._scope_with_entries()
            self._uses[entry] = set()
            with suppress(InputError):
                formula = read_formula(self.table.text(self._spellings[entry]), scope)
                self._uses[entry] = {key(symbol) for symbol in formula.free_symbols}
        return self._uses[entry]

    def _scope_with_entries(self) -> Scope:
        names = [
            declared(name) for entry, name in self._spellings.items() if self._is_one_name(entry)
        ]
        scope = self._scope.adding(names)
        return replace(scope, is_open=True, varying=(*scope.varying, *names))

    def _is_one_name(self, entry: str) -> bool:
        """Unlike dS, which in a formula may be d times the state S."""
        letters, _ = run_at(plain(self._spellings[entry], {}), 0)
        if len(letters) == 1:
            return True
        return all(self._scope.lookup(letter) not in self._scope.states for letter in letters)


def _spellings(define: Table, scope: Scope) -> dict[str, str]:
    """Each entry as the file spells it."""
    spellings = {}
    for name in define:
        with suppress(InputError):  # `check` reports it
            spellings[key(declared(name))] = name
    # Where the model has these names, an entry hides them in the claims and changes nothing.
    for symbol in scope.functions_of_time:
        spellings.pop(key(symbol), None)
    return spellings


def _with_values(file: Table, base: Model) -> set[str]:
    """The names that have a value, at least in some scenario."""
    scenarios = file.table("scenarios")
    names = [*file.table("parameters"), *base.values]
    for scenario in scenarios:
        names += scenarios.table(scenario)
    for changes in base.scenarios.values():
        names += changes
    return {key(name) for name in names}


def _in_totals(file: Table, scope: Scope, base: Model) -> set[str]:
    """The names in the constant totals. The N of S + I + R = N is a parameter."""
    relations = list(base.totals)
    for text in (*file.texts("totals"), *file.texts("assume")):
        with suppress(InputError):  # it is reported when the hypotheses are read
            relations += read_inequalities(text, scope.opened(), equalities=True)
    totals = [r for r in relations if isinstance(r, sp.Eq) and r.has(*scope.states)]
    return {key(symbol) for symbol in symbols_in(totals)}
