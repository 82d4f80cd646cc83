"""The states that only follow the others, as R does in an SIR model."""

from collections.abc import Mapping

import sympy as sp

from isocline.model.calculus import derivative
from isocline.proofs.setting import Setting


def followers(setting: Setting, rates: Mapping[sp.Symbol, sp.Expr]) -> list[sp.Symbol]:
    """Each has a stable linear equation, and acts on none but those after it."""
    left, listed = dict(rates), list[sp.Symbol]()
    for _ in rates:
        for x, rate in list(left.items()):
            is_felt = any(e.has(x) for y, e in left.items() if y != x)
            if len(left) == 1 or is_felt:
                continue
            slope = derivative(rate, x)
            if not slope.has(*setting.states) and setting.is_positive(-slope):
                del left[x]
                listed.insert(0, x)
    return listed
