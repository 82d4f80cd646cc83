"""Equilibria that stand in the way of a theorem, and the want of one that it needs."""

from isocline.proofs.setting import Place, Setting
from isocline.verify.checker import Proof
from isocline.verify.goals import Eventually, Not
from isocline.verify.relations import Relation
from isocline.verify.rules.existence import NoRest, apart
from isocline.verify.rules.linear import OtherEnd


def _unwanted(setting: Setting) -> list[list[Relation]]:
    """Alternatives: each is a condition on the state that the goal forbids at an end."""
    statement = setting.statement
    states = {x: setting.term(setting.names.symbol(x)) for x in statement.equations}
    match statement.goal:
        case Not(Eventually(bounds)):
            return [[bound.negated()] for bound in bounds]
    return [[apart(states, statement.equilibrium)]] if statement.equilibrium else []


def _interior_rest(setting: Setting, conditions: list[Relation]) -> Place | None:
    """Also on a continuum, or at irrational parameters."""
    statement = setting.statement
    wanted = [*statement.open_orthant, *statement.resting, *statement.region, *conditions]
    for place in setting.examples(wanted, rounds=3):
        return {x: place.get(x, setting.term(1)) for x in statement.equations}
    return None


def by_other_end(setting: Setting) -> Proof | None:
    for rest in setting.rests:
        if rest.is_interior and (proof := setting.complete(OtherEnd(rest.point))):
            return proof
        if rest.stability == "stable" and not rest.is_interior:
            start = setting.interior_start()
            if start and (proof := setting.complete(OtherEnd(rest.point, start))):
                return proof
    listing = setting.listing
    if (
        listing is not None
        and listing.complete
        and not listing.continua
        and len(listing) == len(setting.rests)
    ):
        return None
    for conditions in _unwanted(setting):
        point = _interior_rest(setting, conditions)
        if point and (proof := setting.complete(OtherEnd(point))):
            return proof
    return None


def by_no_rest(setting: Setting) -> Proof | None:
    if any(rest.is_interior for rest in setting.rests):
        return None
    return setting.complete(NoRest())
