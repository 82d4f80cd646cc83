"""The signs of terms without names: by Arb's balls, and where those hold zero, by exact algebra."""

from functools import cache, lru_cache, reduce
from operator import add, mul

from flint import arb, ctx, fmpq, fmpq_poly

from isocline.verify.refusal import Refused, require
from isocline.verify.relations import Relation
from isocline.verify.ring import Ring, coefficients, times
from isocline.verify.terms import ZERO, Term, polynomial, rebuilt

BITS = 600  # 180 digits; a number that these cannot sign is refused, unless it is exactly zero
_SCALE = 10**12  # the denominator of the bounds that a proof may use for a constant


def is_true(relation: Relation) -> bool:
    """Refuses a relation that is undefined, or too close to call."""
    return sign(relation.gap) in relation.signs


def sign(term: Term) -> int:
    with ctx.workprec(BITS):
        constants = _Constants()
        return constants.sign(constants.plain(term))


def enclosure(term: Term) -> arb:
    with ctx.workprec(BITS):
        constants = _Constants()
        return constants.ball(constants.plain(term))


def bounds(term: Term) -> tuple[fmpq, fmpq]:
    """Rationals strictly below and above it, and within 10^-11 of it."""
    with ctx.workprec(BITS):
        scaled = enclosure(term) * _SCALE
        require(scaled.is_finite() and bool(abs(scaled) < 2**BITS), "a constant is too large")
        # Rounding comes first: as a fraction, exp(-10^100) would not fit in memory.
        low, high = scaled.lower().ceil().lower(), scaled.upper().floor().upper()
        return (low.fmpq() - 1) / _SCALE, (high.fmpq() + 1) / _SCALE


def equation_of(call: Term) -> Term | None:
    """What is zero by the definition of an algebraic function."""
    if call.op == "root":
        return call ** int(call.args[1].number.p) - call.args[0]
    if call.op == "rootof":
        return polynomial(call.args[2:], call)
    return None


class _Constants:
    def __init__(self) -> None:
        self.plain, self.ball = cache(self._plain), cache(self._ball)

    def _plain(self, term: Term) -> Term:
        """With every choice between branches made. It refuses a term that is undefined."""
        if term.op == "if":
            test, yes, no = term.args
            if self.sign(self.plain(test)) > 0:
                return self.plain(yes)
            return self.plain(no)
        args = [self.plain(argument) for argument in term.args]
        match term.op:
            case "abs":
                return args[0] if self.sign(args[0]) >= 0 else -args[0]
            case "max":
                return args[0] if self.sign(args[0] - args[1]) >= 0 else args[1]
            case "min":
                return args[0] if self.sign(args[0] - args[1]) <= 0 else args[1]
            case "power" if term.number < 0:
                require(self.sign(args[0]) != 0, "a formula divides by zero")
            case "root" | "pow" if self.sign(args[0]) == 0:
                require(self.sign(args[1]) > 0, "a power of zero is undefined")
                return ZERO
            case "log" | "root" | "pow":
                require(self.sign(args[0]) > 0, f"{term.op} is taken outside its domain")
            case "rootof":
                _isolated(term)
            case "name" | "fact":
                raise Refused(f"{term.name} has no value")
        return rebuilt(term, args)

    def _ball(self, term: Term) -> arb:
        if term.op == "rootof":
            return _isolated(term)
        args = [self.ball(argument) for argument in term.args]
        match term.op:
            case "number":
                return arb(term.number)
            case "sum":
                return reduce(add, args)
            case "product":
                return reduce(mul, args)
            case "power":  # Arb's own power is undefined on a ball around zero
                whole = reduce(mul, args * abs(int(term.number.p)), arb(1))
                if term.number >= 0:
                    return whole
                return 1 / whole
            case "root":
                return args[0].root(int(term.args[1].number.p))
            case "pow":
                return args[0] ** args[1]
            case "pi":
                return arb.pi()
            case "exp" | "log" | "sin" | "cos" | "atan":
                value: arb = getattr(args[0], term.op)()
                return value
        raise Refused(f"{term.op} has no value")

    def sign(self, term: Term) -> int:
        ball = self.ball(term)
        if ball > 0:
            return 1
        if ball < 0:
            return -1
        require(ball.is_zero() or _vanishes(term), "a number cannot be told from zero")
        return 0


@lru_cache(maxsize=64)
def _isolated(root: Term) -> arb:
    """By bisection, which also says which root is meant if the interval holds several."""
    low, high, *cs = (argument.number for argument in root.args)
    p = fmpq_poly(cs)
    require(low < high and p(low) * p(high) < 0, "a polynomial does not change sign as stated")
    for _ in range(BITS):
        middle = (low + high) / 2
        if p(low) * p(middle) <= 0:
            high = middle
        else:
            low = middle
    return arb(low).union(arb(high))


def _vanishes(term: Term) -> bool:
    """Whether the equations of its algebraic numbers reduce it to zero, by pseudo-division."""
    ring = Ring([term])
    p = ring.value(term).num
    for v, variable in reversed(list(enumerate(ring.variables))):
        equation = equation_of(variable)
        if equation is None or v in ring.solved:
            continue
        # The leading coefficient is a number, or the denominator of something that is defined.
        q = ring.value(equation).num
        lead, order = coefficients(q, v)[-1], q.degrees()[v]
        while p.degrees()[v] >= order:
            shift = ring.context.gen(v) ** (p.degrees()[v] - order)
            p = times(lead, p) - times(coefficients(p, v)[-1] * shift, q)
    return p.is_zero()
