"""A System -> a list of operations on power series, each computed once.

A part of a formula that holds neither states nor time stays in SymPy, as a coefficient: it is
computed before the first step. A node refers to others by their places on the tape.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import sympy as sp

from isocline.simulation.steppers.system import Grown, System


@dataclass(frozen=True)
class State:
    index: int


@dataclass(frozen=True)
class Time:
    pass


@dataclass(frozen=True)
class Linear:
    constant: sp.Expr
    terms: tuple[tuple[int, sp.Expr], ...]


@dataclass(frozen=True)
class Product:
    left: int
    right: int


@dataclass(frozen=True)
class Quotient:
    numerator: int
    denominator: int


@dataclass(frozen=True)
class Call:
    """A function of C's library. `pow` has an exponent."""

    name: str
    argument: int
    exponent: sp.Expr | None = None


@dataclass(frozen=True)
class Choice:
    condition: sp.Basic
    """On the parameters alone."""
    yes: int
    no: int


Node = State | Time | Linear | Product | Quotient | Call | Choice
_Sum = dict[int | None, sp.Expr]
"""The coefficient of each node; None has the constant."""


@dataclass
class Tape:
    """The states come first."""

    nodes: list[Node] = field(default_factory=list)
    slopes: dict[int, int] = field(default_factory=dict)
    """For each Call, the node of the function's derivative. It may come later on the tape."""
    rates: list[int] = field(default_factory=list)
    watched: list[int] = field(default_factory=list)

    @property
    def convolutions(self) -> float:
        """Nearly all of a step's work. A square costs half of one."""
        total = 0.0
        for node in self.nodes:
            if isinstance(node, Product) and node.left == node.right:
                total += 0.5
            elif isinstance(node, Product | Quotient | Call):
                total += 1
        return total


@lru_cache(maxsize=16)
def tape_of(system: System) -> Tape:
    return _Recorder(system).record(system.rates, system.watched)


class _Recorder:
    def __init__(self, system: System) -> None:
        self._tape = Tape()
        self._variables = frozenset([*system.states, system.time])
        self._time = system.time
        self._places: dict[Node, int] = {}
        self._sums: dict[sp.Expr, _Sum] = {}
        for i, x in enumerate(system.states):
            self._sums[x] = {self._place(State(i)): sp.S.One}

    def record(self, rates: Sequence[sp.Expr], watched: Sequence[sp.Expr]) -> Tape:
        self._tape.rates = [self._node(self._sum(rate)) for rate in rates]
        self._tape.watched = [self._node(self._sum(function)) for function in watched]
        return self._tape

    def _place(self, node: Node) -> int:
        if node not in self._places:
            self._places[node] = len(self._tape.nodes)
            self._tape.nodes.append(node)
        return self._places[node]

    def _node(self, total: _Sum) -> int:
        """Terms are in the tape's order, so that those computed last are added last."""
        terms = tuple(sorted((k, c) for k, c in total.items() if k is not None))
        constant = total.get(None, sp.S.Zero)
        if constant == 0 and len(terms) == 1 and terms[0][1] == 1:
            return terms[0][0]
        return self._place(Linear(constant, terms))

    def _sum(self, e: sp.Expr) -> _Sum:
        if e not in self._sums:
            self._sums[e] = self._new_sum(e)
        return self._sums[e]

    def _new_sum(self, e: sp.Expr) -> _Sum:
        if e.free_symbols.isdisjoint(self._variables):
            return {None: e}
        if e == self._time:
            return {self._place(Time()): sp.S.One}
        if e.is_Add:
            total: _Sum = {}
            for summand in e.args:
                for k, c in self._sum(summand).items():
                    total[k] = total.get(k, sp.S.Zero) + c
            return {k: c for k, c in total.items() if c != 0}
        if e.is_Mul or (e.is_Pow and e.exp.is_Integer):
            return self._monomial(e)
        if isinstance(e, sp.Piecewise):
            return {self._choice(e.args): sp.S.One}
        if e.is_Pow:
            return {self._power(e): sp.S.One}
        return {self._call(e): sp.S.One}

    def _monomial(self, e: sp.Expr) -> _Sum:
        coefficient, moving = sp.S.One, []
        for factor in sp.Mul.make_args(e):
            if factor.free_symbols.isdisjoint(self._variables):
                coefficient *= factor
            elif factor.is_Pow and factor.exp.is_Integer:
                moving.append((factor.base, int(factor.exp)))
            else:
                moving.append((factor, 1))
        if len(moving) == 1 and moving[0][1] == 1:
            return {k: coefficient * c for k, c in self._sum(moving[0][0]).items()}
        if len(moving) == 2 and all(n == 1 for _, n in moving):
            spread = self._multiplied_out(*(self._sum(base) for base, _ in moving))
            if spread is not None:
                return {k: coefficient * c for k, c in spread.items()}
        above: list[int] = []
        below: list[int] = []
        for base, n in moving:
            power = self._whole_power(self._node(self._sum(base)), abs(n))
            (above if n > 0 else below).append(power)
        result = self._product(above)
        if below:
            result = self._place(Quotient(result, self._product(below)))
        return {result: coefficient}

    def _multiplied_out(self, first: _Sum, second: _Sum) -> _Sum | None:
        """x (a + b y) as a x + b x y, whose product may be a square, or be on the tape already."""
        single, binomial = sorted([first, second], key=len)
        if len(single) != 1 or None in single or len(binomial) != 2 or None not in binomial:
            return None
        ((x, c),) = single.items()
        (y,) = binomial.keys() - {None}
        assert x is not None and y is not None
        return {x: c * binomial[None], self._product([x, y]): c * binomial[y]}

    def _whole_power(self, base: int, n: int) -> int:
        if n == 1:
            return base
        if n % 2:
            return self._product([self._whole_power(base, n - 1), base])
        half = self._whole_power(base, n // 2)
        return self._product([half, half])

    def _product(self, factors: Sequence[int]) -> int:
        if not factors:
            return self._node({None: sp.S.One})
        result, *others = sorted(factors)
        for other in others:
            result = self._place(Product(min(result, other), max(result, other)))
        return result

    def _choice(self, cases: Sequence[tuple[sp.Expr, sp.Basic]]) -> int:
        if not cases:
            return self._node({None: sp.nan})
        (value, condition), *others = cases
        yes = self._node(self._sum(value))
        if condition is sp.true:
            return yes
        return self._place(Choice(condition, yes, self._choice(others)))

    def _power(self, e: sp.Pow) -> int:
        if not e.exp.free_symbols.isdisjoint(self._variables):
            logarithm = self._node(self._sum(e.exp * sp.log(e.base)))
            return self._exponential(logarithm)
        base = self._node(self._sum(e.base))
        place = self._place(Call("pow", base, e.exp))
        self._tape.slopes[place] = self._node({self._place(Quotient(place, base)): e.exp})
        return place

    def _exponential(self, argument: int) -> int:
        place = self._place(Call("exp", argument))
        self._tape.slopes[place] = place
        return place

    def _call(self, e: sp.Function) -> int:
        argument = self._node(self._sum(e.args[0]))
        if isinstance(e, sp.exp | Grown):
            return self._exponential(argument)
        place = self._place(Call(e.func.__name__, argument))
        self._sums[e] = {place: sp.S.One}  # the derivative may hold the function itself
        self._tape.slopes[place] = self._node(self._sum(e.fdiff()))
        return place
