"""Equilibria at numbers -> blocks; and the wording of their remarks."""

from collections.abc import Iterator, Sequence

import sympy as sp

from isocline.budget import RAISE_IT
from isocline.phrases import Phrase, Row, assignments, say
from isocline.steady_states import remarks
from isocline.steady_states.results import Continuum, Equilibria
from isocline.writeup.describe.registry import blocks, wording
from isocline.writeup.describe.words import counted, decimal, rounded, verdict
from isocline.writeup.document import Block, Formulas, Table

# What fits in a line of a terminal.
_MAX_COLUMNS = 6
_COORDINATE_DIGITS, _EIGENVALUE_DIGITS = 7, 4
# What keeps a remark to a few lines.
_MAX_FACES, _MAX_PLACES, _MAX_CHARACTERS = 6, 5, 300


@blocks.register
def equilibria_blocks(listing: Equilibria) -> Iterator[Block]:
    yield _headline(listing)
    if listing.laws:
        levels = [sp.Eq(law.lhs, decimal(law.rhs), evaluate=False) for law in listing.laws]
        yield say("Conserved, at the initial state: {}. Stability is within that level.", levels)
    if listing.digits or len(listing.model.states) > _MAX_COLUMNS:
        yield from _one_by_one(listing)
    elif listing:
        yield _table(listing)
    yield from map(_continuum, listing.continua)
    if listing.box:
        sides = [say("{} from {} to {}", sp.Symbol(x), *ends) for x, ends in listing.box.items()]
        yield say("Box: {}.", sides)
    yield from map(wording, listing.remarks)


def _headline(listing: Equilibria) -> Phrase:
    if listing.continua:
        isolated = counted(len(listing), "isolated equilibrium", "isolated equilibria")
        count = f"{isolated} and {counted(len(listing.continua), 'continuum', 'continua')}"
    else:
        count = counted(len(listing), "equilibrium", "equilibria")
    if listing.complete:
        return (f"{count.capitalize()}; the list is certified complete.",)
    return (f"{count.capitalize()}; the list may be incomplete.",)


def _spectrum(eigenvalues: Sequence[complex], digits: int | None) -> Phrase:
    if digits:
        return say("{}", list(eigenvalues))
    return say("{}", [rounded(z, _EIGENVALUE_DIGITS) for z in eigenvalues])


def _one_by_one(listing: Equilibria) -> Iterator[Block]:
    for e in listing:
        spectrum = _spectrum(e.eigenvalues, listing.digits)
        yield say("{}, with eigenvalues {}", verdict(e.stability), spectrum)
        yield Formulas([Row(x, e.point[x.name]) for x in listing.model.states])


def _table(listing: Equilibria) -> Table:
    rows = []
    for e in listing:
        point = [rounded(value, _COORDINATE_DIGITS) for value in e.point.values()]
        rows.append([*point, verdict(e.stability), _spectrum(e.eigenvalues, None)])
    return Table([*listing.model.states, "stability", "eigenvalues"], rows)


def _continuum(continuum: Continuum) -> Phrase:
    where: Phrase = ("every state is at rest",)
    if continuum.equations:
        where = say("{}", [sp.Eq(e, 0, evaluate=False) for e in continuum.equations])
    sample = assignments({x: rounded(value) for x, value in continuum.sample.items()})
    template = "A continuum of dimension {}: {}; for example {}."
    return say(template, str(continuum.dimension), where, sample)


def _face(present: remarks.Face) -> str:
    if not present:
        return "no state"
    return ", ".join(present)


@wording.register
def _depends_on_time(fact: remarks.DependsOnTime) -> Phrase:
    return (
        f"The equations depend on the time {fact.time}, so the model has no equilibria to find. "
        "It can be simulated.",
    )


@wording.register
def _too_large_to_expand(fact: remarks.TooLargeToExpand) -> Phrase:
    return (f"The equations are too large to expand. {RAISE_IT}",)


@wording.register
def _free_total(fact: remarks.FreeTotal) -> Phrase:
    return (f"{fact.total} is conserved; give initial values to fix its total.",)


@wording.register
def _undefined_face(fact: remarks.UndefinedFace) -> Phrase:
    return (
        f"Where {_face(fact.face)} is present the model divides by zero, so nothing there is an "
        "equilibrium.",
    )


@wording.register
def _unsampled_set(fact: remarks.UnsampledSet) -> Phrase:
    shown = ", ".join(f"{e} = 0" for e in fact.equations)[:_MAX_CHARACTERS]
    return (f"No feasible point was found on the set {shown}, but it may hold some.",)


@wording.register
def _unsearched_faces(fact: remarks.UnsearchedFaces) -> Phrase:
    listed = [_face(face) for face in fact.faces[:_MAX_FACES]]
    if len(fact.faces) > _MAX_FACES:
        listed.append(f"and {len(fact.faces) - _MAX_FACES} more")
    return (f"Not searched to the end, by the states present: {'; '.join(listed)}. {RAISE_IT}",)


@wording.register
def _too_many_faces(fact: remarks.TooManyFaces) -> Phrase:
    return (f"The faces of the orthant are too many to list. {RAISE_IT}",)


@wording.register
def _none_beyond_box(fact: remarks.NoneBeyondBox) -> Phrase:
    return (
        "The model is not rational. Interval methods searched the box, and ruled out any other "
        "equilibrium beyond it.",
    )


@wording.register
def _all_in_box(fact: remarks.AllInBox) -> Phrase:
    text = (
        "The model is not rational. These are all the equilibria in the box; beyond it there may "
        "be more."
    )
    if fact.is_box_given:
        return (text,)
    return (f"{text} Choose the box with --box x=LOW:HIGH.",)


@wording.register
def _undecided_places(fact: remarks.UndecidedPlaces) -> Phrase:
    places = "; ".join(map(place, fact.centres[:_MAX_PLACES]))
    return (f"Undecided near {places}: there may be a multiple root, a corner, a jump or a pole.",)


def place(point: Sequence[float]) -> str:
    return "(" + ", ".join(f"{x:.6g}" for x in point) + ")"


@wording.register
def _box_cut_short(fact: remarks.BoxCutShort) -> Phrase:
    return (
        "The search of the box was cut short: there may be a continuum. Choose a smaller box with "
        "--box x=LOW:HIGH, or raise --budget.",
    )


@wording.register
def _complete_at_neighbours(fact: remarks.CompleteAtNeighbours) -> Phrase:
    return (
        f"Each equilibrium is enclosed at {fact.constant} itself. That there are no others is seen "
        f"at rational numbers on both sides of it, within 2^-{fact.bits} of its size.",
    )


@wording.register
def _others_not_ruled_out(fact: remarks.OthersNotRuledOut) -> Phrase:
    return (
        "The model has irrational constants. These equilibria are proved at the constants "
        "themselves; others are not ruled out.",
    )
