"""A model and tables of definitions -> the names that a paper's formulas use, and their meanings.

Each definition sees those above it, and may hide a name of the model's. So a defined name is a
`Dummy`, which equals no other symbol that is spelt alike.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import sympy as sp

from isocline.errors import InputError
from isocline.model import Model
from isocline.model.calculus import jacobian
from isocline.model.expressions import bounded
from isocline.names import STAR, star
from isocline.read.formula.latex import Macro
from isocline.read.formula.parser import read_formula
from isocline.read.formula.scope import Scope, declared
from isocline.read.toml.tables import Table
from isocline.symbolic.stability import entry_name

_MAX_DEPTH = 30  # of definitions within definitions; no paper nests so deep, so it is a cycle
_LARGEST_JACOBIAN = 12  # states; all n^2 entries are differentiated, whether they are used or not
_TIME = sp.Symbol("t")


def _jacobian_entries(model: Model) -> dict[sp.Symbol, sp.Expr]:
    n = len(model.states)
    if n > _LARGEST_JACOBIAN:
        return {}
    matrix = jacobian(model.rhs, model.states)
    return {
        sp.Dummy(entry_name("J", i, j, n).name): matrix[i][j] for i in range(n) for j in range(n)
    }


@dataclass(frozen=True)
class Notation:
    model_scope: Scope
    """The model's states and parameters alone."""
    scope: Scope
    definitions: Mapping[sp.Symbol, sp.Expr | InputError] = field(default_factory=dict)
    """One that cannot be read is kept as its error, which only the claims that use it meet."""
    stars: tuple[sp.Symbol, ...] = ()
    """The names such as N^* that no table defines. Each gives way to a later N's."""

    @staticmethod
    def of(model: Model, macros: Mapping[str, Macro]) -> Notation:
        """With time t, the Jacobian's entries J_ij, and the names that the model defines."""
        definitions = _jacobian_entries(model)
        for name, meaning in {**(model.abbreviations or {}), **model.outputs}.items():
            definitions[sp.Dummy(name.name)] = meaning
        own = (*model.states, *model.parameters)
        model_scope = Scope(model.parameters, model.states, macros)
        scope = replace(model_scope, symbols=(_TIME, *definitions, *own))
        if _TIME not in own:
            scope = replace(scope, time=_TIME)
        notation = Notation(model_scope, scope, definitions)
        for name, meaning in model.meanings.items():
            notation = notation._with_definition(sp.Dummy(name.name), meaning)
        return notation

    def _with_definition(self, symbol: sp.Symbol, meaning: sp.Expr | InputError) -> Notation:
        scope = self.scope.adding([symbol])
        notation = replace(self, scope=scope, definitions={**self.definitions, symbol: meaning})
        try:
            whole = notation.expand(symbol)
        except InputError:
            return notation
        if whole.has(*scope.states, _TIME):  # it may be written N(t)
            notation = replace(notation, scope=replace(scope, varying=(*scope.varying, symbol)))
        if whole.has(*scope.states):
            return notation._with_star(symbol, whole)
        return notation

    def _with_star(self, symbol: sp.Symbol, meaning: sp.Expr) -> Notation:
        """N = S + I gives N^* too, unless the paper has its own N^*."""
        starred = sp.Dummy(symbol.name + STAR)
        earlier = self.scope.lookup(starred.name)
        if symbol.name.endswith(STAR) or earlier not in (None, *self.stars):
            return self
        at_rest = meaning.xreplace({x: star(x) for x in self.scope.states})
        return replace(
            self,
            scope=self.scope.adding([starred]),
            definitions={**self.definitions, starred: at_rest},
            stars=(*self.stars, starred),
        )

    def at_equilibrium(self, model: Model, present: Sequence[sp.Symbol] | None) -> Notation:
        """Where the disease is present, S^0 is not S^*: it must then be defined."""
        if present is None:
            return self
        is_interior = set(present) == set(model.states)
        is_endemic = is_interior or any(x in model.infected for x in present)
        return replace(self, scope=replace(self.scope, zero_is_star=not is_endemic))

    def with_names(self, symbols: Sequence[sp.Symbol]) -> Notation:
        return replace(self, scope=self.scope.adding(symbols))

    def with_functions(self, new: Sequence[sp.Symbol], old: Sequence[sp.Symbol]) -> Notation:
        """With adjoints and controls, which depend on time."""
        varying = (*self.scope.varying, *new, *old)
        return replace(self, scope=replace(self.scope.adding(new), varying=varying))

    def defining(self, table: Table) -> Notation:
        """With a table's definitions. Each also sees those below it that hide nothing."""
        names = {}
        for name in table:
            with table.at(name):
                names[name] = sp.Dummy(declared(name).name)
        new = [s for s in names.values() if self.scope.lookup(s.name, loose=False) is None]
        notation = self.with_names(new)
        for name, symbol in names.items():
            try:
                with table.at(name):
                    meaning = read_formula(table.text(name), notation.scope)
            except InputError as error:
                cause = f"in the definition of {name}, {error.cause}"
                meaning = InputError(cause, error.mend, error.file, error.line)
            notation = notation._with_definition(symbol, meaning)
        return notation

    def expand(self, e: sp.Expr) -> sp.Expr:
        """With every definition written out."""
        for _ in range(_MAX_DEPTH):
            meanings = {s: self.definitions[s] for s in e.free_symbols if s in self.definitions}
            if not meanings:
                return e
            for meaning in meanings.values():
                if isinstance(meaning, InputError):
                    raise meaning
            e = bounded(e.xreplace(meanings))
        raise InputError(
            f"the definition of {next(iter(meanings)).name} leads back to itself",
            "Break the cycle in [define].",
        )

    def spelt_out(self, e: sp.Expr) -> sp.Expr:
        """A name alone stands for its definition, since that is where a slip would be."""
        meaning = self.definitions.get(e)
        if isinstance(meaning, sp.Expr) and meaning.args:
            return meaning
        return e

    def used_by(self, e: sp.Basic) -> list[sp.Symbol]:
        """The defined names in `e`, in the order of their definitions."""
        used = e.free_symbols
        return [s for s in self.definitions if s in used]
