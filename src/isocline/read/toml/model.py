"""The tables of a TOML file that declare a model."""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from typing import Any

import sympy as sp

from isocline.errors import InputError
from isocline.model import Control, Model
from isocline.model.declaration import R0
from isocline.model.expressions import expression, symbols_in
from isocline.model.where import put_in, written_out
from isocline.names import STAR, find, key, star
from isocline.read.formula.latex import Macro, read_macros
from isocline.read.formula.parser import read_formula, read_inequalities
from isocline.read.formula.scope import Scope, declared
from isocline.read.toml.defines import Defines
from isocline.read.toml.tables import Table

FORMAT = 1
_KEYS = (
    "format",
    "name",
    "description",
    "model",
    "real",
    "assume",
    "totals",
    "infected",
    "macros",
    "equations",
    "where",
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
            return self._learnt(found)

    def _learnt(self, e: sp.Expr) -> sp.Expr:
        # One name may be new in two spellings at once.
        first = {
            key(s): s for s in sorted(e.free_symbols, key=str) if self.scope.lookup(s.name) is None
        }
        self.scope = self.scope.adding(first.values())
        return expression(e.xreplace({s: first[key(s)] for s in e.free_symbols if key(s) in first}))

    def naming(self, names: Collection[sp.Symbol]) -> None:
        """Learn the names of formulas, which may be written N(t) or N^*."""
        new = [name for name in names if self.scope.lookup(name.name, loose=False) is None]
        stars = [star(name) for name in names if not name.name.endswith(STAR)]
        varying = (*self.scope.varying, *names)
        self.scope = replace(self.scope, symbols=(*stars, *self.scope.symbols, *new))
        self.scope = replace(self.scope, varying=varying)

    def hypotheses(self, table: Table, name: str) -> list[sp.Rel]:
        """They may use R_0. Only the value of a total may be a new name."""
        relations = []
        with table.at(name):
            for text in table.texts(name):
                try:
                    relations += read_inequalities(text, self._with_r0(), equalities=True)
                except InputError:
                    total = self._total_with_new_names(text)
                    if total is None:
                        raise
                    relations.append(total)
        return relations

    def _with_r0(self) -> Scope:
        if self.scope.lookup(R0.name) is None:
            return self.scope.adding([R0])
        return self.scope

    def _total_with_new_names(self, text: str) -> sp.Eq | None:
        sides = text.replace("==", "=").split("=")
        if len(sides) != 2:
            return None
        for states, level in (sides, sides[::-1]):
            with suppress(InputError):
                total = read_formula(states, self.scope)
                if total.has(*self.scope.states, *self.scope.varying):
                    return sp.Eq(total, self._learnt(self._level(level)), evaluate=False)
        return None

    def _level(self, text: str) -> sp.Expr:
        # A word alone is one name, although Etot would be a product in an equation.
        if re.fullmatch(r"[^\W\d_]\w*", text.strip(), re.ASCII):
            return declared(text.strip())
        return read_formula(text, replace(self.scope, is_open=True))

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
            spelt = declared(name) if re.search("[°⁰^]", name) else name  # S^\circ is S^0
            symbol = find(spelt, {*scope.states, *scope.symbols}, "state or parameter")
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


def _where(
    file: Table, formulas: _Formulas, names: dict[str, sp.Symbol], base: Model | None
) -> dict[sp.Symbol, sp.Expr]:
    table = file.table("where")
    where = dict(base.where) if base else {}
    for name, symbol in names.items():
        with table.at(name):
            own = formulas.scope.lookup(symbol.name)
            if own in where:
                raise InputError(f"the model already defines {name}", "Choose another name.")
            where[own] = formulas.read(table, name)
            written_out(where)  # so that a cycle is reported on the line that closes it
    return where


def _dynamics(file: Table, formulas: _Formulas, base: Model | None) -> dict[str, Any]:
    """The equations, the names for formulas that they use, and remarks on those."""
    states = formulas.scope.states
    valued = _declarations(file.table("parameters")).values()
    names = _declarations(file.table("where"), (*states, *valued))
    formulas.naming([*(base.where if base else ()), *names.values()])
    defines = Defines(file, formulas.scope, base)
    if base:
        equations = dict(base.written)
    else:
        # Before the equations are read, so that N(t) and a long name such as foi are understood.
        formulas.naming(defines.in_equations())
        equations = formulas.table(file.table("equations"))
    where = _where(file, formulas, names, base)
    used = symbols_in([*equations.values(), *where.values()]) - {*states, *where}
    taken = defines.taken(used)
    formulas.naming([declared(name) for name in taken])
    for name in taken:
        where[formulas.scope.lookup(declared(name).name)] = formulas.read(defines.table, name)
    with file.at("define"):
        written_out(where)
    remarks = [*(base.remarks if base else ()), *defines.remarks(used)]
    return {"equations": equations, "where": where, "remarks": remarks}


def _built(
    file: Table, base: Model | None, fields: dict[str, Any], hypotheses: dict[str, list[sp.Rel]]
) -> Model:
    def build(**more: Any) -> Model:
        if base is None:
            return Model(**fields, **more)
        inherited: dict[str, Any] = {name: [*getattr(base, name), *more[name]] for name in more}
        return replace(base, **fields, **inherited)

    try:
        return build(**hypotheses)
    except InputError as error:
        # The model knows no lines, so find the key without which the error goes away.
        for name in hypotheses:
            with suppress(InputError):
                build(**{**hypotheses, name: []})
                error.line = file.line(name)
                break
        raise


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
    varying = [*controls, *(base.control.bounds if base and base.control else ())]
    formulas.scope = replace(
        formulas.scope,
        varying=tuple(formulas.scope.lookup(u.name) for u in varying),
        zero_is_star=False,
    )
    if formulas.scope.lookup("t") is None:
        formulas.scope = replace(formulas.scope, time=sp.Symbol("t"))
    fields = _dynamics(file, formulas, base)
    meanings = written_out(fields["where"])
    if "control" in file:
        fields["control"] = _control(file.table("control"), formulas)
    for name in ("outputs", "lyapunov", "abbreviations"):
        if name in file:
            formulas.scope = replace(formulas.scope, zero_is_star=name == "lyapunov")
            fields[name] = formulas.table(file.table(name), states)
    formulas.scope = replace(formulas.scope, zero_is_star=False)
    hypotheses = {name: formulas.hypotheses(file, name) for name in ("totals", "assume")}
    values = {p: v for p, v in (base.values if base else {}).items() if p not in meanings}
    values |= read_numbers(file.table("parameters"), formulas.scope, values)
    scope, starts, scenarios = formulas.scope, file.table("initial"), file.table("scenarios")
    initial = {**(base.initial if base else {})}
    for name in starts:
        with starts.at(name):
            start = put_in(read_formula(starts.text(name), scope), meanings)
            initial[find(name, states, "state")] = start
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
        "scenarios": {
            **(base.scenarios if base else {}),
            **{n: read_numbers(scenarios.table(n), scope, values) for n in scenarios},
        },
    }
    with file.at():
        return _built(file, base, fields, hypotheses)
