"""A Derivation -> the formulas that are evaluated most often: the rates and their linearisation.

Each is plain arithmetic that returns a tuple, so it runs on floats, arrays and balls, and in Numba.
"""

from collections.abc import Sequence

import sympy as sp

from isocline.codegen.functions import Function, Writer
from isocline.codegen.layout import listed, tupled, wrapped
from isocline.codegen.printer import Printer, identifier
from isocline.codegen.temporaries import nested
from isocline.symbolic.stability import (
    characteristic_in_entries,
    coefficient_names,
    entry_names,
    hurwitz_determinants,
)

_ARGUMENTS = "t, y, p"
_LARGEST_HURWITZ = 7  # states; the determinants of 8 take pages
_LARGEST_CHARPOLY = 12  # states; beyond, even a sparse expansion is seldom short


def _returned(codes: Sequence[str]) -> list[str]:
    if len(codes) == 1:
        return wrapped(f"{codes[0]},", 4, "return ")
    return listed(codes, 4, "return ", "", "()")


def _body(writer: Writer, entries: Sequence[sp.Expr]) -> tuple[list[str], list[str]]:
    """The lines before the `return`, and the code of each entry."""
    model = writer.derivation.model
    lines = wrapped(tupled([writer.names[x] for x in model.states]), 4, tail=" = y")
    if model.parameters:
        fields = [writer.names[s] for s in writer.parameters]
        lines += wrapped(tupled(fields), 4, tail=" = p")
    lines += writer.abbreviations(entries)
    variables = list(model.states)
    if model.time is not None:
        variables.append(model.time)
    common, codes = writer.computed(entries, variables, is_nested=True)
    for k, entry in enumerate(entries):
        if entry.is_Integer:  # a tuple of one type makes an array sooner, and Numba needs it
            codes[k] = repr(float(entry))
    return [*lines, *common], codes


def vector(writer: Writer, name: str, summary: str, entries: Sequence[sp.Expr]) -> Function:
    lines, codes = _body(writer, [sp.S(e) for e in entries])
    return Function(name, _ARGUMENTS, summary, [*lines, *_returned(codes)])


def jacobian(writer: Writer) -> Function:
    matrix = writer.derivation.jacobian
    lines, codes = _body(writer, list(matrix))
    lines.append("    return (")
    for start in range(0, len(codes), matrix.cols):
        row = codes[start : start + matrix.cols]
        together = wrapped(", ".join(row), 8, tail=",")
        if len(together) == 1:
            lines += together
        else:
            lines += [line for code in row for line in wrapped(code, 8, tail=",")]
    return Function("_jacobian", _ARGUMENTS, "Row by row.", [*lines, "    )"])


def _in_terms_of(source: str, symbols: Sequence[sp.Expr], results: Sequence[sp.Expr]) -> list[str]:
    """`source` returns the symbols, with a number in the place of each value that is not needed."""
    names = {s: identifier(s.name) for s in symbols if s.is_Symbol}
    targets = tupled([names.get(s, "_") for s in symbols])
    codes = [Printer(names).doprint(nested(e, names)) for e in results]
    return [*wrapped(targets, 4, tail=f" = {source}({_ARGUMENTS})"), *_returned(codes)]


def charpoly(writer: Writer) -> Function | None:
    """None if the formulas are too long to write out."""
    if writer.derivation.jacobian.rows > _LARGEST_CHARPOLY:
        return None
    entries = entry_names(writer.derivation.jacobian, "J")
    coefficients = characteristic_in_entries(entries.tolist())
    if not coefficients:
        return None
    body = _in_terms_of("_jacobian", list(entries), [sp.S.One, *coefficients])
    return Function("_charpoly", _ARGUMENTS, "1, a1, a2, ... in the Jacobian's entries.", body)


def hurwitz(writer: Writer) -> Function | None:
    """None if the formulas are too long to write out."""
    order = len(writer.derivation.model.states)
    if order > _LARGEST_HURWITZ:
        return None
    a = coefficient_names("a", order)
    body = _in_terms_of("_charpoly", [sp.S.One, *a], hurwitz_determinants(a))
    return Function("_hurwitz", _ARGUMENTS, "Delta_1, Delta_2, ... in the coefficients.", body)
