"""A printed coefficient of a bifurcation and the true one -> a finding, exactly or by its sign.

The true formulas come from `symbolic`, and are trusted. The checker compares them with the printed.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import sympy as sp

from isocline.algebra.ring import factored, is_zero
from isocline.claims.claim import Claim
from isocline.claims.conditions import implication
from isocline.claims.facts.bifurcations import OnCoefficient, UpToFactor
from isocline.claims.finding import Finding, Verdict
from isocline.claims.formulas import of_identity, with_values
from isocline.claims.verdicts import concluded
from isocline.errors import Unsupported
from isocline.model.expressions import is_defined
from isocline.phrases import Row
from isocline.proofs.decision import Decision
from isocline.proofs.formulas import decide_identity
from isocline.proofs.question import Question
from isocline.symbolic.coordinates import is_positive
from isocline.symbolic.tidy import shortest, size
from isocline.verify import checker
from isocline.verify.goals import Holds
from isocline.verify.relations import EQ, Relation

_LONGEST_SHOWN = 60  # symbols, of a right formula or of a factor


def equal(question: Question, pairs: Sequence[tuple[sp.Expr, sp.Expr]]) -> Decision:
    """Whether the two of each pair are equal, under the question's hypotheses."""
    if not all(is_defined(e) for pair in pairs for e in pair):
        raise Unsupported("It divides by zero at the bifurcation.")
    goal = Holds(tuple(Relation(question.term(a), EQ, question.term(b)) for a, b in pairs))
    return decide_identity(question.formula(goal), question.names)


def _if_short(e: sp.Expr) -> sp.Expr | None:
    e = shortest(e, factored(e))
    if size(e) > _LONGEST_SHOWN:
        return None
    return e


@dataclass(frozen=True)
class Coefficient:
    claim: Claim
    question: Question
    """With the hypotheses of the bifurcation."""
    name: sp.Expr
    truth: sp.Expr

    def exactly(self, printed: sp.Expr, meaning: sp.Expr) -> Finding:
        question = self.question
        decision = equal(question, [(meaning, self.truth)])
        finding = of_identity(self.claim, decision, [Row(self.name, printed)])
        if decision.verdict is not checker.Verdict.REFUTED:
            return finding
        finding = with_values(finding, question.term(meaning), question.term(self.truth))
        return self._with_truth(finding)

    def by_sign(self, printed: sp.Expr, meaning: sp.Expr) -> Finding:
        """Right if it is the truth times a positive factor."""
        if not is_defined(meaning) or is_zero(meaning) or is_zero(self.truth):
            return self.exactly(printed, meaning)
        factor, read = factored(meaning / self.truth), [Row(self.name, printed)]
        if factor == 1:
            return self.exactly(printed, meaning)
        finding = concluded(implication(self.question, [], [is_positive(factor)]), read)
        if finding.verdict is Verdict.CORRECT:
            return replace(finding, summary=(UpToFactor(_if_short(factor)),))
        if finding.verdict is Verdict.UNDECIDED or finding.is_vacuous:
            return finding
        # A factor that is merely zero somewhere, as a square is, does not refute it.
        opposite = implication(self.question, [], [sp.Ge(factor, 0, evaluate=False)])
        if opposite.verdict is not checker.Verdict.REFUTED:
            raise Unsupported("It could not be shown to have the right sign, nor not to.")
        return self._with_truth(concluded(opposite, read, OnCoefficient.OTHER_SIGN))

    def _with_truth(self, refuted: Finding) -> Finding:
        right = _if_short(self.truth)
        if right is None:
            return refuted
        return replace(refuted, right=(Row(self.name, right),))
