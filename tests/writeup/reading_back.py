"""A reader of printed formulas that shares nothing with the printer.

It reads a formula as a number: each name has a value of its own, and whatever is not arithmetic
(a relation, a list, a logarithm) is a function of its parts that nothing else shares. `value` does
the same for the source. The reader is strict: it refuses what a person could take in two ways, such
as a/b c, a^b^c, two numerals side by side, or "and" beside "or".
"""

import re
import unicodedata
import zlib
from xml.etree import ElementTree

import mpmath
import sympy as sp

from isocline.names import GREEK, GREEK_NAMES
from isocline.phrases import Coefficient, Ordered, Rate

mp = mpmath.mp.clone()
mp.dps = 80

SIGNS = {"=": "=", "<": "<", ">": ">", "<=": r"\le", ">=": r"\ge", "!=": r"\ne", "~": r"\approx"}
FUNCTIONS = {"ln": "log", "arcsin": "asin", "arccos": "acos", "arctan": "atan"}
CONSTANTS = {sp.pi: mp.pi, sp.E: mp.e, sp.I: mp.j}


def named(name):
    name = "".join(GREEK.get(c, c) for c in unicodedata.normalize("NFKD", name))
    name = re.sub(r"\\math(it|rm)|[\\{}_,^]", "", name).replace("lamda", "lambda")
    if name == "pi":
        return +mp.pi
    return 0.5 + mp.mpf(zlib.crc32(name.encode())) / 2**32


def applied(function, *parts):
    function = FUNCTIONS.get(function, function).lower()
    if function == "exp":
        return mp.exp(*parts)
    if function == "sqrt":
        return mp.sqrt(*parts)
    weighted = sum(named(f"{function}{k}") * part for k, part in enumerate(parts))
    return named(function) + 1 / (named(function * 2) + weighted)


def value(e):
    if isinstance(e, sp.MatrixBase):
        return in_square_brackets([map(value, row) for row in e.tolist()])
    if isinstance(e, complex):
        return value(e.real) + mp.j * value(e.imag)
    if isinstance(e, float | sp.Float):
        return mp.mpf(f"{float(e):.10g}")
    e = sp.sympify(e)
    if e in CONSTANTS:
        return +CONSTANTS[e]
    if e is sp.S.NegativeInfinity:
        return -named("inf")
    if e is sp.oo:
        return named("inf")
    if e.is_Rational:
        return mp.mpf(e.p) / e.q
    if e.is_Atom:
        return named(str(e))
    parts = [value(part) for part in e.args]
    if isinstance(e, sp.Add | Ordered):
        return mp.fsum(parts)
    if e.is_Mul:
        return mp.fprod(parts)
    if e.is_Pow:
        return parts[0] ** parts[1]
    if isinstance(e, sp.Rel):
        return applied(e.rel_op.replace("==", "="), *parts)
    if isinstance(e, Rate):
        return applied("rate", *[*parts, 1][:2])
    if isinstance(e, Coefficient):
        return in_square_brackets([parts])
    if isinstance(e, sp.Tuple):
        return listed(parts)
    return applied(type(e).__name__, *parts)


def listed(items):
    if len(items) == 1:
        return items[0]
    return applied("tuple", *items)


def in_square_brackets(rows):
    """A matrix, or a coefficient [x^2], which in text looks like a matrix of one entry."""
    return applied("matrix", *(applied("row", *row) for row in rows))


def agree(read, source):
    return abs(read - source) <= mp.mpf(10) ** -50 * (1 + abs(source))


class Reader:
    """The grammar that both media share."""

    TOKEN: re.Pattern

    def __init__(self, text):
        self.tokens = self.TOKEN.findall(text)[::-1]

    @classmethod
    def read(cls, text):
        reader = cls(text)
        found = reader.logic()
        assert not reader.tokens, f"left over: {reader.tokens[::-1]} of {text}"
        return found

    @property
    def next(self):
        return self.tokens[-1] if self.tokens else ""

    def takes(self, *tokens):
        return self.tokens.pop() if self.next in tokens else None

    def closed(self, found, token):
        assert self.takes(token), f"{token} expected at {self.tokens[::-1]}"
        return found

    def several(self, read, separator):
        items = [read()]
        while self.takes(separator):
            items.append(read())
        return items

    def logic(self):
        first = self.relation()
        if word := self.takes("and", "or"):
            return applied(word, first, *self.several(self.relation, word))
        return first

    def relation(self):
        left = self.sum()
        if sign := self.takes(*SIGNS):
            return applied(sign, left, self.sum())
        return left

    def sum(self):
        found = -self.term() if self.takes("-") else self.term()
        while sign := self.takes("+", "-"):
            found += self.term() if sign == "+" else -self.term()
        return found

    def term(self):
        found = self.factor()
        while self.multiplies():
            found *= self.factor()
        if self.takes("/"):
            found /= self.factor()
        return found

    def ends_term(self):
        enders = ["", *"+-/,;&)]}", *SIGNS, "and", "or", "if", "otherwise", "\\\\", r"\}"]
        return self.next in enders or self.next.startswith(r"\end")


class Text(Reader):
    TOKEN = re.compile(
        r"\d+\.?\d*(?:e[-+]\d+)?|R_\w+,[PQ]\d+|[^\W\d]\w*(?:\^0(?!\.)|\*)?\(?|[<>!]=|\S"
    )

    def multiplies(self):
        return not self.ends_term()

    def factor(self):
        found = self.atom()
        if self.takes("^"):
            return found ** self.atom()
        order = 0
        while self.takes("'"):
            order += 1
        return applied("rate", found, order) if order else found

    def atom(self):
        token = self.tokens.pop()
        if token[0].isdigit():
            return mp.mpf(token)
        if token.endswith("("):
            parts = self.closed(self.several(self.logic, ","), ")")
            return listed(parts) if token == "(" else applied(token[:-1], *parts)
        if token == "[":
            rows = self.closed(self.several(lambda: self.several(self.sum, ","), ";"), "]")
            return in_square_brackets(rows)
        assert token[0].isalpha(), f"{token} before {self.tokens[::-1]}"
        return +mp.j if token == "i" else named(token)


class Latex(Reader):
    TOKEN = re.compile(
        r"\{dt(?:\^\{\d+\})?\}|\\mathrm\{[ei]\}|\\(?:begin|end|operatorname)\{\w+\}"
        r"|(?:\\mathit\{[^}]*\}|\\[A-Za-z]+|[A-Za-z]+)(?:_\{(?:[^{}]|\{[^{}]*\})*\})?"
        r"(?:\^\{0\})?|\d+\.?\d*|\\.|[<>!]=|\S"
    )

    def __init__(self, tex):
        tex = without_colour(tex).replace(r"\left|", r"\lvert ").replace(r"\right|", r"\rvert ")
        tex = re.sub(r"\\(Big[lr]?|left|right|allowbreak|displaystyle)(?![a-z])|\\[,;]", " ", tex)
        tex = tex.replace(r"\\[2ex]", r"\\")
        tex = re.sub(r"\\text\{ ?(\w+) ?\}", r" \1 ", tex)
        tex = re.sub(r"\\frac\{d(?=[A-Za-z])", r"\\frac{d ", tex)
        for sign, command in SIGNS.items():
            tex = re.sub(re.escape(command) + "(?![a-z])", sign, tex) if sign != command else tex
        super().__init__(tex)

    def ends_term(self):
        return super().ends_term() or self.next in (r"\rvert", r"\rfloor")

    def multiplies(self):
        if self.takes(r"\times", r"\cdot"):
            return True
        assert not self.next[:1].isdigit(), "a numeral with no sign before it"
        return not self.ends_term()

    def group(self):
        self.closed(None, "{")
        return self.closed(self.logic(), "}")

    def factor(self):
        token = self.next
        found = self.atom()
        if not self.takes("^"):
            return found
        assert token != r"\frac", "a power of a bare fraction"
        if self.tokens[-2] != "*":
            return found ** self.group()
        del self.tokens[-2:]
        found = named(token + "*")
        return found if self.takes("}") else self.closed(found ** self.atom(), "}")

    def atom(self):
        token = self.tokens.pop()
        if token[0].isdigit():
            return mp.mpf(token)
        match token:
            case "(":
                return listed(self.closed(self.several(self.logic, ","), ")"))
            case "[":
                return in_square_brackets([[self.closed(self.sum(), "]")]])
            case r"\lvert":
                return applied("abs", self.closed(self.sum(), r"\rvert"))
            case r"\lfloor":
                return applied("floor", self.closed(self.sum(), r"\rfloor"))
            case r"\sqrt":
                return mp.sqrt(self.group())
            case r"\frac":
                return self.fraction()
            case r"\mathrm{e}":
                return +mp.e
            case r"\mathrm{i}" | "i":
                return +mp.j
            case r"\infty":
                return named("inf")
            case "true" | "false":
                return named(token.capitalize())
            case r"\begin{pmatrix}":
                rows = self.several(lambda: applied("row", *self.several(self.sum, "&")), "\\\\")
                return self.closed(applied("matrix", *rows), r"\end{pmatrix}")
            case r"\begin{cases}":
                cases = self.several(self.case, "\\\\")
                return self.closed(applied("piecewise", *cases), r"\end{cases}")
            case r"\{":
                return self.closed(applied("piecewise", *self.several(self.case, ";")), r"\}")
        stem = token.split("_")[0].split("^")[0]
        if (len(stem) == 1 and stem.isalpha()) or stem[1:] in GREEK_NAMES or "mathit" in stem:
            return named(token)
        function = re.fullmatch(r"\\operatorname\{(\w+)\}|\\(\w+)", token)
        assert function, f"{token} before {self.tokens[::-1]}"
        self.closed(None, "(")
        parts = self.closed(self.several(self.logic, ","), ")")
        return applied(function[1] or function[2], *parts)

    def fraction(self):
        depth, end = 0, len(self.tokens)
        while depth or end == len(self.tokens):
            end -= 1
            depth += {"{": 1, "}": -1}.get(self.tokens[end], 0)
        if not self.tokens[end - 1].startswith("{dt"):
            return self.group() / self.group()
        self.closed(self.closed(None, "{"), "d")
        order = self.group() if self.takes("^") else 1
        found = applied("rate", self.closed(self.factor(), "}"), order)
        assert self.tokens.pop() == ("{dt}" if order == 1 else f"{{dt^{{{int(order)}}}}}")
        return found

    def case(self):
        found = self.sum()
        self.takes("&")
        if self.takes("otherwise"):
            return listed([found, named("True")])
        self.closed(None, "if")
        return listed([found, self.logic()])


def without_colour(tex):
    """As it looks in black: the braces of a colour group nothing that a reader can see."""
    while (start := tex.find(r"{\color{red} ")) >= 0:
        depth = 0
        for brace in re.finditer(r"(?<!\\)[{}]", tex[start:]):
            depth += 1 if brace[0] == "{" else -1
            if not depth:
                end = start + brace.start()
                break
        tex = tex[:start] + tex[start + len(r"{\color{red} ") : end] + tex[end + 1 :]
    return tex


SPELLINGS = {
    **{letter: f"\\{name}" for letter, name in GREEK.items()},
    "\N{MINUS SIGN}": "-",
    "\N{MULTIPLICATION SIGN}": r"\times",
    "·": r"\cdot",
    "⋅": r"\cdot",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "∞": r"\infty",
    "⌊": r"\lfloor",
    "⌋": r"\rfloor",
    "{": r"\{",
    "}": r"\}",
}


def shown_in(page):
    """What a browser shows of a page's MathML, spelled as LaTeX for the reader above."""
    elements = map(ElementTree.fromstring, re.findall(r"<math.*?</math>", page))
    tex = " ".join(map(spelled, elements))
    return re.sub(r"\(\s*<table>(.*?)</table>\s*\)", r"\\begin{pmatrix}\1\\end{pmatrix}", tex)


def spelled(element):
    parts = [spelled(child) for child in element]
    text = (element.text or "").strip()
    match element.tag, parts:
        case "mfrac", [top, bottom] if re.fullmatch(r"d t(\^\{\d\})?", bottom):
            return rf"\frac{{{top}}}{{{bottom.replace(' ', '')}}}"
        case "mfrac", [top, bottom]:
            return rf"\frac{{{top}}}{{{bottom}}}"
        case "msqrt", _:
            return rf"\sqrt{{{' '.join(parts)}}}"
        case "msub", [base, below]:
            return f"{base}_{{{below.replace(' ', '')}}}"
        case "msup", [base, above]:
            return f"{base}^{{{above}}}"
        case "msubsup", [base, below, above]:
            return f"{base}_{{{below.replace(' ', '')}}}^{{{above}}}"
        case "mtable", _:
            return "<table>" + r" \\ ".join(parts) + "</table>"
        case "mtr", _:
            return " & ".join(parts)
        case "mrow", [r"\{", table] if table.startswith("<table>"):
            return rf"\begin{{cases}}{table[len('<table>') : -len('</table>')]}\end{{cases}}"
        case "mrow", [_, *_] if all("mathvariant" in child.attrib for child in element):
            return rf"\mathit{{{''.join(parts)}}}"
        case "mtext", _ if text in ("e", "i"):
            return rf"\mathrm{{{text}}}"
        case "mi" | "mo", _ if len(text) > 1:
            return rf"\operatorname{{{text}}}"
        case "mo", _ if text == "|":
            return {"prefix": r"\left|", "postfix": r"\right|"}[element.get("form")]
    return " ".join(filter(None, [SPELLINGS.get(text, text), *parts]))
