"""A TOML file -> its tables, whose errors point at the line of the entry."""

from __future__ import annotations

import tomllib
from collections.abc import Collection, Iterator, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeVar, overload

from isocline.errors import InputError, choices, located
from isocline.files import read_text
from isocline.model.expressions import MAX_DIGITS
from isocline.read.toml.lines import Address, lines_of
from isocline.read.toml.text import as_strict_toml, syntax_error

_Value = TypeVar("_Value")
_Default = TypeVar("_Default")
_REQUIRED = object()
_KINDS: dict[type, str] = {
    str: "text in quotes",
    list: "a list",
    dict: "a table",
    bool: "true or false",
    int: "a whole number",
}


@dataclass(frozen=True)
class Table:
    """The whole of a file, or one table in it. To iterate over it gives its keys."""

    data: dict[str, Any]
    """As tomllib gives it, with decimals as Decimal so that they stay exact."""
    file: Path
    lines: Mapping[Address, int]
    """Those of the whole file."""
    path: Address = ()

    @staticmethod
    def open(file: Path) -> Table:
        text = as_strict_toml(read_text(file))
        try:
            data = tomllib.loads(text, parse_float=Decimal)
        except (RecursionError, ValueError) as error:
            raise syntax_error(error, text, file) from None
        return Table(data, file, lines_of(text))

    def __contains__(self, name: str) -> bool:
        return name in self.data

    def __iter__(self) -> Iterator[str]:
        return iter(self.data)

    def line(self, name: str | None = None) -> int | None:
        """The entry's line, or else that of the nearest table around it."""
        address = self.path
        if name is not None:
            address = (*address, name)
        while address:
            if address in self.lines:
                return self.lines[address]
            address = address[:-1]
        return None

    def at(self, name: str | None = None) -> AbstractContextManager[None]:
        """Errors inside point at this entry."""
        return located(self.file, self.line(name))

    def error(self, name: str | None, cause: str, mend: str = "") -> InputError:
        return InputError(cause, mend, self.file, self.line(name))

    def allow(self, names: Collection[str]) -> None:
        """Refuse any key but these."""
        for name in self.data:
            if name not in names:
                raise self.error(name, f"{name} is not a key here", choices(name, names))

    @overload
    def get(self, name: str, *, default: object = ...) -> object: ...
    @overload
    def get(self, name: str, kind: type[_Value]) -> _Value: ...
    @overload
    def get(self, name: str, kind: type[_Value], default: _Default) -> _Value | _Default: ...
    def get(self, name: str, kind: type = object, default: object = _REQUIRED) -> object:
        """The entry, which must be of that kind. With no default, it must be there."""
        if name not in self.data:
            if default is _REQUIRED:
                raise self.error(None, f"{name} is missing", f"Add {name} = ...")
            return default
        if not isinstance(self.data[name], kind):
            raise self.error(name, f"{name} is not {_KINDS[kind]}")
        return self.data[name]

    def text(self, name: str) -> str:
        """A formula, which may be written as a bare number."""
        return self._as_text(name, self.get(name))

    def texts(self, name: str) -> list[str]:
        """A list of formulas or names, empty if it is missing. One alone needs no list."""
        value = self.get(name, default=[])
        if isinstance(value, list):
            return [self._as_text(name, item) for item in value]
        return [self._as_text(name, value)]

    def _as_text(self, name: str, value: object) -> str:
        if isinstance(value, bool) or not isinstance(value, str | int | Decimal):
            raise self.error(name, f"{name} is not a formula or a number", "Write it in quotes.")
        # In full, since 2E-3 in a formula may hold a parameter E. A longer one is refused later.
        if isinstance(value, Decimal) and abs(value.adjusted()) < MAX_DIGITS:
            return f"{value:f}"
        return str(value)

    def table(self, name: str) -> Table:
        """Empty if it is missing."""
        return Table(self.get(name, dict, {}), self.file, self.lines, (*self.path, name))

    def tables(self, name: str) -> list[Table]:
        """The tables that each begin with [[name]]."""
        items = self.get(name, default=[])
        if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
            raise self.error(
                name, f"{name} is not a list of tables", f"Begin each with [[{name}]]."
            )
        return [
            Table(item, self.file, self.lines, (*self.path, name, k))
            for k, item in enumerate(items)
        ]
