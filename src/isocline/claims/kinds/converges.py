"""The claim that the run from the start ends at an equilibrium with certain states present."""

from isocline.claims.claim import NUMBER_FIELDS, Claim, Finding, Kind
from isocline.claims.digits import TIME_DEPENDENT, names_present
from isocline.model import Model
from isocline.phrases import Phrase
from isocline.simulation.fates import End, fate
from isocline.standing import Standing
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.results import Equilibria
from isocline.steady_states.totals import broken_by_start


def convergence(model: Model, present: tuple[str, ...], known: Equilibria | None = None) -> Finding:
    """The last part of the summary says what the run does."""
    if not model.is_autonomous:
        return Finding("undecided", (TIME_DEPENDENT,))
    if known is None:
        known = equilibria(model)
    end = fate(model, known)
    where: Phrase = (f"The run {end.words}.",)
    if broken_by_start(model) is not None:
        return Finding("undecided", where)
    if end.present == present:
        return Finding("correct", where, standing=Standing.NUMERICAL)
    targets = known.having(present)
    if known.lists_all(present) and not targets:
        words = ("At these parameters the model has no such equilibrium. ", *where)
        standing = Standing.EXACT if known.is_exact else Standing.NUMERICAL
        return Finding("wrong", words, standing=standing)
    is_avoided = known.lists_all(present) and all(e in end.avoided for e in targets)
    if end.kind not in (End.REST, End.ESCAPES) and not is_avoided:
        return Finding("undecided", where)
    if known.lists_all(present) and all(e.stability == "unstable" for e in targets):
        where = ("Every such equilibrium is unstable. ", *where)
    return Finding("wrong", where, standing=Standing.NUMERICAL)


def _converges(claim: Claim) -> Finding:
    claim.table.get("present")
    present = names_present(claim)
    assert present is not None
    return convergence(claim.at_numbers(), present)


KIND = Kind(_converges, ("present", *NUMBER_FIELDS))
