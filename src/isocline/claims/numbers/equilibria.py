"""The best finding among the listed equilibria -> the finding on "some equilibrium".

One that fits makes a claim correct. It is wrong only if the list leaves out no other.
"""

from dataclasses import replace

from isocline.claims.claim import Claim
from isocline.claims.facts.numbers import NoSuchEquilibrium, OnNumbers
from isocline.claims.finding import Finding, Verdict, undecided, wrong
from isocline.model import Model
from isocline.phrases import Row
from isocline.standing import Standing
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.results import Equilibria

_DIGITS = 40  # no paper prints half as many


def fine_equilibria(model: Model) -> Equilibria:
    return equilibria(model, digits=_DIGITS)


def standing_of_list(known: Equilibria) -> Standing:
    """Of a verdict that needs the list to be complete."""
    if known.is_exact:
        return Standing.EXACT
    return Standing.NUMERICAL


def among_equilibria(best: Finding | None, known: Equilibria, claim: Claim) -> Finding:
    """`best` is None if the list has none with the claim's states present."""
    read: tuple[Row, ...] = ()
    right: tuple[Row, ...] = ()
    if best is not None:
        if best.verdict is not Verdict.WRONG:
            return best
        read, right = best.read, best.right
    if not known.model.is_autonomous:
        return undecided(OnNumbers.TIME_DEPENDENT, read=read)
    if not known.complete:
        return undecided(OnNumbers.LIST_INCOMPLETE, read=read, right=right)
    if not known.lists_all(claim.present_names):
        return undecided(OnNumbers.CONTINUUM_REMAINS, read=read)
    if best is None:
        faces = dict.fromkeys([*(e.present for e in known.having(None)), *sorted(known.spread)])
        return wrong(standing_of_list(known), NoSuchEquilibrium(tuple(faces)))
    if known.is_exact:
        return best
    return replace(best, standing=Standing.NUMERICAL)
