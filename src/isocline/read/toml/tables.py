"""TOML as people write it, with the line of every entry kept for error messages."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Collection, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from isocline.errors import InputError, choices, located
from isocline.files import read_text

_STRING = re.compile(r"""#.*|'''[\s\S]*?'''|'[^'\n]*'|\"\"\"[\s\S]*?\"\"\"|"(?:[^"\\\n]|\\.)*\"""")
# A backslash that begins LaTeX, not an escape of TOML's: \frac and \beta, but also \nu and \tau.
_LATEX = re.compile(
    r"\\(?![\\\"\n]|[ \t]+\n|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|[ntr])"
    r"|\\(?:nu|tau|theta|rho|times|tilde|t?frac|tanh?|text\w*|tag|right|rm|nonumber|notag|r?e?newcommand)(?![a-zA-Z])"
)
_KINDS = {
    str: "text in quotes",
    list: "a list",
    dict: "a table",
    bool: "true or false",
    int: "a whole number",
}


def _literal(string: re.Match[str]) -> str:
    """LaTeX in double quotes, with its backslashes kept."""
    text = string[0]
    is_latex = text[0] == '"' and _LATEX.search(text.replace("\\\\", " "))
    return text.replace("\\", "\\\\") if is_latex else text


def _lines(text: str) -> dict[tuple[Any, ...], int]:
    """The line of each table and key."""
    text = _STRING.sub(lambda s: '""' + "\n" * s[0].count("\n") if "\n" in s[0] else s[0], text)
    found: dict[tuple[Any, ...], int] = {}
    counts: dict[str, int] = {}
    table: tuple[Any, ...] = ()
    for number, line in enumerate(text.split("\n"), 1):
        if header := re.match(r"\s*(\[\[?)\s*([\w.\-\" ]+?)\s*\]+\s*(#.*)?$", line):
            first, *rest = (part.strip('" ') for part in header[2].split("."))
            if header[1] == "[[" and not rest:
                counts[first] = counts.get(first, -1) + 1
            table = (first, *([counts[first]] if first in counts else []), *rest)
            found.setdefault(table, number)
        elif entry := re.match(r"""\s*("[^"]*"|'[^']*'|[\w-]+)\s*=""", line):
            found.setdefault((*table, entry[1].strip("\"'").replace("\\\\", "\\")), number)
    return found


@dataclass(frozen=True)
class Table:
    data: dict[str, Any]
    file: Path
    lines: dict[tuple[Any, ...], int]
    path: tuple[Any, ...] = ()

    @staticmethod
    def open(file: Path) -> Table:
        text = _STRING.sub(_literal, read_text(file))
        text = (
            re.sub(
                r"(?m)^[ \t]*([^\W\d]\w*)(?=[ \t]*=)",
                lambda k: k[0] if k[1].isascii() else f'"{k[1]}"',
                text,
            )
            if "'''" not in text
            else text
        )
        try:
            return Table(tomllib.loads(text, parse_float=Decimal), file, _lines(text))
        except (RecursionError, ValueError) as error:
            place = re.search(r" \(at (?:line (\d+)|end).*", str(error))
            line = int(place[1] or text.count("\n") + 1) if place else None
            cause = (
                str(error)[: place.start()] if place else "nesting or a number is past the limit"
            )
            raise InputError(
                f"this is not TOML: {cause}",
                _mend(text.split("\n")[line - 1] if line else ""),
                file,
                line,
            ) from None

    def line(self, name: str | None = None) -> int | None:
        path = (*self.path, name)
        return next(
            (self.lines[path[:k]] for k in range(len(path), 0, -1) if path[:k] in self.lines), None
        )

    def at(self, name: str | None = None) -> AbstractContextManager[None]:
        """Errors inside point at this entry."""
        return located(self.file, self.line(name))

    def error(self, name: str | None, cause: str, mend: str = "") -> InputError:
        return InputError(cause, mend, self.file, self.line(name))

    def __contains__(self, name: str) -> bool:
        return name in self.data

    def __iter__(self) -> Iterator[str]:
        return iter(self.data)

    def allow(self, names: Collection[str]) -> None:
        for name in self.data:
            if name not in names:
                raise self.error(name, f"{name} is not a key here", choices(name, names))

    def get(self, name: str, kind: type = object, default: Any = ...) -> Any:
        if name not in self.data:
            if default is ...:
                raise self.error(None, f"{name} is missing", f"Add {name} = ...")
            return default
        if not isinstance(self.data[name], kind):
            raise self.error(name, f"{name} is not {_KINDS[kind]}")
        return self.data[name]

    def text(self, name: str) -> str:
        """A formula, which may be written as a bare number."""
        return self._as_text(name, self.get(name))

    def texts(self, name: str) -> list[str]:
        """A list of formulas or names; one alone needs no list."""
        value = self.get(name, default=[])
        return [
            self._as_text(name, item) for item in (value if isinstance(value, list) else [value])
        ]

    def _as_text(self, name: str, value: Any) -> str:
        if isinstance(value, bool) or not isinstance(value, str | int | Decimal):
            raise self.error(name, f"{name} is not a formula or a number", "Write it in quotes.")
        if isinstance(value, Decimal) and abs(value.adjusted()) < 400:
            return f"{value:f}"
        return str(value)

    def table(self, name: str) -> Table:
        return Table(self.get(name, dict, {}), self.file, self.lines, (*self.path, name))

    def tables(self, name: str) -> list[Table]:
        items = self.get(name, default=[])
        if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
            raise self.error(
                name, f"{name} is not a list of tables", f"Begin each with [[{name}]]."
            )
        return [
            Table(item, self.file, self.lines, (*self.path, name, k))
            for k, item in enumerate(items)
        ]


def _mend(line: str) -> str:
    if re.search("[“”‘’]", line):
        return "Replace the typographic quotes with ' or \"."
    if odd := re.search("[\u00a0\u200b\u2212\u3000]", line):
        return (
            f"The line holds the character U+{ord(odd[0]):04X}; type it again with plain spaces "
            "and signs."
        )
    if re.search(r"=\s*-?\d+,\d", line):
        return "Write a decimal point, not a comma."
    return (
        "Each line is name = value, once for each name, with formulas and fractions in single "
        "quotes."
    )
