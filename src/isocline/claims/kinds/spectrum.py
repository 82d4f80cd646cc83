"""The characteristic polynomial or a factor of it, and one eigenvalue."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial
from math import prod

import sympy as sp

from isocline import budget
from isocline.algebra.matrices import blocks
from isocline.claims.claim import PLACE_FIELDS, Claim, Finding, Kind, require
from isocline.claims.coefficients import as_sum, headless, read_coefficients, with_wrong_powers
from isocline.claims.forms import jacobian_of, resolved
from isocline.claims.verdicts import corrected, in_chain, of_identity
from isocline.model import Model
from isocline.model.expressions import is_defined, substituted
from isocline.phrases import Row, assignments, say
from isocline.proofs.formulas import decide_identity
from isocline.symbolic.stability import at_rest, characteristic_in_entries
from isocline.symbolic.tidy import size, tidy
from isocline.verify.goals import Divides

_LONGEST = 150  # symbols; a right polynomial that is longer is not printed whole


@lru_cache(maxsize=64)
def _factors(
    model: Model, point: tuple[tuple[sp.Symbol, sp.Expr], ...], shortened: bool
) -> list[list[sp.Expr]]:
    """The characteristic polynomial of each block, from the constant up."""
    matrix = jacobian_of(model)
    if shortened and point:
        matrix = at_rest(matrix, model.equations, dict(point))
    else:
        matrix = matrix.applyfunc(lambda e: substituted(e, dict(point)))
    names = [[sp.Dummy() if e != 0 else e for e in row] for row in matrix.tolist()]
    entries = {name: e for name, e in zip((n for row in names for n in row), matrix) if e != 0}
    factors = []
    for part in blocks([[e != 0 for e in row] for row in names]):
        if not (
            cs := characteristic_in_entries(
                [[names[i][j] for j in part] for i in part], longest=20_000
            )
        ):
            raise budget.OverBudget
        factors.append([*(c.xreplace(entries) for c in reversed(cs)), sp.S.One])
    return factors


def _product(factors: Sequence[Sequence[sp.Expr]]) -> list[sp.Expr]:
    total = [sp.S.One]
    for cs in factors:
        total = [
            sp.Add(*(total[i] * c for j, c in enumerate(cs) if 0 <= (i := k - j) < len(total)))
            for k in range(len(total) + len(cs) - 1)
        ]
    return total


def _divides(claim: Claim, printed: Sequence[sp.Expr], read: Row, false: str) -> Finding:
    question, meanings = claim.given(), [claim.meaning(c) for c in printed]
    require(
        all(map(is_defined, meanings)), claim, "printed", "it divides by zero at this equilibrium"
    )
    statement = question.formula(Divides(tuple(map(question.term, meanings))))
    finding = of_identity(claim, decide_identity(statement, question.names), [read], false)
    if values := finding.data.get("witness", {}).get("values"):
        return replace(finding, steps=(say("That fails at {}.", assignments(values)),))
    return finding


def _explained(claim: Claim, finding: Finding, printed: list[sp.Expr], s: sp.Symbol) -> Finding:
    point = tuple(claim.question.point.items())
    plain, short = (_factors(claim.model, point, shortened) for shortened in (False, True))
    forms = [_product(short), _product(plain)]
    explained = with_wrong_powers(claim, finding, printed, forms, s)
    factors = [
        as_sum([claim.in_notation(tidy(c), sp.Tuple(*printed)) for c in cs], s) for cs in short
    ]
    whole, n = prod(factors[1:], start=factors[0]), len(claim.model.states)
    if len(printed) <= n:
        words = (
            f"The Jacobian has {n} rows, and so {n} eigenvalues. Nor is this a factor of its "
            "polynomial."
        )
        explained = replace(explained, steps=(*explained.steps, (words,)))
    elif size(whole) >= 0.8 * _LONGEST:
        return explained
    return replace(
        explained, read=finding.read, right=(Row(whole, 0),) if size(whole) < _LONGEST else ()
    )


def _charpoly(claim: Claim) -> Finding:
    (s,) = claim.new_symbols("variable") or [sp.Dummy("lambda")]
    claim = claim.with_names([s])
    printed = read_coefficients(claim, s)
    require(len(printed) > 1, claim, "printed", f"this is not a polynomial in {s.name}")
    as_read = as_sum(printed, s)
    if not isinstance(claim.table.get("printed"), list):
        as_read = claim.chain(headless(claim.table.text("printed"))).sides[0]
    finding = _divides(claim, printed, Row(as_read, 0), "It is not the characteristic polynomial.")
    if finding.verdict == "correct":
        finding = replace(finding, data={**finding.data, "wrong_powers": []})
        if others := len(claim.model.states) + 1 - len(printed):
            remark = (
                f"It is a factor of the characteristic polynomial, which has {others} more "
                f"root{'s' if others > 1 else ''}. "
            )
            return replace(finding, summary=(remark, *finding.summary))
    elif "witness" in finding.data:
        with suppress(budget.OverBudget):
            return _explained(claim, finding, printed, s)
    return finding


def _one_eigenvalue(claim: Claim, printed: sp.Expr) -> Finding:
    s = sp.Symbol("lambda")
    finding = _divides(
        claim,
        [-printed, sp.S.One],
        Row(s, printed),
        "It is not a root of the characteristic polynomial.",
    )
    if "witness" not in finding.data:
        return finding
    with suppress(budget.OverBudget):
        for cs in _factors(claim.model, tuple(claim.question.point.items()), True):
            if len(cs) == 2:
                near = corrected(claim, finding, s, printed, partial(resolved, claim, -cs[0]))
                if near.data.get("slip", "terms") != "terms":
                    return near
    return finding


def _eigenvalue(claim: Claim) -> Finding:
    claim.require_present()
    return in_chain(claim.members(), lambda printed: _one_eigenvalue(claim, printed))


CHARPOLY = Kind(_charpoly, ("variable", *PLACE_FIELDS))
EIGENVALUE = Kind(_eigenvalue, PLACE_FIELDS)
