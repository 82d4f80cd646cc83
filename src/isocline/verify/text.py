"""Terms and relations as text, such as `r*x*(1 - x/K) >= 0`. What is written reads back alike."""

import re

from flint import fmpq, fmpz

from isocline.verify import terms
from isocline.verify.refusal import Malformed
from isocline.verify.relations import Comparison, Relation
from isocline.verify.terms import FUNCTIONS, OPERATORS, TWO, Term

MAX_DEPTH = 60  # of brackets; reading recurses, and must stay within Python's limit
_MAX_WHOLE_DIGITS = 9  # of an exponent or a label
MAX_ORDER = 400  # of a root, and of the polynomial in a `rootof`
NAME = re.compile(r"[^\W\d]\w*")
_TOKEN = re.compile(rf"[0-9]+|{NAME.pattern}|[<>!]=|\S")
_WHOLE = re.compile("[0-9]+")


def show(item: Term | Relation) -> str:
    if isinstance(item, Relation):
        return f"{show(item.left)} {item.comparison} {show(item.right)}"
    match item.op:
        case "number":
            return str(item.number)
        case "name":
            return item.name
        case "fact":
            return f"#{item.number}"
        case "sum":
            first, *others = (_grouped(summand, "sum") for summand in item.args)
            return first + "".join(map(_with_sign, others))
        case "product":
            return _product(item.args)
        case "power" if item.number < 0:
            return _product((item,))
        case "power":
            return _power(item.args[0], item.number)
        case "root" if item.args[1] is TWO:
            return f"sqrt({show(item.args[0])})"
    return f"{item.op}({', '.join(map(show, item.args))})"


def _with_sign(summand: str) -> str:
    if summand[0] == "-":
        return f" - {summand[1:]}"
    return f" + {summand}"


def _grouped(term: Term, *bracketed: str) -> str:
    if term.op in bracketed:
        return f"({show(term)})"
    return show(term)


def _power(base: Term, exponent: fmpq) -> str:
    text = _grouped(base, "sum", "product", "power", "number")
    if exponent == 1:
        return text
    return f"{text}^{exponent}"


def _product(factors: tuple[Term, ...]) -> str:
    text = ""
    for factor in factors:
        if factor.op == "power" and factor.number < 0:
            text = f"{text or 1}/{_power(factor.args[0], -factor.number)}"
        elif text == "-1":
            text = f"-{_grouped(factor, 'sum')}"
        elif text:
            text = f"{text}*{_grouped(factor, 'sum')}"
        else:
            text = _grouped(factor, "sum")
    return text


class _Reader:
    def __init__(self, text: str) -> None:
        self.text = text
        self.waiting = ["", *reversed(_TOKEN.findall(text))]

    def take(self, *expected: str) -> str:
        token = self.waiting[-1]
        if (expected and token not in expected) or not (token or expected):
            raise Malformed(f"cannot read {self.text[:60]!a} at {token[:20] or 'its end'!a}")
        return self.waiting.pop()

    def takes(self, token: str) -> bool:
        return self.waiting[-1] == token and bool(self.waiting.pop())

    def whole(self) -> int:
        token = self.take()
        if not _WHOLE.fullmatch(token) or len(token) > _MAX_WHOLE_DIGITS:
            raise Malformed(f"a small whole number is expected in {self.text[:60]!a}")
        return int(token)

    def sum(self, depth: int) -> Term:
        if depth > MAX_DEPTH:
            raise Malformed(f"brackets nest deeper than the limit of {MAX_DEPTH}")
        summands = [self.product(depth)]
        while self.waiting[-1] in ("+", "-"):
            self.takes("+")
            summands.append(self.product(depth))
        return terms.add(*summands)

    def product(self, depth: int) -> Term:
        factors = [terms.number(-1 if self.takes("-") else 1), self.power(depth)]
        while self.waiting[-1] in ("*", "/"):
            exponent = 1 if self.take() == "*" else -1
            factors.append(self.power(depth) ** exponent)
        return terms.multiply(*factors)

    def power(self, depth: int) -> Term:
        base = self.atom(depth)
        if self.takes("^"):
            return base ** self.whole()
        return base

    def atom(self, depth: int) -> Term:
        token = self.take()
        if _WHOLE.fullmatch(token):
            return terms.number(fmpq(fmpz(token)))
        if token == "#":
            return terms.fact(self.whole())
        if token == "(":
            inside = self.sum(depth + 1)
            self.take(")")
            return inside
        if not NAME.fullmatch(token):
            raise Malformed(f"cannot read {self.text[:60]!a} at {token[:20]!a}")
        if not self.takes("("):
            return terms.name(token)
        arguments: list[Term] = []
        while not self.takes(")"):
            if arguments:
                self.take(",")
            arguments.append(self.sum(depth + 1))
        return _call(token, arguments)


def _call(function: str, arguments: list[Term]) -> Term:
    if function == "sqrt":
        function, arguments = "root", [*arguments, TWO]
    count = (FUNCTIONS | OPERATORS).get(function)
    if function == "rootof":
        is_sound = 4 <= len(arguments) <= MAX_ORDER + 3 and all(a.op == "number" for a in arguments)
    elif function == "root" and len(arguments) == 2:
        order = arguments[1]
        is_sound = order.op == "number" and order.number.q == 1 and 1 < order.number <= MAX_ORDER
    else:
        is_sound = len(arguments) == count
    if not is_sound:
        raise Malformed(f"there is no function {function[:40]!a} of these arguments")
    return terms.call(function, *arguments)


def read_term(text: str) -> Term:
    reader = _Reader(text)
    term = reader.sum(0)
    reader.take("")
    return term


def read_relation(text: str) -> Relation:
    reader = _Reader(text)
    left = reader.sum(0)
    comparison = Comparison(reader.take(*Comparison))
    right = reader.sum(0)
    reader.take("")
    return Relation(left, comparison, right)
