"""The claim that printed coordinates are those of an equilibrium."""

from collections.abc import Sequence
from dataclasses import replace

from isocline.claims.claim import Claim
from isocline.claims.facts.numbers import OnNumbers
from isocline.claims.finding import Finding, Verdict, wrong
from isocline.claims.kind import NUMBER_KEYS
from isocline.claims.numbers.digits import Comparison, nearest, rows
from isocline.claims.numbers.equilibria import among_equilibria, fine_equilibria, standing_of_list
from isocline.claims.numbers.printed import Printed
from isocline.claims.numbers.readings import Reader, kind_with_numbers
from isocline.names import star
from isocline.standing import Standing
from isocline.steady_states.continua import continua_miss, has_no_rest, rests_through
from isocline.steady_states.results import Equilibria


@kind_with_numbers("point", "present", *NUMBER_KEYS)
def _point(claim: Claim, reader: Reader) -> Finding:
    model, present = claim.at_numbers(), claim.present_names
    printed = [reader.number(text) for text in claim.table.texts("printed")]
    if len(printed) != len(model.states):
        raise claim.table.error("printed", f"the point needs {len(model.states)} coordinates")
    known, names = fine_equilibria(model), [star(x) for x in model.states]
    comparisons = [Comparison(names, printed, e.coordinates) for e in known.having(present)]
    best = None
    if comparisons:
        best = nearest(comparisons).finding(Standing.EXACT)
        if best.verdict is Verdict.CORRECT:
            return best
    if known.lists_all(present):
        return among_equilibria(best, known, claim)

    # The list does not hold every equilibrium, so the printed digits themselves are tested.
    unlisted = _unlisted_rest(known, printed, present)
    if unlisted is not None:
        return unlisted
    excluded = _excluded(known, printed)
    if excluded is not None:
        if best is None:
            return excluded
        if best.verdict is Verdict.WRONG:
            return replace(excluded, right=best.right)
    return among_equilibria(best, known, claim)


def _unlisted_rest(
    known: Equilibria, printed: Sequence[Printed], present: tuple[str, ...] | None
) -> Finding | None:
    """Correct, if an equilibrium is found that has these digits."""
    states = known.model.states
    for point in rests_through(known, [number.value for number in printed]):
        own = tuple(x.name for x, value in zip(states, point) if value != 0)
        comparison = Comparison([star(x) for x in states], printed, point)
        if present in (None, own) and comparison.verdict is Verdict.CORRECT:
            finding = comparison.finding(Standing.EXACT)
            if known.continua:
                return replace(finding, summary=(OnNumbers.ON_CONTINUUM,))
            return finding
    return None


def _excluded(known: Equilibria, printed: Sequence[Printed]) -> Finding | None:
    """Wrong, if interval arithmetic shows that no unlisted equilibrium has these digits."""
    if not known.model.is_autonomous:
        return None
    box = [number.ends for number in printed]
    read = rows(map(star, known.model.states), [number.value for number in printed])
    if has_no_rest(known, box):
        return wrong(Standing.EXACT, OnNumbers.NO_EQUILIBRIUM_THERE, read=read)
    if known.complete and continua_miss(known, box):
        return wrong(standing_of_list(known), OnNumbers.NO_EQUILIBRIUM_THERE, read=read)
    return None
