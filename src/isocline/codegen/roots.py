"""The part of a generated module that finds equilibria: one search for each branch."""

from collections.abc import Iterator, Sequence

import sympy as sp

from isocline.algebra.polynomials import Poly, coefficients, degree, variables
from isocline.algebra.ring import Ring
from isocline.algebra.triangular import Link
from isocline.codegen.functions import Function, Writer
from isocline.codegen.layout import listed, wrapped
from isocline.codegen.printer import Printer, identifier
from isocline.symbolic.branches import Branch
from isocline.symbolic.coordinates import LONG

_LONGEST = 1500  # terms of a polynomial that is written out


def obstacle(writer: Writer) -> str | None:
    """Why the module cannot list the equilibria, if it cannot."""
    model, found = writer.derivation.model, writer.derivation._branches
    if found is None or not found.is_whole or any(b.chain is None for b in found.branches):
        return (
            "its equations depend on time"
            if not model.is_autonomous
            else "its equations are too large to eliminate"
        )
    if any(not g.is_Symbol and g.has(*model.states) for g in Ring((), model.rhs).symbols):
        return "its equations are not rational"
    for chain in (b.chain for b in found.branches if b.chain):
        if chain.free:
            return "its equilibria are not all isolated"
        if any(
            len(p) > _LONGEST
            for link in chain.links
            if link.cofactor is None
            for p in link.equations
        ):
            return "its polynomials are too long to write out"
    return None


def _descending(ring: Ring, p: Poly, v: int) -> list[sp.Expr]:
    return [
        ring.factored(c) if len(c) < 40 else ring.expanded(c) for c in reversed(coefficients(p, v))
    ]


class Searches:
    def __init__(self, writer: Writer) -> None:
        self.writer, self.model = writer, writer.derivation.model
        self.polynomials: list[Function] = []
        self.needs_resultant = False

    def _code(self, expressions: Sequence[sp.Expr], target: str = "decimal") -> list[str]:
        return [Printer(self.writer.names, target).doprint(e) for e in expressions]

    def face_name(self, branch: Branch) -> str:
        return (
            "_".join(
                identifier(x.name)
                for v, x in enumerate(self.model.states)
                if v not in branch.absent
            )
            or "none"
        )

    def polynomial(self, branch: Branch, link: Link, after: Link | None) -> str | None:
        """Add the public function for a link's polynomial; the call that gives it
        in long decimals.
        """
        ring, v, names = branch.ring, link.variable, self.writer.names
        if (
            link.polynomial is None
            or link.pair
            or degree(link.polynomial, v) < 2
            or any(v in inside for inside in ring.inside().values())
        ):
            return None
        symbols = {s for u in variables(link.polynomial) for s in ring.symbols[u].free_symbols} - {
            ring.symbols[v]
        }
        is_long = (
            len(link.polynomial) > LONG
            and link.cofactor is not None
            and after is not None
            and after.pair is not None
        )
        if is_long and after and after.pair:
            symbols = {
                s for p in after.pair for u in variables(p) for s in ring.symbols[u].free_symbols
            } - {ring.symbols[v], ring.symbols[after.variable]}
        elif len(link.polynomial) > _LONGEST:
            return None
        known = [s for s in (*self.model.states, *self.writer.derivation.conserved) if s in symbols]
        name = f"polynomial_{identifier(ring.symbols[v].name)}_on_{self.face_name(branch)}"
        while any(f.name == name for f in self.polynomials):
            name += "_"
        arguments = ", ".join(["p", *(names[s] for s in known)])
        summary = (
            f"Degree {degree(link.polynomial, v)}: the coefficients from the highest power, up "
            "to a common factor."
        )
        if is_long and after:
            exact = ", ".join(["_exact(p)", *(f"_Number({names[s]})" for s in known)])
            body = [f"    return np.array(_{name}({exact}), float)"]
            self.polynomials.append(Function(name, arguments, summary, body))
            self.polynomials.append(
                Function(
                    f"_{name}",
                    arguments,
                    f"It has {len(link.polynomial):,} terms, so it is computed from the two "
                    "equations it comes from.",
                    self._long(ring, link, after),
                )
            )
            return f"_{name}({arguments})"
        self.polynomials.append(
            self.writer.function(
                name, arguments, summary, _descending(ring, link.polynomial, v), scalars=known
            )
        )
        return None

    def _long(self, ring: Ring, link: Link, after: Link) -> list[str]:
        assert after.pair and link.polynomial is not None
        self.needs_resultant = True
        f, g = (_descending(ring, p, after.variable) for p in after.pair)
        cofactor = ring.factored(link.cofactor)
        return [
            *self.writer.prologue([*f, *g, cofactor], "decimal"),
            "",
            f"    def value({self.writer.names[ring.symbols[link.variable]]}):",
            *listed(self._code(f), 8, "_f = ", ""),
            *listed(self._code(g), 8, "_g = ", ""),
            *wrapped(self._code([cofactor])[0], 8, "_spurious = "),
            "        return _resultant(_f, _g) / _spurious",
            "",
            f"    return _interpolate(value, {degree(link.polynomial, link.variable)})",
        ]

    def search(self, number: int, branch: Branch) -> Function:
        assert branch.chain is not None
        ring, links, names = branch.ring, branch.chain.links, self.writer.names
        clauses, used = [], []
        for link, after in zip(links, [*links[1:], None]):
            x = ring.symbols[link.variable]
            tail = ")" if x in self.model.positive else ", positive=False)"
            if call := self.polynomial(branch, link, after):
                clauses.append(f"        for {names[x]} in _roots({call}{tail}")
                continue
            first, *second = (_descending(ring, p, link.variable) for p in link.equations)
            used += [*first, *(second[0] if second else [])]
            if second:
                clauses += [
                    f"        for {names[x]} in _roots(_first_nonzero(",
                    *(
                        line
                        for cs in (first, *second)
                        for line in listed(self._code(cs), 12, "", ",")
                    ),
                    f"        ){tail}",
                ]
            else:
                clauses += listed(self._code(first), 8, f"for {names[x]} in _roots(", tail)
        point = ", ".join(
            "0" if v in branch.absent else names[x] for v, x in enumerate(self.model.states)
        )
        body = [
            *self.writer.prologue(used, "decimal"),
            "    return [",
            *wrapped(f"[{point}]", 8),
            *clauses,
            "    ]",
        ]
        present = ", ".join(
            identifier(x.name) for v, x in enumerate(self.model.states) if v not in branch.absent
        )
        return Function(
            f"_candidates_{number}", self.arguments, f"Present: {present[:80] or 'no state'}.", body
        )

    @property
    def arguments(self) -> str:
        return ", ".join(
            ["p", *(self.writer.names[total] for total in self.writer.derivation.conserved)]
        )

    def checks(self) -> Iterator[Function]:
        d, writer = self.writer.derivation, self.writer
        assert d._branches is not None
        guards = list(dict.fromkeys(ring.factored(p) for ring, p in d._branches.guards))
        signed = [
            s
            for s in (*writer.fields, *d.conserved)
            if s in d._positive and any(e.has(s) for e in (*d.model.rhs, *d.conserved))
        ]
        body = [
            *writer.prologue([*guards, *signed], "decimal"),
            *listed(self._code(guards), 4, "_nonzero = ", ""),
            *wrapped(
                ", ".join(self._code(signed)) + "," * (len(signed) == 1) if signed else "()",
                4,
                "_signed = ",
            ),
            "    return _nonzero, _signed",
        ]
        yield Function(
            "_premises",
            self.arguments,
            "What the derivation took as not zero, and as not negative.",
            body,
        )
        residuals = [*d.model.rhs, *(law - total for total, law in d.conserved.items())]
        body = [
            *writer.prologue(residuals, "decimal", {"y": d.model.states}),
            *listed(self._code(residuals), 4, "return ", ""),
        ]
        yield Function("_residuals", f"y, {self.arguments}", "Zero at an equilibrium.", body)
