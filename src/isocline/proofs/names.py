"""Between SymPy's expressions, which users and searches see, and the checker's terms."""

import re
from collections.abc import Callable, Collection, Iterable
from functools import reduce

import sympy as sp

from isocline.algebra.ring import as_powers, is_zero, to_fmpq, to_rational
from isocline.errors import Unsupported
from isocline.model.expressions import excess
from isocline.names import STAR
from isocline.verify import constants, terms
from isocline.verify.relations import Comparison, Relation
from isocline.verify.terms import Term, call

_LONGEST_FRACTION = 40  # characters; a longer one is shown as a decimal
_SHARED = {sp.log: "log", sp.sin: "sin", sp.cos: "cos", sp.atan: "atan", sp.Abs: "abs"}
_FUNCTIONS = {name: function for function, name in _SHARED.items()}
_FUNCTIONS |= {"exp": sp.exp, "max": sp.Max, "min": sp.Min, "pow": sp.Pow}
_REWRITTEN: dict[type, Callable[..., sp.Expr]] = {
    sp.tan: lambda u: sp.Mul(sp.sin(u), 1 / sp.cos(u), evaluate=False),
    sp.sinh: lambda u: (sp.exp(u) - sp.exp(-u)) / 2,
    sp.cosh: lambda u: (sp.exp(u) + sp.exp(-u)) / 2,
    sp.tanh: lambda u: (sp.exp(u) ** 2 - 1) / (sp.exp(u) ** 2 + 1),
    sp.sign: lambda u: sp.Piecewise((1, u > 0), (-1, u < 0), (0, True)),
    sp.Heaviside: lambda u, middle: sp.Piecewise((1, u > 0), (0, u < 0), (middle, True)),
}


class Names:
    """Gives each symbol a name of its own, even where a paper's notation hides another's."""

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
            if not re.match(r"[^\W\d_]", text):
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

    def term(self, e: sp.Expr) -> Term:
        if e not in self._terms:
            self._terms[e] = self._term(sp.sympify(e))
        return self._terms[e]

    def _term(self, e: sp.Expr) -> Term:
        if e.is_Rational:
            return terms.number(to_fmpq(e))
        if e.is_Symbol:
            return terms.name(self.name(e))
        if e.is_Add:
            positive_first = sorted(e.args, key=lambda term: term.could_extract_minus_sign())
            return terms.add(*map(self.term, positive_first))
        if e.is_Mul:
            divisors_last = sorted(e.args, key=lambda f: bool(f.is_Pow and f.exp.is_negative))
            return terms.multiply(*map(self.term, divisors_last))
        if e.is_Pow and e.exp.is_Integer:
            return self.term(e.base) ** int(e.exp)
        if e is sp.E or e.is_Pow or isinstance(e, sp.exp):
            return self._power(e)
        if e is sp.pi:
            return call("pi")
        return self._function(e)

    def _is_monomial(self, e: sp.Expr) -> bool:
        """Whether it is a product whose factors can be taken one by one under a root or a log."""
        bases = [factor.as_base_exp()[0] for factor in sp.Mul.make_args(e)]
        return bool(e.is_Mul) and all(
            b in self._positive or (b.is_Rational and b > 0) for b in bases
        )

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
        if e.func in _SHARED:
            return call(_SHARED[e.func], self.term(e.args[0]))
        if e.func in _REWRITTEN:
            return self.term(_REWRITTEN[e.func](*e.args))
        if isinstance(e, sp.Max | sp.Min):
            function = type(e).__name__.lower()
            return reduce(lambda a, b: call(function, a, b), map(self.term, e.args))
        if isinstance(e, sp.Piecewise) and e.args[-1].cond is sp.true:
            *pieces, (value, _) = e.args
            otherwise = self.term(sp.Piecewise(*pieces[1:], (value, True)))
            return self._choice(pieces[0].cond, self.term(pieces[0].expr), otherwise)
        raise Unsupported(f"The checker does not know the function {e.func.__name__}.")

    def _choice(self, condition: sp.Basic, yes: Term, no: Term) -> Term:
        if isinstance(condition, sp.And):
            return reduce(lambda inner, part: self._choice(part, inner, no), condition.args, yes)
        if isinstance(condition, sp.Or):
            return reduce(lambda inner, part: self._choice(part, yes, inner), condition.args, no)
        if getattr(condition, "rel_op", "==") in ("==", "!="):
            raise Unsupported("The checker does not know conditions other than inequalities.")
        gap, lead = excess(condition), self.expression(yes - no)
        # A model holds |u|, max and min as two pieces that meet.
        for function, sign in (("max", 1), ("min", -1)):
            if any(is_zero(lead - sign * scale * gap) for scale in (1, 2)):
                return call(function, yes, no)
        if condition.rel_op in ("<", ">"):
            return call("if", self.term(gap), yes, no)
        return call("if", self.term(-gap), no, yes)

    def relation(self, relation: sp.Rel) -> Relation:
        if relation.lhs == 0:  # so that 0 < x is seen to give the sign of x
            relation = relation.reversed
        comparison = Comparison(relation.rel_op.replace("==", "="))
        return Relation(self.term(relation.lhs), comparison, self.term(relation.rhs))

    def expression(self, term: Term) -> sp.Expr:
        """An algebraic number that a certificate names becomes a float."""
        if term not in self._expressions:
            self._expressions[term] = self._expression(term)
        return self._expressions[term]

    def _expression(self, term: Term) -> sp.Expr:
        if term.op == "rootof":
            return sp.Float(approximately(term), 15)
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
        return _FUNCTIONS[term.op](*args)

    def rel(self, relation: Relation) -> sp.Rel:
        sides = self.expression(relation.left), self.expression(relation.right)
        operator = "==" if relation.comparison is Comparison.EQ else relation.comparison.value
        return sp.Rel(*sides, operator, evaluate=False)

    def number(self, term: Term) -> sp.Rational | float:
        """Of a term without names: exact if it is a short fraction."""
        if all(part.op != "rootof" for part in terms.parts([term])):
            exact = self.expression(term)
            if exact.is_Rational and len(str(exact)) < _LONGEST_FRACTION:
                return exact
        return approximately(term)


def approximately(term: Term) -> float:
    if constants.sign(term) == 0:
        return 0.0
    return float(constants.enclosure(term))


def simplified(term: Term) -> Term:
    """A term without names, as one number if it is rational."""

    def fold(part: Term) -> Term:
        if part.op == "sum" and all(summand.op == "number" for summand in part.args):
            return terms.number(sum(summand.number for summand in part.args))
        return part

    return terms.rewrite(term, fold)
