"""An Analysis -> the report's Document: a summary, what was left open, and then each section.

Only `report` imports this module, since its pictures need Matplotlib.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial, singledispatch

import numpy as np
import sympy as sp

from isocline.algebra.inertia import Stability
from isocline.bifurcation.diagram import Bifurcations
from isocline.bifurcation.normal_forms import Bifurcation
from isocline.bifurcation.remarks import ContinuationOverBudget
from isocline.bifurcation.threshold import r0_along
from isocline.budget import RAISE_IT, OverBudget
from isocline.claims.review import Review
from isocline.control.caveats import TimeRanOut
from isocline.control.optimum import Optimum
from isocline.errors import InputError, Unsupported
from isocline.phrases import Phrase, assignments, say
from isocline.proofs.decision import Doubt
from isocline.proofs.prove import Proof
from isocline.steady_states.results import Equilibria, Equilibrium
from isocline.symbolic.derive import Derivation
from isocline.symbolic.family import Stems
from isocline.symbolic.omissions import AnalysisOverBudget, EquilibriaOverBudget
from isocline.symbolic.pontryagin import Pontryagin
from isocline.symbolic.reproduction import Reproduction
from isocline.verify.checker import Verdict
from isocline.verify.goals import Property
from isocline.writeup.analysis import (
    Analysis,
    Compartments,
    Declaration,
    Diagram,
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
    ran_out,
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
from isocline.writeup.plots.compartments import MOST_COMPARTMENTS, flow_diagram
from isocline.writeup.plots.control import horizon
from isocline.writeup.plots.portrait import phase_portrait
from isocline.writeup.plots.responses import functional_responses
from isocline.writeup.plots.sensitivity import indices, sensitivity_bars
from isocline.writeup.plots.series import time_series
from isocline.writeup.plots.threshold import against_r0
from isocline.writeup.spellings import NAMES

# So that each entry of the summary takes about one line.
_DIGITS = 4
_MOST_EQUILIBRIA = 3
_MOST_BIFURCATIONS = 4
_MOST_INDICES = 4
_MOST_COORDINATES = 4
_LONGEST_FORMULA = 20  # operations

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
    entries: Sequence[_Entry] = ()
    left_open: Sequence[Phrase] = ()
    is_late: bool = False
    """Whether a larger budget would help."""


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
    reason = "over its budget."
    if str(failure):
        reason = f"left out, because {failure}"
    return _Account(left_open=[(f"{topic.capitalize()}: {reason}",)], is_late=not str(failure))


def _summary(accounts: Sequence[_Account]) -> Iterator[Block]:
    entries = [entry for account in accounts for entry in account.entries]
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
        if any(account.is_late for account in accounts):
            yield (RAISE_IT,)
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
        left_open.append(("Some parameters have no value, so there are no numbers and no runs.",))
    return _Account(list(model_blocks(declaration.model)), left_open=left_open)


@_account.register
def _compartments(compartments: Compartments) -> _Account:
    if len(compartments.model.states) > MOST_COMPARTMENTS:
        return _Account()
    caption = (
        "The compartments. An arrow that leaves one bears its rate per head, and an arrow from "
        "outside its whole rate."
    )
    return _Account([Picture(partial(flow_diagram, compartments.model), (caption,))])


@_account.register
def _theorem(theorem: Theorem) -> _Account:
    proofs, outcomes = [], []
    if theorem.for_all is not None:
        proofs.append(theorem.for_all)
        general = say("{} {}", _outcome(theorem.for_all), _scope(theorem.for_all))
        if theorem.given:
            general = say("{} with {}", general, list(theorem.given))
        outcomes.append(general)
    if theorem.at_values is not None:
        proofs.append(theorem.at_values)
        outcomes.append(say("{} at the given values", _outcome(theorem.at_values)))
    if all(proof.verdict == "refuted" for proof in proofs):
        outcomes = outcomes[-1:]  # the given values are a counterexample to the general statement
    title = _title(theorem, len(proofs[0].model.states))
    blocks: list[Block] = [Heading(2, (title,))]
    if theorem.given:
        blocks.append(say("Here all parameters means those with {}.", list(theorem.given)))
    for proof in proofs:
        blocks += proof_blocks(proof)
    left_open = []
    is_late = any(map(_is_late, proofs))
    if is_late:
        left_open.append((f"{title}: over its budget.",))
    is_undecided = any(proof.verdict == "undecided" and not _is_late(proof) for proof in proofs)
    return _Account(blocks, [_Entry(title, say("{}", outcomes), is_undecided)], left_open, is_late)


def _is_late(proof: Proof) -> bool:
    return proof.verdict == "undecided" and proof._doubt is Doubt.OVER_BUDGET


def _outcome(proof: Proof) -> Piece:
    if _is_late(proof):
        return "out of time"
    return verdict(proof.verdict)


def _title(theorem: Theorem, states: int) -> str:
    if theorem.present is None:
        return _THEOREMS[theorem.about]
    if len(theorem.present) == states:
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
    is_late = any(RAISE_IT in note for note in omissions.notes)
    notes = [note.replace(RAISE_IT, "").strip() for note in omissions.notes]  # it is said once
    return _Account(left_open=[(note,) for note in notes], is_late=is_late)


@_account.register
def _steady_states(steady: SteadyStates) -> _Account:
    derivation, at_values = steady.derivation, steady.at_values
    text: Phrase = (_families(derivation),)
    blocks: list[Block] = []
    left_open = []
    is_late = at_values is not None and ran_out(at_values)
    if is_late and not at_values:
        text = say("{}; out of time at the given values", text)
        late = ("The equilibria at the given values: over their budget.",)
        blocks.append(late)
        left_open.append(late)
    elif at_values is not None:
        text = say("{}; at the given values {}", text, _census(at_values, derivation.reproduction))
        blocks += [("At the given values:",), *equilibria_blocks(at_values)]
        if is_late:
            left_open.append(("The list of equilibria was cut short by its budget.",))
        elif not at_values.complete:
            left_open.append(("The list of equilibria at the given values may be incomplete.",))
    stem = Stems(derivation.model, list(derivation.abbreviations)).entry
    blocks += abbreviation_blocks(derivation)
    blocks.append(("The Jacobian is",))
    blocks += matrix_blocks(sp.Symbol(stem), derivation.printed_jacobian, stem)
    blocks += families_blocks(derivation, with_lyapunov=False)
    return _Account(blocks, [_Entry("Equilibria", text)], left_open, is_late)


def _families(derivation: Derivation) -> str:
    count = counted(len(derivation.families), "family", "families")
    late = EquilibriaOverBudget | AnalysisOverBudget
    if not any(isinstance(omission, late) for omission in derivation.omissions):
        return count
    if derivation.families:
        return f"at least {count}"
    return "out of time in symbols"


def _census(equilibria: Equilibria, r0: Reproduction | None) -> Phrase:
    if not (equilibria or equilibria.continua or equilibria.complete):
        return ("none was found, though there may be some",)
    count = counted(len(equilibria), "equilibrium", "equilibria")
    if equilibria.continua:
        count += " and a continuum"
    if not equilibria.complete:
        count = f"at least {count}"
    stable = [_named(e, r0) for e in equilibria if e.stability == Stability.STABLE]
    return say("{}, stable: {}", count, _first_few(stable, _MOST_EQUILIBRIA, "none of them"))


def _named(equilibrium: Equilibrium, r0: Reproduction | None) -> Phrase:
    """By its coordinates; or, if they are many, by the states that are present."""
    point, present = equilibrium.point, equilibrium.present
    if len(point) <= _MOST_COORDINATES:
        return (sp.Tuple(*map(_coordinate, point.values())),)
    if r0 is not None and any(x.name in present for x in r0.infected):
        return ("an endemic one",)
    if r0 is not None:
        return ("a disease-free one",)
    if len(present) == len(point):
        return ("an interior one",)
    if not present:
        return ("the origin",)
    return say("one with only {}", [sp.Symbol(x) for x in present])


def _coordinate(x: float) -> float:
    if x == 0:
        return 0  # SymPy's exact zero, and never -0.0
    return rounded(x, _DIGITS)


@_account.register
def _reproduction(r0: Reproduction) -> _Account:
    text: Phrase = (r0.symbol,)
    is_short = r0.expression is not None and sp.count_ops(r0.expression) <= _LONGEST_FORMULA
    if is_short:
        text = (sp.Eq(r0.symbol, r0.expression, evaluate=False),)
    if r0.value is not None and is_short:
        text = say("{}, which is {}", text, rounded(r0.value))
    elif r0.value is not None:
        text = say("{} is {} at the given values", text, rounded(r0.value))
    elif not is_short:
        text = say("{} is derived below", text)
    blocks = list(reproduction_blocks(r0))
    entries = [_Entry("Reproduction", text)]
    ranked = [say("{} ({})", sp.Symbol(p), rounded(s, 2)) for p, s in indices(r0).items()]
    if ranked:
        caption = say("The normalised sensitivity indices of {}, at the given values.", r0.symbol)
        blocks.append(Picture(partial(sensitivity_bars, r0), caption))
        entries.append(_Entry("Most sensitive to", say("{}", ranked[:_MOST_INDICES])))
    return _Account(blocks, entries)


@_account.register
def _diagram(found: Diagram) -> _Account:
    bifurcations, r0 = found.bifurcations, found.r0
    p = sp.Symbol(bifurcations.parameter)
    late = say("The bifurcations along {}: over their budget.", p)
    if any(ran_out(s.equilibria) and not s.equilibria for s in bifurcations.ranges):
        # Its table would count no equilibria where the search did not finish.
        entry = _Entry("Bifurcations", say("along {}: out of time", p))
        return _Account([late], [entry], [late], is_late=True)
    if_none = "none in the range"
    left_open = []
    is_late = _was_cut_short(bifurcations)
    if is_late:
        if_none = "none found before the time ran out"
        left_open.append(late)
    elif not bifurcations.complete:
        if_none = "none found in the range"
        left_open.append(say("The bifurcations along {} are not certified complete.", p))
    points = [_point(point, p, r0) for point in bifurcations.points]
    distinct = list(dict.fromkeys(points))  # several branches may change at one value
    text = say("along {}: {}", p, _first_few(distinct, _MOST_BIFURCATIONS, if_none))
    picture = Picture(partial(diagram, bifurcations), say("The equilibria as {} varies.", p))
    if r0 is not None:
        caption = say("The infected at equilibrium against {}, as {} varies.", r0.symbol, p)
        picture = Picture(partial(against_r0, bifurcations, r0), caption)
    blocks = [*bifurcation_blocks(bifurcations), picture]
    return _Account(blocks, [_Entry("Bifurcations", text)], left_open, is_late)


def _was_cut_short(bifurcations: Bifurcations) -> bool:
    if ContinuationOverBudget() in bifurcations.remarks:
        return True
    return any(ran_out(stretch.equilibria) for stretch in bifurcations.ranges)


def _point(point: Bifurcation, p: sp.Symbol, r0: Reproduction | None) -> Phrase:
    name = NAMES.get(point.kind, point.kind)
    if point.direction in ("forward", "backward"):
        name = f"{point.direction} {name}"
    text = say("{} at {}", name, rounded(point.value, _DIGITS))
    if r0 is None:
        return text
    (value,) = r0_along(r0, p, np.array([point.value]))
    return say("{} ({} = {})", text, r0.symbol, rounded(float(value), _DIGITS))


@_account.register
def _pontryagin(conditions: Pontryagin) -> _Account:
    return _Account(list(pontryagin_blocks(conditions)))


@_account.register
def _optimum(optimum: Optimum) -> _Account:
    mode = optimum.mode
    blocks = [Heading(2, (f"At the given values: the {mode} optimum",)), *optimum_blocks(optimum)]
    entries = []
    if optimum.t is not None:
        caption = ("The optimal control, the states with and without it, and their shadow prices.",)
        blocks.append(Picture(partial(horizon, optimum), caption))
    elif optimum.objective is not None:
        controls = {u: rounded(float(value), _DIGITS) for u, value in optimum.controls.items()}
        text = say("{} at {}", rounded(optimum.objective), assignments(controls))
        entries.append(_Entry(f"{mode.capitalize()} optimum", text))
    left_open = []
    is_late = TimeRanOut() in optimum.caveats
    if is_late:
        left_open.append((f"The {mode} optimum: over its budget.",))
    elif not optimum.complete:
        left_open.append((f"The {mode} optimum is not certified.",))
    return _Account(blocks, entries, left_open, is_late)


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
    return _Account([totals, *verdicts_blocks(review)], [entry], left_open)
