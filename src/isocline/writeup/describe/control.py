"""Describes Pontryagin's conditions, and computed optima."""

from collections.abc import Iterator

import sympy as sp

from isocline.control.optimum import Optimum
from isocline.phrases import assignments, say
from isocline.writeup.describe.registry import blocks
from isocline.writeup.describe.words import rounded, verdict
from isocline.writeup.document import Block, Strong, Table


def _aim(optimum: Optimum) -> str:
    control = optimum.model.control
    if optimum.mode == "yield":
        return "steady yield"
    aim = "cost" if control is not None and control.cost is not None else "profit"
    if optimum.mode == "discounted":
        return f"present value of the {aim}"
    return f"total {aim}" if optimum.mode == "horizon" else f"steady {aim}"


def _proviso(optimum: Optimum) -> str:
    if not optimum.complete:
        return "; not shown to be the optimum"
    if optimum.mode == "discounted":
        return "; the best steady state that meets Pontryagin's conditions"
    if not optimum.is_global:
        return "; a local optimum"
    return "; within 1 % of the global optimum" if optimum.doubt else "; the global optimum"


def _path_blocks(optimum: Optimum) -> Iterator[Block]:
    rows = [
        [sp.Symbol(u), arc.kind, rounded(arc.start, 8), rounded(arc.end, 8)]
        for u, arcs in optimum.arcs.items()
        for arc in arcs[:30]
    ]
    yield Table(["control", "arc", "from", "to"], rows)
    yield say(
        "Final state: {}. The residual of the maximum principle is {}.",
        assignments(optimum.point),
        rounded(optimum.residual, 2),
    )


def _rest_blocks(optimum: Optimum) -> Iterator[Block]:
    yield say("Controls: {}.", assignments(optimum.controls))
    stability = verdict(optimum.stability or "undecided")
    yield say("State: {}, which is {}.", assignments(optimum.point), stability)
    if optimum.adjoints:
        prices = [say("{} for {}", price, sp.Symbol(x)) for x, price in optimum.adjoints.items()]
        yield say("Shadow prices, in current values: {}.", prices)


@blocks.register
def optimum_blocks(optimum: Optimum) -> Iterator[Block]:
    if optimum.objective is not None:
        yield say("The {} is {}{}.", _aim(optimum), optimum.objective, _proviso(optimum))
        if optimum.mode == "horizon":
            yield from _path_blocks(optimum)
        else:
            yield from _rest_blocks(optimum)
        if optimum.standing == "exact":
            yield ("The optimum was found and ranked in exact arithmetic.",)
    yield from ((Strong("Warning: ", "open"), text) for text in optimum.warnings)
