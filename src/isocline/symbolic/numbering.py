"""A letter and a count -> symbols, numbered as a paper would number them."""

import sympy as sp


def numbered(stem: str, count: int) -> tuple[sp.Symbol, ...]:
    """N1, N2, and so on; but plain N if there is only one."""
    if count == 1:
        return (sp.Symbol(stem),)
    return tuple(sp.Symbol(f"{stem}{k}") for k in range(1, count + 1))
