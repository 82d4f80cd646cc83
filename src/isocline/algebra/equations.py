"""Equations in SymPy -> their real solutions. Callers that hold formulas reach the solver here."""

from collections.abc import Iterable, Iterator, Sequence

import sympy as sp

from isocline.algebra.points import Point
from isocline.algebra.polynomials import Poly
from isocline.algebra.ring import Ring
from isocline.algebra.solve import Variety, solve
from isocline.algebra.system import System
from isocline.errors import Unsupported


def real_solutions(
    equations: Sequence[sp.Expr], unknowns: Sequence[sp.Symbol], positive: Iterable[sp.Symbol] = ()
) -> Iterator[Point | Variety]:
    """Every real point at which all are defined and zero, with coordinates in the order given.

    Raises Unsupported at once unless they are rational in the unknowns, with rational coefficients.
    """
    ring = Ring(unknowns, equations)
    if len(ring.symbols) > len(unknowns):
        raise Unsupported("The equations are not rational.")
    poles: list[Poly] = []
    numerators = tuple(ring.ratio(e, poles=poles).num for e in equations)
    signed = frozenset(ring.indices(positive))
    system = System(numerators, ring.indices(unknowns), signed).excluding(poles)
    if system is None:
        return iter(())
    return solve(system, len(unknowns))
