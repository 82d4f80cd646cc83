"""The layout tree -> pieces of LaTeX between which a line may break, and those -> lines.

Two things happen to a node that is too wide. One that is written along the line is cut between its
children, and all of it is kept, in order. One that is not, such as a fraction or a root, is first
rebuilt through `layout` as one that is, and that binds no more loosely. So neither step can change
what a formula means.
"""

from collections.abc import Sequence
from typing import NamedTuple

from isocline.writeup.math import boxes, layout
from isocline.writeup.math.boxes import box
from isocline.writeup.math.glyphs import SCRIPT, Box, joined
from isocline.writeup.math.layout import Node

_BIG = 7  # points: a bracket or a slash of the size that a broken formula gets
_TIMES = 10
_INDENT = 10  # of a continued line
_NARROW = 1 / 5  # of the room: such factors stay together, or on top of their fraction
_MOST_ON_TOP = 3
_HALF = layout.quotient([layout.Number("1")], [layout.Number("2")])
_OTHERWISE = layout.Fixed(r"\text{ otherwise}", "otherwise", 46)


class Part(NamedTuple):
    """What stands between two places at which a line may break."""

    box: Box
    is_factor: bool = False
    """Whether it multiplies the part before it."""

    @property
    def opening(self) -> str:
        """Its LaTeX where it may open a line: a factor then needs a sign."""
        if self.is_factor:
            return rf"\times {self.box.tex}"
        return self.box.tex


def parts(node: Node, room: float, split: bool = False) -> list[Part]:
    """Each at most `room` wide, as far as the formula allows.

    With `split`, a sum has a part for each term even if it fits.
    """
    is_split = split and isinstance(layout.unmarked(node), layout.Sum)
    if box(node).width <= room and not is_split:
        return [Part(box(node))]
    match node:
        case layout.Marked(inner):
            return [p._replace(box=boxes.coloured(p.box)) for p in parts(inner, room, split)]
        case layout.Sum(terms):
            return _sum(terms, room)
        case layout.Product(factors):
            return _product(factors, room)
        case layout.Quotient(numerator, denominator):
            slash = Box(r"\Big/", _BIG)
            return parts(numerator, room) + prefixed(slash, parts(denominator, room - _BIG))
        case layout.Power(base, exponent) if isinstance(layout.unmarked(base), layout.Brackets):
            *rest, last = parts(base, room - SCRIPT * box(exponent).width)
            return [*rest, last._replace(box=boxes.raised(last.box, box(exponent)))]
        case layout.Brackets(inner, pair):
            left, right = boxes.DELIMITERS[pair]
            inside = parts(inner, room - 2 * _BIG, split=True)
            opened = prefixed(Box(rf"\Bigl{left}", _BIG + 3), inside)
            return _suffixed(opened, Box(rf"\Bigr{right}", _BIG))
        case layout.Chain(link, items) if items:
            return _chain(link, items, room)
        case layout.Fraction(above, below):
            return parts(_unstacked(above, below, room), room)
        case layout.Call("sqrt", radicand):
            return parts(layout.power(radicand, _HALF), room)
        case layout.Call(function, argument):
            name = boxes.function_box(function)
            return prefixed(name, parts(layout.Brackets(argument), room - name.width))
        case layout.Cases(cases):
            return parts(layout.Brackets(layout.chain(";", map(_case, cases)), "{}"), room)
        case _:
            return [Part(box(node))]


def prefixed(prefix: Box, following: Sequence[Part]) -> list[Part]:
    first, *rest = following
    return [Part(joined([prefix, first.box])), *rest]


def _suffixed(before: Sequence[Part], suffix: Box) -> list[Part]:
    *rest, last = before
    return [*rest, last._replace(box=joined([last.box, suffix], ""))]


def _sum(terms: Sequence[layout.Term], room: float) -> list[Part]:
    found = []
    for sign, term in zip(boxes.signs(terms), terms):
        cut = parts(term.magnitude, room - boxes.PLUS.width)
        if sign is not None:
            cut = prefixed(sign, cut)
        found += cut
    return found


def _product(factors: Sequence[Node], room: float) -> list[Part]:
    leading, *others = _runs(factors, room)
    found = parts(leading, room)
    for run in others:
        first, *rest = parts(run, room - _TIMES)
        spaced = boxes.following(found[-1].box, first.box)
        has_sign = spaced.tex.startswith(r"\cdot")
        found += [Part(spaced._replace(width=spaced.width + _TIMES), not has_sign), *rest]
    return found


def _runs(factors: Sequence[Node], room: float) -> list[Node]:
    """The factors, with neighbours that are narrow joined as long as they fit."""
    runs = [[factors[0]]]
    for factor in factors[1:]:
        longer = [*runs[-1], factor]
        are_narrow = all(_is_narrow(member, room) for member in longer)
        if are_narrow and box(layout.product(longer)).width <= room - _TIMES:
            runs[-1] = longer
        else:
            runs.append([factor])
    return [layout.product(run) for run in runs]


def _is_narrow(factor: Node, room: float) -> bool:
    return box(layout.bound(factor, layout.Binding.PRODUCT)).width < _NARROW * room


def _chain(link: str, items: Sequence[Node], room: float) -> list[Part]:
    if link in boxes.PUNCTUATION:
        mark = boxes.PUNCTUATION[link]
        found = parts(items[0], room - mark.width)
        for item in items[1:]:
            found = _suffixed(found, mark) + parts(item, room - mark.width)
        return found
    sign = boxes.LINKS[link]
    found = parts(items[0], room)
    for item in items[1:]:
        found += prefixed(sign, parts(item, room - sign.width))
    return found


def _unstacked(above: Sequence[Node], below: Sequence[Node], room: float) -> Node:
    """A bar if the denominator fits, with the wide factors beside it, and else a slash."""
    if box(layout.stacked([], below, [])).width > room:
        return layout.quotient(above, below)
    on_top = [factor for factor in above if _is_narrow(factor, room)][:_MOST_ON_TOP]
    return layout.stacked(above, below, [factor for factor in above if factor not in on_top])


def _case(case: layout.Case) -> Node:
    if case.condition is None:
        return layout.chain("", [case.value, _OTHERWISE])
    return layout.chain("if", [case.value, case.condition])


def lines(formula: Sequence[Part], room: float) -> list[str]:
    """The parts filled into lines."""
    first, *rest = formula
    found, used = [first.opening], first.box.width
    for part in rest:
        if used + part.box.width > room:
            found.append(part.opening)
            used = _INDENT
        else:
            found[-1] += " " + part.box.tex
        used += part.box.width
    return found
