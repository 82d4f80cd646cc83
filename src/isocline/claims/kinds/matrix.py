"""The claim that a whole matrix is the Jacobian; or F, V or the next-generation matrix F V^-1."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import product

import sympy as sp

from isocline.claims.claim import Claim
from isocline.claims.conventions import Convention, judge_by_conventions, numbers_of, with_totals
from isocline.claims.entries import jacobian_entry
from isocline.claims.facts.general import OnParts
from isocline.claims.finding import Finding, Verdict
from isocline.claims.formulas import Quantity
from isocline.claims.kind import PLACE_KEYS, kind
from isocline.claims.together import judge_jointly, judge_together
from isocline.display import Word
from isocline.model.expressions import is_defined
from isocline.read.formula.arrays import rows
from isocline.symbolic.stability import entry_name
from isocline.verify.terms import call


class _Matrix(Word):
    JACOBIAN = "jacobian"
    F = "f"
    V = "v"
    NEXT_GENERATION = "next-generation"


_STEMS = {_Matrix.F: "F", _Matrix.V: "V", _Matrix.NEXT_GENERATION: "K"}


@kind("matrix", "of", "order", "infected", "new_infections", *PLACE_KEYS)
def _matrix(claim: Claim) -> Finding:
    which = claim.choice("of", _Matrix, _Matrix.JACOBIAN)
    if which is _Matrix.JACOBIAN:
        return _jacobian(claim)
    if claim.present is not None:
        mend = "Leave it out: this matrix is taken at the disease-free state."
        raise claim.table.error("present", "present does not apply", mend)
    claim = with_totals(claim)
    order = claim.ordered("order", next(numbers_of(claim)).infected)
    return judge_by_conventions(claim, _printed(claim, order), partial(_epidemic, which, order))


def _printed(claim: Claim, order: Sequence[sp.Symbol]) -> list[sp.Expr]:
    """Row after row."""
    printed = claim.table.get("printed")
    if isinstance(printed, list):
        texts = [replace(claim.table, data={"printed": row}).texts("printed") for row in printed]
    else:
        with claim.table.at("printed"):
            texts = rows(claim.table.text("printed"))
    n = len(order)
    if len(texts) != n or any(len(row) != n for row in texts):
        mend = f"It needs a row and a column for each of {', '.join(map(str, order))}."
        raise claim.table.error("printed", f"the matrix is not {n} by {n}", mend)
    return [claim.formula(text=text) for row in texts for text in row]


def _jacobian(claim: Claim) -> Finding:
    states = claim.model.states
    order, n = claim.ordered("order", states), len(states)
    printed, quantities = _printed(claim, order), []
    for i, j in product(range(n), repeat=2):
        row, column = states.index(order[i]), states.index(order[j])
        quantities.append(jacobian_entry(claim, entry_name("J", i, j, n), row, column))
    finding = judge_together(claim, printed, quantities)
    if finding.verdict is Verdict.WRONG and all(is_defined(claim.meaning(e)) for e in printed):
        transposed = [printed[j * n + i] for i, j in product(range(n), repeat=2)]
        if judge_jointly(claim, transposed, quantities).verdict is Verdict.CORRECT:
            return replace(finding, summary=(OnParts.TRANSPOSED,), slip=None)
    return finding


def _epidemic(which: _Matrix, order: Sequence[sp.Symbol], convention: Convention) -> list[Quantity]:
    """The checker works out F and V from the new infections. Their quotient is SymPy's."""
    number, question, n = convention.number, convention.question, len(order)
    matrices = {
        _Matrix.F: number.F,
        _Matrix.V: number.V,
        _Matrix.NEXT_GENERATION: number.next_generation,
    }
    quantities = []
    for (i, x), (j, y) in product(enumerate(order), repeat=2):
        place = number.infected.index(x), number.infected.index(y)
        entry = matrices[which][place].xreplace(convention.totals)
        flow = question.term(convention.gains[x])
        if which is _Matrix.V:
            flow -= question.rate(x)
        truth = call("rest", call("diff", flow, question.term(y)))
        if which is _Matrix.NEXT_GENERATION:
            truth = question.term(entry)
        quantities.append(
            Quantity(entry_name(_STEMS[which], i, j, n), truth, partial(list, [entry]))
        )
    return quantities
