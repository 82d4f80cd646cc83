"""An entry of the Jacobian, in general or at an equilibrium."""

import sympy as sp

from isocline.claims.claim import PLACE_FIELDS, Claim, Finding, Kind, require
from isocline.claims.forms import jacobian_of, resolved
from isocline.claims.verdicts import in_chain, judge
from isocline.model.expressions import substituted
from isocline.symbolic.stability import at_rest, entry_name
from isocline.verify.terms import call


def _index(claim: Claim, name: str) -> int:
    if not name.lstrip("-").isdigit():
        return claim.model.states.index(claim.state("entry", name))
    n = len(claim.model.states)
    require(
        1 <= int(name) <= n,
        claim,
        "entry",
        f"there is no row or column {name}",
        f"They run from 1 to {n}.",
    )
    return int(name) - 1


def _jacobian(claim: Claim) -> Finding:
    entry, model, question = claim.table.texts("entry"), claim.model, claim.question
    require(
        len(entry) == 2, claim, "entry", "entry is not a row and a column", "Write entry = [1, 2]."
    )
    i, j = (_index(claim, name) for name in entry)

    def forms() -> list[sp.Expr]:
        matrix, point = jacobian_of(model), question.point
        plain = substituted(matrix[i, j], point)
        if not point:
            return [plain]
        return [
            plain,
            *resolved(claim, at_rest(matrix, model.equations, point)[i, j] if i == j else plain),
        ]

    truth = question.at_rest(
        call("diff", question.rate(model.states[i]), question.term(model.states[j]))
    )
    n = len(model.states)
    name = entry_name("J", i, j, n)
    others = {entry_name("J", k, l, n).name for k in range(n) for l in range(n)} - {name.name}
    claim.refuse_labels([s for s in claim.notation.scope.symbols if s.name in others], "entry")
    return in_chain(claim.members(), lambda printed: judge(claim, name, printed, truth, forms))


KIND = Kind(_jacobian, ("entry", *PLACE_FIELDS))
