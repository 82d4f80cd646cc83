"""Bifurcation points, or their curves in a plane -> blocks; and the wording of their remarks."""

from collections import Counter
from collections.abc import Iterator

import sympy as sp

from isocline.algebra.inertia import Stability
from isocline.bifurcation import remarks
from isocline.bifurcation.curves import Corner, CornerKind, Curves
from isocline.bifurcation.diagram import Bifurcations, Stretch
from isocline.bifurcation.normal_forms import Bifurcation, Kind
from isocline.budget import RAISE_IT
from isocline.phrases import Phrase, say
from isocline.writeup.describe.registry import blocks, wording
from isocline.writeup.describe.words import counted, rounded
from isocline.writeup.document import Block, Table, Tex
from isocline.writeup.spellings import NAMES

_L1, _OMEGA = Tex(r"\ell_1", "l1"), Tex(r"\omega", "omega")
# Significant digits. A row of the table must fit a line, and its place matters most.
_PLACE_DIGITS, _STATE_DIGITS, _COEFFICIENT_DIGITS = 8, 5, 4
_FACES_NAMED = 5  # more would bury the sentence
_BY_CONTINUATION = "were followed by continuation, in floating point, which can miss points."
_DEGENERACIES = {
    remarks.Degeneracy.ZERO_EIGENVALUE: "an eigenvalue is zero",
    remarks.Degeneracy.OPPOSITE_PAIR: "two eigenvalues add up to zero",
}


def _name(kind: Kind | CornerKind) -> str:
    return NAMES.get(kind, kind)


# Along one parameter.


@blocks.register
def bifurcation_blocks(result: Bifurcations) -> Iterator[Block]:
    yield _summary(result)
    if result.points:
        header = [sp.Symbol(result.parameter), "kind", sp.Tuple(*result.model.states), "standing"]
        yield Table([*header, ""], [_point_row(point) for point in result.points])
    yield ("Between them:",)
    yield Table(
        ["from", "to", "equilibria", "stable, by the states present"],
        [[s.low, s.high, str(len(s.equilibria)), _stable(s)] for s in result.ranges],
    )
    yield from _conventions(result)
    yield from map(wording, result.remarks)


def _summary(result: Bifurcations) -> Phrase:
    certainty = "the list is not certified complete"
    if result.complete:
        certainty = "the list is certified complete"
    return say(
        "For {} from {} to {}: {}; {}.",
        sp.Symbol(result.parameter),
        result.ranges[0].low,
        result.ranges[-1].high,
        counted(len(result.points), "bifurcation point"),
        certainty,
    )


def _point_row(point: Bifurcation) -> list[object]:
    states = sp.Tuple(*map(_coordinate, point.point.values()))
    return [point.value, _name(point.kind), states, point.standing, _normal_form(point)]


def _coordinate(x: float) -> float:
    if x == 0:
        return 0  # an integer, so that an absent state has no decimal point
    return rounded(x, _STATE_DIGITS)


def _normal_form(point: Bifurcation) -> Phrase:
    if point.direction is not None:
        return (point.direction,)
    if point.criticality is None:
        return ("",)
    if point.frequency is None or point.lyapunov is None or point.transversality is None:
        return (point.criticality,)
    return say(
        "{}; {} = {}, {} = {}, crossing at {}",
        point.criticality,
        _OMEGA,
        rounded(point.frequency, _STATE_DIGITS),
        _L1,
        rounded(point.lyapunov, _COEFFICIENT_DIGITS),
        rounded(point.transversality, _COEFFICIENT_DIGITS),
    )


def _stable(stretch: Stretch) -> Phrase:
    stable = [_by_states(e.present) for e in stretch.equilibria if e.stability == Stability.STABLE]
    listed: Phrase = ("none",)
    if stable:
        listed = say("{}", stable)
    if stretch.equilibria.continua:
        return (*listed, "; and a continuum")
    return listed


def _by_states(present: tuple[str, ...]) -> Phrase:
    if not present:
        return ("the origin",)
    return say("({})", [sp.Symbol(name) for name in present])


def _conventions(result: Bifurcations) -> Iterator[Phrase]:
    if any(point.kind is Kind.HOPF for point in result.points):
        yield say(
            "{} is the first Lyapunov coefficient in Kuznetsov's convention, with a unit "
            "eigenvector and divided by {}; MatCont prints {} times it. The crossing is the "
            "rate of the real part.",
            _L1,
            _OMEGA,
            _OMEGA,
        )
    if any(point.direction is not None for point in result.points):
        yield (
            "A branch point is forward if the new branch is feasible on the side where the "
            "old one has lost stability to it.",
        )


# In a plane.


@blocks.register
def curves_blocks(result: Curves) -> Iterator[Block]:
    parameters = [r.parameter for r in result.ranges]
    counts = Counter(curve.kind for curve in result.curves)
    tallies = [counted(n, f"{_name(kind)} curve") for kind, n in counts.items()]
    if not tallies:
        tallies = ["no curve was found"]
    yield say("In the plane of {}: {}.", parameters, tallies)
    if result.points:
        header = ["kind", *parameters, sp.Tuple(*result.model.states)]
        yield Table(header, [_corner_row(corner) for corner in result.points])
    yield from map(wording, result.remarks)


def _corner_row(corner: Corner) -> list[object]:
    values = [rounded(value, _PLACE_DIGITS) for value in corner.values.values()]
    states = sp.Tuple(*(rounded(x) for x in corner.point.values()))
    return [_name(corner.kind), *values, states]


# The remarks.


def _face(present: remarks.Present) -> str:
    if not present:
        return "no state"
    return ", ".join(present)


@wording.register
def _not_rational(fact: remarks.NotRational) -> Phrase:
    return (
        f"The model or one of its constants is not rational, so its branches {_BY_CONTINUATION}",
    )


@wording.register
def _algebra_over_budget(fact: remarks.AlgebraOverBudget) -> Phrase:
    subject = "The algebra"
    if fact.faces:
        faces = "; ".join(map(_face, fact.faces[:_FACES_NAMED]))
        subject = f"The algebra with {faces} present"
    return (f"{subject} was over its budget, so those branches {_BY_CONTINUATION} {RAISE_IT}",)


@wording.register
def _no_elimination(fact: remarks.NoElimination) -> Phrase:
    faces = "; ".join(map(_face, fact.faces[:_FACES_NAMED]))
    subject = f"The equations with {faces} present"
    return (f"{subject} cannot be eliminated, so those branches {_BY_CONTINUATION}",)


@wording.register
def _continuation_over_budget(fact: remarks.ContinuationOverBudget) -> Phrase:
    return (f"The time ran out during continuation, so the list may be cut short. {RAISE_IT}",)


@wording.register
def _not_isolated(fact: remarks.NotIsolated) -> Phrase:
    return (
        f"With {_face(fact.present)} present, {_DEGENERACIES[fact.degeneracy]} all along a "
        "branch, so its bifurcations are not isolated.",
    )


@wording.register
def _whole_curve(fact: remarks.WholeCurve) -> Phrase:
    return (
        f"At {fact.value:.10g} there is a whole curve of equilibria with "
        f"{_face(fact.present)} present.",
    )


@wording.register
def _equilibria_incomplete(fact: remarks.EquilibriaIncomplete) -> Phrase:
    return ("In some ranges the list of equilibria is incomplete.",)


@wording.register
def _floating_normal_forms(fact: remarks.FloatingNormalForms) -> Phrase:
    return (
        f"Floating point, at {fact.digits} digits, gives the directions, the frequencies, the "
        "rates of crossing and the Lyapunov coefficients with their criticality.",
    )


@wording.register
def _curves_from_slices(fact: remarks.CurvesFromSlices) -> Phrase:
    return (
        "The curves were continued, in floating point, from the bifurcation points on a few "
        "slices; a curve that meets no slice is missed.",
    )
