"""Triangular chains -> the part of a generated module that finds equilibria, a search for each."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

import sympy as sp

from isocline.algebra.polynomials import Poly, coefficients, degree, variables
from isocline.algebra.ring import Ring, is_zero
from isocline.algebra.triangular import Chain, Link
from isocline.codegen.functions import Function, Writer
from isocline.codegen.layout import listed, tupled, wrapped
from isocline.codegen.printer import Printer, Target, identifier
from isocline.model.expressions import is_defined, symbols_in
from isocline.symbolic.branches import Branch, Obstacle
from isocline.symbolic.coordinates import LONG
from isocline.symbolic.derive import Derivation

_LONGEST = 1500  # terms of a polynomial that is written out: some 500 lines
_LONGEST_FACTORED = 40  # terms of a coefficient; longer ones seldom have factors


def _is_too_long(chain: Chain) -> bool:
    """A resultant does not count, since it can be computed from the equations it comes from."""
    written = [p for link in chain.links if link.cofactor is None for p in link.equations]
    return any(len(p) > _LONGEST for p in written)


def obstacle(derivation: Derivation) -> str | None:
    """Why the module cannot list the equilibria, if it cannot."""
    model, solved = derivation.model, derivation._branches
    if not model.is_autonomous:
        return "its equations depend on time"
    if solved is not None and any(b.obstacle is Obstacle.NO_METHOD for b in solved.branches):
        return "its equations have no triangular form"
    if solved is None or not solved.is_whole or any(b.chain is None for b in solved.branches):
        return "its equations are too large to eliminate"
    if any(not g.is_Symbol and g.has(*model.states) for g in Ring((), model.rhs).symbols):
        return "its equations are not rational"
    for branch in solved.branches:
        assert branch.chain is not None
        if branch.chain.free:
            return "its equilibria are not all isolated"
        if _is_too_long(branch.chain):
            return "its polynomials are too long to write out"
    return None


def square_system(derivation: Derivation, branch: Branch) -> list[int] | None:
    """The residuals that imply the others on the branch's face, if there is one per unknown."""
    states, rates = derivation.model.states, derivation.model.rhs
    face = {states[v]: sp.S.Zero for v in branch.absent}
    on_face = [rate.xreplace(face) for rate in rates]
    if not all(map(is_defined, on_face)):
        return None
    rows = [k for k, rate in enumerate(on_face) if not is_zero(rate)]
    laws = list(derivation.conserved.values())
    if laws:
        weights = sp.Matrix(laws).jacobian(states)
        if weights.free_symbols:
            return None
        _, dependent = weights[:, rows].rref()
        rows = [row for k, row in enumerate(rows) if k not in dependent]
        rows += range(len(states), len(states) + len(laws))
    if len(rows) != len(states) - len(branch.absent):
        return None
    return rows


def _descending(ring: Ring, p: Poly, v: int) -> list[sp.Expr]:
    """The coefficients in variable v, from the highest power."""
    formulas = []
    for c in reversed(coefficients(p, v)):
        if len(c) < _LONGEST_FACTORED:
            formulas.append(ring.factored(c))
        else:
            formulas.append(ring.expanded(c))
    return formulas


def _symbols(ring: Ring, polynomials: Sequence[Poly]) -> set[sp.Symbol]:
    return symbols_in(ring.symbols[v] for p in polynomials for v in variables(p))


def _links(branch: Branch) -> list[tuple[Link, Link | None]]:
    """Each with the one after it."""
    if branch.chain is None:
        return []
    return list(zip_longest(branch.chain.links, branch.chain.links[1:]))


class Searches:
    """Writes the searches, and on the way gathers the public functions for their polynomials."""

    def __init__(self, writer: Writer) -> None:
        self.writer, self.model = writer, writer.derivation.model
        self.polynomials: list[Function] = []
        self.needs_resultant = False

    def _code(self, expressions: Sequence[sp.Expr]) -> list[str]:
        return [Printer(self.writer.names, Target.DECIMAL).doprint(e) for e in expressions]

    def _present(self, branch: Branch) -> list[str]:
        states = enumerate(self.model.states)
        return [identifier(x.name) for v, x in states if v not in branch.absent]

    def _new_name(self, branch: Branch, unknown: sp.Symbol) -> str:
        face = "_".join(self._present(branch)) or "none"
        name = f"polynomial_{identifier(unknown.name)}_on_{face}"
        while any(function.name == name for function in self.polynomials):
            name += "_"
        return name

    def add_polynomials(self, branch: Branch) -> None:
        for link, after in _links(branch):
            self._add_polynomial(branch, link, after)

    def _add_polynomial(self, branch: Branch, link: Link, after: Link | None) -> str | None:
        """For a long resultant, it gives the call that returns the equations it comes from."""
        ring, v, p, names = branch.ring, link.variable, link.polynomial, self.writer.names
        if p is None or link.pair or degree(p, v) < 2:
            return None
        if any(v in arguments for arguments in ring.inside().values()):
            return None
        source = None
        symbols = _symbols(ring, [p])
        if len(p) > LONG and link.cofactor is not None and after is not None and after.pair:
            source = after
            symbols = _symbols(ring, after.pair) - {ring.symbols[after.variable]}
        elif len(p) > _LONGEST:
            return None
        symbols.discard(ring.symbols[v])
        known = [s for s in (*self.model.states, *self.writer.derivation.conserved) if s in symbols]
        name = self._new_name(branch, ring.symbols[v])
        arguments = ", ".join(["p", *(names[s] for s in known)])
        summary = (
            f"Degree {degree(p, v)}: the coefficients from the highest power, up to a common "
            "factor."
        )
        if source is None:
            formulas = _descending(ring, p, v)
            self.polynomials.append(
                self.writer.function(name, arguments, summary, formulas, scalars=known)
            )
            return None
        exact = ", ".join(["_exact(p)", *(f"_Number({names[s]})" for s in known)])
        why = f"The resultant has {len(p):,} terms, so it is computed from these two equations."
        body = [
            f"    pair = _pair_{name}({exact})",
            f"    return np.array(_eliminated(*pair, {degree(p, v)}), float)",
        ]
        self.polynomials += [
            Function(name, arguments, summary, body),
            Function(f"_pair_{name}", arguments, why, self._pair(ring, link, source)),
        ]
        return f"_pair_{name}({arguments})"

    def _pair(self, ring: Ring, link: Link, source: Link) -> list[str]:
        """Two tables, by powers of the next unknown and of this one; and the spurious factor."""
        assert source.pair and link.cofactor is not None
        self.needs_resultant = True
        spurious = _descending(ring, link.cofactor, link.variable)
        used, lines = list(spurious), []
        for name, p in zip(("_f", "_g"), source.pair):
            lines.append(f"    {name} = [")
            for c in reversed(coefficients(p, source.variable)):
                row = _descending(ring, c, link.variable) or [sp.S.Zero]
                used += row
                lines += listed(self._code(row), 8, "", ",")
            lines.append("    ]")
        return [
            *self.writer.prologue(used, Target.DECIMAL),
            *lines,
            *listed(self._code(spurious), 4, "_spurious = ", ""),
            "    return _f, _g, _spurious",
        ]

    def _loop(self, head: str, tail: str, choices: Sequence[Sequence[sp.Expr]]) -> list[str]:
        """Over the roots of one polynomial, or of the first of two that is not zero."""
        if len(choices) == 1:
            return listed(self._code(choices[0]), 8, head, tail)
        lines = [f"        {head}_first_nonzero("]
        for formulas in choices:
            lines += listed(self._code(formulas), 12, "", ",")
        return [*lines, f"        ){tail}"]

    def search(self, number: int, branch: Branch) -> Function:
        ring, names = branch.ring, self.writer.names
        loops: list[str] = []
        used: list[sp.Expr] = []
        eliminated = None  # the unknown before, if it is a root of a long resultant
        for link, after in _links(branch):
            x = ring.symbols[link.variable]
            head = f"for {names[x]} in roots("
            tail = ")" if x in self.model.positive else ", positive=False)"
            call = self._add_polynomial(branch, link, after)
            if call is not None:
                assert link.polynomial is not None
                order = degree(link.polynomial, link.variable)
                loops.append(f"        for pair in [{call}]")
                loops.append(f"        {head}_eliminated(*pair, {order}){tail}")
                eliminated = names[x]
                continue
            if eliminated is not None:
                loops.append(f"        {head}_remaining(pair, {eliminated}){tail}")
                eliminated = None
                continue
            choices = [_descending(ring, p, link.variable) for p in link.equations]
            used += [c for formulas in choices for c in formulas]
            loops += self._loop(head, tail, choices)
        point = [names[x] for x in self.model.states]
        for v in branch.absent:
            point[v] = "0"
        body = self.writer.prologue(used, Target.DECIMAL)
        row = f"[{', '.join(point)}]"
        if loops:
            # Lazily, so that the floating-point pass knows which loops a point comes from.
            body += ["    return (", *wrapped(row, 8), *loops, "    )"]
        else:
            body += wrapped(f"[{row}]", 4, "return ")
        present = ", ".join(self._present(branch))[:80] or "no state"
        arguments = f"roots, {self._arguments}"
        return Function(f"_candidates_{number}", arguments, f"Present: {present}.", body)

    @property
    def _arguments(self) -> str:
        totals = [self.writer.names[total] for total in self.writer.derivation.conserved]
        return ", ".join(["p", *totals])

    def checks(self) -> Iterator[Function]:
        """That the general formulas apply, and that a candidate is an equilibrium."""
        derivation, writer = self.writer.derivation, self.writer
        assert derivation._branches is not None
        guards = list(dict.fromkeys(ring.factored(p) for ring, p in derivation._branches.guards))
        assumed = symbols_in([*self.model.rhs, *derivation.conserved]) & derivation._positive
        signed = [s for s in (*writer.fields, *derivation.conserved) if s in assumed]
        body = [
            *writer.prologue([*guards, *signed], Target.DECIMAL),
            *listed(self._code(guards), 4, "_nonzero = ", ""),
            *wrapped(tupled(self._code(signed)), 4, "_signed = "),
            "    return _nonzero, _signed",
        ]
        summary = "What the derivation took as not zero, and as not negative."
        yield Function("_premises", self._arguments, summary, body)

        residuals = [*self.model.rhs, *(law - total for total, law in derivation.conserved.items())]
        body = writer.prologue(residuals, Target.DECIMAL, {"y": self.model.states})
        body += listed(self._code(residuals), 4, "return ", "")
        yield Function("_residuals", f"y, {self._arguments}", "Zero at an equilibrium.", body)
