"""SymPy -> LaTeX, whole or in parts: `arranging` makes the tree, `boxes` or `breaking` sets it."""

from collections.abc import Sequence

import sympy as sp

from isocline.writeup.math.arranging import Arranger
from isocline.writeup.math.boxes import box
from isocline.writeup.math.breaking import Part, parts
from isocline.writeup.math.glyphs import Box, name_box
from isocline.writeup.math.numerals import number_text

__all__ = ["Typesetter", "name_box", "number_text"]


class Typesetter:
    """`variables` follow the parameters in a product, and the `marked` parts are highlighted."""

    def __init__(
        self, variables: Sequence[sp.Symbol] = (), marked: frozenset[sp.Expr] = frozenset()
    ) -> None:
        self._arranger = Arranger(variables, marked)

    def box(self, formula: object) -> Box:
        return box(self._arranger.tree(formula))

    def parts(self, formula: object, room: float, split: bool = False) -> list[Part]:
        """Each at most `room` points wide, if it can be. `split` cuts a sum even if it fits."""
        return parts(self._arranger.tree(formula), room, split)
