"""SymPy -> formulas as one would type them: a space for a product, and x* for an equilibrium."""

from collections.abc import Iterable, Sequence

import sympy as sp
from sympy.logic.boolalg import BooleanFunction

from isocline.names import STAR
from isocline.phrases import Coefficient, Phrase, Rate, Row
from isocline.writeup.document import Piece, Strong, Tex
from isocline.writeup.math.order import Order, has_sign, is_reciprocal, is_sum, signed
from isocline.writeup.math.typeset import number_text

GLUE = "\u00a0"
"""The space between factors, at which a line does not break. A format replaces it at the end."""

_CONSTANTS = {sp.E: "exp(1)", sp.oo: "inf", -sp.oo: "-inf"}


class Plain:
    """`variables` are written after the parameters in a product."""

    def __init__(self, variables: Sequence[sp.Symbol] = ()) -> None:
        self._order = Order(variables)

    def row(self, row: Row) -> str:
        if row.left is None:
            return self.phrase((row.right,))
        return self.phrase((row.left, f" {row.sign} ", row.right))

    def phrase(self, phrase: Phrase) -> str:
        """On one line."""
        text = "".join(map(self.formula, phrase))
        return "".join(map(_harmless, text))

    def formula(self, piece: Piece) -> str:
        if isinstance(piece, str):
            return piece
        if isinstance(piece, Tex | Strong):
            return piece.text
        if isinstance(piece, sp.MatrixBase):
            return self._matrix(piece)
        if isinstance(piece, sp.Basic):
            return self._symbolic(piece)
        return number_text(piece)

    def _symbolic(self, e: sp.Basic) -> str:
        if isinstance(e, sp.Rel):
            return f"{self.formula(e.lhs)} {e.rel_op.replace('==', '=')} {self.formula(e.rhs)}"
        if e.is_Atom:
            return _atom(e)
        if isinstance(e, sp.Expr):
            return self._expression(e)
        if isinstance(e, sp.And):
            return self._bracketed(e.args, " and ")
        if isinstance(e, sp.Or):
            return self._bracketed(e.args, " or ")
        if isinstance(e, BooleanFunction):  # not, xor, implies or if-then-else
            return type(e).__name__.lower() + self._bracketed(e.args)
        return self._bracketed(e.args)

    def _expression(self, e: sp.Expr) -> str:
        if isinstance(e, Coefficient):
            return f"[{self.formula(e.args[0])}]"
        if isinstance(e, Rate):
            return self._rate(*e.args)
        if is_sum(e):
            return self._sum(self._order.terms(e))
        if has_sign(e):
            return self._sum([e])
        if e.is_Mul or is_reciprocal(e):
            return self._fraction(e)
        if e.is_Pow:
            return self._power(e)
        name = e.func.__name__.lower().replace("log", "ln")
        return name + self._bracketed(e.args)

    def _matrix(self, matrix: sp.MatrixBase) -> str:
        rows = [", ".join(map(self.formula, row)) for row in matrix.tolist()]
        return f"[{'; '.join(rows)}]"

    def _rate(self, of: sp.Expr, order: int = 1) -> str:
        return self._factor(of) + "'" * int(order)

    def _sum(self, terms: Sequence[sp.Expr]) -> str:
        words = []
        for is_negative, magnitude in map(signed, terms):
            if is_negative:
                words += ["-", self._factor(magnitude)]
            else:
                words += ["+", self._factor(magnitude)]
        first_sign, *rest = words
        return first_sign.removeprefix("+") + " ".join(rest)

    def _fraction(self, e: sp.Expr) -> str:
        above, below = self._order.fraction(e)
        if not below:
            return self._product(above)
        if len(below) == 1:
            return f"{self._product(above)}/{self._product(below)}"
        return f"{self._product(above)}/({self._product(below)})"

    def _product(self, factors: Sequence[sp.Expr]) -> str:
        if not factors:
            return "1"
        return GLUE.join(map(self._factor, factors))

    def _factor(self, e: sp.Expr) -> str:
        is_negative, _ = signed(e)
        if is_sum(e) or is_negative:
            return self._bracketed([e])
        return self.formula(e)

    def _power(self, e: sp.Pow) -> str:
        if e.exp is sp.S.Half:
            return "sqrt" + self._bracketed([e.base])
        return f"{self._beside_caret(e.base)}^{self._beside_caret(e.exp)}"

    def _beside_caret(self, e: sp.Expr) -> str:
        if e.is_Symbol or (e.is_Integer and e >= 0):
            return self.formula(e)
        return self._bracketed([e])

    def _bracketed(self, parts: Iterable[sp.Basic], separator: str = ", ") -> str:
        return f"({separator.join(map(self.formula, parts))})"


def _atom(e: sp.Basic) -> str:
    if e.is_Float:
        return number_text(float(e))
    if e.is_Symbol:
        return e.name.replace(STAR, "*")
    return _CONSTANTS.get(e, str(e))


def _harmless(character: str) -> str:
    """A control character in a user's text could command the terminal."""
    if character.isprintable() or character == GLUE:
        return character
    return " "
