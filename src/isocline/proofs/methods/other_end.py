"""At numbers: an equilibrium that stands in the way of a theorem."""

from collections.abc import Iterator

from isocline.algebra.inertia import Stability
from isocline.proofs.methods.table import refutes
from isocline.proofs.setting import Setting
from isocline.verify.checker import Proof
from isocline.verify.goals import Eventually, Not, Property
from isocline.verify.relations import Relation
from isocline.verify.rules.existence import apart
from isocline.verify.rules.linear import OtherEnd
from isocline.verify.statements import Statement
from isocline.verify.terms import name

_ROUNDS = 3  # an equilibrium is solved for; only its place on a continuum is drawn


@refutes(Property.GLOBALLY_STABLE, Eventually)
def by_other_end(setting: Setting) -> Proof | None:
    """An interior solution ends at an equilibrium that the goal forbids."""
    return setting.complete_any(_ends(setting))


def _ends(setting: Setting) -> Iterator[OtherEnd]:
    """An interior equilibrium is an end, as a start itself; one on the boundary, if it attracts."""
    for rest in setting.rests:
        if rest.is_interior:
            yield OtherEnd(rest.point)
        elif rest.stability is Stability.STABLE:
            start = setting.interior_start()
            if start is not None:
                yield OtherEnd(rest.point, start)
    if not _are_all_rests_known(setting):
        yield from _unlisted_ends(setting)


def _are_all_rests_known(setting: Setting) -> bool:
    listing = setting.listing
    if listing is None or listing.continua:
        return False
    return listing.complete and len(listing) == len(setting.rests)


def _unlisted_ends(setting: Setting) -> Iterator[OtherEnd]:
    """Interior equilibria on a continuum, or at irrational parameters."""
    statement = setting.statement
    resting = [*statement.open_orthant, *statement.resting, *statement.region]
    for forbidden in _forbidden(statement):
        point = setting.state_meeting([*resting, forbidden], _ROUNDS)
        if point is not None:
            yield OtherEnd(point)


def _forbidden(statement: Statement) -> list[Relation]:
    """Conditions on the state, any one of which the goal forbids at an end."""
    match statement.goal:
        case Not(Eventually(bounds)):
            return [bound.negated() for bound in bounds]
    if statement.equilibrium:
        return [apart({x: name(x) for x in statement.equations}, statement.equilibrium)]
    return []
