"""Python expressions -> the text of LLVM's intermediate representation.

Arithmetic on a `Value` writes an instruction, and gives the value of its result. A value is one
number or a vector of them; where the two meet, the number is repeated. No user's text gets here.
"""

from __future__ import annotations

import struct
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count

REAL, WHOLE, TRUTH, POINTER = "double", "i64", "i1", "ptr"
_FLAGS = "contract nsz"  # a multiplication may fuse with an addition, and -0 may be 0
_SUFFIXES = {REAL: "f64", WHOLE: "i64", TRUTH: "i1"}


def _type(kind: str, width: int) -> str:
    return kind if width == 1 else f"<{width} x {kind}>"


def _literal(kind: str, number: float) -> str:
    if kind == REAL:
        return "0x" + struct.pack(">d", number).hex()
    return str(int(number))


class Value:
    __slots__ = ("code", "kind", "known", "text", "width")

    def __init__(
        self, code: Function, kind: str, width: int, text: str, known: float | None = None
    ) -> None:
        self.code, self.kind, self.width, self.text, self.known = code, kind, width, text, known

    @property
    def type(self) -> str:
        return _type(self.kind, self.width)

    def __str__(self) -> str:
        return f"{self.type} {self.text}"

    def __bool__(self) -> bool:
        raise TypeError("a value is known only when the code runs; use `when` or `select`")

    def _new(self, instruction: str, kind: str | None = None, width: int | None = None) -> Value:
        return self.code.assign(instruction, kind or self.kind, width or self.width)

    def spread(self, width: int) -> Value:
        if width == self.width:
            return self
        if self.known is not None:
            return self.code.constant(self.known, self.kind, width)
        first = self._new(f"insertelement <1 x {self.kind}> poison, {self}, i32 0")
        mask = f"<{width} x i32> zeroinitializer"
        one = f"<1 x {self.kind}>"
        return self._new(f"shufflevector {one} {first.text}, {one} poison, {mask}", width=width)

    def _with(self, *others: Operand) -> list[Value]:
        """All as values of one width."""
        values = [self]
        for other in others:
            if isinstance(other, Value):
                values.append(other)
            else:
                values.append(self.code.constant(other, self.kind))
        width = max(value.width for value in values)
        return [value.spread(width) for value in values]

    def _arithmetic(self, operation: str, other: Operand) -> Value:
        a, b = self._with(other)
        if a.kind == REAL:
            operation = f"f{operation} {_FLAGS}"
        return a._new(f"{operation} {a}, {b.text}")

    # Zeros and ones are left out, so that the series of a constant or of time costs nothing.

    def __add__(self, other: Operand) -> Value:
        a, b = self._with(other)
        if a.known == 0:
            return b
        if b.known == 0:
            return a
        return a._arithmetic("add", b)

    def __mul__(self, other: Operand) -> Value:
        a, b = self._with(other)
        if a.known == 0 or b.known == 1:
            return a
        if b.known == 0 or a.known == 1:
            return b
        return a._arithmetic("mul", b)

    __radd__, __rmul__ = __add__, __mul__

    def __sub__(self, other: Operand) -> Value:
        return self._arithmetic("sub", other)

    def __rsub__(self, other: float) -> Value:
        return self.code.constant(other, self.kind) - self

    def __truediv__(self, other: Operand) -> Value:
        return self._arithmetic("div", other)

    def __rtruediv__(self, other: float) -> Value:
        return self.code.constant(other, self.kind) / self

    def __neg__(self) -> Value:
        return self._new(f"fneg {self}")

    def __abs__(self) -> Value:
        return self.intrinsic("fabs")

    def times_plus(self, factor: Operand, summand: Operand) -> Value:
        """self * factor + summand, as one instruction where the machine has it."""
        a, b, c = self._with(factor, summand)
        if a.known in (0, 1) or b.known in (0, 1) or c.known == 0:
            return a * b + c
        return a.intrinsic("fmuladd", b, c)

    def intrinsic(self, name: str, *others: Value) -> Value:
        """One of LLVM's own functions, whose result has the type of its arguments."""
        return self.code.call(f"llvm.{name}.{self._suffix}", [self, *others], self.kind, self.width)

    @property
    def _suffix(self) -> str:
        if self.width == 1:
            return _SUFFIXES[self.kind]
        return f"v{self.width}{_SUFFIXES[self.kind]}"

    def _compared(self, test: str, other: Operand) -> Value:
        """A comparison with NaN is false."""
        a, b = self._with(other)
        operation = f"fcmp o{test}" if a.kind == REAL else f"icmp s{test}"
        return a._new(f"{operation} {a}, {b.text}", TRUTH)

    def __lt__(self, other: Operand) -> Value:
        return self._compared("lt", other)

    def __le__(self, other: Operand) -> Value:
        return self._compared("le", other)

    def __gt__(self, other: Operand) -> Value:
        return self._compared("gt", other)

    def __ge__(self, other: Operand) -> Value:
        return self._compared("ge", other)

    def __and__(self, other: Operand) -> Value:
        return self._arithmetic("and", other)

    def __or__(self, other: Operand) -> Value:
        return self._arithmetic("or", other)

    def __invert__(self) -> Value:
        return self._arithmetic("xor", 1)

    def __rshift__(self, bits: int) -> Value:
        return self._arithmetic("lshr", bits)

    def select(self, yes: Value, no: Operand) -> Value:
        yes, other = yes._with(no)
        width = max(self.width, yes.width)
        yes, other = yes.spread(width), other.spread(width)
        return yes._new(f"select {self}, {yes}, {other}")

    def at_least(self, other: Operand) -> Value:
        """The larger. If the other is NaN, it is passed over."""
        a, b = self._with(other)
        return (b > a).select(b, a)

    def at_most(self, other: Operand) -> Value:
        a, b = self._with(other)
        return (b < a).select(b, a)

    def converted(self, kind: str) -> Value:
        operation = "sitofp" if kind == REAL else "fptosi"
        return self._new(f"{operation} {self} to {_type(kind, self.width)}", kind)

    def bits_as(self, kind: str) -> Value:
        return self._new(f"bitcast {self} to {_type(kind, self.width)}", kind)

    # Vectors

    def lane(self, k: int) -> Value:
        return self._new(f"extractelement {self}, i32 {k}", width=1)

    def with_lane(self, k: int, value: Value) -> Value:
        return self._new(f"insertelement {self}, {value}, i32 {k}")

    def shuffled(self, lanes: Sequence[int]) -> Value:
        mask = ", ".join(f"i32 {k}" for k in lanes)
        instruction = f"shufflevector {self}, {self.type} poison, <{len(lanes)} x i32> <{mask}>"
        return self._new(instruction, width=len(lanes))

    def any(self) -> Value:
        return self.code.call(f"llvm.vector.reduce.or.{self._suffix}", [self], TRUTH)

    def total(self) -> Value:
        """The sum of the lanes, by halves."""
        value = self
        while value.width > 2:
            half = value.width // 2
            value = value.shuffled(range(half)) + value.shuffled(range(half, 2 * half))
        return value.lane(0) + value.lane(1)


Operand = Value | float


@dataclass(frozen=True)
class Array:
    """Memory that holds numbers, or vectors of them."""

    pointer: Value
    kind: str = REAL
    width: int = 1

    def _address(self, index: Value | int) -> Value:
        place = index.text if isinstance(index, Value) else index
        element = _type(self.kind, self.width)
        instruction = f"getelementptr {element}, {self.pointer}, i64 {place}"
        return self.pointer.code.assign(instruction, POINTER)

    def after(self, index: Value | int, width: int | None = None) -> Array:
        return Array(self._address(index), self.kind, width or self.width)

    def __getitem__(self, index: Value | int) -> Value:
        instruction = f"load {_type(self.kind, self.width)}, {self._address(index)}, align 8"
        return self.pointer.code.assign(instruction, self.kind, self.width)

    def __setitem__(self, index: Value | int, value: Operand) -> None:
        code = self.pointer.code
        if not isinstance(value, Value):
            value = code.constant(value, self.kind)
        code.write(f"store {value.spread(self.width)}, {self._address(index)}, align 8")


class Variable:
    """A value that changes. LLVM keeps it in a register."""

    def __init__(self, first: Value) -> None:
        self._cell = first.code.cell(first.kind, first.width)
        self.value = first

    @property
    def value(self) -> Value:
        cell = self._cell
        instruction = f"load {_type(cell.kind, cell.width)}, {cell.pointer}"
        return cell.pointer.code.assign(instruction, cell.kind, cell.width)

    @value.setter
    def value(self, new: Value) -> None:
        new.code.write(f"store {new.spread(self._cell.width)}, {self._cell.pointer}")


@dataclass(frozen=True)
class Loop:
    code: Function
    top: str
    end: str

    def leave_if(self, test: Value) -> None:
        with self.code.when(test):
            self.code.jump(self.end)

    def again(self) -> None:
        self.code.jump(self.top)


class Function:
    def __init__(self, module: Module, name: str, kinds: Sequence[str], result: str) -> None:
        self.module, self.name, self._result = module, name, result
        self.arguments = [Value(self, kind, 1, f"%a{k}") for k, kind in enumerate(kinds)]
        self._cells: list[str] = []
        self._lines: list[str] = []
        self._numbers = count()

    def write(self, line: str) -> None:
        self._lines.append(line)

    def assign(self, instruction: str, kind: str, width: int = 1) -> Value:
        name = f"%v{next(self._numbers)}"
        self._lines.append(f"{name} = {instruction}")
        return Value(self, kind, width, name)

    def constant(self, number: float, kind: str = REAL, width: int = 1) -> Value:
        text = _literal(kind, number)
        if width > 1:
            text = f"splat ({kind} {text})"
        return Value(self, kind, width, text, number)

    def vector(self, numbers: Collection[float]) -> Value:
        text = ", ".join(f"{REAL} {_literal(REAL, number)}" for number in numbers)
        return Value(self, REAL, len(numbers), f"<{text}>")

    def cell(self, kind: str, width: int) -> Array:
        name = f"%v{next(self._numbers)}"
        self._cells.append(f"{name} = alloca {_type(kind, width)}")
        return Array(Value(self, POINTER, 1, name), kind, width)

    def variable(self, number: float, kind: str = REAL, width: int = 1) -> Variable:
        return Variable(self.constant(number, kind, width))

    def call(self, name: str, arguments: Sequence[Value], kind: str, width: int = 1) -> Value:
        """A function that the module does not define is declared as one with no side effects."""
        result = _type(kind, width)
        if name not in self.module.functions:
            types = ", ".join(argument.type for argument in arguments)
            declaration = f"declare {result} @{name}({types}) nounwind willreturn memory(none)"
            self.module.declarations[name] = declaration
        return self.assign(f"call {result} @{name}({', '.join(map(str, arguments))})", kind, width)

    # Control

    def _label(self) -> str:
        return f"b{next(self._numbers)}"

    def jump(self, label: str) -> None:
        self._lines += [f"br label %{label}", f"{self._label()}:"]

    def leave(self, result: Value) -> None:
        self._lines += [f"ret {result}", f"{self._label()}:"]

    @contextmanager
    def when(self, test: Value) -> Iterator[None]:
        inside, after = self._label(), self._label()
        self._lines += [f"br {test}, label %{inside}, label %{after}", f"{inside}:"]
        yield
        self._lines += [f"br label %{after}", f"{after}:"]

    @contextmanager
    def loop(self) -> Iterator[Loop]:
        loop = Loop(self, self._label(), self._label())
        self._lines += [f"br label %{loop.top}", f"{loop.top}:"]
        yield loop
        self._lines += [f"br label %{loop.top}", f"{loop.end}:"]

    @contextmanager
    def each(self, stop: Value | int, start: Value | int = 0) -> Iterator[Value]:
        """As `for k in range(start, stop)`."""
        counter = Variable(self.constant(0, WHOLE) + start)
        with self.loop() as loop:
            k = counter.value
            loop.leave_if(k >= stop)
            yield k
            counter.value = k + 1

    def __str__(self) -> str:
        head = f"define {self._result} @{self.name}({', '.join(map(str, self.arguments))}) #0 {{"
        return "\n".join([head, "entry:", *self._cells, *self._lines, "unreachable", "}"])


class Module:
    def __init__(self) -> None:
        self.functions: dict[str, Function] = {}
        self.declarations: dict[str, str] = {}

    def function(self, name: str, kinds: Sequence[str], result: str = WHOLE) -> Function:
        self.functions[name] = Function(self, name, kinds, result)
        return self.functions[name]

    def __str__(self) -> str:
        # Windows probes a large stack frame with a helper that only its linker supplies.
        # Unless the stack is aligned, each vector that is spilt to it lies in two lines of cache.
        attributes = 'attributes #0 = { nounwind "no-stack-arg-probe" alignstack=64 }'
        parts = [*self.declarations.values(), *map(str, self.functions.values()), attributes]
        return "\n".join(parts)
