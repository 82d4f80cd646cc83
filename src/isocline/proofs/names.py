"""Between SymPy's expressions, which users and searches see, and the checker's terms."""

import re
from collections.abc import Callable, Collection, Iterable
from functools import partial, reduce
from typing import TypeAlias

import sympy as sp

from isocline.algebra.ring import as_powers, is_zero, to_fmpq, to_rational
from isocline.errors import Unsupported
from isocline.model.expressions import excess
from isocline.names import STAR
from isocline.proofs.exact import approximately
from isocline.verify import terms
from isocline.verify.relations import Comparison, Relation
from isocline.verify.terms import Term, call

Number: TypeAlias = sp.Rational | float
"""As a reader is shown it."""

_LONGEST_FRACTION = 40  # characters; a longer one says less than its decimal does
_FLOAT_DIGITS = 15  # all that a double holds

_CHECKERS_NAME = {sp.log: "log", sp.sin: "sin", sp.cos: "cos", sp.atan: "atan", sp.Abs: "abs"}
_SYMPYS_FUNCTION = {name: function for function, name in _CHECKERS_NAME.items()}
_SYMPYS_FUNCTION |= {"exp": sp.exp, "max": sp.Max, "min": sp.Min, "pow": sp.Pow}
# The functions that the checker does not know, in those that it does.
_REWRITTEN: dict[type, Callable[..., sp.Expr]] = {
    sp.tan: lambda u: sp.Mul(sp.sin(u), 1 / sp.cos(u), evaluate=False),
    sp.sinh: lambda u: (sp.exp(u) - sp.exp(-u)) / 2,
    sp.cosh: lambda u: (sp.exp(u) + sp.exp(-u)) / 2,
    sp.tanh: lambda u: (sp.exp(u) ** 2 - 1) / (sp.exp(u) ** 2 + 1),
    sp.sign: lambda u: sp.Piecewise((1, u > 0), (-1, u < 0), (0, True)),
    sp.Heaviside: lambda u, middle: sp.Piecewise((1, u > 0), (0, u < 0), (middle, True)),
}


def is_short_fraction(e: sp.Expr) -> bool:
    return bool(e.is_Rational) and len(str(e)) < _LONGEST_FRACTION


class Names:
    """Gives each symbol a name of its own, even where a paper's notation hides another's.

    `term` and `relation` go from SymPy to the checker; `expression`, `rel` and `number` come back.
    """

    def __init__(
        self, symbols: Iterable[sp.Symbol] = (), positive: Collection[sp.Symbol] = ()
    ) -> None:
        self._names: dict[sp.Symbol, str] = {}
        self._symbols: dict[str, sp.Symbol] = {}
        self._terms: dict[sp.Expr, Term] = {}
        self._expressions: dict[Term, sp.Expr] = {}
        self._positive = positive
        for symbol in symbols:
            self.name(symbol)

    def name(self, symbol: sp.Symbol) -> str:
        if symbol not in self._names:
            text = re.sub(r"\W", "_", symbol.name.replace(STAR, "_star"))
            if not re.match(r"[^\W\d_]", text):  # a name starts with a letter
                text = f"p{text}"
            while text in self._symbols:
                text += "_"
            self._names[symbol], self._symbols[text] = text, symbol
        return self._names[symbol]

    def symbol(self, name: str) -> sp.Symbol:
        if name not in self._symbols:
            self._symbols[name] = sp.Dummy(name)
            self._names[self._symbols[name]] = name
        return self._symbols[name]

    # To the checker

    def term(self, e: sp.Expr) -> Term:
        """Raises Unsupported for a function that the checker does not know."""
        if e not in self._terms:
            self._terms[e] = self._term(sp.sympify(e))
        return self._terms[e]

    def relation(self, relation: sp.Rel) -> Relation:
        if relation.lhs == 0:  # so that 0 < x is seen to give the sign of x
            relation = relation.reversed
        comparison = Comparison(relation.rel_op.replace("==", "="))
        return Relation(self.term(relation.lhs), comparison, self.term(relation.rhs))

    def by_name(self, expressions: Iterable[tuple[sp.Symbol, sp.Expr]]) -> dict[str, Term]:
        return {self.name(symbol): self.term(e) for symbol, e in expressions}

    def _term(self, e: sp.Expr) -> Term:
        if e.is_Rational:
            return terms.number(to_fmpq(e))
        if e.is_Symbol:
            return terms.name(self.name(e))
        if e.is_Add:
            positive_first = sorted(e.args, key=lambda term: term.could_extract_minus_sign())
            return terms.add(*map(self.term, positive_first))
        if e.is_Mul:
            divisors_last = sorted(e.args, key=_is_divisor)
            return terms.multiply(*map(self.term, divisors_last))
        if e.is_Pow and e.exp.is_Integer:
            return self.term(e.base) ** int(e.exp)
        if e is sp.E or isinstance(e, sp.Pow | sp.exp):
            return self._power(e)
        if e is sp.pi:
            return call("pi")
        return self._function(e)

    def _is_monomial(self, e: sp.Expr) -> bool:
        """Whether it is a product whose factors can be taken one by one under a root or a log."""
        if not e.is_Mul:
            return False
        bases = [factor.as_base_exp()[0] for factor in e.args]
        return all(b in self._positive or (b.is_Rational and b > 0) for b in bases)

    def _power(self, e: sp.Expr) -> Term:
        """In whole powers of few functions, so that exp(-2 x) is the inverse square of exp(x)."""
        base, exponent = e.as_base_exp()
        if exponent.is_Rational and base is not sp.E:
            return call("root", self.term(base), terms.number(exponent.q)) ** exponent.p
        if self._is_monomial(base):
            powers = (factor.as_base_exp() for factor in base.args)
            return terms.multiply(*(self.term(b ** (n * exponent)) for b, n in powers))
        if e is not sp.E and as_powers(e) != [(e, 1)]:
            return terms.multiply(*(self.term(part) ** n for part, n in as_powers(e)))
        if base is sp.E:
            return call("exp", self.term(exponent))
        return call("pow", self.term(base), self.term(exponent))

    def _function(self, e: sp.Expr) -> Term:
        if isinstance(e, sp.log) and self._is_monomial(e.args[0]):
            return self.term(sp.expand_log(e, force=True))
        if e.func in _CHECKERS_NAME:
            return call(_CHECKERS_NAME[e.func], self.term(e.args[0]))
        if e.func in _REWRITTEN:
            return self.term(_REWRITTEN[e.func](*e.args))
        if isinstance(e, sp.Max):
            return reduce(partial(call, "max"), map(self.term, e.args))
        if isinstance(e, sp.Min):
            return reduce(partial(call, "min"), map(self.term, e.args))
        if isinstance(e, sp.Piecewise) and e.args[-1].cond is sp.true:
            first, *others = e.args
            otherwise = self.term(sp.Piecewise(*others))
            return self._choice(first.cond, self.term(first.expr), otherwise)
        raise Unsupported(f"The checker does not know the function {e.func.__name__}.")

    def _choice(self, condition: sp.Basic, yes: Term, no: Term) -> Term:
        """`yes` where the condition holds, and `no` elsewhere."""
        if isinstance(condition, sp.And):
            for part in condition.args:
                yes = self._choice(part, yes, no)
            return yes
        if isinstance(condition, sp.Or):
            for part in condition.args:
                no = self._choice(part, yes, no)
            return no
        if not isinstance(condition, sp.Lt | sp.Le | sp.Gt | sp.Ge):
            raise Unsupported("The checker does not know conditions other than inequalities.")
        # A model holds max, min and |u| as two pieces that meet. They differ by the gap of the
        # condition, or for |u| by twice that.
        gap, lead = excess(condition), self.expression(yes - no)
        for function, multiple in (("max", 1), ("max", 2), ("min", -1), ("min", -2)):
            if is_zero(lead - multiple * gap):
                return call(function, yes, no)
        if isinstance(condition, sp.Lt | sp.Gt):
            return call("if", self.term(gap), yes, no)
        return call("if", self.term(-gap), no, yes)

    # From the checker

    def expression(self, term: Term) -> sp.Expr:
        """An algebraic number that a certificate names becomes a float."""
        if term not in self._expressions:
            self._expressions[term] = self._expression(term)
        return self._expressions[term]

    def rel(self, relation: Relation) -> sp.Rel:
        left, right = self.expression(relation.left), self.expression(relation.right)
        if relation.comparison is Comparison.EQ:
            return sp.Eq(left, right, evaluate=False)
        return sp.Rel(left, right, relation.comparison.value, evaluate=False)

    def by_symbol(self, named: Iterable[tuple[str, Term]]) -> dict[sp.Symbol, sp.Expr]:
        return {self.symbol(name): self.expression(term) for name, term in named}

    def number(self, term: Term) -> Number:
        """Of a term without names: exact if it is a short fraction."""
        if all(part.op != "rootof" for part in terms.parts([term])):
            exact = self.expression(term)
            if is_short_fraction(exact):
                return exact
        return approximately(term)

    def _expression(self, term: Term) -> sp.Expr:
        if term.op == "rootof":
            return sp.Float(approximately(term), _FLOAT_DIGITS)
        args = [self.expression(argument) for argument in term.args]
        match term.op:
            case "number":
                return to_rational(term.number)
            case "name":
                return self.symbol(term.name)
            case "sum":
                return sp.Add(*args)
            case "product":
                return sp.Mul(*args)
            case "power":
                return args[0] ** int(term.number.p)
            case "root":
                return args[0] ** (1 / args[1])
            case "pi":
                return sp.pi
            case "if":
                return sp.Piecewise((args[1], args[0] > 0), (args[2], True))
        return _SYMPYS_FUNCTION[term.op](*args)


def _is_divisor(factor: sp.Expr) -> bool:
    return bool(factor.is_Pow and factor.exp.is_negative)
