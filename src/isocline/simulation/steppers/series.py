"""A tape -> code for the values of its nodes, their Taylor coefficients, or their gradients.

The recurrences are those of automatic differentiation (Jorba and Zou 2005). A series is in the
variable s = (time - t)/scale. With a scale near the step, no coefficient leaves the floats.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from isocline.simulation.steppers.constants import Constants, library_call
from isocline.simulation.steppers.ir import POINTER, REAL, WHOLE, Array, Function, Value, Variable
from isocline.simulation.steppers.tape import (
    Call,
    Choice,
    Linear,
    Node,
    Product,
    Quotient,
    State,
    Tape,
    Time,
)

Order = int | Value


def prepare(tape: Tape, constants: Constants) -> None:
    """Write the code for every coefficient here, before the steps begin."""
    for node in tape.nodes:
        match node:
            case Linear(constant, terms):
                for e in (constant, *(c for _, c in terms)):
                    constants[e]
            case Choice(condition):
                constants[condition]
            case Call(exponent=exponent) if exponent is not None:
                constants[exponent]


def values(
    tape: Tape, constants: Constants, t: Value, y: Sequence[Value], is_trial: Value | None = None
) -> list[Value]:
    """Of every node. At a trial point, which may lie beyond a switch, an unreal root is zero."""
    known: list[Value] = []
    for node in tape.nodes:
        match node:
            case State(i):
                value = y[i]
            case Time():
                value = t
            case Linear(constant, terms):
                value = constants[constant]
                for k, c in terms:
                    value = constants[c].times_plus(known[k], value)
            case Product(a, b):
                value = known[a] * known[b]
            case Quotient(a, b):
                value = known[a] / known[b]
            case Call(name, u, None):
                value = library_call(name, [known[u]])
            case Call(name, u, exponent):
                value = library_call(name, [known[u], constants[exponent]])
                if is_trial is not None:
                    value = (is_trial & (known[u] < 0) & ~(value <= value)).select(value * 0, value)
            case Choice(condition, yes, no):
                value = constants[condition].select(known[yes], known[no])
        known.append(value)
    return known


def dependencies(tape: Tape) -> list[set[int]]:
    """For each rate, the states that it may depend on: the pattern of the Jacobian."""
    known: list[set[int]] = []
    for node in tape.nodes:
        if isinstance(node, State):
            known.append({node.index})
        else:
            known.append({j for k in _arguments(node) for j in known[k]})
    return [known[k] for k in tape.rates]


def _arguments(node: Node) -> list[int]:
    match node:
        case Linear(_, terms):
            return [k for k, _ in terms]
        case Product(a, b) | Quotient(a, b) | Choice(_, a, b):
            return [a, b]
        case Call(_, u):
            return [u]
    return []


def gradients(tape: Tape, constants: Constants, at: Sequence[Value]) -> list[dict[int, Value]]:
    """The exact Jacobian's rows, by the chain rule from the values of the nodes."""
    zero = at[0].code.constant(0)
    known: list[dict[int, Value]] = []
    for place, node in enumerate(tape.nodes):
        gradient: dict[int, Value] = {}
        if isinstance(node, State):
            gradient[node.index] = zero + 1
        elif isinstance(node, Choice):
            yes, no = known[node.yes], known[node.no]
            for j in sorted({*yes, *no}):
                gradient[j] = constants[node.condition].select(yes.get(j, zero), no.get(j, zero))
        else:
            for k, partial in _partials(tape, place, constants, at):
                for j, slope in known[k].items():
                    gradient[j] = partial.times_plus(slope, gradient.get(j, zero))
        known.append(gradient)
    return [known[k] for k in tape.rates]


def _partials(
    tape: Tape, place: int, constants: Constants, at: Sequence[Value]
) -> list[tuple[int, Value]]:
    match tape.nodes[place]:
        case Linear(_, terms):
            return [(k, constants[c]) for k, c in terms]
        case Product(a, b):
            return [(a, at[b]), (b, at[a])]
        case Quotient(a, b):
            reciprocal = 1 / at[b]
            return [(a, reciprocal), (b, -at[place] * reciprocal)]
        case Call(_, u):
            return [(u, at[tape.slopes[place]])]
    return []


class Table(Protocol):
    """Holds a coefficient of each order for each row."""

    def __getitem__(self, place: tuple[int, Order]) -> Value: ...

    def __setitem__(self, place: tuple[int, Order], value: Value) -> None: ...

    def convolution(self, a: int, b: int, k: Order, first: int) -> Value:
        """The sum of a[j] b[k - j], for j from `first` to k."""


class _InRegisters:
    """Every order has code of its own, which is the fastest."""

    def __init__(self) -> None:
        self._values: dict[tuple[int, Order], Value] = {}

    def __getitem__(self, place: tuple[int, Order]) -> Value:
        return self._values[place]

    def __setitem__(self, place: tuple[int, Order], value: Value) -> None:
        self._values[place] = value

    def convolution(self, a: int, b: int, k: Order, first: int) -> Value:
        assert isinstance(k, int)
        total = self[a, 0].code.constant(0)
        if a == b and first == 0:  # a square is symmetric
            for j in reversed(range(1, (k + 1) // 2)):
                total = self[a, j].times_plus(self[a, k - j], total)
            total = total + total
            if k % 2 == 0:
                total = self[a, k // 2].times_plus(self[a, k // 2], total)
            return (self[a, 0] * 2).times_plus(self[a, k], total)
        # The newest coefficients are added last, so that the rest need not wait for them.
        for j in sorted(range(first, k + 1), key=lambda j: max(j, k - j)):
            total = self[a, j].times_plus(self[b, k - j], total)
        return total


@dataclass(frozen=True)
class _InMemory:
    """One loop serves all orders, so the code grows only as the tape does."""

    memory: Array
    stride: int

    def __getitem__(self, place: tuple[int, Order]) -> Value:
        row, k = place
        return self.memory.after(k)[row * self.stride]

    def __setitem__(self, place: tuple[int, Order], value: Value) -> None:
        row, k = place
        self.memory.after(k)[row * self.stride] = value

    def convolution(self, a: int, b: int, k: Order, first: int) -> Value:
        assert isinstance(k, Value)
        code = k.code
        if "convolution" not in code.module.functions:
            self._define_convolution(code)
        left, right = self.memory.after(a * self.stride + first), self.memory.after(b * self.stride)
        arguments = [left.pointer, right.pointer, k - first]
        return code.call("convolution", arguments, REAL, self.memory.width)

    def _define_convolution(self, caller: Function) -> None:
        total_type = caller.constant(0, REAL, self.memory.width).type
        code = caller.module.function("convolution", [POINTER, POINTER, WHOLE], total_type)
        left, right = (Array(pointer, REAL, self.memory.width) for pointer in code.arguments[:2])
        last = code.arguments[2]
        total = Variable(code.constant(0, REAL, self.memory.width))
        with code.each(last + 1) as j:
            total.value = left[j].times_plus(right[last - j], total.value)
        code.leave(total.value)


def table_size(tape: Tape, order: int) -> int:
    """The cells of memory that `expand` may use: for a Call, a second row holds j u[j]."""
    return 2 * len(tape.nodes) * (order + 1)


def expand(
    tape: Tape,
    constants: Constants,
    at: Sequence[Value],
    scale: Value,
    order: int,
    memory: Array | None,
) -> Table:
    """From the values of the nodes: the states' series to that order, and the others' to one less.

    With `memory` it writes a loop, and without it straight code.
    """
    table = _InRegisters() if memory is None else _InMemory(memory, order + 1)
    for place, value in enumerate(at):
        table[place, 0] = value
    for i, rate in enumerate(tape.rates):
        table[i, 1] = at[rate] * scale
    denominators = {node.denominator for node in tape.nodes if isinstance(node, Quotient)}
    recurrence = _Recurrence(tape, constants, table, scale, {b: 1 / at[b] for b in denominators})
    if memory is None:
        for k in range(1, order):
            recurrence.advance(k, scale.code.constant(k))
    else:
        with scale.code.each(order, start=1) as counter:
            recurrence.advance(counter, counter.converted(REAL))
    return table


@dataclass(frozen=True)
class _Recurrence:
    tape: Tape
    constants: Constants
    table: Table
    scale: Value
    reciprocals: dict[int, Value]

    def advance(self, k: Order, real_k: Value) -> None:
        """Order k of every node, and from the rates order k + 1 of the states."""
        count = len(self.tape.rates)
        for place in range(count, len(self.tape.nodes)):
            self.table[place, k] = self._coefficient(place, k, real_k)
        factor = self.scale * _reciprocal(real_k, 1)
        following = [self.table[rate, k] * factor for rate in self.tape.rates]
        for i, coefficient in enumerate(following):
            self.table[i, k + 1] = coefficient

    def _tail(self, b: int, q: int, k: Order) -> Value:
        """Order k of b q, but for b's constant term. Of b = K + c x, no series need be kept."""
        match self.tape.nodes[b]:
            case Linear(_, ((x, c),)):
                return self.constants[c] * self.table.convolution(x, q, k, first=1)
        return self.table.convolution(b, q, k, first=1)

    def _coefficient(self, place: int, k: Order, real_k: Value) -> Value:
        table, zero = self.table, self.scale.code.constant(0)
        match self.tape.nodes[place]:
            case Time() if isinstance(k, int):
                return self.scale if k == 1 else zero
            case Time():
                return (real_k <= 1).select(self.scale, zero)
            case Linear(_, terms):
                total = zero
                for a, c in terms:
                    total = self.constants[c].times_plus(table[a, k], total)
                return total
            case Product(a, b):
                return table.convolution(a, b, k, first=0)
            case Quotient(a, b):  # from q b = a
                return (table[a, k] - self._tail(b, place, k)) * self.reciprocals[b]
            case Call(_, u):  # from w' = F'(u) u'
                row = len(self.tape.nodes) + place
                table[row, 0], table[row, k] = zero, table[u, k] * real_k
                slope = self.tape.slopes[place]
                return table.convolution(row, slope, k, first=1) * _reciprocal(real_k, 0)
            case Choice(condition, yes, no):
                return self.constants[condition].select(table[yes, k], table[no, k])
        raise AssertionError("a state's coefficient comes from its rate")


def _reciprocal(real_k: Value, offset: int) -> Value:
    """1/(k + offset)."""
    if real_k.known is None:
        return 1 / (real_k + offset)
    return real_k.code.constant(1 / (real_k.known + offset))
