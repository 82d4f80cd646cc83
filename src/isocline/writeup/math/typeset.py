"""SymPy -> LaTeX, in pieces of known width between which a line may break."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import sympy as sp

from isocline.names import GREEK, GREEK_NAMES, STAR
from isocline.phrases import Coefficient, Rate
from isocline.writeup.document import Tex
from isocline.writeup.math.order import Order, has_sign, is_sum, signed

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
_ACCENTS = {
    "\u0304": "bar",
    "\u0302": "hat",
    "\u0303": "tilde",
    "\u030c": "check",
    "\u0306": "breve",
    "\u0307": "dot",
}
_FUNCTIONS = {
    "log": r"\ln",
    "asin": r"\arcsin",
    "acos": r"\arccos",
    "atan": r"\arctan",
    "Max": r"\max",
    "Min": r"\min",
}
_SIGN, _SCRIPT = 12.3, 0.78  # widths are in points of 10 pt Computer Modern, on the wide side


class Box(NamedTuple):
    tex: str
    width: float
    is_tall: bool = False


def joined(boxes: Sequence[Box], glue: str = " ", gap: float = 0) -> Box:
    return Box(
        glue.join(b.tex for b in boxes),
        sum(b.width + gap for b in boxes) - gap,
        any(b.is_tall for b in boxes),
    )


def _word(text: str, upright: bool = False) -> Box:
    """Letters and digits, or else their escapes: a name cannot run as TeX."""
    if text in GREEK_NAMES and text != "omicron":
        return Box(f"\\{text}", 7.8 if text[0].isupper() else 6)
    safe = "".join(
        c if c.isascii() and (c.isalnum() or c == ",") else r"\_" if c == "_" else "?" for c in text
    )
    width = sum(5 if c.isdigit() else 10 if c in "MWm" else 8 if c.isupper() else 5.4 for c in text)
    is_word = sum(map(str.isalpha, text)) > 1 or safe != text
    return Box(f"\\math{'rm' if upright else 'it'}{{{safe}}}" if is_word else safe, width)


def name_box(name: str, power: str = "") -> Box:
    """sigma1 as a sigma with a subscript."""
    if name.endswith("^0"):  # the feed of a chemostat
        whole = name_box(name.removesuffix("^0"), "0")
        return (
            Box(f"{{{whole.tex}}}^{{{power}}}", whole.width + 4.1 * len(power)) if power else whole
        )
    text = unicodedata.normalize("NFKD", name.removesuffix(STAR))
    marks = [_ACCENTS[c] for c in text if c in _ACCENTS]
    text = "".join(
        GREEK.get(c, c) for c in text if not unicodedata.combining(c) and c not in "\\{}"
    )
    parts = re.fullmatch(r"([A-Za-z]+)_?(\d+(?:[_,]\w+)*)|([A-Za-z]+)_([\w,]+)", text)
    base, script = (parts[1] or parts[3], parts[2] or parts[4]) if parts else (text, "")
    tex, width, _ = _word(base.replace("lamda", "lambda"))
    for mark in marks:
        tex = f"\\{mark}{{{tex}}}"
    below = (
        joined([_word(part, upright=True) for part in script.split("_")], ",", 3)
        if script
        else Box("", 0)
    )
    above = "*" * name.endswith(STAR) + power
    tex += f"_{{{below.tex}}}" * bool(script) + f"^{{{above}}}" * bool(above)
    return Box(tex, width + 0.5 + max(_SCRIPT * below.width, 4.1 * len(above)))


def number_text(x: Any, digits: int = 10) -> str:
    """Up to `digits` significant digits; all of them for an mpmath number."""
    if isinstance(x, complex) or hasattr(x, "_mpc_"):
        real, imaginary = number_text(x.real, digits), number_text(abs(x.imag), digits)
        return (
            real
            if not x.imag
            else f"{real} {'+' if x.imag > 0 else '-'} {imaginary}i"
            if x.real
            else f"{'-' * (x.imag < 0)}{imaginary}i"
        )
    return f"{x + 0.0:.{digits}g}" if isinstance(x, float | int) else str(x).removesuffix(".0")


def _number(text: str) -> Box:
    tex = re.sub(r"e([-+])0*(\d+)", lambda m: rf" \times 10^{{{m[1].strip('+')}{m[2]}}}", text)
    return Box(
        tex.replace("inf", r"\infty"), 5 * len(text) + 18 * text.count("e") + 6 * text.count(" ")
    )


def _bracketed(box: Box) -> Box:
    return (
        Box(rf"\left({box.tex}\right)", box.width + 17, True)
        if box.is_tall
        else Box(f"({box.tex})", box.width + 8)
    )


class Typesetter:
    def __init__(
        self, variables: Sequence[sp.Symbol] = (), marked: frozenset[sp.Expr] = frozenset()
    ) -> None:
        self.order, self.marked = Order(variables), marked
        self._remembered = cache(self._box)

    def box(self, e: Any) -> Box:
        # Layout asks for a box at each level above it, which without memory takes exponential time.
        found = self._remembered(e) if isinstance(e, sp.Basic) else self._box(e)
        is_marked = isinstance(e, sp.Expr) and e in self.marked
        return found._replace(tex=rf"{{\color{{red}} {found.tex}}}") if is_marked else found

    def _box(self, e: Any) -> Box:
        if isinstance(e, Tex):
            return Box(e.latex, 6 * len(e.text))
        if isinstance(e, sp.MatrixBase):
            return self._grid("pmatrix", [[self.box(entry) for entry in row] for row in e.tolist()])
        if not isinstance(e, sp.Basic) or e.is_Float:
            return _number(number_text(float(e) if isinstance(e, sp.Float) else e))
        if isinstance(e, sp.Rel):
            return joined([self.box(e.lhs), self.box(e.rhs)], f" {RELATIONS[e.rel_op]} ", 14)
        if not isinstance(e, sp.Expr | sp.Tuple):
            glue = r" \text{ or } " if isinstance(e, sp.Or) else r" \text{ and } "
            return (
                joined([self.box(a) for a in e.to_nnf(simplify=False).args], glue, 24)
                if e.args
                else Box(rf"\text{{{str(e).lower()}}}", 22)
            )
        if isinstance(e, sp.Tuple):
            return _bracketed(joined([self.box(a) for a in e], ", ", 4.5))
        if e.is_Symbol:
            return name_box(e.name)
        if is_sum(e) or has_sign(e):
            return joined(
                [
                    self._signed(term, k, [self._term(signed(term)[1], signed(term)[0])])[0]
                    for k, term in enumerate(self._terms(e))
                ]
            )
        if e.is_Atom and (e.is_Integer or not e.is_Rational):
            return (
                _number(str(e))
                if e.is_Integer
                else Box({sp.pi: r"\pi", sp.E: r"\mathrm{e}", sp.oo: r"\infty"}.get(e, "?"), 9)
            )
        if isinstance(e, Coefficient):
            return Box(f"[{(inner := self.box(e.args[0])).tex}]", inner.width + 6)
        if isinstance(e, Rate):
            order = f"^{e.args[1]}" if e.args[1:] else ""
            return Box(
                rf"\frac{{d{order}{(inner := self._factor(e.args[0])).tex}}}{{dt{order}}}",
                inner.width + 12,
                True,
            )
        if e.is_Mul or e.is_Rational or (e.is_Pow and e.exp.is_Number and e.exp < 0):
            return self._fraction(*self.order.fraction(e))
        return self._power(e) if e.is_Pow else self._function(e)

    def _terms(self, e: sp.Expr) -> list[sp.Expr]:
        return self.order.terms(e) if is_sum(e) else [e]

    def _term(self, e: sp.Expr, after_minus: bool) -> Box:
        return _bracketed(self.box(e)) if is_sum(e) and after_minus else self.box(e)

    def _signed(self, term: sp.Expr, place: int, boxes: list[Box]) -> list[Box]:
        sign = "- " if signed(term)[0] else "+ " if place else ""
        if term in self.marked and signed(term)[0]:
            boxes = [box._replace(tex=rf"{{\color{{red}} {box.tex}}}") for box in boxes]
        return [
            Box(sign + boxes[0].tex, boxes[0].width + _SIGN * bool(sign), boxes[0].is_tall),
            *boxes[1:],
        ]

    def _factor(self, e: sp.Expr) -> Box:
        return _bracketed(self.box(e)) if is_sum(e) or signed(e)[0] else self.box(e)

    def _product(self, factors: list[sp.Expr]) -> Box:
        if len(factors) < 2:
            return self.box(factors[0]) if factors else Box("1", 5)
        boxes = [self._factor(f) for f in factors]
        spaced = [
            Box(
                (r"\cdot " if b.tex[0].isdigit() else r"\, " if "mathit" in a.tex + b.tex else "")
                + b.tex,
                b.width + 1,
                b.is_tall,
            )
            for a, b in pairwise(boxes)
        ]
        return joined([boxes[0], *spaced])

    def _fraction(self, above: list[sp.Expr], below: list[sp.Expr]) -> Box:
        if not below:
            return self._product(above)
        # Brackets that hold fractions or deviations stand beside a small fraction, not on top of
        # it.
        beside = [
            f
            for f in above
            if not f.is_Atom
            and (
                self.box(f).is_tall
                or (
                    f.is_Pow
                    and is_sum(f.base)
                    and f.exp.is_Integer
                    and len(below) < 3
                    and all(b.is_Atom for b in below)
                )
            )
        ]
        beside = (
            beside if len(above) > len(beside) or any(self.box(f).is_tall for f in beside) else []
        )
        top, bottom = self._product([f for f in above if f not in beside]), self._product(below)
        return joined(
            [
                Box(rf"\frac{{{top.tex}}}{{{bottom.tex}}}", max(top.width, bottom.width) + 3, True),
                *map(self._factor, beside),
            ]
        )

    def _power(self, e: sp.Pow) -> Box:
        if e.exp is sp.S.Half:
            return Box(
                rf"\sqrt{{{(inner := self.box(e.base)).tex}}}", inner.width + 11, inner.is_tall
            )
        exponent = (
            Box(f"{e.exp.p}/{e.exp.q}", 16)
            if e.exp.is_Rational and not e.exp.is_Integer
            else self.box(e.exp)
        )
        if e.base.is_Symbol and e.exp.is_Integer and e.base not in self.marked:
            return name_box(e.base.name, exponent.tex)
        base = self.box(e.base)
        base = (
            base
            if (e.base.is_Integer and e.base > 0) or (e.base.is_Symbol and "^" not in base.tex)
            else _bracketed(base)
        )
        return Box(
            f"{base.tex}^{{{exponent.tex}}}", base.width + _SCRIPT * exponent.width, base.is_tall
        )

    def _function(self, e: sp.Expr) -> Box:
        if isinstance(e, sp.Piecewise):
            tests = [
                Box(r"\text{otherwise}", 42)
                if c is sp.true
                else joined([Box(r"\text{if }", 10), self.box(c)])
                for _, c in e.args
            ]
            return self._grid(
                "cases", [[self.box(value), test] for (value, _), test in zip(e.args, tests)]
            )
        inner = joined([self.box(a) for a in e.args], ", ", 4.5)
        if isinstance(e, sp.exp) and not inner.is_tall and inner.width < 70:
            return Box(rf"\mathrm{{e}}^{{{inner.tex}}}", 5 + _SCRIPT * inner.width)
        if isinstance(e, sp.floor | sp.Abs):
            left, right = (r"\lfloor", r"\rfloor") if isinstance(e, sp.floor) else ("|", "|")
            return Box(rf"\left{left} {inner.tex} \right{right}", inner.width + 12, inner.is_tall)
        return joined([self._name(e), _bracketed(inner)], "")

    def _name(self, e: sp.Expr) -> Box:
        name = e.func.__name__
        is_known = name in ("exp", "sin", "cos", "tan", "sinh", "cosh", "tanh")
        return Box(
            _FUNCTIONS.get(name, f"\\{name}" if is_known else rf"\operatorname{{{name}}}"),
            5.5 * len(name),
        )

    def _grid(self, environment: str, rows: list[list[Box]]) -> Box:
        is_tall = any(cell.is_tall for row in rows for cell in row)
        body = (r" \\[2ex] " if is_tall else r" \\ ").join(
            " & ".join(r"\displaystyle " * cell.is_tall + cell.tex for cell in row) for row in rows
        )
        width = sum(max(cell.width for cell in column) + 10 for column in zip(*rows)) + 10
        return Box(rf"\begin{{{environment}}} {body} \end{{{environment}}}", width, True)

    def pieces(self, e: Any, room: float, split: bool = False) -> list[Box]:
        """Each at most `room` wide, as far as the formula allows. `split`: one for each term
        anyway.
        """
        whole = self.box(e)
        if (
            not isinstance(e, sp.Basic)
            or e.is_Atom
            or (whole.width <= room and not (split and is_sum(e)))
        ):
            return [whole]
        if isinstance(e, sp.Rel):
            return [
                *self.pieces(e.lhs, room),
                *_prefixed(RELATIONS[e.rel_op], self.pieces(e.rhs, room - 14)),
            ]
        if not isinstance(e, sp.Expr):
            glue = (
                ","
                if isinstance(e, sp.Tuple)
                else r"\text{ or }"
                if isinstance(e, sp.Or)
                else r"\text{ and }"
            )
            return [
                b
                for k, a in enumerate(e.args)
                for b in _prefixed(glue * bool(k), self.pieces(a, room - 24))
            ]
        if is_sum(e) or has_sign(e):
            terms = enumerate(self._terms(e))
            return [
                b
                for k, t in terms
                for b in self._signed(t, k, self._grouped(signed(t)[1], room - _SIGN))
            ]
        if e.is_Mul or (e.is_Pow and e.exp.is_Number and e.exp < 0):
            return self._broken_fraction(e, room)
        if e.is_Pow:
            *rest, last = self._enclosed(e.base, room - 16)
            exponent = (
                f"{e.exp.p}/{e.exp.q}"
                if e.exp.is_Rational and not e.exp.is_Integer
                else self.box(e.exp).tex
            )
            return [*rest, Box(f"{last.tex}^{{{exponent}}}", last.width + 16)]
        if isinstance(e, sp.Piecewise):
            cases = [
                [
                    *self.pieces(v, room - 30),
                    *(
                        [Box(r"\text{ otherwise}", 46)]
                        if c is sp.true
                        else [*_prefixed(r"\text{ if }", self.pieces(c, room - 20)), Box(r";\;", 6)]
                    ),
                ]
                for v, c in e.args
            ]
            return [*_prefixed(r"\Bigl\{", [b for case in cases for b in case]), Box(r"\Bigr\}", 7)]
        return _prefixed(
            self._name(e).tex,
            self._enclosed(e.args[0] if len(e.args) == 1 else sp.Tuple(*e.args), room - 25),
        )

    def _grouped(self, e: sp.Expr, room: float) -> list[Box]:
        if not is_sum(e):
            return self.pieces(e, room)
        return [whole] if (whole := self._factor(e)).width <= room else self._enclosed(e, room)

    def _enclosed(self, e: Any, room: float) -> list[Box]:
        *rest, last = _prefixed(r"\Bigl(", self.pieces(e, room - 14, split=True))
        return [*rest, Box(last.tex + r"\Bigr)", last.width + 7)]

    def _broken_fraction(self, e: sp.Expr, room: float) -> list[Box]:
        above, below = self.order.fraction(e)
        small = [f for f in above if self._factor(f).width < room / 5][:3]
        rest = [f for f in above if f not in small]
        fits = not below or self._product(below).width <= room - 4
        found = []
        if below and fits:
            found = [self._fraction(small, below)]
        elif len(small) == 1:
            # More factors follow, and no fraction bar groups this one: a sum needs its brackets.
            found = [self._factor(small[0])]
        elif small or not rest:
            found = [self._product(small)]
        for factor in rest:
            found += _prefixed(_TIMES * bool(found), self._grouped(factor, room - 14))
        if not fits:
            found += _prefixed(
                r"\Big/",
                self._enclosed(
                    sp.Mul(*below, evaluate=False) if below[1:] else below[0], room - 10
                ),
            )
        return found


_TIMES = r"\times"


def _prefixed(tex: str, boxes: list[Box]) -> list[Box]:
    first, *rest = boxes
    return (
        [
            Box(
                f"{tex} {first.tex}",
                first.width
                + (24 if "text" in tex or (tex[1:].isalpha() and tex != _TIMES) else 10),
            ),
            *rest,
        ]
        if tex
        else boxes
    )


def lines(pieces: Sequence[Box], room: float) -> list[str]:
    """The pieces filled into lines. A multiplication sign is kept only where a line
    begins with it.
    """
    found, used = [""], 0.0
    for piece in pieces:
        if used and used + piece.width > room:
            found, used = [*found, ""], 10.0
        found[-1] += " " + piece.tex.removeprefix(_TIMES + " ") if found[-1] else piece.tex
        used += piece.width
    return found
