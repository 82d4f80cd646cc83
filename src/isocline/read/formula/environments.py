r"""LaTeX with \begin and \end -> the same without them, if it holds one formula or a list.

Matrices and formulas by cases are refused. Cases that are conditions alone are a list.
"""

import re
from dataclasses import dataclass

from isocline.errors import InputError
from isocline.read.formula.layout import RELATION
from isocline.read.formula.tex import END, GROUP

_BEGIN = re.compile(rf"\\begin{END}")
_ENVIRONMENT = re.compile(
    r"""
    \\begin \s* \{ (?P<name>\w+) \*? \}
    (?P<body>.*?)
    (?: \\end \s* \{ (?P=name) \*? \} | $ )    # its end may not have been copied
    """,
    re.VERBOSE | re.DOTALL,
)
_RELATION = re.compile(RELATION)
_ALIGNED_RELATION = re.compile(rf"[\s&]*({RELATION})[\s&]*")
_QUAD = re.compile(r"\\q?quad")
_LETTER_OR_DIGIT = re.compile(r"\w")
_ENDS_IN_BRACKET = re.compile(r"(?:[(\[|]|\\[lL]?[vV]ert|\\lbrack)\s*$")
_ENDS_IN_BRACE = re.compile(r"\\(?:\{|lbrace)\s*$")
_DELIMITER_OR_SPACE = re.compile(r"\\left|\\lbrace|\\\W|[\s$]")

_BRACE_BEFORE_ARRAY = re.compile(r"\\left\s*\\(?:\{|lbrace)\s*(?=\\begin\s*\{array)")
_BEGIN_WITH_COLUMNS = re.compile(rf"\\begin\s*\{{(?:array|alignat\*?|alignedat)\}}\s*{GROUP}")
_BEGIN_OR_END = re.compile(rf"\\(?:begin|end)\s*{GROUP}")


@dataclass(frozen=True)
class _Environment:
    name: str
    body: str
    before: str
    """All of the text that precedes it."""


def without_environments(text: str) -> str:
    for begin in _BEGIN.finditer(text):
        match = _ENVIRONMENT.match(text, begin.start())
        if match:
            _refuse_if_tabular(_Environment(match["name"], match["body"], text[: match.start()]))
    text = _BRACE_BEFORE_ARRAY.sub(" ", text)
    text = _BEGIN_WITH_COLUMNS.sub(" ", text)
    return _BEGIN_OR_END.sub(" ", text)


def _refuse_if_tabular(environment: _Environment) -> None:
    if _is_matrix(environment):
        raise InputError(
            "a matrix or a table is not one formula",
            "Give each entry as a claim of its own, or write out the determinant.",
        )
    if _is_cases(environment) and not _is_list_of_conditions(environment):
        raise InputError(
            "a formula by cases is not read",
            "Write if(x < 1, a, b), or make a claim for each case, with its condition under "
            "`given`.",
        )


def _is_matrix(environment: _Environment) -> bool:
    if environment.name.endswith("matrix"):
        return True
    if environment.name not in ("array", "tabular"):
        return False
    columns, _, body = environment.body.partition("}")
    rows = _rows(body)
    if all(_RELATION.search(row) for row in rows):
        return False
    # An array may also hold one long formula, but then it is neither bracketed nor centred.
    is_bracketed = _ENDS_IN_BRACKET.search(environment.before) is not None
    is_centred = columns.strip("{ ") == "c"
    if len(rows) > 1 and (is_bracketed or is_centred):
        return True
    return any(_has_columns(row) for row in rows)


def _is_cases(environment: _Environment) -> bool:
    if environment.name == "array":
        return _ENDS_IN_BRACE.search(environment.before) is not None
    return environment.name.endswith("cases")


def _is_list_of_conditions(cases: _Environment) -> bool:
    """Whether nothing stands before the brace, and each row is a relation and no more."""
    if _DELIMITER_OR_SPACE.sub("", cases.before):
        return False
    return all(_RELATION.search(row) and not _has_columns(row) for row in _rows(cases.body))


def _rows(body: str) -> list[str]:
    return [row for row in body.split(r"\\") if row.strip()]


def _has_columns(row: str) -> bool:
    """Whether an & parts two entries, and does not just align a relation."""
    cells = _ALIGNED_RELATION.sub(r"\1", row).split("&")
    entries = [cell for cell in cells if _LETTER_OR_DIGIT.search(_QUAD.sub("", cell))]
    return len(entries) > 1
