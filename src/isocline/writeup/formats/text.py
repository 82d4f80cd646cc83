"""Document -> text for a terminal."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

import sympy as sp

from isocline.names import STAR
from isocline.phrases import Coefficient, Phrase, Rate, Row
from isocline.writeup.document import (
    Block,
    Command,
    Comparison,
    Document,
    Formulas,
    Heading,
    Items,
    Strong,
    Table,
    Tex,
    as_phrase,
)
from isocline.writeup.math.order import Order, has_sign, is_sum, signed
from isocline.writeup.math.typeset import number_text

WIDTH = 100
_GLUE = "\u00a0"  # a space at which a line does not break


class Plain:
    """Formulas as one would type them, with a space for a product and x* for an equilibrium."""

    def __init__(self, variables: Sequence[sp.Symbol] = ()) -> None:
        self.order = Order(variables)

    def formula(self, e: Any) -> str:
        if isinstance(e, Tex | Strong):
            return e.text
        if isinstance(e, sp.MatrixBase):
            return "[" + "; ".join(", ".join(map(self.formula, row)) for row in e.tolist()) + "]"
        if not isinstance(e, sp.Basic) or e.is_Float:
            return (
                e if isinstance(e, str) else number_text(float(e) if isinstance(e, sp.Float) else e)
            )
        if isinstance(e, sp.Rel):
            return f"{self.formula(e.lhs)} {e.rel_op.replace('==', '=')} {self.formula(e.rhs)}"
        if e.is_Atom:
            return (
                e.name.replace(STAR, "*")
                if e.is_Symbol
                else {sp.E: "exp(1)", sp.oo: "inf", -sp.oo: "-inf"}.get(e, str(e))
            )
        if isinstance(e, Coefficient):
            return f"[{self.formula(e.args[0])}]"
        if isinstance(e, Rate):
            return self._factor(e.args[0]) + "'" * int(e.args[1] if e.args[1:] else 1)
        if not isinstance(e, sp.Expr):
            inner = (
                " and " if isinstance(e, sp.And) else " or " if isinstance(e, sp.Or) else ", "
            ).join(map(self.formula, e.args))
            return f"({inner})"
        if is_sum(e) or has_sign(e):
            terms = map(signed, self.order.terms(e) if is_sum(e) else [e])
            text = " ".join(f"{'-' if minus else '+'} {self._factor(t)}" for minus, t in terms)
            return text[2:] if text[0] == "+" else f"-{text[2:]}"
        if e.is_Mul or (e.is_Pow and e.exp.is_Number and e.exp < 0):
            above, below = ([self._factor(f) for f in side] for side in self.order.fraction(e))
            bottom = f"({_GLUE.join(below)})" if below[1:] else "".join(below)
            return (_GLUE.join(above) or "1") + f"/{bottom}" * bool(below)
        if e.is_Pow and e.exp is not sp.S.Half:
            return "^".join(
                self.formula(a)
                if a.is_Symbol or (a.is_Integer and a >= 0)
                else f"({self.formula(a)})"
                for a in e.args
            )
        name, arguments = (
            ("sqrt", [e.base])
            if e.is_Pow
            else (e.func.__name__.lower().replace("log", "ln"), e.args)
        )
        return f"{name}({', '.join(map(self.formula, arguments))})"

    def _factor(self, e: sp.Expr) -> str:
        return f"({self.formula(e)})" if is_sum(e) or signed(e)[0] else self.formula(e)

    def phrase(self, parts: Phrase) -> str:
        text = "".join(map(self.formula, parts))
        return "".join(c if c.isprintable() or c == _GLUE else " " for c in text)

    def row(self, row: Row) -> str:
        return self.phrase(
            (row.right,) if row.left is None else (row.left, f" {row.sign} ", row.right)
        )


def plain(parts: Phrase) -> str:
    return Plain().phrase(parts).replace(_GLUE, " ")


def _filled(text: str, first: str = "", later: str = "") -> str:
    return textwrap.fill(
        text,
        WIDTH,
        initial_indent=first,
        subsequent_indent=later,
        break_long_words=False,
        break_on_hyphens=False,
    )


def _table(table: Table, printer: Plain) -> Iterator[str]:
    rows = [
        [printer.phrase(as_phrase(cell)) for cell in row] for row in (table.header, *table.rows)
    ]
    widths = [max(map(len, column)) for column in zip(*rows)]
    for row in rows[0 if any(rows[0]) else 1 :]:
        yield ("  " + "  ".join(cell.ljust(width) for cell, width in zip(row, widths))).rstrip()


def _block(block: Block, printer: Plain) -> str:
    match block:
        case Heading(level, title):
            text = printer.phrase(title)
            return f"\n{text}" + (
                f"\n{'=-'[level - 1] * min(len(text), WIDTH)}" if level < 3 else ""
            )
        case Formulas(rows):
            return "\n".join(_filled(printer.row(row), "    ", "        ") for row in rows)
        case Comparison(printed, right):
            sides = (("    printed  ", printed), ("    right    ", right))
            return "\n".join(
                _filled(printer.row(row), label, " " * 15) for label, rows in sides for row in rows
            )
        case Table():
            return "\n".join(_table(block, printer))
        case Items(items):
            return "\n".join(_filled(printer.phrase(item), "  - ", "    ") for item in items)
        case Command(text):
            return f"    {printer.phrase((text,))}"
        case tuple():
            return _filled(printer.phrase(block))
    return ""


def to_text(document: Document) -> str:
    printer = Plain(document.variables)
    blocks = filter(None, (_block(block, printer) for block in document.blocks))
    return "\n".join(blocks).replace(_GLUE, " ").strip("\n")
