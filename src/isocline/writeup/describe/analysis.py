"""An Analysis -> the report's Document: a summary, what was left open, and then each section.

Only `report` imports this module, since its pictures need Matplotlib.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial, singledispatch

import sympy as sp

from isocline.algebra.inertia import Stability
from isocline.bifurcation.diagram import Bifurcations
from isocline.budget import RAISE_IT, OverBudget
from isocline.claims.review import Review
from isocline.control.optimum import Optimum
from isocline.errors import InputError, Unsupported
from isocline.phrases import Phrase, assignments, say
from isocline.proofs.prove import Proof
from isocline.steady_states.results import Equilibria
from isocline.symbolic.family import Stems
from isocline.symbolic.pontryagin import Pontryagin
from isocline.symbolic.reproduction import Reproduction
from isocline.verify.checker import Verdict
from isocline.verify.goals import Property
from isocline.writeup.analysis import (
    Analysis,
    Declaration,
    Failure,
    Omissions,
    Part,
    Portrait,
    Predation,
    Section,
    SteadyStates,
    Theorem,
    TimeSeries,
    Topic,
)
from isocline.writeup.describe.bifurcation import bifurcation_blocks
from isocline.writeup.describe.control import optimum_blocks
from isocline.writeup.describe.derivation import (
    abbreviation_blocks,
    families_blocks,
    matrix_blocks,
    reproduction_blocks,
)
from isocline.writeup.describe.model import model_blocks
from isocline.writeup.describe.pontryagin import pontryagin_blocks
from isocline.writeup.describe.proofs import proof_blocks
from isocline.writeup.describe.review import tally, verdicts_blocks
from isocline.writeup.describe.simulation import stop_message
from isocline.writeup.describe.steady_states import equilibria_blocks
from isocline.writeup.describe.words import counted, rounded, verdict
from isocline.writeup.document import (
    Block,
    Document,
    Heading,
    Items,
    Picture,
    Piece,
    Table,
    document,
)
from isocline.writeup.plots.bifurcations import diagram
from isocline.writeup.plots.control import horizon
from isocline.writeup.plots.portrait import phase_portrait
from isocline.writeup.plots.responses import functional_responses
from isocline.writeup.plots.series import time_series
from isocline.writeup.spellings import NAMES

# So that each entry of the summary takes about one line.
_DIGITS = 4
_MOST_EQUILIBRIA = 3
_MOST_BIFURCATIONS = 4

_THEOREMS = {
    Property.POSITIVE: "Positivity",
    Property.BOUNDED: "Boundedness",
    Property.PERMANENT: "Permanence",
    Property.NO_CYCLES: "Absence of cycles",
}


@dataclass(frozen=True)
class _Entry:
    """A row of the summary."""

    label: str
    text: Phrase
    is_undecided: bool = False
    comes_first: bool = False


@dataclass(frozen=True)
class _Account:
    """What the report says of one part: in its section, in the summary, and as left open."""

    blocks: Sequence[Block] = ()
    entry: _Entry | None = None
    left_open: Sequence[Phrase] = ()


def analysis_document(analysis: Analysis) -> Document:
    accounts: list[_Account] = []
    body: list[Block] = []
    for section in analysis.sections:
        blocks: list[Block] = []
        for account in _accounts(section):
            accounts.append(account)
            blocks += account.blocks
        if blocks:
            body += [Heading(1, (section.topic.capitalize(),)), *blocks]
    return document(analysis.model, [*_summary(accounts), *body])


def _accounts(section: Section) -> Iterator[_Account]:
    try:
        yield from map(_account, section.parts)
    except (InputError, Unsupported, OverBudget) as failure:  # shortening a formula is algebra too
        yield _left_out(section.topic, failure)
    if section.failure is not None:
        yield _left_out(section.topic, section.failure)


def _left_out(topic: Topic, failure: Failure) -> _Account:
    reason = f"over its budget. {RAISE_IT}"
    if str(failure):
        reason = f"left out, because {failure}"
    return _Account(left_open=[(f"{topic.capitalize()}: {reason}",)])


def _summary(accounts: Sequence[_Account]) -> Iterator[Block]:
    entries = [account.entry for account in accounts if account.entry is not None]
    entries.sort(key=lambda entry: not entry.comes_first)
    yield Heading(1, ("Summary",))
    yield Table(["", ""], [(entry.label, entry.text) for entry in entries])

    left_open: list[Phrase] = []
    undecided = [entry.label.lower() for entry in entries if entry.is_undecided]
    if undecided:
        left_open.append((f"Undecided: {'; '.join(undecided)}.",))
    for account in accounts:
        left_open += account.left_open
    if left_open:
        yield ("Left open:",)
        yield Items(left_open)
    else:
        yield ("Nothing was left undecided.",)


def _first_few(items: Sequence[Phrase | Piece], most: int, if_none: str) -> Phrase:
    if not items:
        return (if_none,)
    if len(items) > most:
        return say("{}, and more", list(items[:most]))
    return say("{}", list(items))


@singledispatch
def _account(part: Part) -> _Account:
    raise NotImplementedError(f"{type(part).__name__} has no account in the report")


@_account.register
def _declaration(declaration: Declaration) -> _Account:
    left_open = []
    if not declaration.has_values:
        left_open.append(
            ("Some parameters have no value, so there are no numbers and no figures.",)
        )
    return _Account(list(model_blocks(declaration.model)), left_open=left_open)


@_account.register
def _theorem(theorem: Theorem) -> _Account:
    proofs = [theorem.for_all]
    outcomes = [say("{} {}", verdict(theorem.for_all.verdict), _scope(theorem.for_all))]
    if theorem.at_values is not None:
        proofs.append(theorem.at_values)
        outcomes.append(say("{} at the given values", verdict(theorem.at_values.verdict)))
    title = _title(theorem)
    blocks: list[Block] = [Heading(2, (title,))]
    for proof in proofs:
        blocks += proof_blocks(proof)
    is_undecided = any(proof.verdict == "undecided" for proof in proofs)
    return _Account(blocks, _Entry(title, say("{}", outcomes), is_undecided))


def _title(theorem: Theorem) -> str:
    if theorem.present is None:
        return _THEOREMS[theorem.about]
    if len(theorem.present) == len(theorem.for_all.model.states):
        return "Global stability of the interior equilibrium"
    if not theorem.present:
        return "Global stability of the origin"
    return f"Global stability of ({', '.join(theorem.present)})"


def _scope(for_all: Proof) -> str:
    """One counterexample refutes a statement in general, though it may hold at other values."""
    if for_all.witness.get("always"):
        return "for every parameter set"
    if for_all.verdict == Verdict.REFUTED:
        return "in general"
    return "for all parameters"


@_account.register
def _omissions(omissions: Omissions) -> _Account:
    return _Account(left_open=[(note,) for note in omissions.notes])


@_account.register
def _steady_states(steady: SteadyStates) -> _Account:
    derivation, at_values = steady.derivation, steady.at_values
    text: Phrase = (counted(len(derivation.families), "family", "families"),)
    blocks: list[Block] = []
    left_open = []
    if at_values is not None:
        text = say("{}; at the given values {}", text, _census(at_values))
        blocks += [("At the given values:",), *equilibria_blocks(at_values)]
        if not at_values.complete:
            left_open.append(("The list of equilibria at the given values may be incomplete.",))
    stem = Stems(derivation.model, list(derivation.abbreviations)).entry
    blocks += abbreviation_blocks(derivation)
    blocks.append(("The Jacobian is",))
    blocks += matrix_blocks(sp.Symbol(stem), derivation.jacobian, stem)
    blocks += families_blocks(derivation, with_lyapunov=False)
    return _Account(blocks, _Entry("Equilibria", text), left_open)


def _census(equilibria: Equilibria) -> Phrase:
    count = counted(len(equilibria), "equilibrium", "equilibria")
    if equilibria.continua:
        count += " and a continuum"
    stable = [e.point.values() for e in equilibria if e.stability == Stability.STABLE]
    points = [sp.Tuple(*map(_coordinate, point)) for point in stable]
    return say("{}, stable: {}", count, _first_few(points, _MOST_EQUILIBRIA, "none"))


def _coordinate(x: float) -> float:
    if x == 0:
        return 0  # SymPy's exact zero, and never -0.0
    return rounded(x, _DIGITS)


@_account.register
def _reproduction(r0: Reproduction) -> _Account:
    text: Phrase = (r0.symbol,)
    if r0.expression is not None:
        text = (sp.Eq(r0.symbol, r0.expression, evaluate=False),)
    if r0.value is not None:
        text = say("{}, which is {}", text, rounded(r0.value))
    return _Account(list(reproduction_blocks(r0)), _Entry("Reproduction", text))


@_account.register
def _bifurcations(bifurcations: Bifurcations) -> _Account:
    p = sp.Symbol(bifurcations.parameter)
    points = [
        say("{} at {}", NAMES.get(point.kind, point.kind), rounded(point.value, _DIGITS))
        for point in bifurcations.points
    ]
    distinct = list(dict.fromkeys(points))  # several branches may change at one value
    text = say("along {}: {}", p, _first_few(distinct, _MOST_BIFURCATIONS, "none in the range"))
    picture = Picture(partial(diagram, bifurcations), say("The equilibria as {} varies.", p))
    left_open = []
    if not bifurcations.complete:
        left_open.append(say("The bifurcations along {} are not certified complete.", p))
    blocks = [*bifurcation_blocks(bifurcations), picture]
    return _Account(blocks, _Entry("Bifurcations", text), left_open)


@_account.register
def _pontryagin(conditions: Pontryagin) -> _Account:
    return _Account(list(pontryagin_blocks(conditions)))


@_account.register
def _optimum(optimum: Optimum) -> _Account:
    mode = optimum.mode
    blocks = [Heading(2, (f"At the given values: the {mode} optimum",)), *optimum_blocks(optimum)]
    entry = None
    if optimum.t is not None:
        caption = ("The optimal control, the states and their shadow prices.",)
        blocks.append(Picture(partial(horizon, optimum), caption))
    elif optimum.objective is not None:
        controls = {u: rounded(float(value), _DIGITS) for u, value in optimum.controls.items()}
        text = say("{} at {}", rounded(optimum.objective), assignments(controls))
        entry = _Entry(f"{mode.capitalize()} optimum", text)
    left_open = []
    if not optimum.complete:
        left_open.append((f"The {mode} optimum is not certified.",))
    return _Account(blocks, entry, left_open)


@_account.register
def _time_series(series: TimeSeries) -> _Account:
    caption = "The states over time."
    if series.is_start_assumed:
        caption = "The states over time, from 1 where the model gives no start."
    early_stop = stop_message(series.run)
    if early_stop:
        caption += f" {early_stop}"
    return _Account([Picture(partial(time_series, series.run), (caption,))])


@_account.register
def _portrait(portrait: Portrait) -> _Account:
    model = portrait.run.model
    beside = "the equilibria"
    if len(model.states) == 2 and model.is_autonomous:
        beside = "the equilibria and the nullclines"
    caption = say("The same run in {}, with {}.", list(portrait.states), beside)
    return _Account([Picture(partial(phase_portrait, portrait.run, portrait.states), caption)])


@_account.register
def _predation(predation: Predation) -> _Account:
    draw = partial(functional_responses, predation.run, predation.responses)
    caption = ("The functional responses; any other state is held at its final value.",)
    return _Account([Picture(draw, caption)])


@_account.register
def _review(review: Review) -> _Account:
    totals = (tally(review),)
    undecided = [claim for claim in review if claim.verdict not in ("correct", "wrong")]
    left_open = []
    if undecided:
        left_open.append((f"{counted(len(undecided), 'printed claim')}.",))
    # A referee looks for this before all else.
    entry = _Entry("Printed claims", totals, comes_first=True)
    return _Account([totals, *verdicts_blocks(review)], entry, left_open)
