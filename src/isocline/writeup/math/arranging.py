"""SymPy -> the layout tree."""

from collections.abc import Iterable, Sequence

import sympy as sp

from isocline.phrases import Coefficient, Rate
from isocline.writeup.document import Tex
from isocline.writeup.math import layout
from isocline.writeup.math.layout import Fixed, Node
from isocline.writeup.math.numerals import number_text
from isocline.writeup.math.order import Order, has_sign, is_reciprocal, is_sum, signed

_LETTER = 6  # points, in the text of a notation whose LaTeX is not measured
_CONSTANTS = {
    sp.pi: Fixed(r"\pi", "pi", 9),
    sp.E: Fixed(r"\mathrm{e}", "exp(1)", 9),
    sp.I: Fixed(r"\mathrm{i}", "i", 9),  # SymPy's I would be taken for the infected
    sp.oo: Fixed(r"\infty", "inf", 9),
    sp.true: Fixed(r"\text{true}", "True", 22),
    sp.false: Fixed(r"\text{false}", "False", 22),
}


class Arranger:
    """`variables` follow the parameters in a product, and the `marked` parts are highlighted."""

    def __init__(
        self, variables: Sequence[sp.Symbol] = (), marked: frozenset[sp.Expr] = frozenset()
    ) -> None:
        self._order = Order(variables)
        self._marked = marked
        self._known: dict[sp.Basic, Node] = {}

    def tree(self, formula: object) -> Node:
        """Of a SymPy object, a Tex or a number."""
        if isinstance(formula, Tex):
            return Fixed(formula.latex, formula.text, _LETTER * len(formula.text))
        if isinstance(formula, sp.MatrixBase):
            return layout.Matrix([self._trees(row) for row in formula.tolist()])
        if not isinstance(formula, sp.Basic):
            return layout.Number(number_text(formula))
        if formula not in self._known:
            node = self._symbolic(formula)
            if formula in self._marked:
                node = layout.Marked(node)
            self._known[formula] = node
        return self._known[formula]

    def _trees(self, formulas: Iterable[sp.Basic]) -> list[Node]:
        return [self.tree(formula) for formula in formulas]

    def _symbolic(self, e: sp.Basic) -> Node:
        if e in _CONSTANTS:
            return _CONSTANTS[e]
        if isinstance(e, sp.Symbol):
            return layout.Name(e.name)
        if isinstance(e, sp.Expr):
            return self._expression(e)
        if isinstance(e, sp.Rel):
            return layout.chain(e.rel_op.replace("==", "="), self._trees(e.args))
        if isinstance(e, sp.And | sp.Or):
            return layout.chain(type(e).__name__.lower(), self._trees(e.args))
        if isinstance(e, sp.Tuple):
            return layout.Brackets(self._listed(e.args))
        return self._call(e)

    def _expression(self, e: sp.Expr) -> Node:
        if e.is_Float:
            return layout.Number(number_text(float(e)))
        if is_sum(e):
            return layout.total([self._term(term) for term in self._order.terms(e)])
        if has_sign(e):
            is_negative, magnitude = signed(e)
            return layout.total([layout.Term(is_negative, self.tree(magnitude))])
        if e.is_Integer:
            return layout.Number(str(e))
        if e.is_Mul or e.is_Rational or is_reciprocal(e):
            return self._fraction(e)
        if e.is_Pow:
            return self._power(e.base, e.exp)
        if isinstance(e, Coefficient):
            return layout.Brackets(self.tree(e.args[0]), "[]")
        if isinstance(e, Rate):
            return self._rate(*e.args)
        if isinstance(e, sp.Piecewise):
            return layout.Cases([self._case(*pair) for pair in e.args])
        return self._call(e)

    def _term(self, term: sp.Expr) -> layout.Term:
        is_negative, magnitude = signed(term)
        node = self.tree(magnitude)
        if term in self._marked and not isinstance(node, layout.Marked):
            node = layout.Marked(node)
        return layout.Term(is_negative, node)

    def _fraction(self, e: sp.Expr) -> Node:
        above, below = map(self._trees, self._order.fraction(e))
        if not below:
            return layout.product(above)
        return layout.Fraction(above, below)

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> Node:
        if exponent is sp.S.Half:
            return layout.Call("sqrt", self.tree(base))
        raised = self.tree(exponent)
        if exponent.is_Rational and isinstance(raised, layout.Fraction):
            raised = layout.quotient(raised.above, raised.below)
        return layout.power(self.tree(base), raised)

    def _rate(self, of: sp.Expr, order: int = 1) -> Node:
        return layout.derivative(self.tree(of), int(order))

    def _case(self, value: sp.Expr, condition: sp.Basic) -> layout.Case:
        if condition is sp.true:
            return layout.Case(self.tree(value), None)
        return layout.Case(self.tree(value), self.tree(condition))

    def _call(self, e: sp.Basic) -> Node:
        if e.is_Atom:  # a rare constant, such as nan, under SymPy's name for it
            return Fixed(rf"\mathrm{{{e}}}", str(e), _LETTER * len(str(e)))
        return layout.Call(type(e).__name__, self._listed(e.args))

    def _listed(self, items: Sequence[sp.Basic]) -> Node:
        if len(items) == 1:
            return self.tree(items[0])
        return layout.chain(",", self._trees(items))
