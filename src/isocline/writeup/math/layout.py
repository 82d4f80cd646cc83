"""The tree that every printed formula is drawn from, and the one rule for its brackets.

Each node has a `binding`, and each place in a node demands one. The functions at the end build the
nodes, and put brackets around whatever binds more loosely than its place demands. From then on a
bracket is a node like any other: no printer decides on one, and no line break can lose one.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal, NamedTuple, TypeAlias

from isocline.names import STAR

# Nodes are compared by identity, so that a printer's cache need not walk a tree to find it.


@dataclass(frozen=True, eq=False)
class Name:
    name: str


@dataclass(frozen=True, eq=False)
class Number:
    text: str
    """As Python writes it: 3, -0.5, 1e-05, or 1 + 2i."""


@dataclass(frozen=True, eq=False)
class Fixed:
    """A constant such as pi, or a notation that is spelled out for each medium."""

    latex: str
    text: str
    width: float


class Term(NamedTuple):
    is_negative: bool
    magnitude: "Node"


@dataclass(frozen=True, eq=False)
class Sum:
    terms: Sequence[Term]


@dataclass(frozen=True, eq=False)
class Product:
    factors: Sequence["Node"]


@dataclass(frozen=True, eq=False)
class Fraction:
    """Factors above and below. The medium and the room make a Quotient or a Stack of it."""

    above: Sequence["Node"]
    below: Sequence["Node"]


@dataclass(frozen=True, eq=False)
class Quotient:
    """With a slash."""

    numerator: "Node"
    denominator: "Node"


@dataclass(frozen=True, eq=False)
class Stack:
    """With a bar, which groups both parts and so is never broken."""

    numerator: "Node"
    denominator: "Node"


@dataclass(frozen=True, eq=False)
class Power:
    base: "Node"
    exponent: "Node"


@dataclass(frozen=True, eq=False)
class Call:
    function: str
    """SymPy's name for it."""
    argument: "Node"


@dataclass(frozen=True, eq=False)
class Derivative:
    """By time."""

    of: "Node"
    order: int


@dataclass(frozen=True, eq=False)
class Brackets:
    inner: "Node"
    pair: Literal["()", "[]", "{}"] = "()"


@dataclass(frozen=True, eq=False)
class Chain:
    """Items with one link between each two: a relation, a word or a mark of punctuation."""

    link: str
    items: Sequence["Node"]


@dataclass(frozen=True, eq=False)
class Matrix:
    rows: Sequence[Sequence["Node"]]


class Case(NamedTuple):
    value: "Node"
    condition: "Node | None"
    """None for "otherwise"."""


@dataclass(frozen=True, eq=False)
class Cases:
    cases: Sequence[Case]


@dataclass(frozen=True, eq=False)
class Marked:
    """Highlighted, in a medium that has colour."""

    inner: "Node"


Node: TypeAlias = (
    Name
    | Number
    | Fixed
    | Sum
    | Product
    | Fraction
    | Quotient
    | Stack
    | Power
    | Call
    | Derivative
    | Brackets
    | Chain
    | Matrix
    | Cases
    | Marked
)


class Binding(IntEnum):
    """How tightly a formula holds together, from loose to tight."""

    CASES = 0
    CASE = 1
    LIST = 2
    LOGIC = 3
    RELATION = 4
    SUM = 5
    QUOTIENT = 6
    PRODUCT = 7
    FACTOR = 8
    ATOM = 9


_LINKS = {
    ";": Binding.CASES,
    "if": Binding.CASE,
    "": Binding.CASE,
    ",": Binding.LIST,
    "and": Binding.LOGIC,
    "or": Binding.LOGIC,
}
"""Any other link is a relation."""


def binding(node: Node) -> Binding:
    match node:
        case Marked(inner):
            return binding(inner)
        case Chain(link):
            return _LINKS.get(link, Binding.RELATION)
        case Sum():
            return Binding.SUM
        case Fraction() | Quotient():  # a Fraction may yet be given a slash
            return Binding.QUOTIENT
        case Product():
            return Binding.PRODUCT
        case Stack() | Power() | Call() | Derivative() | Cases():
            return Binding.FACTOR
        case Name(name) if "^" in name:
            return Binding.FACTOR
        case Number(text):
            return _binding_of_number(text)
        case _:
            return Binding.ATOM


def _binding_of_number(text: str) -> Binding:
    if text.isdigit():
        return Binding.ATOM
    if text.startswith("-") or " " in text:
        return Binding.SUM
    if "e" in text or text.endswith("i"):  # times a power of ten, or times i
        return Binding.PRODUCT
    return Binding.FACTOR


def bound(node: Node, demand: Binding) -> Node:
    """The rule for brackets."""
    if binding(node) < demand:
        return Brackets(node)
    return node


def total(terms: Sequence[Term]) -> Node:
    if len(terms) == 1 and not terms[0].is_negative:
        return terms[0].magnitude
    return Sum([Term(term.is_negative, bound(term.magnitude, Binding.QUOTIENT)) for term in terms])


def product(factors: Sequence[Node]) -> Node:
    if not factors:
        return Number("1")
    if len(factors) == 1:
        return factors[0]
    return Product([bound(factor, Binding.PRODUCT) for factor in factors])


def quotient(above: Sequence[Node], below: Sequence[Node]) -> Quotient:
    return Quotient(bound(product(above), Binding.PRODUCT), bound(product(below), Binding.FACTOR))


def stacked(above: Sequence[Node], below: Sequence[Node], beside: Sequence[Node]) -> Node:
    """The factors of `above` that are in `beside` follow the fraction, and the rest stand on it."""
    on_top = [factor for factor in above if factor not in beside]
    beside = [factor for factor in above if factor in beside]  # each as often as it occurs
    return product([Stack(product(on_top), product(below)), *beside])


def power(base: Node, exponent: Node) -> Power:
    if isinstance(base, Name) and base.name.endswith(STAR) and is_whole(exponent):
        return Power(base, exponent)  # authors write the exponent beside the star
    return Power(bound(base, Binding.ATOM), exponent)


def derivative(of: Node, order: int) -> Derivative:
    return Derivative(bound(of, Binding.ATOM), order)


def chain(link: str, items: Iterable[Node]) -> Chain:
    demand = Binding(_LINKS.get(link, Binding.RELATION) + 1)
    return Chain(link, [bound(item, demand) for item in items])


def is_whole(node: Node) -> bool:
    return isinstance(node, Number) and node.text.isdigit()


def unmarked(node: Node) -> Node:
    while isinstance(node, Marked):
        node = node.inner
    return node
