"""A Lyapunov function of a derivation -> blocks: the function, and its derivative."""

from collections.abc import Iterator

import sympy as sp

from isocline.phrases import Rate, Row, say, weighted_sum
from isocline.symbolic.lyapunov import Lyapunov, Standard
from isocline.symbolic.tidy import size
from isocline.writeup.document import Block, Formulas

_LONGEST_FORM = 260  # symbols: a third of a page. A longer one is left to the generated module.
_TITLES: dict[str, str] = {
    Standard.VOLTERRA: "Volterra's function",
    Standard.QUADRATIC: "The quadratic function",
}


def is_too_long(function: Lyapunov) -> bool:
    return sum(size(c) + size(deviations) for c, deviations in function.terms) > _LONGEST_FORM


def lyapunov_blocks(function: Lyapunov, symbol: sp.Symbol) -> Iterator[Block]:
    title = _TITLES.get(function.name, f"The function {function.name}")
    if is_too_long(function):
        yield (f"{title} has a long derivative; the generated module holds it.",)
        return
    if function.weights:
        yield say("{}, with positive weights {}:", title, list(function.weights))
    else:
        yield (f"{title}:",)
    yield Formulas(
        [Row(symbol, weighted_sum(function.parts)), Row(Rate(symbol), weighted_sum(function.terms))]
    )
