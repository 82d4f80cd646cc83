"""The layout tree -> LaTeX on one line, with its width in points."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import assert_never

from isocline.writeup.math import layout
from isocline.writeup.math.glyphs import SCRIPT, Box, joined, name_box, number_box
from isocline.writeup.math.layout import Node

RELATIONS = {
    "=": "=",
    "==": "=",
    "<": "<",
    ">": ">",
    "<=": r"\le",
    ">=": r"\ge",
    "!=": r"\ne",
    "~": r"\approx",
    "": "",
}
LINKS = {sign: Box(tex, 14) for sign, tex in RELATIONS.items() if sign} | {
    "and": Box(r"\text{ and }", 24),
    "or": Box(r"\text{ or }", 24),
    "if": Box(r"\text{ if }", 24),
    "": Box("", 0),
}
PUNCTUATION = {",": Box(",", 4.5), ";": Box(r";\;", 6)}
"""The links that stay with the item before them."""

DELIMITERS = {"()": ("(", ")"), "[]": ("[", "]"), "{}": (r"\{", r"\}")}
PLUS, MINUS = Box("+", 12.3), Box("-", 12.3)

_FUNCTIONS = {
    **{name: f"\\{name}" for name in ("exp", "sin", "cos", "tan", "sinh", "cosh", "tanh")},
    "log": r"\ln",
    "asin": r"\arcsin",
    "acos": r"\arccos",
    "atan": r"\arctan",
    "Max": r"\max",
    "Min": r"\min",
}
_ENCLOSING = {"Abs": ("|", "|"), "floor": (r"\lfloor", r"\rfloor")}
_WIDEST_EXPONENT = 70  # of e; a wider one is written with exp
_CACHE_SIZE = 16384  # nodes: breaking asks for a box again at each level above it


@lru_cache(maxsize=_CACHE_SIZE)
def box(node: Node) -> Box:
    match node:
        case layout.Name(name):
            return name_box(name)
        case layout.Number(text):
            return number_box(text)
        case layout.Fixed(latex, _, width):
            return Box(latex, width)
        case layout.Marked(inner):
            return coloured(box(inner))
        case layout.Sum(terms):
            return _sum(terms)
        case layout.Product(factors):
            return _product([box(factor) for factor in factors])
        case layout.Fraction(above, below):
            return box(layout.stacked(above, below, _beside(above, below)))
        case layout.Stack(numerator, denominator):
            top, bottom = box(numerator), box(denominator)
            return Box(
                rf"\frac{{{top.tex}}}{{{bottom.tex}}}", max(top.width, bottom.width) + 3, True
            )
        case layout.Quotient(numerator, denominator):
            return joined([box(numerator), box(denominator)], "/", 6)
        case layout.Power(layout.Name(name), exponent) if layout.is_whole(exponent):
            return name_box(name, box(exponent).tex)
        case layout.Power(base, exponent):
            return raised(box(base), box(exponent))
        case layout.Call(function, argument):
            return _call(function, argument)
        case layout.Derivative(of, order):
            return _derivative(box(of), order)
        case layout.Brackets(inner, pair):
            return _bracketed(box(inner), *DELIMITERS[pair])
        case layout.Chain(link, items):
            return _chain(link, [box(item) for item in items])
        case layout.Matrix(rows):
            return _grid("pmatrix", [[box(entry) for entry in row] for row in rows])
        case layout.Cases(cases):
            return _grid("cases", [[box(value), _condition(test)] for value, test in cases])
        case _:
            assert_never(node)


def coloured(inner: Box) -> Box:
    return inner._replace(tex=rf"{{\color{{red}} {inner.tex}}}")


def raised(base: Box, exponent: Box) -> Box:
    width = base.width + SCRIPT * exponent.width
    return Box(f"{base.tex}^{{{exponent.tex}}}", width, base.is_tall)


def function_box(function: str) -> Box:
    escaped = function.replace("_", r"\_")
    return Box(_FUNCTIONS.get(function, rf"\operatorname{{{escaped}}}"), 5.5 * len(function))


def following(before: Box, factor: Box) -> Box:
    """A factor, with what parts it from the one before: digits and words must not run together."""
    tex = factor.tex
    if tex.removeprefix(r"{\color{red} ")[:1].isdigit():
        tex = rf"\cdot {tex}"
    elif "mathit" in before.tex + tex:
        tex = rf"\, {tex}"
    return Box(tex, factor.width + 1, factor.is_tall)


def signs(terms: Sequence[layout.Term]) -> list[Box | None]:
    """That before each term. A leading plus is not written."""
    found: list[Box | None] = [MINUS if term.is_negative else PLUS for term in terms]
    if not terms[0].is_negative:
        found[0] = None
    return found


def _sum(terms: Sequence[layout.Term]) -> Box:
    boxes = []
    for sign, term in zip(signs(terms), terms):
        if sign is not None:
            boxes.append(sign)
        boxes.append(box(term.magnitude))
    return joined(boxes)


def _product(factors: Sequence[Box]) -> Box:
    return joined([factors[0], *(following(*pair) for pair in pairwise(factors))])


def _beside(above: Sequence[Node], below: Sequence[Node]) -> list[Node]:
    """Brackets that hold fractions or deviations stand beside a small fraction, not on top."""
    is_small = len(below) < 3 and all(map(_is_leaf, below))
    beside = [f for f in above if box(f).is_tall or (is_small and _is_power_of_sum(f))]
    if len(beside) == len(above) and not any(box(factor).is_tall for factor in beside):
        return []
    return beside


def _is_leaf(node: Node) -> bool:
    return isinstance(layout.unmarked(node), layout.Name | layout.Number | layout.Fixed)


def _is_power_of_sum(node: Node) -> bool:
    match layout.unmarked(node):
        case layout.Power(layout.Brackets(inner), exponent):
            return isinstance(layout.unmarked(inner), layout.Sum) and layout.is_whole(exponent)
        case _:
            return False


def _call(function: str, argument: Node) -> Box:
    inner = box(argument)
    if function == "sqrt":
        return Box(rf"\sqrt{{{inner.tex}}}", inner.width + 11, inner.is_tall)
    if function == "exp" and not inner.is_tall and inner.width < _WIDEST_EXPONENT:
        return raised(Box(r"\mathrm{e}", 5), inner)
    if function in _ENCLOSING:
        left, right = _ENCLOSING[function]
        return Box(rf"\left{left} {inner.tex} \right{right}", inner.width + 12, inner.is_tall)
    return joined([function_box(function), box(layout.Brackets(argument))], "")


def _derivative(of: Box, order: int) -> Box:
    times = ""
    if order > 1:
        times = f"^{{{order}}}"
    return Box(rf"\frac{{d{times}{of.tex}}}{{dt{times}}}", of.width + 12, True)


def _bracketed(inner: Box, left: str, right: str) -> Box:
    if inner.is_tall:
        return Box(rf"\left{left}{inner.tex}\right{right}", inner.width + 17, True)
    return Box(left + inner.tex + right, inner.width + 8)


def _chain(link: str, items: Sequence[Box]) -> Box:
    if link in PUNCTUATION:
        return joined(items, f"{PUNCTUATION[link].tex} ", PUNCTUATION[link].width)
    return joined(items, f" {LINKS[link].tex} ", LINKS[link].width)


def _condition(condition: Node | None) -> Box:
    if condition is None:
        return Box(r"\text{otherwise}", 42)
    return joined([Box(r"\text{if }", 10), box(condition)])


def _grid(environment: str, rows: Sequence[Sequence[Box]]) -> Box:
    row_end = r" \\ "
    if any(cell.is_tall for row in rows for cell in row):
        row_end = r" \\[2ex] "
    body = row_end.join(" & ".join(map(_cell, row)) for row in rows)
    width = sum(max(cell.width for cell in column) + 10 for column in zip(*rows)) + 10
    return Box(rf"\begin{{{environment}}} {body} \end{{{environment}}}", width, True)


def _cell(entry: Box) -> str:
    if entry.is_tall:
        return rf"\displaystyle {entry.tex}"
    return entry.tex
