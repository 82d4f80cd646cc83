"""A model at numbers -> whether the run from its start ends with certain states present."""

from isocline.algebra.inertia import Stability
from isocline.claims.facts.dynamics import OnRun, RunEnds
from isocline.claims.facts.numbers import NoSuchEquilibrium, OnNumbers
from isocline.claims.finding import Finding, correct, undecided, wrong
from isocline.claims.numbers.equilibria import standing_of_list
from isocline.model import Model
from isocline.simulation.fates import End, Fate, fate
from isocline.standing import Standing
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.results import Equilibria
from isocline.steady_states.totals import broken_by_start


def convergence(model: Model, present: tuple[str, ...], known: Equilibria | None = None) -> Finding:
    """`known` are the model's equilibria, if they are at hand.

    The last fact of the summary says what the run does.
    """
    if not model.is_autonomous:
        return undecided(OnNumbers.TIME_DEPENDENT)
    if known is None:
        known = equilibria(model)
    end = fate(model, known)
    if broken_by_start(model) is not None:
        return undecided(RunEnds(end.words))
    if end.present == present:
        return correct(Standing.NUMERICAL, RunEnds(end.words))
    return _missed(end, present, known)


def _missed(end: Fate, present: tuple[str, ...], known: Equilibria) -> Finding:
    """Of a run that has not been seen to reach such an equilibrium."""
    run = RunEnds(end.words)
    targets, has_all_targets = known.having(present), known.lists_all(present)
    if has_all_targets and not targets:
        return wrong(standing_of_list(known), NoSuchEquilibrium(), run)
    # A run that has not ended may yet arrive, unless every target repels it or is out of reach.
    has_ended = end.kind in (End.REST, End.ESCAPES)
    cannot_arrive = has_all_targets and all(e in end.avoided for e in targets)
    if not (has_ended or cannot_arrive):
        return undecided(run)
    if has_all_targets and all(e.stability == Stability.UNSTABLE for e in targets):
        return wrong(Standing.NUMERICAL, OnRun.TARGETS_UNSTABLE, run)
    return wrong(Standing.NUMERICAL, run)
