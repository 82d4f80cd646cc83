"""A Jacobian of rational functions -> the exact condition for a Hopf point, and its frequency."""

from collections.abc import Sequence

import numpy as np
from flint import arb, arb_mat, ctx

from isocline.algebra.inertia import inertia
from isocline.algebra.matrices import characteristic, cleared, determinant, hurwitz_matrix
from isocline.algebra.points import Point
from isocline.algebra.polynomials import Poly, evaluate
from isocline.algebra.ring import Ratio
from isocline.algebra.roots import Algebraic

# Far more than a float needs, so that the dear exact test is left for true zeros.
_POINT_BITS, _WORKING_BITS = 720, 960

Block = Sequence[Sequence[Ratio]]


def opposite_pair_condition(block: Block, one: Poly) -> Poly:
    """Zero where two eigenvalues add up to zero.

    By Orlando's formula, the last Hurwitz determinant but one is the product of all such sums.
    """
    coefficients = characteristic(block, Ratio.of(one))
    hurwitz = hurwitz_matrix(coefficients, len(block) - 1, Ratio.of(0 * one))
    return determinant(cleared(hurwitz), one)


def frequency_at(block: Block, point: Point) -> float | None:
    """ω, if the pair that adds up to zero is ±iω; None at a neutral saddle or a double zero."""
    square = _squared_frequency(block, point)
    if square > 0:
        return float(square.sqrt())
    if square < 0:
        return None
    # Several pairs at once, or a zero eigenvalue beside the pair: only exact signs can tell.
    return _highest_frequency(block, point)


def _squared_frequency(block: Block, point: Point) -> arb:
    """ω² = aₙ Δₙ₋₃/Δₙ₋₂, from the last row of Routh's table that is not zero."""
    size = len(block)
    with ctx.workprec(_WORKING_BITS):
        at = point.enclosure(_POINT_BITS)
        entries = [
            [(arb(0) + evaluate(e.num, at)) / evaluate(e.den, at) for e in row] for row in block
        ]
        coefficients = arb_mat(entries).charpoly().coeffs()[::-1]
        above = _hurwitz_determinant(coefficients, size - 3)
        below = _hurwitz_determinant(coefficients, size - 2)
        return coefficients[-1] * above / below


def _hurwitz_determinant(coefficients: Sequence[arb], size: int) -> arb:
    if size <= 0:
        return arb(1)
    return arb_mat(hurwitz_matrix(coefficients, size, arb(0))).det()


def _highest_frequency(block: Block, point: Point) -> float | None:
    """The eigenvalues on the axis are counted exactly, and then picked out among the floats."""
    zero = point.exact[0] * 0

    def exactly(e: Ratio) -> Algebraic:
        return (zero + evaluate(e.num, point.exact)) / (zero + evaluate(e.den, point.exact))

    coefficients = characteristic([[exactly(e) for e in row] for row in block], zero + 1)
    while not coefficients[-1]:  # divide out the zero eigenvalues
        coefficients.pop()
    on_axis = inertia(coefficients, Algebraic.sign).axis
    if not on_axis:
        return None
    roots = sorted(np.roots([float(c) for c in coefficients]), key=lambda z: abs(z.real / z))
    return float(max(abs(z) for z in roots[:on_axis]))
