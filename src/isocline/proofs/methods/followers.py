"""The states that only follow the others, as R does in an SIR model.

This is no method: Dulac's and Lyapunov's use it, to leave those states out of their functions.
"""

from collections.abc import Mapping

import sympy as sp

from isocline.model.calculus import derivative
from isocline.proofs.setting import Setting

Rates = Mapping[sp.Symbol, sp.Expr]


def followers(setting: Setting, rates: Rates) -> list[sp.Symbol]:
    """Each has a stable linear equation, and acts on none but those after it."""
    drivers, listed = dict(rates), list[sp.Symbol]()
    for _ in rates:  # to take one away may free another that was looked at before it
        for x in list(drivers):
            if len(drivers) > 1 and _follows(setting, x, drivers):
                del drivers[x]
                listed.insert(0, x)
    return listed


def _follows(setting: Setting, x: sp.Symbol, rates: Rates) -> bool:
    if any(rate.has(x) for y, rate in rates.items() if y != x):
        return False
    slope = derivative(rates[x], x)
    return not slope.has(*setting.states) and setting.is_positive(-slope)
