"""[equations], [where] and [define] -> the equations, and the names for formulas that they use."""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy as sp

from isocline.errors import InputError
from isocline.model import Model
from isocline.model.expressions import symbols_in
from isocline.model.where import written_out
from isocline.read.formula.scope import declared
from isocline.read.toml.defines import Defines
from isocline.read.toml.formulas import FormulaReader, declarations
from isocline.read.toml.tables import Table


@dataclass(frozen=True)
class Dynamics:
    equations: Mapping[sp.Symbol, sp.Expr]
    """With the names of `where` still in them."""
    where: Mapping[sp.Symbol, sp.Expr]
    remarks: tuple[str, ...]
    """On the entries of [define] that the equations use."""


def read_dynamics(file: Table, reader: FormulaReader, base: Model) -> Dynamics:
    """Those of `base`, with what the file adds."""
    states = reader.scope.states
    with_values = declarations(file.table("parameters")).values()
    names = declarations(file.table("where"), taken=(*states, *with_values))
    reader.add_defined_names([*base.where, *names.values()])
    defines = Defines(file, reader.scope, base)

    equations = dict(base.written)
    if "equations" in file:
        # Before the equations are read, so that N(t) and a long name such as foi are understood.
        reader.add_defined_names(defines.named_in_equations())
        equations = reader.formulas(file.table("equations"))
    where = _with_where(file.table("where"), names, reader, base)

    used = symbols_in([*equations.values(), *where.values()]) - {*states, *where}
    where |= _read_adopted(defines.table, defines.adopted(used), reader)
    with file.at("define"):
        written_out(where)  # refuses a cycle
    return Dynamics(equations, where, remarks=(*base.remarks, *defines.remarks(used)))


def _with_where(
    table: Table, names: Mapping[str, sp.Symbol], reader: FormulaReader, base: Model
) -> dict[sp.Symbol, sp.Expr]:
    """The names of `base`, and then those of [where]."""
    where = dict(base.where)
    for name, symbol in names.items():
        with table.at(name):
            # It may be a parameter of the base, in another spelling.
            known = reader.scope.lookup(symbol.name)
            if known in where:
                raise InputError(f"the model already defines {name}", "Choose another name.")
            where[known] = reader.formula(table, name)
            written_out(where)  # so that a cycle is reported on the line that closes it
    return where


def _read_adopted(
    define: Table, names: list[str], reader: FormulaReader
) -> dict[sp.Symbol, sp.Expr]:
    symbols = [declared(name) for name in names]
    reader.add_defined_names(symbols)
    adopted = {}
    for name, symbol in zip(names, symbols):
        formula = reader.formula(define, name)
        adopted[reader.scope.lookup(symbol.name)] = formula
    return adopted
