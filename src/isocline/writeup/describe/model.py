"""Describes a model, and its results at numbers."""

from collections.abc import Iterator

from isocline.model import Model
from isocline.phrases import Phrase, Row, say
from isocline.writeup.describe.registry import blocks
from isocline.writeup.describe.words import (
    decimal,
    equation_rows,
    values_of,
)
from isocline.writeup.document import Block, Formulas


@blocks.register
def model_blocks(model: Model) -> Iterator[Block]:
    if model.description:
        yield (model.description,)
    outputs = {name: e for name, e in model.outputs.items() if e != model.meanings.get(name, name)}
    yield Formulas(
        [
            *equation_rows(model.written),
            *(Row(name, e) for name, e in model.where.items()),
            *(Row(name, e) for name, e in outputs.items()),
        ]
    )
    real = [s for s in (*model.states, *model.parameters) if s in model.real]
    text = say(
        "States are non-negative and parameters positive{}.",
        say(", except {}, of any sign", real) if real else "",
    )
    if model.assume:
        text += say(" It is assumed that {}.", list(model.assume))
    for total in model.totals:
        text += say(" The total {} is constant.", total)
    yield text
    if model.values:
        yield say("Values: {}.", values_of(model.values)) + (
            say(" Start: {}.", values_of(model.initial)) if model.initial else ()
        )
    for name, changes in model.scenarios.items():
        yield say("Scenario {}: {}.", name, values_of(changes) or "as above")
    yield from starts_off_totals(model)
    yield from ((remark,) for remark in model.remarks)


def starts_off_totals(model: Model) -> Iterator[Phrase]:
    """Papers often start from S = N and I = 1, so this is worth a remark and not a refusal."""
    for total in model.totals:
        start, level = (side.xreplace(model.initial).xreplace(model.values) for side in total.args)
        if start.is_number and level.is_number and start != level:
            yield say(
                "The start does not meet {}: its total is {}, not {}.",
                total,
                decimal(start),
                decimal(level),
            )
