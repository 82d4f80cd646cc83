"""The one small change that would make a printed formula right, if there is one."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp

from isocline import budget
from isocline.algebra.floats import approximate, combined
from isocline.phrases import Phrase, say

Path = tuple[int, ...]
_NUMBERS = [sp.Rational(n) for n in ("2", "1/2", "3", "1/3", "4", "1/4")]


@dataclass(frozen=True)
class Slip:
    kind: str
    words: Phrase
    mended: sp.Expr
    wrong: frozenset[sp.Expr]
    right: frozenset[sp.Expr]


def _walk(
    e: sp.Expr, path: Path = (), above: tuple[sp.Expr, ...] = ()
) -> Iterator[tuple[Path, sp.Expr, tuple[sp.Expr, ...]]]:
    yield path, e, above
    for k, argument in enumerate(() if isinstance(e, sp.Piecewise) else e.args):
        if not argument.is_Number or not e.is_Pow:
            yield from _walk(argument, (*path, k), (*above, e))


def _replaced(e: sp.Expr, path: Path, new: sp.Expr) -> sp.Expr:
    return (
        e.func(
            *e.args[: path[0]], _replaced(e.args[path[0]], path[1:], new), *e.args[path[0] + 1 :]
        )
        if path
        else new
    )


def _edits(
    node: sp.Expr, parent: sp.Expr | None, symbols: Sequence[sp.Symbol]
) -> Iterator[tuple[int, str, str, Any]]:
    """How plausible each is, its kind, its operation, and the operand."""
    is_term = parent is None or parent.is_Add
    if is_term:
        yield 0, "sign", "times", sp.S.NegativeOne
        yield 1, "extra term", "times", sp.S.Zero
        yield from ((4, "lost factor", "times", factor) for factor in (*symbols, *_NUMBERS))
        yield from ((5, "lost factor", "over", symbol) for symbol in symbols)
    if node.is_Symbol:
        yield from ((2, "symbol", "becomes", other) for other in symbols if other != node)
    if parent is not None and parent.is_Mul and not node.is_Number:
        yield 3, "extra factor", "becomes", sp.S.One
        base, exponent = node.as_base_exp()
        yield from (
            (3, "exponent", "becomes", base ** (exponent + k))
            for k in (1, -1)
            if exponent.is_Integer and exponent + k
        )
    elif node.is_Pow and node.exp.is_Integer:
        yield from ((3, "exponent", "becomes", node.base ** (node.exp + k)) for k in (1, -1))


def _words(kind: str, node: sp.Expr, new: sp.Expr, operand: sp.Expr, term: sp.Expr) -> Phrase:
    inside = say(" in {}", term) if term != node else ""
    match kind:
        case "sign":
            return say("A sign: {} should be {}.", node, new)
        case "extra term":
            return say("An extra term: {} should not be there.", node)
        case "lost factor":
            return say("A lost factor {}: {} should be {}.", operand, node, new)
        case "symbol":
            return say("One symbol for another: {}{} should be {}.", node, inside, new)
        case "extra factor":
            return say("An extra factor: {} should not be{}.", node, inside)
    return say("A wrong exponent: {}{} should be {}.", node, inside, new)


def find_slip(
    printed: sp.Expr,
    values: dict[Any, Any],
    target: np.ndarray,
    symbols: Sequence[sp.Symbol],
    is_right: Callable[[sp.Expr], bool],
) -> Slip | None:
    """`values` holds each symbol at a few points, and `target` the truth there. `is_right` is
    exact.
    """
    known = dict(values)
    found: list[tuple[Any, ...]] = []

    def matches(value: Any) -> bool:
        return bool((np.abs(value - target) <= 1e-9 * (np.abs(target) + 1e-3)).all())

    with np.errstate(all="ignore"):
        for path, node, above in _walk(printed):
            budget.spend()
            for rank, kind, operation, operand in _edits(
                node, above[-1] if above else None, symbols
            ):
                old, other = approximate(node, known), approximate(operand, known)
                value = (
                    other
                    if operation == "becomes"
                    else old * other
                    if operation == "times"
                    else old / other
                )
                for parent, k in zip(reversed(above), reversed(path)):
                    value = combined(
                        parent,
                        [
                            value
                            if j == k
                            else known.get(a)
                            if a in known
                            else approximate(a, known)
                            for j, a in enumerate(parent.args)
                        ],
                    )
                if matches(value):
                    factor = 1 / operand if operation == "over" else operand
                    found.append(
                        (
                            rank,
                            len(found),
                            kind,
                            path,
                            node,
                            operand if operation == "becomes" else node * factor,
                            factor,
                            above,
                        )
                    )
    for _, _, kind, path, node, new, operand, above in sorted(found)[:4]:
        if is_right(mended := _replaced(printed, path, new)):
            depth = max((k + 1 for k, parent in enumerate(above) if parent.is_Add), default=0)
            term = (*above, node)[depth]
            return Slip(
                kind,
                _words(kind, node, new, operand, term),
                mended,
                frozenset([term]),
                frozenset([_replaced(term, path[depth:], new)]),
            )
    for old in sorted(printed.free_symbols, key=str):
        for new in symbols:
            if (
                new != old
                and matches(approximate(printed, {**values, old: values[new]}))
                and is_right(mended := printed.xreplace({old: new}))
            ):
                return Slip(
                    "symbol",
                    say("One symbol for another: every {} should be {}.", old, new),
                    mended,
                    frozenset([old]),
                    frozenset([new]),
                )
    return None
