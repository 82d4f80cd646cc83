"""A file of claims -> each of its tables as a `Claim`, in the notation that applies to it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import sympy as sp

from isocline.claims.claim import Claim, declared_symbols
from isocline.claims.kind import COMMON_KEYS, Kind
from isocline.claims.kinds import KINDS
from isocline.claims.notation import Notation
from isocline.errors import InputError, choices
from isocline.model import Model
from isocline.model.declaration import R0
from isocline.names import key
from isocline.read.toml.model import macros_of
from isocline.read.toml.tables import Table
from isocline.symbolic.reproduction import guess_infected


def kind_of(table: Table) -> Kind:
    name = table.get("kind", str)
    if name not in KINDS:
        raise table.error("kind", f"{name} is not a kind of claim", choices(name, KINDS))
    return KINDS[name]


class Paper:
    """Names come in layers, each of which hides those before it: the model's, the file's
    `[define]`, the claim's `notation` groups, and its own `define`.
    """

    def __init__(self, file: Table, model: Model) -> None:
        self.file, self.model = file, model
        notation = Notation.of(model, macros_of(file))
        self._symbols = declared_symbols(file, "symbols")
        if _has_r0_of_the_model(file, model, notation):
            notation = notation.with_names([R0])
        self._notation = notation.with_names(self._symbols).defining(file.table("define"))
        self._numbers = tuple(_printed_numbers(file))
        # Many claims share their groups, whose definitions are then read once.
        self._in_groups = cache(self._read_groups)

    def claim(self, table: Table, kind: Kind) -> Claim:
        table.allow((*COMMON_KEYS, *kind.keys))
        symbols = declared_symbols(table, "symbols")
        with table.at("notation"):
            notation = self._in_groups(symbols, tuple(table.texts("notation")))
        notation = notation.with_names(symbols)
        for declaring in kind.declaring:
            notation = notation.with_names(declared_symbols(table, declaring))

        constants = tuple(dict.fromkeys([*self._symbols, *symbols]))
        claim = Claim(table, self.model, notation, constants, self._numbers)
        notation = notation.at_equilibrium(self.model, claim.present)
        return replace(claim, notation=notation.defining(table.table("define")))

    def _read_groups(self, symbols: tuple[sp.Symbol, ...], groups: tuple[str, ...]) -> Notation:
        if not groups:
            return self._notation.with_names(symbols)
        *earlier, last = groups
        tables = self.file.table("notation")
        if last not in tables:
            raise InputError(f"there is no table [notation.{last}]", choices(last, tables))
        return self._in_groups(symbols, tuple(earlier)).defining(tables.table(last))


def _has_r0_of_the_model(file: Table, model: Model, notation: Notation) -> bool:
    """Whether the model has infected states, and the paper gives R_0 no meaning of its own."""
    groups = file.table("notation")
    tables = [file.table("define"), *(groups.table(group) for group in groups)]
    if any(key(name) == key(R0) for table in tables for name in table):
        return False
    if notation.scope.lookup(R0.name) is not None:
        return False
    return bool(guess_infected(model))


def _printed_numbers(file: Table) -> Iterator[str]:
    with_numbers = [name for name, kind in KINDS.items() if kind.prints_numbers]
    for table in file.tables("claim"):
        if table.data.get("kind") in with_numbers:
            yield from _texts(table.data.get("printed"))


def _texts(entry: object) -> Iterator[str]:
    """Those in an entry of a TOML table, at any depth."""
    match entry:
        case str():
            yield entry
        case dict():
            yield from _texts(list(entry.values()))
        case list():
            for item in entry:
                yield from _texts(item)
