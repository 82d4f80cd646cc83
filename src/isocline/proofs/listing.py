"""A theorem at a model's values -> a verdict from its list of equilibria, with no certificate.

This serves where the checker cannot follow: rates that are not rational, or an elimination that is
too long to write down.
"""

from collections.abc import Set

from isocline.algebra.inertia import Stability
from isocline.proofs.decision import Decision
from isocline.proofs.question import Question
from isocline.proofs.setting import Setting
from isocline.standing import Standing
from isocline.verify.checker import Verdict
from isocline.verify.goals import Has, Property
from isocline.verify.statements import Statement

_OPPOSITE = {Stability.STABLE: Stability.UNSTABLE, Stability.UNSTABLE: Stability.STABLE}


def by_listing(question: Question, statement: Statement, setting: Setting) -> Decision | None:
    goal = statement.goal
    if not isinstance(goal, Has) or not _is_plain(question, statement):
        return None
    listing = setting.listing
    if listing is None or not listing.complete:
        return None
    present = tuple(x.name for x in question.present or ())
    own = {Stability(e.stability) for e in listing if e.present == present}
    others = {Stability(e.stability) for e in listing if e.present != present}
    verdict = _verdict(goal.property, own, others)
    if verdict is None:
        return None
    if listing.continua and verdict is not Verdict.REFUTED:
        return None  # a continuum may hold more of this kind
    standing = Standing.EXACT if listing.is_exact else Standing.NUMERICAL
    return Decision(statement, question.names, verdict, standing)


def _is_plain(question: Question, statement: Statement) -> bool:
    """Whether it is about an equilibrium at numbers, with no restriction that a list ignores."""
    if not question.at_values or not statement.equilibrium:
        return False
    if statement.region or statement.totals:
        return False
    return all(relation.free_symbols <= set(question.values) for relation in question.given)


def _verdict(wanted: Property, own: Set[Stability], others: Set[Stability]) -> Verdict | None:
    """From the stabilities of the equilibria of this kind, and those of the others."""
    if not own:
        return Verdict.VACUOUS
    if wanted is Property.GLOBALLY_STABLE:
        if Stability.UNSTABLE in own or Stability.STABLE in others:
            return Verdict.REFUTED
        return None
    if wanted not in (Property.STABLE, Property.UNSTABLE):
        return None
    claimed = Stability(wanted.value)
    if _OPPOSITE[claimed] in own:
        return Verdict.REFUTED
    if own == {claimed}:
        return Verdict.PROVED
    return None
