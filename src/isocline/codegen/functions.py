"""One function of a generated module: unpack what it uses, share subexpressions, return."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from isocline.codegen.layout import listed, unpacked, wrapped
from isocline.codegen.printer import Printer, identifiers, local_names
from isocline.model.expressions import symbols_in
from isocline.names import star
from isocline.symbolic.derive import Derivation


@dataclass(frozen=True)
class Function:
    name: str
    arguments: str
    summary: str
    body: Sequence[str]


@dataclass(frozen=True)
class Writer:
    derivation: Derivation
    others: tuple[sp.Symbol, ...]
    """Weights, adjoints and the like, which arrive as arguments."""

    @cached_property
    def fields(self) -> dict[sp.Symbol, str]:
        return identifiers(self.derivation.model.parameters)

    @cached_property
    def names(self) -> dict[sp.Symbol, str]:
        d, model = self.derivation, self.derivation.model
        symbols = (
            *model.states,
            *model.parameters,
            *self.definitions,
            *map(star, model.states),
            *d.conserved,
            *self.others,
        )
        times = {
            time: "t" for time in (model.time, d.control and d.control.time) if time is not None
        }
        return local_names(symbols, [] if sp.Symbol("y") in model.states else ["y"]) | times

    @cached_property
    def definitions(self) -> Mapping[sp.Symbol, sp.Expr]:
        found = self.derivation.reproduction
        r0 = {found.symbol: found.expression} if found and found.expression is not None else {}
        return {**self.derivation.abbreviations, **r0}

    def prologue(
        self,
        expressions: Sequence[sp.Basic],
        target: str = "array",
        vectors: Mapping[str, Sequence[sp.Symbol]] | None = None,
    ) -> list[str]:
        """`vectors`: the arguments to unpack, each into its symbols."""
        used = symbols_in(expressions)
        defined = {name: e for name, e in self.definitions.items() if name in used}
        used |= symbols_in(defined.values())
        lines = []
        for argument, symbols in (vectors or {}).items():
            names = ", ".join(self.names[s] for s in symbols) + "," * (len(symbols) == 1)
            lines += wrapped(names, 4, tail=f" = {argument}") if symbols else []
        lines += unpacked(
            [(self.names[s], f"p.{field}") for s, field in self.fields.items() if s in used]
        )
        printer = Printer(self.names, target)
        return lines + [
            line
            for name, e in defined.items()
            for line in wrapped(printer.doprint(e), 4, f"{self.names[name]} = ")
        ]

    def function(
        self,
        name: str,
        arguments: str,
        summary: str,
        results: Sequence[sp.Expr] | sp.Matrix | sp.Expr,
        vectors: Mapping[str, Sequence[sp.Symbol]] | None = None,
        scalars: Sequence[sp.Symbol] = (),
    ) -> Function:
        """Returns a number, a vector or a matrix, broadcast over the arguments and
        the parameters.
        """
        vectors = vectors or {}
        entries = (
            [results]
            if isinstance(results, sp.Expr) and not results.is_Matrix
            else [sp.S(e) for e in results]
        )
        common, codes = Printer(self.names).shared(entries)
        body = self.prologue(entries, vectors={f"np.asarray({k})": v for k, v in vectors.items()})
        body += [line for symbol, code in common for line in wrapped(code, 4, f"{symbol} = ")]
        like = [
            *(self.names[symbols[0]] for symbols in vectors.values() if symbols),
            *(self.names[s] for s in scalars),
        ]
        others = ", ".join(
            [
                *like,
                *["t"] * (arguments.startswith("t,") and not self.derivation.model.is_autonomous),
                "*p",
            ]
        )
        if isinstance(results, sp.MatrixBase) and results.rows:
            rows = [codes[k : k + results.cols] for k in range(0, len(codes), results.cols)]
            body += [
                "    return _matrix([",
                *(line for row in rows for line in listed(row, 8, "", ",")),
                f"    ], {others})",
            ]
        else:
            body += listed(
                codes, 4, "return _vector(", f", {others})" + "[0]" * (entries == [results])
            )
        return Function(name, arguments, summary, body)
