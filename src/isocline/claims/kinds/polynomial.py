"""The claim that a coordinate of an equilibrium is a root of a polynomial.

Coefficients run from the constant up. The verdict needs no true polynomial; the remarks do.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from isocline import budget
from isocline.algebra.polynomials import coefficients, degree
from isocline.algebra.resultants import resultant
from isocline.algebra.ring import Ring
from isocline.claims.claim import Claim
from isocline.claims.coefficients import as_sum, meanings_of, read_coefficients
from isocline.claims.corrections.forms import coordinates_of
from isocline.claims.corrections.misprint import points
from isocline.claims.corrections.powers import with_wrong_powers
from isocline.claims.facts.polynomials import OnPolynomial
from isocline.claims.finding import Finding, undecided
from isocline.claims.formulas import of_identity, with_values
from isocline.claims.kind import PLACE_KEYS, kind
from isocline.names import star
from isocline.phrases import Row
from isocline.proofs.formulas import decide_identity, setting_of
from isocline.symbolic.coordinates import Coordinate
from isocline.symbolic.tidy import tidy
from isocline.verify import checker
from isocline.verify.goals import Holds
from isocline.verify.relations import EQ, Relation
from isocline.verify.terms import ZERO, polynomial

_MOST_TERMS = 600  # in a coordinate's polynomial; no paper prints one like that
_WORK = 1e6  # about half a second for each true polynomial, which serves only a remark
_POINTS = 6  # at which all the coefficients must vanish for the polynomial to count as empty


@kind("polynomial", "variable", *PLACE_KEYS)
def _polynomial(claim: Claim) -> Finding:
    present = claim.require_present()
    x, question = claim.state("variable"), claim.given()
    aliases = [name for name, e in claim.notation.definitions.items() if e in (x, star(x))]
    printed = read_coefficients(claim, x, [star(x), *aliases])
    if x not in present:
        raise claim.table.error("variable", f"{x} is not present at this equilibrium")
    meanings = meanings_of(claim, printed)
    value = polynomial(map(question.term, meanings), question.term(star(x)))
    decision = decide_identity(question.formula(Holds((Relation(value, EQ),))), question.names)
    read = [Row(as_sum(printed, x), 0)]
    finding = of_identity(claim, decision, read, OnPolynomial.EQUILIBRIUM_IS_NO_ROOT)

    if decision.verdict is checker.Verdict.PROVED:
        return _remarked(claim, finding, x, meanings)
    if decision.verdict is not checker.Verdict.REFUTED:
        return finding
    finding = with_values(finding, value, ZERO)
    if question.level.dependent:  # the true polynomials know nothing of a level set
        return finding
    with suppress(budget.OverBudget):
        candidates = _true_polynomials(claim, x, meanings)
        if candidates:
            return with_wrong_powers(claim, finding, printed, candidates[:1], x)
    return finding


def _remarked(claim: Claim, proved: Finding, x: sp.Symbol, meanings: list[sp.Expr]) -> Finding:
    """x* is a root. But the polynomial may be zero, or have more roots than it should."""
    tried = points(setting_of(proved.decisions[0]), meanings, _POINTS)
    if all(sample.ball(c).contains(0) for sample in tried for c in meanings):
        return undecided(OnPolynomial.ALL_ZERO, read=proved.read)
    proved = replace(proved, wrong_powers=())
    if proved.is_one_branch:
        return proved
    with suppress(budget.OverBudget):
        longest = max(map(len, _true_polynomials(claim, x, meanings)), default=len(meanings))
        is_one_family = len(coordinates_of(claim.model, claim.present, x)) == 1
        if is_one_family and len(meanings) > longest:
            return replace(proved, summary=(OnPolynomial.EXTRA_FACTORS,))
    return proved


def _true_polynomials(claim: Claim, x: sp.Symbol, meanings: list[sp.Expr]) -> list[list[sp.Expr]]:
    """Those that are most like the printed one first."""
    candidates = []
    for family in coordinates_of(claim.model, claim.present, x):
        links = [coordinate for coordinate in family if coordinate.degree]
        unknowns = [link.symbol for link in links]
        if star(x) not in unknowns or any(c.terms >= _MOST_TERMS for c in family):
            continue
        for method in (_in_earlier_coordinates, _in_parameters):
            with suppress(budget.OverBudget), budget.cap(_WORK):
                candidates.append(method(links, unknowns.index(star(x))))
    stars = [star(y) for y in claim.require_present()]
    uses_coordinates = sp.Tuple(*meanings).has(*stars)

    def unlikeness(candidate: list[sp.Expr]) -> tuple[bool, bool]:
        return len(candidate) != len(meanings), sp.Tuple(*candidate).has(*stars) != uses_coordinates

    return sorted(filter(None, candidates), key=unlikeness)


def _in_earlier_coordinates(links: Sequence[Coordinate], k: int) -> list[sp.Expr]:
    """The polynomial of link k of a triangular system, as it stands."""
    return [tidy(c) for c in reversed(links[k].coefficients)]


def _in_parameters(links: Sequence[Coordinate], k: int) -> list[sp.Expr]:
    """The same, with the earlier coordinates eliminated by resultants."""
    ring = Ring([link.symbol for link in links], [link.polynomial for link in links[: k + 1]])
    p = ring.poly(links[k].polynomial)
    for v in reversed(range(k)):
        if degree(p, v) > 0:
            p = resultant(p, ring.poly(links[v].polynomial), v)
    return [ring.factored(c) for c in coefficients(p, k)]
