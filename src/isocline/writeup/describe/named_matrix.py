"""A square matrix -> blocks: the matrix itself if it fits a line, and else its named entries."""

from collections.abc import Iterator

import sympy as sp

from isocline.phrases import Row, say
from isocline.symbolic.stability import entry_names
from isocline.writeup.document import Block, Formulas, Tex
from isocline.writeup.math.typeset import Typesetter

_TOO_WIDE = 280  # points: a line, less the matrix's name and its brackets
_MOST_COLUMNS = 10  # that amsmath allows in a matrix
_MOST_NAMED_COLUMNS = 8  # more names than this do not fit a line


def matrix_blocks(
    name: sp.Symbol | Tex, matrix: sp.Matrix, stem: str, is_named: bool = False
) -> Iterator[Block]:
    """`stem` names the entries. If `is_named`, later formulas use those names in any case."""
    if not matrix.rows:
        return
    if matrix.cols <= _MOST_COLUMNS and Typesetter().box(matrix).width < _TOO_WIDE:
        yield Formulas([Row(name, matrix)])
        if is_named:
            yield say("Its entries are written {}.", sp.Symbol(f"{stem}_ij"))
        return
    names = entry_names(matrix, stem)
    if matrix.cols <= _MOST_NAMED_COLUMNS:
        yield Formulas([Row(name, names)])
    yield Formulas([Row(entry, e) for entry, e in zip(names, matrix) if e != 0])
