"""The claim that printed coordinates are those of an equilibrium."""

from collections.abc import Sequence
from dataclasses import replace

from isocline.claims.claim import NUMBER_FIELDS, Claim, Finding, Kind, require
from isocline.claims.digits import (
    DIGITS,
    Comparison,
    among_equilibria,
    names_present,
    nearest,
    rows,
    standing_of_list,
)
from isocline.claims.printed import Printed, Reader, in_each_reading
from isocline.names import star
from isocline.standing import Standing
from isocline.steady_states.continua import continua_miss, has_no_rest, rests_through
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.results import Equilibria


def _off_the_list(claim: Claim, known: Equilibria, printed: Sequence[Printed]) -> Finding | None:
    """Where the list does not hold every equilibrium, the printed digits themselves are tested."""
    states, present = known.model.states, names_present(claim)
    names = [star(x) for x in states]
    for point in rests_through(known, [mine.value for mine in printed]):
        own = tuple(x.name for x, value in zip(states, point) if value != 0)
        comparison = Comparison(names, printed, point)
        if present in (None, own) and comparison.verdict == "correct":
            words = ("It lies on a continuum of equilibria.",) if known.continua else ()
            return replace(comparison.finding(Standing.EXACT), summary=words)
    if not known.model.is_autonomous:
        return None
    box = [mine.ends for mine in printed]
    read = rows(names, [mine.value for mine in printed])
    words = ("No equilibrium has these digits.",)
    if has_no_rest(known, box):
        return Finding("wrong", words, read, standing=Standing.EXACT)
    if known.complete and continua_miss(known, box):
        return Finding("wrong", words, read, standing=standing_of_list(known))
    return None


def _point(claim: Claim, reader: Reader) -> Finding:
    model = claim.at_numbers()
    printed = [reader.number(text) for text in claim.table.texts("printed")]
    count = len(model.states)
    require(len(printed) == count, claim, "printed", f"the point needs {count} coordinates")
    known, present = equilibria(model, digits=DIGITS), names_present(claim)
    names = [star(x) for x in model.states]
    comparisons = [Comparison(names, printed, e.coordinates) for e in known.having(present)]
    best = nearest(comparisons).finding(Standing.EXACT) if comparisons else None
    is_open = best is None or best.verdict != "correct"
    if is_open and not known.lists_all(present):
        direct = _off_the_list(claim, known, printed)
        if direct is not None and direct.verdict == "correct":
            return direct
        if direct is not None and (best is None or best.verdict == "wrong"):
            return replace(direct, right=() if best is None else best.right)
    return among_equilibria(best, known, claim)


KIND = Kind(in_each_reading(_point), ("present", *NUMBER_FIELDS))
