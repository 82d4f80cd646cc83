"""The tables of a TOML file that declare a model."""

from dataclasses import replace
from typing import Any

import sympy as sp

from isocline.errors import InputError
from isocline.model import Control, Model
from isocline.model.expressions import expression, symbols_in
from isocline.names import find, key
from isocline.read.formula import read_formula, read_inequalities
from isocline.read.latex import Macro, read_macros
from isocline.read.scope import Scope, declared
from isocline.read.tables import Table

FORMAT = 1
_KEYS = (
    "format",
    "name",
    "description",
    "model",
    "real",
    "assume",
    "infected",
    "macros",
    "equations",
    "parameters",
    "initial",
    "scenarios",
    "abbreviations",
    "lyapunov",
    "outputs",
    "control",
    "define",
    "notation",
    "symbols",
    "claim",
)


def macros_of(file: Table) -> dict[str, Macro]:
    """From `macros`: a preamble, or a table of names and their replacements."""
    with file.at("macros"):
        if isinstance(file.get("macros", default=""), dict):
            table = file.table("macros")
            bodies = {name.lstrip("\\"): table.text(name) for name in table}
            return {
                n: Macro(sum(f"#{k}" in body for k in range(1, 10)), body)
                for n, body in bodies.items()
            }
        return read_macros("\n".join(file.texts("macros")))


def _declarations(table: Table, taken: tuple[sp.Symbol, ...] = ()) -> dict[str, sp.Symbol]:
    found: dict[str, sp.Symbol] = {}
    for name in table:
        with table.at(name):
            symbol = declared(name)
            if twins := [s for s in (*taken, *found.values()) if key(s) == key(symbol)]:
                raise InputError(
                    f"{name} is declared twice, also as {twins[0]}", "Keep one of them."
                )
            found[name] = symbol
    return found


class _Formulas:
    """Reads a model's formulas, in which a new name is a new parameter."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope

    def read(self, table: Table, name: str) -> sp.Expr:
        with table.at(name):
            found = read_formula(table.text(name), replace(self.scope, is_open=True))
            # One name may be new in two spellings at once.
            first = {
                key(s): s
                for s in sorted(found.free_symbols, key=str)
                if self.scope.lookup(s.name) is None
            }
            self.scope = self.scope.adding(first.values())
            return expression(
                found.xreplace({s: first[key(s)] for s in found.free_symbols if key(s) in first})
            )

    def table(self, table: Table, taken: tuple[sp.Symbol, ...] = ()) -> dict[sp.Symbol, sp.Expr]:
        names = _declarations(table, taken)
        # Names that are set off by * are certain, so they are learnt before any `axy` is cut up.
        order = sorted(
            table, key=lambda name: "\\" in table.text(name) or "*" not in table.text(name)
        )
        found = {name: self.read(table, name) for name in order}
        return {symbol: found[name] for name, symbol in names.items()}

    def inequalities(self, table: Table, name: str) -> list[sp.Rel]:
        with table.at(name):
            return [r for text in table.texts(name) for r in read_inequalities(text, self.scope)]


def read_numbers(table: Table, scope: Scope, known: Any = None) -> dict[sp.Symbol, sp.Expr]:
    """Values of declared names. A value may use those above it."""
    found: dict[sp.Symbol, sp.Expr] = {}
    for name in table:
        with table.at(name):
            symbol = find(name, {*scope.states, *scope.symbols}, "state or parameter")
            value = read_formula(table.text(name), scope).xreplace({**(known or {}), **found})
            if not value.is_number:
                raise InputError(
                    f"the value of {name} is not a number", "It may use the values above it only."
                )
            found[symbol] = expression(value)
    return found


def read_bounds(table: Table, scope: Scope) -> dict[sp.Symbol, list[sp.Expr]]:
    infinite = {"inf": sp.oo, "+inf": sp.oo, "Infinity": sp.oo, "-inf": -sp.oo, "-Infinity": -sp.oo}
    bounds = {}
    for name in table:
        with table.at(name):
            control = find(name, {*scope.states, *scope.symbols}, "parameter")
            bounds[control] = [
                infinite.get(end) or read_formula(end, scope) for end in table.texts(name)
            ]
    return bounds


def _control(table: Table, formulas: _Formulas) -> Control:
    table.allow(("bounds", "profit", "cost", "discount", "constraints", "absent"))
    aims = {
        name: formulas.read(table, name) for name in ("profit", "cost", "discount") if name in table
    }
    bounds, constraints = (
        read_bounds(table.table("bounds"), formulas.scope),
        formulas.inequalities(table, "constraints"),
    )
    with table.at():
        absent = [find(name, formulas.scope.states, "state") for name in table.texts("absent")]
        return Control(bounds, constraints=constraints, absent=absent, **aims)._checked()


def check_keys(file: Table) -> None:
    if file.get("format", int, FORMAT) > FORMAT:
        raise file.error(
            "format", f"this Isocline reads format {FORMAT} and earlier", "Upgrade Isocline."
        )
    file.allow(_KEYS)
    if ("model" in file) == ("equations" in file):
        raise file.error(
            "model", 'the file needs either [equations] or model = "..."', "Give exactly one."
        )


def read_model(file: Table, base: Model | None) -> Model:
    """The model that the file declares, or `base` with the file's changes."""
    states = base.states if base else tuple(_declarations(file.table("equations")).values())
    if not (base or states):
        raise file.error(
            "equations", "there are no equations", "Add one for each state: x = 'r x'."
        )
    known = base.parameters if base else ()
    named = _declarations(file.table("parameters"), states).values()
    formulas = _Formulas(
        Scope(
            (*known, *(p for p in named if key(p) not in map(key, known))), states, macros_of(file)
        )
    )
    controls = _declarations(file.table("control").table("bounds")).values()
    formulas.scope = formulas.scope.adding(
        u for u in controls if formulas.scope.lookup(u.name) is None
    )
    fields: dict[str, Any] = {} if base else {"equations": formulas.table(file.table("equations"))}
    if "control" in file:
        fields["control"] = _control(file.table("control"), formulas)
    for name in ("outputs", "lyapunov", "abbreviations"):
        if name in file:
            fields[name] = formulas.table(file.table(name), states)
    values = {**(base.values if base else {})}
    values |= read_numbers(file.table("parameters"), formulas.scope, values)
    scope, starts, scenarios = formulas.scope, file.table("initial"), file.table("scenarios")
    initial = {**(base.initial if base else {})}
    for name in starts:
        with starts.at(name):
            initial[find(name, states, "state")] = start = read_formula(starts.text(name), scope)
            if symbols_in([start]) - set(scope.symbols):
                raise InputError(
                    f"the start of {name} depends on a state", "Use numbers and parameters."
                )
    with file.at("real"):
        real = [
            find(name, {*states, *scope.symbols}, "state or parameter")
            for name in file.texts("real")
        ]
    with file.at("infected"):
        infected = [find(name, states, "state") for name in file.texts("infected")]
    fields |= {
        "infected": infected or (base.infected if base else ()),
        "name": file.get("name", str, base.name if base else file.file.stem),
        "description": file.get("description", str, base.description if base else ""),
        "values": values,
        "initial": initial,
        "real": [*(base.real if base else ()), *real],
        "assume": [*(base.assume if base else ()), *formulas.inequalities(file, "assume")],
        "scenarios": {
            **(base.scenarios if base else {}),
            **{n: read_numbers(scenarios.table(n), scope, values) for n in scenarios},
        },
    }
    with file.at():
        return replace(base, **fields) if base else Model(**fields)
