"""The claims on the Jacobian's spectrum in symbols: its polynomial, and one eigenvalue.

Both say that a polynomial divides the characteristic one; for an eigenvalue e, that is lambda - e.
Coefficients run from the constant up.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import prod

import sympy as sp

from isocline import budget
from isocline.claims.claim import Claim
from isocline.claims.coefficients import (
    as_sum,
    headless,
    meanings_of,
    read_coefficients,
    spectral_variable,
)
from isocline.claims.corrections.characteristic import factors_at, product
from isocline.claims.corrections.forms import resolved
from isocline.claims.corrections.powers import with_wrong_powers
from isocline.claims.facts.polynomials import FailsAt, NotEvenAFactor, OnPolynomial, ProperFactor
from isocline.claims.finding import Finding, Slip, Verdict
from isocline.claims.formulas import corrected, of_chain, of_identity
from isocline.claims.kind import PLACE_KEYS, kind
from isocline.display import Fact
from isocline.phrases import Row
from isocline.proofs.formulas import decide_identity
from isocline.symbolic.tidy import size, tidy
from isocline.verify.goals import Divides

_LONGEST_SHOWN = 150  # symbols; nobody reads a longer polynomial whole
_LONGEST_PREFERRED = 120  # symbols; beyond it, the wrong coefficients alone say more


@kind("charpoly", "variable", *PLACE_KEYS, declaring=("variable",))
def _charpoly(claim: Claim) -> Finding:
    s = spectral_variable(claim)
    claim = claim.with_names([s])
    printed = read_coefficients(claim, s)
    if len(printed) == 1:
        raise claim.table.error("printed", f"this is not a polynomial in {s.name}")
    if isinstance(claim.table.get("printed"), list):
        as_read = as_sum(printed, s)
    else:
        as_read = claim.chain(headless(claim.table.text("printed"))).sides[0]
    finding = _divides(claim, printed, Row(as_read, 0), OnPolynomial.NOT_CHARACTERISTIC)

    if finding.verdict is Verdict.CORRECT:
        summary, other_roots = finding.summary, len(claim.model.states) - (len(printed) - 1)
        if other_roots:
            summary = (ProperFactor(other_roots), *summary)
        return replace(finding, summary=summary, wrong_powers=())
    if finding.witness is not None:
        with suppress(budget.OverBudget):
            return _explained(claim, finding, printed, s)
    return finding


@kind("eigenvalue", *PLACE_KEYS)
def _eigenvalue(claim: Claim) -> Finding:
    claim.require_present()
    return of_chain([_one_eigenvalue(claim, printed) for printed in claim.members()])


def _divides(claim: Claim, printed: Sequence[sp.Expr], read: Row, if_false: Fact) -> Finding:
    question = claim.given()
    goal = Divides(tuple(map(question.term, meanings_of(claim, printed))))
    decision = decide_identity(question.formula(goal), question.names)
    finding = of_identity(claim, decision, [read], if_false)
    if finding.witness is not None and finding.witness["values"]:
        return replace(finding, steps=(FailsAt(finding.witness["values"]),))
    return finding


def _explained(claim: Claim, refuted: Finding, printed: list[sp.Expr], s: sp.Symbol) -> Finding:
    """With its wrong coefficients; and with the right polynomial in factors, if that is short."""
    point, n = claim.question.point, len(claim.model.states)
    plain = factors_at(claim.model, point, shortened=False)
    short = factors_at(claim.model, point, shortened=True)
    finding = with_wrong_powers(claim, refuted, printed, [product(short), product(plain)], s)

    first, *others = (_in_notation(claim, factor, printed, s) for factor in short)
    whole = prod(others, start=first)
    if len(printed) - 1 < n:
        finding = replace(finding, steps=(*finding.steps, NotEvenAFactor(n)))
    elif size(whole) >= _LONGEST_PREFERRED:
        return finding
    if size(whole) >= _LONGEST_SHOWN:
        return replace(finding, read=refuted.read, right=())
    return replace(finding, read=refuted.read, right=(Row(whole, 0),))


def _in_notation(
    claim: Claim, factor: Sequence[sp.Expr], printed: Sequence[sp.Expr], s: sp.Symbol
) -> sp.Expr:
    return as_sum([claim.in_notation(tidy(c), sp.Tuple(*printed)) for c in factor], s)


def _one_eigenvalue(claim: Claim, printed: sp.Expr) -> Finding:
    s = sp.Symbol("lambda")
    finding = _divides(claim, [-printed, sp.S.One], Row(s, printed), OnPolynomial.NOT_AN_EIGENVALUE)
    if finding.witness is None:
        return finding
    # Which eigenvalue was meant is known only if one slip leads to it.
    with suppress(budget.OverBudget):
        factors = factors_at(claim.model, claim.question.point, shortened=True)
        explicit = [-factor[0] for factor in factors if len(factor) == 2]
        for eigenvalue in explicit:
            near = corrected(claim, finding, s, printed, partial(resolved, claim, eigenvalue))
            if near.slip not in (None, Slip.TERMS):
                return near
    return finding
