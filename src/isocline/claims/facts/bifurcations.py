"""Facts on the coefficients of a bifurcation."""

from dataclasses import dataclass
from enum import Enum, auto

import sympy as sp

from isocline.display import Fact


class OnCoefficient(Fact, Enum):
    OTHER_SIGN = auto()
    """No scaling of the eigenvectors makes it right."""
    NOT_RIGHT_NULL = auto()
    NOT_LEFT_NULL = auto()
    NOT_IMAGINARY = auto()
    """At the printed value, the Jacobian has no imaginary pair."""


@dataclass(frozen=True)
class UpToFactor(Fact):
    """Only the sign was judged, since the claim does not scale the eigenvectors."""

    factor: sp.Expr | None
    """Printed over ours. None if that is long."""
