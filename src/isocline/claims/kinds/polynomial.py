"""The polynomial that a coordinate of an equilibrium solves, up to a common factor."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from isocline import budget
from isocline.algebra.polynomials import coefficients, degree
from isocline.algebra.resultants import resultant
from isocline.algebra.ring import Ring
from isocline.claims.claim import PLACE_FIELDS, Claim, Finding, Kind, require
from isocline.claims.coefficients import as_sum, read_coefficients, with_wrong_powers
from isocline.claims.correction import points
from isocline.claims.forms import coordinates_of
from isocline.claims.verdicts import disagreement, of_identity
from isocline.model.expressions import is_defined
from isocline.names import star
from isocline.phrases import Row
from isocline.proofs.formulas import decide_identity, setting_of
from isocline.symbolic.coordinates import Coordinate
from isocline.symbolic.tidy import tidy
from isocline.verify.checker import Verdict
from isocline.verify.goals import Holds
from isocline.verify.relations import EQ, Relation
from isocline.verify.terms import ZERO, polynomial

_LONGEST_LINK = 600  # terms


def _eliminated(chain: Sequence[Coordinate], x: sp.Symbol) -> list[sp.Expr] | None:
    """The coefficients of x's polynomial, from the constant up, with earlier coordinates kept."""
    own = next((c for c in chain if c.symbol == x and c.degree), None)
    return [tidy(c) for c in reversed(own.coefficients)] if own else None


def _in_parameters(chain: Sequence[Coordinate], x: sp.Symbol) -> list[sp.Expr] | None:
    """The same with the earlier coordinates eliminated too."""
    links = [c for c in chain if c.degree]
    symbols = [c.symbol for c in links]
    if x not in symbols:
        return None
    ring = Ring(symbols, [c.polynomial for c in links[: symbols.index(x) + 1]])
    p = ring.poly(links[symbols.index(x)].polynomial)
    for v in reversed(range(symbols.index(x))):
        p = resultant(p, ring.poly(links[v].polynomial), v) if degree(p, v) > 0 else p
    return [ring.factored(c) for c in coefficients(p, symbols.index(x))]


def _true_polynomials(claim: Claim, x: sp.Symbol, meanings: list[sp.Expr]) -> list[list[sp.Expr]]:
    """Those that are most like the printed one first."""
    candidates = []
    for chain in coordinates_of(claim.model, claim.present, x):
        for method in (_eliminated, _in_parameters):
            with suppress(budget.OverBudget), budget.cap(1e6):
                if all(c.terms < _LONGEST_LINK for c in chain) and (cs := method(chain, star(x))):
                    candidates.append(cs)
    stars = [star(y) for y in claim.present or ()]

    def unlikeness(cs: list[sp.Expr]) -> tuple[bool, bool]:
        return len(cs) != len(meanings), sp.Tuple(*cs).has(*stars) != sp.Tuple(*meanings).has(
            *stars
        )

    return sorted(candidates, key=unlikeness)


def _polynomial(claim: Claim) -> Finding:
    claim.require_present()
    x, question, definitions = claim.state("variable"), claim.given(), claim.notation.definitions
    printed = read_coefficients(
        claim, x, [star(x), *(s for s in definitions if definitions[s] in (x, star(x)))]
    )
    require(
        x in (claim.present or ()), claim, "variable", f"{x} is not present at this equilibrium"
    )
    meanings = [claim.meaning(c) for c in printed]
    require(
        all(map(is_defined, meanings)), claim, "printed", "it divides by zero at this equilibrium"
    )
    value = polynomial(map(question.term, meanings), question.term(star(x)))
    decision = decide_identity(question.formula(Holds((Relation(value, EQ),))), question.names)
    finding = of_identity(
        claim, decision, [Row(as_sum(printed, x), 0)], "The equilibrium is not a root of it."
    )
    if decision.verdict is Verdict.PROVED:
        tried = points(setting_of(decision), meanings, 6)
        if all(sample.ball(c).contains(0) for sample in tried for c in meanings):
            return Finding(
                "undecided", ("Every coefficient is zero there, so it says nothing.",), finding.read
            )
        return _with_extra_factors(
            claim, replace(finding, data={**finding.data, "wrong_powers": []}), x, meanings
        )
    if decision.verdict is not Verdict.REFUTED:
        return finding
    words, witness = disagreement(decision, value, ZERO)
    finding = replace(finding, steps=(words,), data={"witness": witness})
    with suppress(budget.OverBudget):
        if not question.level.dependent and (candidates := _true_polynomials(claim, x, meanings)):
            return with_wrong_powers(claim, finding, printed, candidates[:1], x)
    return finding


def _with_extra_factors(
    claim: Claim, finding: Finding, x: sp.Symbol, meanings: list[sp.Expr]
) -> Finding:
    with suppress(budget.OverBudget):
        longest = max(map(len, _true_polynomials(claim, x, meanings)), default=len(meanings))
        is_alone = len(coordinates_of(claim.model, claim.present, x)) == 1
        if is_alone and len(meanings) > longest and not finding.summary:
            return replace(finding, summary=("It also has factors that give no such equilibrium.",))
    return finding


KIND = Kind(_polynomial, ("variable", *PLACE_FIELDS))
