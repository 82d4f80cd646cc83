"""SymPy -> Python source. Only identifiers made here reach the code, never a user's text."""

import keyword
import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from enum import StrEnum
from functools import cache

import jinja2
import sympy as sp
from sympy.printing.precedence import precedence
from sympy.printing.str import StrPrinter

from isocline.names import GREEK, STAR

_LOCALS = {
    "t",
    "p",
    "np",
    "star",
    "initial",
    "value",
    "adjoint",
    "control",
    "roots",
    "pair",
    "Fraction",
}


_EXACT_IN_A_FLOAT = 2**53


class Target(StrEnum):
    """What the code computes with."""

    ARRAY = "array"
    DECIMAL = "decimal"
    """The generated module's long decimals."""


@cache
def templates() -> jinja2.Environment:
    loader = jinja2.PackageLoader("isocline.codegen")
    return jinja2.Environment(
        loader=loader,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )


def identifier(name: str) -> str:
    """An ASCII identifier that a NamedTuple accepts as a field."""
    text = "".join(
        GREEK.get(c, c) for c in unicodedata.normalize("NFKD", name.replace(STAR, "_star"))
    )
    text = re.sub(r"\W", "_", re.sub(r"[\\{}]", "", text), flags=re.ASCII)
    if not text[:1].isalpha():
        return f"v{text}"
    if keyword.iskeyword(text):
        return f"{text}_"
    return text


def identifiers(
    symbols: Iterable[sp.Symbol], reserved: Collection[str] = ()
) -> dict[sp.Symbol, str]:
    """A different identifier for each symbol; a name that is already one is served first."""
    symbols = list(dict.fromkeys(symbols))
    chosen: dict[sp.Symbol, str] = {}
    for symbol in sorted(symbols, key=lambda s: identifier(s.name) != s.name):
        name = identifier(symbol.name)
        while name in reserved or name in chosen.values():
            name += "_"
        chosen[symbol] = name
    return {symbol: chosen[symbol] for symbol in symbols}


def local_names(symbols: Iterable[sp.Symbol], more: Collection[str] = ()) -> dict[sp.Symbol, str]:
    """Identifiers that hide nothing that a generated function needs."""
    return identifiers(symbols, {*_LOCALS, *more})


def is_fractional(power: sp.Pow) -> bool:
    """Whether Python's `**` may make it complex. A square root is NumPy's, which gives nan."""
    return not power.exp.is_Integer and abs(power.exp) != sp.S.Half


class Printer(StrPrinter):
    def __init__(self, names: Mapping[sp.Symbol, str], target: str = Target.ARRAY) -> None:
        super().__init__({"order": "lex"})
        self.names, self.target = dict(names), Target(target)

    def _print_Symbol(self, symbol: sp.Symbol) -> str:
        return self.names[symbol]

    _print_Dummy = _print_Symbol

    def _print_Integer(self, n: sp.Integer) -> str:
        if abs(n) < _EXACT_IN_A_FLOAT or self.target is Target.DECIMAL:
            return str(n)
        return repr(float(n))

    def _print_Rational(self, q: sp.Rational) -> str:
        if self.target is Target.DECIMAL:
            return f"Fraction({q.p}, {q.q})"
        if max(abs(q.p), q.q) < _EXACT_IN_A_FLOAT:
            return f"{q.p}/{q.q}"
        return repr(float(q))

    def _print_Pi(self, _: sp.Expr) -> str:
        return "np.pi"

    def _print_Exp1(self, _: sp.Expr) -> str:
        return self._call("exp", sp.S.One)

    def _print_Pow(self, e: sp.Pow, rational: bool = False) -> str:
        if e.exp is sp.S.Half:
            return self._call("sqrt", e.base)
        if e.exp.is_Number and e.exp < 0:
            return f"1/{self.parenthesize(1 / e, precedence(e) - 1)}"
        base, exponent = (self.parenthesize(part, precedence(e)) for part in e.args)
        if self.target is Target.DECIMAL and e.base.is_number:
            return f"_Number({base})**{exponent}"
        return f"{base}**{exponent}"

    def _call(self, name: str, argument: sp.Expr) -> str:
        if name.startswith("a"):  # SymPy's atan is NumPy's arctan
            name = f"arc{name[1:]}"
        if self.target is Target.DECIMAL:
            return f"_apply(np.{name}, {self._print(argument)})"
        return f"np.{name}({self._print(argument)})"

    def _print_Function(self, e: sp.Function) -> str:
        return self._call(e.func.__name__, e.args[0])

    def _print_Max(self, e: sp.Max) -> str:
        *others, text = map(self._print, e.args)
        for other in reversed(others):
            text = f"np.maximum({other}, {text})"
        return text

    def _print_Piecewise(self, e: sp.Piecewise) -> str:
        otherwise = "np.nan"
        for value, condition in reversed(e.args):
            yes, test = self._print(value), self._print(condition)
            if condition is sp.true:
                otherwise = yes
            elif self.target is Target.ARRAY:
                otherwise = f"np.where({test}, {yes}, {otherwise})"
            else:
                otherwise = f"({yes} if {test} else {otherwise})"
        return otherwise

    def _print_Relational(self, e: sp.Rel) -> str:
        return f"({self._print(e.lhs)} {e.rel_op} {self._print(e.rhs)})"

    def _joined(self, operator: str, e: sp.Basic) -> str:
        return f"({operator.join(sorted(map(self._print, e.args)))})"

    def _print_And(self, e: sp.And) -> str:
        return self._joined(" & ", e)

    def _print_Or(self, e: sp.Or) -> str:
        return self._joined(" | ", e)

    def _print_Not(self, e: sp.Not) -> str:
        return self._print(e.to_nnf(simplify=False))

    _print_ITE = _print_Not


class ArrayPrinter(Printer):
    """Multiplies and adds the constants first, since the variables may be long arrays."""

    def __init__(
        self, names: Mapping[sp.Symbol, str], varying: Collection[sp.Symbol], has_switches: bool
    ) -> None:
        super().__init__(names)
        self.varying, self.has_switches = varying, has_switches

    def _is_varying(self, e: sp.Expr) -> bool:
        return not e.free_symbols.isdisjoint(self.varying)

    def _term(self, term: sp.Expr, total: sp.Add) -> str:
        if term.is_Integer and self._is_varying(total):
            return repr(float(term))  # Python and NumPy both add a float sooner than an integer
        return self._print(term)

    def _print_Add(self, e: sp.Add, order: str | None = None) -> str:
        terms = sorted(e.as_ordered_terms("lex"), key=self._is_varying)
        codes = [self._term(term, e) for term in terms]
        lead = [k for k, code in enumerate(codes) if not code.startswith("-")]
        if lead and self._is_varying(terms[lead[0]]) <= self._is_varying(terms[1]):
            codes.insert(0, codes.pop(lead[0]))  # a - b is one operation, and -b + a is two
        text, *others = codes
        for code in others:
            if code.startswith("-"):
                text += f" - {code[1:]}"
            else:
                text += f" + {code}"
        return text

    def _print_Mul(self, e: sp.Mul) -> str:
        constant, rest = e.as_independent(*self.varying, as_Add=False)
        # Not 1/k*x for x/k, which is as quick and is exactly 1 at x = k.
        if constant.is_number or rest == 1 or sp.numer(constant) in (1, -1):
            return super()._print_Mul(e)
        head, tail = self._print(constant), self._print(rest)
        if constant.is_Add:
            head = f"({head})"
        if rest.is_Add:
            tail = f"({tail})"
        if tail.startswith("1/"):
            return head + tail[1:]
        return f"{head}*{tail}"

    def _print_Pow(self, e: sp.Pow, rational: bool = False) -> str:
        # A negative Python float to such a power is complex, which a switch could hide.
        if self.has_switches and is_fractional(e):
            return f"np.power({self._print(e.base)}, {self._print(e.exp)})"
        return super()._print_Pow(e)
