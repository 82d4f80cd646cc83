"""The weights of a Lyapunov function -> the positive multiple of them that reads best.

Any positive multiple of V serves as well. An author makes one weight 1, or clears the denominators.
"""

from collections.abc import Sequence

import sympy as sp

from isocline.proofs.methods.lyapunov.ground import Ground, Scalar
from isocline.symbolic.tidy import size

_DIGITS_OF_A_SYMBOL = 2  # a number of this many digits takes as long to read as one symbol


def simplest_scale(ground: Ground[Scalar], weights: Sequence[Scalar]) -> Scalar:
    """1, unless another gives shorter weights."""
    shown = list(map(ground.shown, weights))
    scales = [ground.one]
    scales += [ground.one / w for w, e in zip(weights, shown) if e != 1 and ground.sign(w) > 0]
    if all(e.is_Rational for e in shown):
        scales.append(ground.one * int(sp.lcm_list([e.q for e in shown])))
    try:
        return min(scales, key=lambda s: sum(_length(ground.shown(w * s)) for w in weights))
    except KeyError:  # a quotient of algebraic weights that no one coordinate can express
        return ground.one


def _length(weight: sp.Expr) -> int:
    """In digits. A weight of 1 is not printed, and a fraction's bar counts as one."""
    if weight == 1:
        return 0
    numbers = [n for n in weight.atoms(sp.Rational) if abs(n) != 1]
    length = sum(len(str(abs(n))) for n in numbers)
    if not weight.is_Rational:
        length += _DIGITS_OF_A_SYMBOL * size(weight)
    return length
