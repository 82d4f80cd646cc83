"""An enclosed Jacobian -> the eigenvalues to show. Stability is never read from them."""

from collections.abc import Callable, Sequence

import numpy as np
from flint import arb, ctx

from isocline.algebra.inertia import Inertia
from isocline.steady_states.digits import context, number

Encloser = Callable[[], Sequence[Sequence[arb]]]
"""Gives a matrix at Arb's working precision."""

_FLOAT_DIGITS = 16
_SPARE_DIGITS = 60  # for an eigenvalue that is far smaller than the entries
_SPARE_BITS = 64  # for the cancellation in an entry
# Of the largest entry. Floats give a double eigenvalue only to about 1e-8 of it.
_LOST_IN_FLOATS = 1e-7


def eigenvalues(
    jacobian: Encloser, counts: Inertia | None, digits: int | None
) -> tuple[complex, ...]:
    """By falling real part; none where the Jacobian is not finite.

    As many as `counts` puts on the imaginary axis get a real part of exactly zero.
    """
    entries = np.array([[float(x) for x in row] for row in jacobian()])
    if not entries.size or not np.isfinite(entries).all():
        return ()
    on_axis = 0
    if counts is not None:
        on_axis = counts.axis
    spectrum = np.linalg.eigvals(entries).astype(complex).tolist()
    off_axis = _by_distance_from_axis(spectrum)[on_axis:]
    rounding = _LOST_IN_FLOATS * np.abs(entries).max()
    if digits is not None or any(abs(z.real) < rounding for z in off_axis):
        spectrum = _in_high_precision(jacobian, len(entries), digits)
    spectrum = _moved_to_axis(spectrum, on_axis)
    return tuple(sorted(spectrum, key=lambda z: (-z.real, -z.imag)))


def _by_distance_from_axis(spectrum: Sequence[complex]) -> list[complex]:
    return sorted(spectrum, key=lambda z: abs(z.real))


def _moved_to_axis(spectrum: Sequence[complex], count: int) -> list[complex]:
    nearest = _by_distance_from_axis(spectrum)[:count]
    others = [z for z in spectrum if z not in nearest]
    return [z - z.real for z in spectrum if z in nearest] + others


def _in_high_precision(jacobian: Encloser, size: int, digits: int | None) -> list[complex]:
    """An eigenvalue of multiplicity n keeps only 1/n of the digits of the entries."""
    if digits is None:
        wanted, convert = _FLOAT_DIGITS, complex
    else:
        wanted, convert = digits, context(digits).mpc
    fine = context(size * wanted + _SPARE_DIGITS)
    with ctx.workprec(fine.prec + _SPARE_BITS):
        matrix = fine.matrix([[number(x, fine.dps) for x in row] for row in jacobian()])
    if size == 1:  # mpmath's `eig` answers in another form for these
        return [convert(matrix[0, 0], 0)]
    last_digit = fine.mpf(10) ** -wanted
    spectrum = []
    for z in fine.eig(matrix, right=False):
        if abs(z.imag) <= abs(z) * last_digit:
            spectrum.append(convert(z.real, 0))
        else:
            spectrum.append(convert(z.real, z.imag))
    return spectrum
