"""Describes a model, and its results at numbers."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import sympy as sp

from isocline.budget import RAISE_IT
from isocline.display import Phrase, Rate, Row, assignments, say
from isocline.model import Model
from isocline.numeric.ensemble import Ensemble
from isocline.numeric.rest import Equilibria
from isocline.numeric.simulate import Trajectory
from isocline.writeup.document import Block, Formulas, Strong, Table
from isocline.writeup.typeset import number_text

TONES = {
    "stable": "good",
    "unstable": "bad",
    "correct": "good",
    "wrong": "bad",
    "proved": "good",
    "refuted": "bad",
}
_STOPS = {
    "blow-up": "The solution blows up in finite time, near t = {}.",
    "unbounded": "The solution grows without bound. The run reached t = {}.",
    "failed": (
        "The integration failed at t = {}: the solution meets a pole or a jump, or leaves the "
        "equations' domain."
    ),
    "over budget": "The time ran out at t = {}. " + RAISE_IT,
}


def verdict(word: str) -> Strong:
    return Strong(word, TONES.get(word, "open"))


def counted(n: int, noun: str, plural: str = "") -> str:
    return f"{n or 'no':{',' if n else ''}} {noun if n == 1 else plural or noun + 's'}"


def rounded(x: Any, digits: int = 6) -> Any:
    return (
        complex(rounded(x.real, digits), rounded(x.imag, digits))
        if isinstance(x, complex)
        else float(f"{x:.{digits}g}")
    )


def decimal(value: sp.Expr) -> Any:
    """A value as a decimal where that is exact and short."""
    is_short = value.is_Rational and sp.Rational(number_text(float(value), 12)) == value
    return sp.Float(float(value)) if is_short and not value.is_Integer else value


def values_of(values: Any) -> list[sp.Eq]:
    return assignments({name: decimal(value) for name, value in values.items()})


def equation_rows(equations: Any) -> list[Row]:
    return [Row(Rate(x), rate) for x, rate in equations.items()]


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
    yield from _starts_off_totals(model)
    yield from ((remark,) for remark in model.remarks)


def _starts_off_totals(model: Model) -> Iterator[Phrase]:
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


def spectrum(eigenvalues: Any, digits: int | None = None) -> Phrase:
    return say("{}", [z if digits else rounded(z, 4) for z in eigenvalues])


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


def stop_message(run: Trajectory) -> str | None:
    return _STOPS[run.status].format(number_text(float(run.t[-1]))) if run.status != "ok" else None


def trajectory_blocks(run: Trajectory) -> Iterator[Block]:
    columns = {
        "t": run.t,
        **dict(zip(run.model.states, run.y)),
        **{sp.Symbol(n): y for n, y in run.outputs.items()},
    }
    shown = (
        range(len(run.t))
        if len(run.t) <= 25
        else np.linspace(0, len(run.t) - 1, 11).round().astype(int)
    )
    yield Table(
        [sp.Symbol("t"), *list(columns)[1:]],
        [[rounded(values[k], 7) for values in columns.values()] for k in shown],
    )
    if message := stop_message(run):
        yield (message,)


def ensemble_blocks(found: Ensemble) -> Iterator[Block]:
    kinds, counts = np.unique(found.status, return_counts=True)
    yield say(
        "{}: {}.",
        counted(len(found.final), "member"),
        [f"{n:,} {kind}" for kind, n in zip(kinds, counts)],
    )
    if len(finals := found.final[found.status == "ok"]):
        yield Table(
            ["final", *found.model.states],
            [
                [name, *map(rounded, f(finals, axis=0))]
                for name, f in (("least", np.min), ("median", np.median), ("greatest", np.max))
            ],
        )
