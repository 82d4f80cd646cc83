"""The claim that a formula is an entry of the Jacobian, in general or at an equilibrium."""

from isocline.claims.claim import Claim
from isocline.claims.entries import jacobian_entry
from isocline.claims.finding import Finding
from isocline.claims.formulas import judge_formula
from isocline.claims.kind import PLACE_KEYS, kind
from isocline.symbolic.stability import entry_name


@kind("jacobian", "entry", *PLACE_KEYS)
def _jacobian(claim: Claim) -> Finding:
    entry, states = claim.table.texts("entry"), claim.model.states
    if len(entry) != 2:
        raise claim.table.error("entry", "entry is not a row and a column", "Write entry = [1, 2].")
    i, j = (_index(claim, name) for name in entry)
    n = len(states)
    name = entry_name("J", i, j, n)
    others = {entry_name("J", k, l, n).name for k in range(n) for l in range(n)} - {name.name}
    claim.refuse_labels([s for s in claim.notation.scope.symbols if s.name in others], "entry")
    return judge_formula(claim, jacobian_entry(claim, name, i, j))


def _index(claim: Claim, name: str) -> int:
    """Of a row or column, which is named by its state or counted from 1."""
    states = claim.model.states
    if not name.removeprefix("-").isdecimal():
        return states.index(claim.state("entry", name))
    if not 1 <= int(name) <= len(states):
        mend = f"They run from 1 to {len(states)}."
        raise claim.table.error("entry", f"there is no row or column {name}", mend)
    return int(name) - 1
