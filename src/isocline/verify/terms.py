"""Real formulas as trees, with their derivatives.

A term may be undefined at a point, as 1/x is at 0. Nothing here simplifies a pole away.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from weakref import WeakValueDictionary

from flint import fmpq

from isocline.verify.refusal import Refused, TooLarge

# Far over what a model needs. They keep a short text from filling the memory.
MAX_EXPONENT = 1000
MAX_FACTORS = 1000
MAX_BITS = 1_000_000
MAX_SIZE = 1_000_000  # of a term that is differentiated

# Each function, with its number of arguments:
#   root(u, n)   the root of u >= 0 that is not negative, for a whole n > 1
#   pow(u, v)    u^v for u > 0, and 0 for u = 0 < v
#   if(u, a, b)  a where u > 0, and b elsewhere
#   rootof(low, high, c0, c1, ...)  a root of c0 + c1 x + ..., which changes sign on [low, high]
FUNCTIONS = {"exp": 1, "log": 1, "sin": 1, "cos": 1, "atan": 1, "abs": 1, "max": 2, "min": 2}
FUNCTIONS |= {"root": 2, "pow": 2, "if": 3, "pi": 0, "rootof": 4}
# These speak of the equations; `Statement.spelt_out` replaces them.
OPERATORS = {"rate": 1, "diff": 2, "along": 1, "rest": 1}


@dataclass(frozen=True, eq=False)
class Term:
    """Equal terms are one object, so that shared parts are computed once."""

    op: str
    """number, name, fact, sum, product, power, or the name of a function or an operator."""
    args: tuple[Term, ...]
    number: fmpq
    """A number's value, a power's whole exponent, or a fact's label."""
    name: str

    @cached_property
    def names(self) -> frozenset[str]:
        if self.op == "name":
            return frozenset([self.name])
        return frozenset().union(*(argument.names for argument in self.args))

    @cached_property
    def size(self) -> int:
        """Its number of parts, were it written out."""
        return 1 + sum(argument.size for argument in self.args)

    @cached_property
    def is_polynomial(self) -> bool:
        if self.op not in ("number", "name", "sum", "product", "power"):
            return False
        if self.op == "power" and self.number < 0:
            return False
        return all(argument.is_polynomial for argument in self.args)

    @cached_property
    def is_zero(self) -> bool:
        """Whether it is plainly zero wherever it is defined."""
        if self.op == "product":
            return any(factor.is_zero for factor in self.args)
        if self.op == "sum":
            return all(summand.is_zero for summand in self.args)
        return self is ZERO

    def __add__(self, other: Term) -> Term:
        return add(self, other)

    def __sub__(self, other: Term) -> Term:
        return add(self, -other)

    def __neg__(self) -> Term:
        return multiply(number(-1), self)

    def __mul__(self, other: Term) -> Term:
        return multiply(self, other)

    def __truediv__(self, other: Term) -> Term:
        return multiply(self, other**-1)

    def __pow__(self, n: int) -> Term:
        if abs(n) > MAX_EXPONENT or abs(n) * self.number.height_bits() > MAX_BITS:
            raise TooLarge("a power is too large")
        if n == 1:
            return self
        if self.op == "number" and (n >= 0 or self is not ZERO):
            return number(self.number**n)
        if self.op == "power" and self.number > 0:
            return self.args[0] ** (n * int(self.number.p))
        return _term("power", (self,), fmpq(n))


_NIL = fmpq(0)
_terms: WeakValueDictionary[tuple[object, ...], Term] = WeakValueDictionary()


def _term(op: str, args: tuple[Term, ...] = (), value: fmpq = _NIL, text: str = "") -> Term:
    return _terms.setdefault((op, args, value.p, value.q, text), Term(op, args, value, text))


def number(value: int | fmpq) -> Term:
    return _term("number", value=fmpq(value))


def name(text: str) -> Term:
    return _term("name", text=text)


def fact(label: int) -> Term:
    """In a proof, the quantity that an earlier fact gave the sign of."""
    return _term("fact", value=fmpq(label))


def call(function: str, *arguments: Term) -> Term:
    return _term(function, arguments)


ZERO, ONE, TWO = number(0), number(1), number(2)


def add(*summands: Term) -> Term:
    kept = tuple(summand for summand in summands if summand is not ZERO)
    if not kept:
        return ZERO
    if len(kept) == 1:
        return kept[0]
    return _term("sum", kept)


def _factors(term: Term) -> tuple[Term, ...]:
    if term.op == "product":
        return term.args
    return (term,)


def multiply(*factors: Term) -> Term:
    coefficient, rest = fmpq(1), []
    for factor in factors:
        for part in _factors(factor):
            if part.op == "number":
                coefficient *= part.number
            else:
                rest.append(part)
        if len(rest) > MAX_FACTORS or coefficient.height_bits() > MAX_BITS:
            raise TooLarge("a product or a number is too large")
    if not rest or (coefficient == 0 and all(part.is_polynomial for part in rest)):
        return number(coefficient)
    if coefficient != 1:
        rest.insert(0, number(coefficient))
    if len(rest) == 1:
        return rest[0]
    return _term("product", tuple(rest))


def polynomial(coefficients: Iterable[Term], x: Term) -> Term:
    """Coefficients are listed from the constant up, here and everywhere in this package."""
    constant, *others = coefficients
    return add(constant, *(c * x**k for k, c in enumerate(others, 1)))


def rebuilt(term: Term, args: Iterable[Term]) -> Term:
    """The same operation on other arguments."""
    match term.op:
        case "number" | "name" | "fact":
            return term
        case "sum":
            return add(*args)
        case "product":
            return multiply(*args)
        case "power":
            return next(iter(args)) ** int(term.number.p)
    return call(term.op, *args)


def rewrite(term: Term, change: Callable[[Term], Term]) -> Term:
    """With `change` applied to every part, the innermost first."""

    @cache
    def walk(part: Term) -> Term:
        return change(rebuilt(part, map(walk, part.args)))

    return walk(term)


def substitute(term: Term, values: Mapping[str, Term]) -> Term:
    if term.names.isdisjoint(values):
        return term

    def value_of(part: Term) -> Term:
        if part.op == "name":
            return values.get(part.name, part)
        return part

    return rewrite(term, value_of)


def parts(terms: Iterable[Term], skip: str = "") -> list[Term]:
    """Every part once, the innermost first. The insides of the function `skip` are left out."""
    seen: dict[Term, None] = {}

    def visit(term: Term) -> None:
        if term not in seen:
            if term.op != skip:
                for argument in term.args:
                    visit(argument)
            seen[term] = None

    for term in terms:
        visit(term)
    return list(seen)


def derivative(term: Term, x: str) -> Term:
    """Wherever `relations.analytic` holds for the term, it is defined and right.

    Both matter: a premise holds of nothing where a derivative in it is undefined.
    """
    if term.size > MAX_SIZE:
        raise TooLarge("a formula is too large to differentiate")

    @cache
    def slope(part: Term) -> Term:
        if x not in part.names:
            return ZERO
        if part.op == "name":
            return ONE
        slopes = [slope(argument) for argument in part.args]
        if part.op == "if":
            test = part.args[0]
            chosen = call("if", test, *slopes[1:])
            if x not in test.names:
                return chosen
            return chosen * test / test  # undefined at the switch
        return add(*(_partial(part, k) * d for k, d in enumerate(slopes) if d is not ZERO))

    return slope(term)


def _partial(term: Term, k: int) -> Term:
    """The derivative of an operation by its argument k."""
    u = term.args[k]
    match term.op, k:
        case "sum", _:
            return ONE
        case "product", _:
            return multiply(*term.args[:k], *term.args[k + 1 :])
        case "power", _ if term.number == 0:
            return ZERO
        case "power", _:
            return number(term.number) * u ** (int(term.number.p) - 1)
        case "exp", _:
            return term
        case "log", _:
            return ONE / u
        case "sin", _:
            return call("cos", u)
        case "cos", _:
            return -call("sin", u)
        case "atan", _:
            return ONE / (ONE + u**2)
        case "abs", _:
            return u / term
        case "max" | "min", _:
            other = term.args[1 - k]
            return (term - other) / (u - other)  # 1 where u is chosen, and 0 where it is not
        case "root", 0:
            return term / (term.args[1] * u)
        case "pow", 0:
            return term.args[1] * term / u
        case "pow", 1:
            return term * call("log", term.args[0])
    raise Refused(f"{term.op} cannot be differentiated")
