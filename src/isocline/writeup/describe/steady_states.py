"""Equilibria at numbers -> blocks."""

from collections.abc import Iterator
from typing import Any

import sympy as sp

from isocline.phrases import Phrase, Row, assignments, say
from isocline.steady_states.results import Equilibria
from isocline.writeup.describe.registry import blocks
from isocline.writeup.describe.words import (
    counted,
    decimal,
    rounded,
    verdict,
)
from isocline.writeup.document import Block, Formulas, Table


def spectrum(eigenvalues: Any, digits: int | None = None) -> Phrase:
    return say("{}", [z if digits else rounded(z, 4) for z in eigenvalues])


@blocks.register
def equilibria_blocks(found: Equilibria) -> Iterator[Block]:
    states = found.model.states
    isolated = counted(
        len(found),
        "isolated equilibrium" if found.continua else "equilibrium",
        "isolated equilibria" if found.continua else "equilibria",
    )
    whole = (
        "; the list is certified complete." if found.complete else "; the list may be incomplete."
    )
    yield (
        isolated[0].upper()
        + isolated[1:]
        + f" and {counted(len(found.continua), 'continuum', 'continua')}" * bool(found.continua)
        + whole,
    )
    if found.laws:
        yield say(
            "Conserved, at the initial state: {}. Stability is within that level.",
            [sp.Eq(law.lhs, decimal(law.rhs), evaluate=False) for law in found.laws],
        )
    if found.digits or len(states) > 6:
        for e in found:
            yield say(
                "{}, with eigenvalues {}",
                verdict(e.stability),
                spectrum(e.eigenvalues, found.digits),
            )
            yield Formulas([Row(x, e.point[x.name]) for x in states])
    elif found:
        rows = [
            [
                *(rounded(v, 7) for v in e.point.values()),
                verdict(e.stability),
                spectrum(e.eigenvalues),
            ]
            for e in found
        ]
        yield Table([*states, "stability", "eigenvalues"], rows)
    for continuum in found.continua:
        equations = [
            sp.Eq(e, 0, evaluate=False) for e in continuum.equations
        ] or "every state is at rest"
        yield say(
            "A continuum of dimension {}: {}; for example {}.",
            str(continuum.dimension),
            equations,
            assignments({x: rounded(v) for x, v in continuum.sample.items()}),
        )
    if found.box:
        yield say(
            "Box: {}.",
            [say("{} from {} to {}", sp.Symbol(x), *ends) for x, ends in found.box.items()],
        )
    yield from ((note,) for note in found.notes)
