"""One function of a generated module: unpack what it uses, share subexpressions, return."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from isocline.codegen.layout import listed, tupled, unpacked, wrapped
from isocline.codegen.printer import ArrayPrinter, Printer, Target, identifiers, local_names
from isocline.codegen.temporaries import nested, shared
from isocline.model.expressions import symbols_in
from isocline.names import star
from isocline.symbolic.derive import Derivation

Vectors = Mapping[str, Sequence[sp.Symbol]]
"""The arguments to unpack, each into its symbols."""
_NO_VECTORS: Vectors = {}
_SWITCHES = (sp.Abs, sp.sign, sp.Max, sp.Min, sp.Piecewise)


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
    def parameters(self) -> list[sp.Symbol]:
        """In the order of the named tuple, where those with no default must come first."""
        return sorted(self.fields, key=lambda p: p in self.derivation.model.values)

    @cached_property
    def names(self) -> dict[sp.Symbol, str]:
        model, control = self.derivation.model, self.derivation.control
        symbols = [*model.states, *model.parameters, *self.definitions, *map(star, model.states)]
        symbols += [*self.derivation.conserved, *self.others]
        # The argument y may be overwritten only by a state, when it has been unpacked.
        reserved = {"y"} - {x.name for x in model.states}
        names = local_names(symbols, reserved)
        if model.time is not None:
            names[model.time] = "t"
        if control is not None and control.time is not None:
            names[control.time] = "t"
        return names

    @cached_property
    def definitions(self) -> Mapping[sp.Symbol, sp.Expr]:
        definitions = dict(self.derivation.abbreviations)
        r0 = self.derivation.reproduction
        if r0 is not None and r0.expression is not None:
            definitions[r0.symbol] = r0.expression
        return definitions

    def prologue(
        self, expressions: Sequence[sp.Basic], target: Target, vectors: Vectors = _NO_VECTORS
    ) -> list[str]:
        """Lines that give a value to each name in the expressions."""
        used = symbols_in(expressions)
        defined = {name: e for name, e in self.definitions.items() if name in used}
        used |= symbols_in(defined.values())
        lines = []
        for argument, symbols in vectors.items():
            if symbols:
                lines += wrapped(tupled([self.names[s] for s in symbols]), 4, tail=f" = {argument}")
        lines += unpacked(
            [(self.names[s], f"p.{field}") for s, field in self.fields.items() if s in used]
        )
        return [*lines, *self.abbreviations(expressions, target)]

    def abbreviations(
        self, expressions: Sequence[sp.Basic], target: Target = Target.ARRAY
    ) -> list[str]:
        used, printer, lines = symbols_in(expressions), Printer(self.names, target), []
        for name, e in self.definitions.items():
            if name in used:
                lines += wrapped(printer.doprint(e), 4, f"{self.names[name]} = ")
        return lines

    def computed(
        self, entries: Sequence[sp.Expr], variables: Sequence[sp.Symbol], is_nested: bool = False
    ) -> tuple[list[str], list[str]]:
        """Lines for the common parts, and the code of each entry in terms of them."""
        common = shared(entries, self.names, variables)
        has_switches = any(e.has(*_SWITCHES) for e in entries)
        printer = ArrayPrinter(common.names, common.varying, has_switches)

        def code(e: sp.Expr) -> str:
            if is_nested:
                e = nested(e, common.varying)
            return printer.doprint(e)

        lines = []
        for symbol, e in common.parts.items():
            lines += wrapped(code(e), 4, f"{common.names[symbol]} = ")
        return lines, [code(e) for e in common.results]

    def function(
        self,
        name: str,
        arguments: str,
        summary: str,
        result: Sequence[sp.Expr] | sp.Matrix | sp.Expr,
        vectors: Vectors = _NO_VECTORS,
        scalars: Sequence[sp.Symbol] = (),
    ) -> Function:
        """It returns a number or a vector, broadcast over all that it is given."""
        is_number = isinstance(result, sp.Expr) and not result.is_Matrix
        entries = [result] if is_number else [sp.S(e) for e in result]
        variables = [*scalars, *(x for symbols in vectors.values() for x in symbols)]
        common, codes = self.computed(entries, variables)
        arrays = {f"np.asarray({argument})": symbols for argument, symbols in vectors.items()}
        body = [*self.prologue(entries, Target.ARRAY, arrays), *common]

        like = [self.names[symbols[0]] for symbols in vectors.values() if symbols]
        like += [self.names[s] for s in scalars]
        if arguments.startswith("t,") and not self.derivation.model.is_autonomous:
            like.append("t")
        shapes = ", ".join([*like, "*p"])
        if is_number:
            body += listed(codes, 4, "return _vector(", f", {shapes})[0]")
        else:
            body += listed(codes, 4, "return _vector(", f", {shapes})")
        return Function(name, arguments, summary, body)
