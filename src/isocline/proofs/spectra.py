"""A statement's equilibrium -> its eigenvalues in floating point, to steer a search by."""

import numpy as np
import sympy as sp

from isocline.algebra.floats import approximate
from isocline.proofs.exact import approximately
from isocline.proofs.names import Names
from isocline.proofs.samples import TINY, Known
from isocline.verify.refusal import Refused
from isocline.verify.statements import Statement, jacobian

_NEGLIGIBLE = 1e-6  # of the largest eigenvalue; the sign of a smaller one may be rounding
_COST_OF_SLOWNESS = 0.01  # for each decade by which a pair is slower than the fastest eigenvalue


def rightmost(statement: Statement) -> complex | None:
    """The eigenvalue with the greatest real part, at an equilibrium that is given in numbers."""
    try:
        rows = jacobian(statement.reduced, statement.equilibrium)
        matrix = [list(map(approximately, row)) for row in rows]
    except Refused:
        return None
    if not matrix:  # the totals leave a single point
        return None
    return complex(max(np.linalg.eigvals(np.nan_to_num(matrix)), key=lambda z: z.real))


class Spectra:
    """The spectrum on the level set, for many rows of values at once. Each method is a Margin."""

    def __init__(self, statement: Statement, names: Names) -> None:
        self._size = len(statement.reduced)
        self._entries = []
        for row in jacobian(statement.reduced, statement.equilibrium):
            for entry in row:
                self._entries.append(sp.S.Zero if entry.is_zero else names.expression(entry))

    def instability(self, known: Known) -> np.ndarray:
        """The rightmost real part, relative to the spectrum's size and to its own eigenvalue's."""
        if not self._entries:  # the totals leave a single point
            return np.array([-1.0])
        spectrum, sizes, largest = self._eigenvalues(known)
        # By the first alone, a search would only drive the time scales apart.
        scales = (largest, sizes + _NEGLIGIBLE * largest)
        return np.mean([(spectrum.real / scale).max(axis=1) for scale in scales], axis=0)

    def stability(self, known: Known) -> np.ndarray:
        return -self.instability(known)

    def weak_stability(self, known: Known) -> np.ndarray:
        """Positive at a neutral equilibrium too."""
        return _NEGLIGIBLE - self.instability(known)

    def oscillation(self, known: Known) -> np.ndarray:
        """The instability of complex pairs alone, which steers towards a Hopf point."""
        spectrum, sizes, largest = self._eigenvalues(known)
        # A pair that is far slower than the rest is neutral only by rounding, so that costs.
        growth = spectrum.real / sizes - _COST_OF_SLOWNESS * np.log10(largest / sizes)
        return np.where(spectrum.imag == 0, -1, growth).max(axis=1)

    def _eigenvalues(self, known: Known) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For each row: its eigenvalues, their sizes, and the largest of those."""
        entries = [approximate(e, known) for e in self._entries]
        any_column = next(iter(known.values()))  # gives the number of rows, if no entry varies
        *entries, _ = np.broadcast_arrays(*entries, any_column)
        matrices = np.stack(entries, axis=-1).reshape(-1, self._size, self._size)
        spectrum = np.linalg.eigvals(np.nan_to_num(matrices, nan=0, posinf=0, neginf=0))
        sizes = np.abs(spectrum) + TINY
        return spectrum, sizes, sizes.max(axis=1, keepdims=True)
