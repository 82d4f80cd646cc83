"""SymPy -> Python source. Only identifiers made here reach the code, never a user's text."""

import keyword
import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from typing import Any

import jinja2
import sympy as sp
from sympy.printing.precedence import precedence
from sympy.printing.str import StrPrinter

from isocline.names import GREEK, STAR

_LOCALS = {"t", "p", "np", "star", "initial", "value", "adjoint", "control"}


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
    text = text if text[:1].isalpha() else f"v{text}"
    return f"{text}_" if keyword.iskeyword(text) else text


def identifiers(
    symbols: Iterable[sp.Symbol], reserved: Collection[str] = ()
) -> dict[sp.Symbol, str]:
    """A different identifier for each symbol; a name that is already one is served first."""
    symbols = list(dict.fromkeys(symbols))
    found: dict[sp.Symbol, str] = {}
    for symbol in sorted(symbols, key=lambda s: identifier(s.name) != s.name):
        name = identifier(symbol.name)
        while name in reserved or name in found.values():
            name += "_"
        found[symbol] = name
    return {symbol: found[symbol] for symbol in symbols}


def local_names(symbols: Iterable[sp.Symbol], more: Collection[str] = ()) -> dict[sp.Symbol, str]:
    """Identifiers that hide nothing that a generated function needs."""
    return identifiers(symbols, {*_LOCALS, *more})


class Printer(StrPrinter):
    """For arrays, for scalars, or for the generated module's long decimals."""

    def __init__(self, names: Mapping[sp.Symbol, str], target: str = "array") -> None:
        super().__init__({"order": "lex"})
        self.names, self.target = dict(names), target

    def _print_Symbol(self, symbol: sp.Symbol) -> str:
        return self.names[symbol]

    _print_Dummy = _print_Symbol

    def _print_Integer(self, n: sp.Integer) -> str:
        return str(n) if abs(n) < 2**53 or self.target == "decimal" else repr(float(n))

    def _print_Rational(self, q: sp.Rational) -> str:
        if self.target == "decimal":
            return f"_Number({q.p})/{q.q}"
        return f"{q.p}/{q.q}" if max(abs(q.p), q.q) < 2**53 else repr(float(q))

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
        return (
            f"_Number({base})**{exponent}"
            if self.target == "decimal" and e.base.is_number
            else f"{base}**{exponent}"
        )

    def _call(self, name: str, argument: sp.Expr) -> str:
        name = f"arc{name[1:]}" if name.startswith("a") else name
        return (
            f"_apply(np.{name}, {self._print(argument)})"
            if self.target == "decimal"
            else f"np.{name}({self._print(argument)})"
        )

    def _print_Function(self, e: sp.Function) -> str:
        return self._call(e.func.__name__, e.args[0])

    def _print_Max(self, e: sp.Max) -> str:
        first, *rest = e.args
        return (
            f"np.maximum({self._print(first)}, "
            f"{self._print(sp.Max(*rest, evaluate=False) if rest[1:] else rest[0])})"
        )

    def _print_Piecewise(self, e: sp.Piecewise) -> str:
        text = "np.nan"
        for value, condition in reversed(e.args):
            yes, test = self._print(value), self._print(condition)
            choice = (
                f"np.where({test}, {yes}, {text})"
                if self.target == "array"
                else f"({yes} if {test} else {text})"
            )
            text = yes if condition is sp.true else choice
        return text

    def _print_Relational(self, e: sp.Rel) -> str:
        return f"({self._print(e.lhs)} {e.rel_op} {self._print(e.rhs)})"

    def _print_And(self, e: Any) -> str:
        return (
            "("
            + (" & " if isinstance(e, sp.And) else " | ").join(sorted(map(self._print, e.args)))
            + ")"
        )

    _print_Or = _print_And

    def _print_Not(self, e: Any) -> str:
        return self._print(e.to_nnf(simplify=False))

    _print_ITE = _print_Not

    def shared(self, expressions: Sequence[sp.Expr]) -> tuple[list[tuple[str, str]], list[str]]:
        """Assignments for the common subexpressions, and the expressions in terms of them."""
        pieces = {
            piece: sp.Dummy() for e in expressions for piece in e.atoms(sp.Piecewise)
        }  # keep each branch lazy
        back = {dummy: piece for piece, dummy in pieces.items()}
        common, rest = sp.cse(
            [e.xreplace(pieces) for e in expressions], sp.numbered_symbols(cls=sp.Dummy)
        )
        lines: list[tuple[str, str]] = []
        for symbol, e in common:
            e = e.xreplace(back)
            if (
                e.count_ops() < 2
                and not e.atoms(sp.Function)
                and not (e.is_Pow and e.exp.is_negative and self.target == "scalar")
            ):
                back[symbol] = e  # too small to be worth a name
            else:
                self.names[symbol] = f"_{len(lines)}"
                lines.append((self.names[symbol], self.doprint(e)))
        return lines, [self.doprint(e.xreplace(back)) for e in rest]
