"""Claims that print one formula: jacobian, equilibrium, derivative, identity and r0."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import sympy as sp

from isocline import budget
from isocline.claims.claim import Claim, Finding, Kind, from_argument, relation_rows, require
from isocline.claims.correction import judge
from isocline.display import Rate, Row
from isocline.model import Model
from isocline.model.expressions import along, is_defined, substituted
from isocline.names import find, fresh, star
from isocline.proofs.implication import implies
from isocline.symbolic import lyapunov
from isocline.symbolic.coordinates import Coordinate
from isocline.symbolic.family import closed_forms
from isocline.symbolic.reproduction import reproduction
from isocline.symbolic.stability import at_rest, entry_name, jacobian
from isocline.symbolic.tidy import tidy

_SQUARED = re.compile(r"[^=+\-]{0,20}R[^=+\-]{0,10}(?:\^\{?2\}?|²)(?:_\{?0\}?)?\s*=")


@lru_cache(maxsize=16)
def jacobian_of(model: Model) -> sp.Matrix:
    return jacobian(model.equations)


coordinates_of = lru_cache(maxsize=64)(closed_forms)


def resolved(claim: Claim, e: sp.Expr) -> list[sp.Expr]:
    """`e`, and `e` with the equilibrium's rational coordinates written out."""
    chains = coordinates_of(claim.model, claim.present) if claim.present else ()
    whole = e
    for c in reversed(chains[0] if len(chains) == 1 else ()):
        whole = whole.xreplace({c.symbol: c.values[0]}) if c.degree == 1 and c.values else whole
    return [e, tidy(whole)] if whole != e else [e]


def _index(claim: Claim, name: str) -> int:
    n = len(claim.model.states)
    require(
        not name.lstrip("-").isdigit() or 1 <= int(name) <= n,
        claim,
        "entry",
        f"there is no row or column {name}",
        f"They run from 1 to {n}.",
    )
    return int(name) - 1 if name.isdigit() else claim.model.states.index(claim.state("entry", name))


def _jacobian(claim: Claim) -> Finding:
    entry = claim.table.texts("entry")
    require(
        len(entry) == 2, claim, "entry", "entry is not a row and a column", "Write entry = [1, 2]."
    )
    i, j = (_index(claim, name) for name in entry)
    matrix, point = jacobian_of(claim.model), claim.locus().point
    forms = [substituted(matrix[i, j], point)]
    if point and claim.locus().charts:
        forms += resolved(
            claim, at_rest(matrix, claim.model.equations, point)[i, j] if i == j else forms[0]
        )
    return judge(claim, entry_name("J", i, j, matrix.rows), claim.formula(), forms)


def _equilibrium(claim: Claim) -> Finding:
    x, printed = claim.state("state"), claim.formula()
    value = claim.locus(required=True).point[x]
    found: list[Coordinate] = [
        c
        for chain in coordinates_of(claim.model, claim.present)
        for c in chain
        if c.symbol == value
    ]
    forms = [form for c in found for v in c.values for form in resolved(claim, v)]
    finding = judge(claim, star(x), printed, [value, *forms])
    if finding.verdict == "wrong" and found and not forms and not finding.right:
        degree = f"; it is a root of a polynomial of degree {found[0].degree}" * bool(
            found[0].degree
        )
        return replace(finding, summary=(f"This coordinate has no such closed form{degree}.",))
    return finding


def _derivative(claim: Claim) -> Finding:
    model, point = claim.model, claim.locus().point
    function = claim.formula("function")
    meaning = claim.meaning(function, at_rest=False)
    require(
        is_defined(meaning),
        claim,
        "function",
        "the function is undefined at this equilibrium",
        "Use a linear term for an absent state.",
    )
    flow = dict(model.equations)
    if claim.table.get("on_face", bool, False):
        zeros = {x: value for x, value in point.items() if value == 0}
        flow = {x: substituted(rate, zeros) for x, rate in flow.items() if x not in zeros}
    own = sp.Symbol(fresh("VLW", [*model.states, *model.parameters]))
    forms, name = [along(meaning, flow)], Rate(own)
    printed, sign = claim.formula(), claim.choice("relation", ("=", "<", "<=", ">", ">="), "=")
    if sign != "=":
        # The two sides meet at the equilibrium, so a printed < is read as <=.
        goal = (sp.Le if "<" in sign else sp.Ge)(
            forms[0], claim.meaning(printed, False), evaluate=False
        )
        given = [claim.meaning(r, False) for r in claim.inequalities("given")]
        found = from_argument(
            implies(claim.locus(), given, goal),
            [Row(name, printed, sign)],
            "This step fails; that alone does not make the theorem false.",
            claim.inequalities("given"),
        )
    else:
        with suppress(budget.OverBudget):
            forms += (
                [lyapunov.own("V", meaning, flow, {x: point[x] for x in flow}).derivative]
                if point and claim.locus().charts
                else []
            )
        found = judge(
            claim, name, printed, [form for form in forms if is_defined(form)], at_rest=False
        )
    return replace(found, given=(Row(own, function), *found.given))


def _identity(claim: Claim) -> Finding:
    chain, rests = (
        claim.chain(claim.table.text("printed")),
        not claim.table.get("free_states", bool, False),
    )
    require(
        set(chain.signs) == {"="},
        claim,
        "printed",
        "an identity needs = between its sides",
        "For < or >, use the kind inequality.",
    )
    for left, right in pairwise(chain.sides):
        found = judge(claim, left, right, resolved(claim, claim.meaning(left, rests)), rests)
        if found.verdict != "correct":
            return found
    return replace(found, read=relation_rows(chain.relations()))


def _r0(claim: Claim) -> Finding:
    gains = claim.table.table("new_infections")
    terms = {
        find(x, claim.model.states, "state"): claim.notation.expand(
            claim.formula("new_infections", gains.text(x))
        )
        for x in gains
    }
    with claim.table.at("infected"):
        found = reproduction(claim.model, claim.table.texts("infected"), terms)
    rest = found.disease_free
    defined = claim.notation.definitions
    claim = claim.with_names(
        [s for s in rest.totals if claim.notation.scope.lookup(s.name) not in defined]
    )
    text = claim.table.text("printed")
    square = _SQUARED.match(text)
    printed = sp.sqrt(claim.formula(text=text[square.end() :])) if square else claim.formula()
    if found.expression is None or rest.equations:
        return Finding(
            "undecided",
            ("R0 has no closed form to compare it with.",),
            (Row(found.symbol, printed),),
        )
    at_rest_values = {name: value for x, value in rest.point.items() for name in (x, star(x))}
    whole = claim.notation.expand(printed)
    finding = judge(
        claim,
        found.symbol,
        whole.xreplace(at_rest_values) if whole.has(*at_rest_values) else printed,
        [found.expression],
    )
    ones = {s: 1 for s, total in rest.totals.items() if total.xreplace(rest.starts) == 1}
    if finding.verdict == "wrong" and ones:
        scaled = judge(claim, found.symbol, printed, [found.expression.xreplace(ones)])
        if scaled.verdict == "correct":
            return replace(scaled, summary=("It holds for a total of 1, as the start has.",))
    if finding.verdict == "wrong" and any(
        judge(claim, found.symbol, printed, [found.expression**k]).verdict == "correct"
        for k in (2, sp.S.Half)
    ):
        return replace(
            finding,
            summary=(
                "It is the square or the root of R0: the same threshold, for another count "
                "of generations. Give new_infections for that convention.",
            ),
        )
    return finding


KINDS = {
    "jacobian": Kind(_jacobian, ("entry", "present")),
    "equilibrium": Kind(_equilibrium, ("present", "state")),
    "derivative": Kind(_derivative, ("function", "present", "relation", "given", "on_face")),
    "identity": Kind(_identity, ("present", "free_states")),
    "r0": Kind(_r0, ("infected", "new_infections")),
}
