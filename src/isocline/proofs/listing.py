"""Verdicts at a model's values that rest on its list of equilibria, and have no certificate.

This serves where the checker cannot follow: rates that are not rational, or an elimination that is
too long to write down.
"""

from isocline.proofs.decision import Decision
from isocline.proofs.question import Question
from isocline.proofs.setting import Setting
from isocline.standing import Standing
from isocline.steady_states.results import Equilibrium
from isocline.verify.checker import Verdict
from isocline.verify.goals import Has, Property
from isocline.verify.statements import Statement


def _verdict(
    wanted: Property, targets: list[Equilibrium], others: list[Equilibrium], is_whole: bool
) -> Verdict | None:
    stabilities = {e.stability for e in targets}
    if not targets:
        return Verdict.VACUOUS if is_whole else None
    if wanted is Property.GLOBALLY_STABLE:
        has_rival = any(e.stability == "stable" for e in others)
        return Verdict.REFUTED if "unstable" in stabilities or has_rival else None
    if wanted not in (Property.STABLE, Property.UNSTABLE):
        return None
    opposite = "unstable" if wanted is Property.STABLE else "stable"
    if opposite in stabilities:
        return Verdict.REFUTED
    return Verdict.PROVED if is_whole and stabilities == {wanted.value} else None


def by_listing(question: Question, statement: Statement, setting: Setting) -> Decision | None:
    goal = statement.goal
    is_restricted = (
        statement.region
        or statement.totals
        or any(r.free_symbols - set(question.values) for r in question.given)
    )
    if not isinstance(goal, Has) or not statement.equilibrium or is_restricted:
        return None
    listing = setting.listing
    if listing is None or not listing.complete or not question.at_values:
        return None
    present = tuple(x.name for x in question.present or ())
    targets = [e for e in listing if e.present == present]
    others = [e for e in listing if e.present != present]
    verdict = _verdict(goal.property, targets, others, not listing.continua)
    if verdict is None:
        return None
    standing = Standing.EXACT if listing.is_exact else Standing.NUMERICAL
    return Decision(statement, question.names, verdict, standing)
