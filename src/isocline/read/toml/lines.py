"""The text of a TOML file -> the line of each table and key, which tomllib does not keep."""

import re

Address = tuple[str | int, ...]
"""The keys that lead to an entry. In a list of tables, the key is the table's index."""

STRING_OR_COMMENT = re.compile(
    r"""
      \# .*                           # a quote in a comment begins no string
    | '{3} [\s\S]*? '{3}
    | ' [^'\n]* '
    | "{3} [\s\S]*? "{3}
    | " (?: [^"\\\n] | \\. )* "
    """,
    re.VERBOSE,
)
_HEADER = re.compile(
    r"""
    \s* (?P<brackets> \[\[? )
    \s* (?P<name> [\w.\-" ]+? )
    \s* \]+ \s* (?:\#.*)? $
    """,
    re.VERBOSE,
)
_KEY = re.compile(r"""\s*("[^"]*"|'[^']*'|[\w-]+)\s*=""")


def lines_of(text: str) -> dict[Address, int]:
    lines: dict[Address, int] = {}
    last_index: dict[str, int] = {}  # of each list of tables
    table: Address = ()
    for number, line in enumerate(STRING_OR_COMMENT.sub(_emptied, text).split("\n"), start=1):
        header = _HEADER.match(line)
        key = _KEY.match(line)
        if header:
            table = _address(header, last_index)
            lines.setdefault(table, number)
        elif key:
            name = key[1].strip("\"'").replace("\\\\", "\\")
            lines.setdefault((*table, name), number)
    return lines


def _emptied(string: re.Match[str]) -> str:
    """A string of several lines without its text, which could pass for keys."""
    line_ends = string[0].count("\n")
    if line_ends == 0:
        return string[0]
    return '""' + "\n" * line_ends


def _address(header: re.Match[str], last_index: dict[str, int]) -> Address:
    """That of the table which the header begins. A [[claim]] is counted in `last_index`."""
    first, *rest = (part.strip('" ') for part in header["name"].split("."))
    if header["brackets"] == "[[" and not rest:
        last_index[first] = last_index.get(first, -1) + 1
    if first in last_index:
        return (first, last_index[first], *rest)
    return (first, *rest)
