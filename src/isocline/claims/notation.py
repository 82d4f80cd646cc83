"""A paper's own names. Each definition sees those above it, and may hide a name of the model's."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import sympy as sp

from isocline.errors import InputError
from isocline.model import Model
from isocline.model.calculus import derivative
from isocline.model.expressions import bounded
from isocline.names import STAR, star
from isocline.read.formula.latex import Macro
from isocline.read.formula.parser import read_formula
from isocline.read.formula.scope import Scope, declared
from isocline.read.toml.tables import Table
from isocline.symbolic.stability import entry_name

_MAX_DEPTH = 30
_LARGEST_JACOBIAN = 12


@dataclass(frozen=True)
class Notation:
    model_scope: Scope
    scope: Scope
    definitions: Mapping[sp.Symbol, sp.Expr | InputError] = field(default_factory=dict)
    """One that cannot be read is kept as its error, which only the claims that use it meet."""
    stars: tuple[sp.Symbol, ...] = ()
    """The names such as N^* that no table defines. Each gives way to a later N's."""

    @staticmethod
    def of(model: Model, macros: Mapping[str, Macro]) -> Notation:
        """With t for time, J_ij for the Jacobian's entries, and the model's abbreviations,
        outputs and `where`.
        """
        n = len(model.states) if len(model.states) <= _LARGEST_JACOBIAN else 0
        entries = {
            sp.Dummy(entry_name("J", i, j, n).name): derivative(model.rhs[i], model.states[j])
            for i in range(n)
            for j in range(n)
        }
        named = {
            sp.Dummy(name.name): e
            for name, e in {**(model.abbreviations or {}), **model.outputs}.items()
        }
        own = Scope(model.parameters, model.states, macros)
        scope = replace(
            own, symbols=(sp.Symbol("t"), *entries, *named, *model.states, *model.parameters)
        )
        if sp.Symbol("t") not in (*model.states, *model.parameters):
            scope = replace(scope, time=sp.Symbol("t"))
        notation = Notation(own, scope, entries | named)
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
        if whole.has(*scope.states, sp.Symbol("t")):  # it may be written N(t)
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
        is_endemic = set(present) == set(model.states) or not set(present).isdisjoint(
            model.infected
        )
        return replace(self, scope=replace(self.scope, zero_is_star=not is_endemic))

    def with_names(self, symbols: Sequence[sp.Symbol]) -> Notation:
        return replace(self, scope=self.scope.adding(symbols))

    def with_functions(self, new: Sequence[sp.Symbol], old: Sequence[sp.Symbol]) -> Notation:
        """With adjoints and controls, which depend on time."""
        varying = (*self.scope.varying, *new, *old)
        return replace(self, scope=replace(self.scope.adding(new), varying=varying))

    def defining(self, table: Table) -> Notation:
        names = {}
        for name in table:
            with table.at(name):
                names[name] = sp.Dummy(declared(name).name)
        scope = self.scope.adding(
            s for s in names.values() if self.scope.lookup(s.name, loose=False) is None
        )
        notation = replace(self, scope=scope)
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
        return meaning if isinstance(meaning, sp.Expr) and meaning.args else e

    def used_by(self, e: sp.Expr) -> list[sp.Symbol]:
        used = e.free_symbols
        return [s for s in self.definitions if s in used]
