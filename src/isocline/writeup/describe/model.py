"""A model -> its equations, what it assumes, and its numbers."""

from collections.abc import Iterator
from dataclasses import replace

from isocline.model import Model
from isocline.model.totals import StartOffTotal, starts_off_totals
from isocline.model.where import Formulas as Names
from isocline.phrases import Phrase, Row, say
from isocline.symbolic.shorthand import shorthand
from isocline.writeup.describe.registry import blocks, wording
from isocline.writeup.describe.words import decimal, equation_rows, values_of
from isocline.writeup.document import Block, Formulas


@blocks.register
def model_blocks(model: Model) -> Iterator[Block]:
    if model.description:
        yield (model.description,)
    yield Formulas(_definitions(model))
    yield _assumptions(model)
    yield from _numbers(model)
    for mismatch in starts_off_totals(model.totals, model.initial, model.values):
        yield wording(mismatch)
    for remark in model.remarks:
        yield (remark,)


def shorthand_blocks(model: Model, constants: Names, conserved: Names) -> Iterator[Block]:
    """The model again, with these names and those of its totals and its forces of infection."""
    short = shorthand(model, tuple(model.infected), conserved)
    short = replace(short, constants={**short.constants, **constants})
    rates = {x: short.rate(rate) for x, rate in model.written.items()}
    names = {**constants, **short.used_in(rates.values())}
    new = [Row(name, e) for name, e in names.items() if name not in model.where]
    if new:
        yield ("With the abbreviations",)
        yield Formulas(new)
        yield ("the model reads",)
        yield Formulas(equation_rows(rates))


def _definitions(model: Model) -> list[Row]:
    rows = [*equation_rows(model.written), *(Row(name, e) for name, e in model.where.items())]
    for name, e in model.outputs.items():
        if e != model.meanings.get(name, name):  # else it only repeats a name that is shown
            rows.append(Row(name, e))
    return rows


def _assumptions(model: Model) -> Phrase:
    real = [s for s in (*model.states, *model.parameters) if s in model.real]
    if real:
        text = say("States are non-negative and parameters positive, except {}, of any sign.", real)
    else:
        text = say("States are non-negative and parameters positive.")
    if model.assume:
        text += say(" It is assumed that {}.", list(model.assume))
    for total in model.totals:
        text += say(" The total {} is constant.", total)
    return text


def _numbers(model: Model) -> Iterator[Phrase]:
    if model.values:
        text = say("Values: {}.", values_of(model.values))
        if model.initial:
            text += say(" Start: {}.", values_of(model.initial))
        yield text
    for name, changes in model.scenarios.items():
        if changes:
            yield say("Scenario {}: {}.", name, values_of(changes))
        else:
            yield say("Scenario {}: as above.", name)


@wording.register
def _start_off_total(fact: StartOffTotal) -> Phrase:
    return say(
        "The start does not meet {}: its total is {}, not {}.",
        fact.total,
        decimal(fact.at_start),
        decimal(fact.level),
    )
