"""The tables of a TOML file, and the model that they change, -> Model."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from functools import partial

import sympy as sp

from isocline.errors import InputError
from isocline.model import Control, Model
from isocline.model.expressions import expression, symbols_in
from isocline.model.where import put_in, written_out
from isocline.names import find, key
from isocline.read.formula.latex import Macro, read_macros
from isocline.read.formula.parser import read_formula
from isocline.read.formula.scope import Scope, declared
from isocline.read.toml.dynamics import read_dynamics
from isocline.read.toml.formulas import FormulaReader, declarations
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
_CONTROL_KEYS = ("bounds", "profit", "cost", "discount", "constraints", "absent")
# TOML's own inf, without quotes, comes as Decimal prints it.
_INFINITIES = {"inf": sp.oo, "+inf": sp.oo, "Infinity": sp.oo, "-inf": -sp.oo, "-Infinity": -sp.oo}
_SLOTS = [f"#{k}" for k in range(1, 10)]  # TeX allows a macro nine arguments
_RAISED_MARK = re.compile("[°⁰^]")

_BySymbol = Mapping[sp.Symbol, sp.Expr]


def check_keys(file: Table) -> None:
    """Refuse a later format, a key that is not known, and a file with no model or with two."""
    if file.get("format", int, FORMAT) > FORMAT:
        raise file.error(
            "format", f"this Isocline reads format {FORMAT} and earlier", "Upgrade Isocline."
        )
    file.allow(_KEYS)
    if ("model" in file) == ("equations" in file):
        raise file.error(
            "model", 'the file needs either [equations] or model = "..."', "Give exactly one."
        )


def read_model(file: Table, base: Model) -> Model:
    """`base` with the file's changes. For a file with [equations], `base` is an empty model."""
    # Formulas may bring in new parameters, so all are read before any value is.
    reader = FormulaReader(_first_scope(file, base))
    dynamics = read_dynamics(file, reader, base)
    control = base.control
    if "control" in file:
        control = _read_control(file.table("control"), reader)
    outputs, lyapunov, abbreviations = base.outputs, base.lyapunov, base.abbreviations
    states = reader.scope.states
    if "outputs" in file:
        outputs = reader.formulas(file.table("outputs"), states)
    if "lyapunov" in file:
        lyapunov = reader.formulas(file.table("lyapunov"), states, zero_is_star=True)
    if "abbreviations" in file:
        abbreviations = reader.formulas(file.table("abbreviations"), states)
    totals = reader.hypotheses(file, "totals")
    assume = reader.hypotheses(file, "assume")

    scope = reader.scope
    meanings = written_out(dynamics.where)
    values = _read_values(file.table("parameters"), scope, base, meanings)
    starts, scenarios = file.table("initial"), file.table("scenarios")
    build = partial(
        replace,
        base,
        equations=dynamics.equations,
        where=dynamics.where,
        remarks=dynamics.remarks,
        control=control,
        outputs=outputs,
        lyapunov=lyapunov,
        abbreviations=abbreviations,
        values=values,
        initial={**base.initial, **_read_starts(starts, scope, meanings)},
        real=[*base.real, *_listed(file, "real", _names(scope), "state or parameter")],
        infected=_read_infected(file, states, base),
        name=file.get("name", str, base.name),
        description=file.get("description", str, base.description),
        scenarios={**base.scenarios, **_read_scenarios(scenarios, scope, values)},
    )
    return _with_hypotheses(build, file, base, totals, assume)


def _first_scope(file: Table, base: Model) -> Scope:
    """The names that are declared before any formula is read."""
    states = _read_states(file, base)
    with_values = declarations(file.table("parameters"), taken=states).values()
    inherited = {key(parameter) for parameter in base.parameters}
    new = [parameter for parameter in with_values if key(parameter) not in inherited]
    scope = Scope((*base.parameters, *new), states, macros_of(file), zero_is_star=False)

    controls = list(declarations(file.table("control").table("bounds")).values())
    scope = scope.adding([control for control in controls if not scope.knows(control.name)])
    if base.control is not None:
        controls += base.control.bounds
    scope = replace(scope, varying=tuple(scope.lookup(control.name) for control in controls))
    if scope.knows("t"):
        return scope
    return replace(scope, time=sp.Symbol("t"))


def _read_states(file: Table, base: Model) -> tuple[sp.Symbol, ...]:
    if "equations" not in file:
        return base.states
    states = tuple(declarations(file.table("equations")).values())
    if not states:
        raise file.error(
            "equations", "there are no equations", "Add one for each state: x = 'r x'."
        )
    return states


def macros_of(file: Table) -> dict[str, Macro]:
    """From `macros`: a preamble, or a table of names and their replacements."""
    with file.at("macros"):
        if not isinstance(file.get("macros", default=""), dict):
            return read_macros("\n".join(file.texts("macros")))
        table = file.table("macros")
        macros = {}
        for name in table:
            body = table.text(name)
            slots = [slot for slot in _SLOTS if slot in body]
            macros[name.lstrip("\\")] = Macro(len(slots), body)
        return macros


def _read_control(table: Table, reader: FormulaReader) -> Control:
    table.allow(_CONTROL_KEYS)
    aims = {
        name: reader.formula(table, name)
        for name in ("profit", "cost", "discount")
        if name in table
    }
    bounds = read_bounds(table.table("bounds"), reader.scope)
    constraints = reader.inequalities(table, "constraints")
    with table.at():
        absent = [find(name, reader.scope.states, "state") for name in table.texts("absent")]
        return Control(bounds, constraints=constraints, absent=absent, **aims)._checked()


def read_bounds(table: Table, scope: Scope) -> dict[sp.Symbol, list[sp.Expr]]:
    """For each control, the ends of its range. Either may be infinite."""
    bounds = {}
    for name in table:
        with table.at(name):
            control = find(name, _names(scope), "parameter")
            bounds[control] = [_read_bound(text, scope) for text in table.texts(name)]
    return bounds


def _read_bound(text: str, scope: Scope) -> sp.Expr:
    if text in _INFINITIES:
        return _INFINITIES[text]
    return read_formula(text, scope)


def read_numbers(
    table: Table, scope: Scope, known: _BySymbol | None = None
) -> dict[sp.Symbol, sp.Expr]:
    """Values of declared names. A value may use those above it, and those that are `known`."""
    if known is None:
        known = {}
    numbers: dict[sp.Symbol, sp.Expr] = {}
    for name in table:
        with table.at(name):
            symbol = _symbol_for_key(name, scope)
            value = read_formula(table.text(name), scope).xreplace({**known, **numbers})
            if not value.is_number:
                raise InputError(
                    f"the value of {name} is not a number", "It may use the values above it only."
                )
            numbers[symbol] = expression(value)
    return numbers


def _symbol_for_key(name: str, scope: Scope) -> sp.Symbol:
    if _RAISED_MARK.search(name):  # S^\circ is S^0
        name = declared(name).name
    return find(name, _names(scope), "state or parameter")


def _read_values(
    table: Table, scope: Scope, base: Model, meanings: _BySymbol
) -> dict[sp.Symbol, sp.Expr]:
    # A parameter of the base that the file gives a formula is a parameter no longer.
    kept = {name: value for name, value in base.values.items() if name not in meanings}
    return kept | read_numbers(table, scope, known=kept)


def _read_starts(table: Table, scope: Scope, meanings: _BySymbol) -> dict[sp.Symbol, sp.Expr]:
    starts = {}
    for name in table:
        with table.at(name):
            start = put_in(read_formula(table.text(name), scope), meanings)
            starts[find(name, scope.states, "state")] = start
            if not symbols_in([start]).issubset(scope.symbols):
                raise InputError(
                    f"the start of {name} depends on a state", "Use numbers and parameters."
                )
    return starts


def _read_scenarios(table: Table, scope: Scope, values: _BySymbol) -> dict[str, _BySymbol]:
    return {name: read_numbers(table.table(name), scope, known=values) for name in table}


def _read_infected(file: Table, states: Collection[sp.Symbol], base: Model) -> list[sp.Symbol]:
    infected = _listed(file, "infected", states, "state")
    if infected:
        return infected
    return list(base.infected)


def _listed(file: Table, entry: str, among: Collection[sp.Symbol], kind: str) -> list[sp.Symbol]:
    """The symbols that an entry lists by name."""
    with file.at(entry):
        return [find(name, among, kind) for name in file.texts(entry)]


def _names(scope: Scope) -> set[sp.Symbol]:
    return {*scope.states, *scope.symbols}


def _with_hypotheses(
    build: Callable[..., Model],
    file: Table,
    base: Model,
    totals: list[sp.Rel],
    assume: list[sp.Rel],
) -> Model:
    """The model that `build` gives, with the file's hypotheses after those of the base."""
    all_totals, all_assumed = [*base.totals, *totals], [*base.assume, *assume]
    with file.at():
        try:
            return build(totals=all_totals, assume=all_assumed)
        except InputError as error:
            # The model knows no lines, so find the key without which the error goes away.
            if _can_build(partial(build, totals=base.totals, assume=all_assumed)):
                error.line = file.line("totals")
            elif _can_build(partial(build, totals=all_totals, assume=base.assume)):
                error.line = file.line("assume")
            raise


def _can_build(build: Callable[[], Model]) -> bool:
    try:
        build()
    except InputError:
        return False
    return True
