"""An Implication -> an Attempt. The ways of refuting are tried in order, the cheapest first."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from isocline import budget
from isocline.proofs.implications.inequalities import closes_at_once
from isocline.proofs.implications.ledger import Ledger, Refuter, size
from isocline.proofs.implications.pruning import pruned
from isocline.proofs.implications.refuting import QUICK, SHALLOW, THOROUGH, refute
from isocline.verify import constants
from isocline.verify.algebra import Contradiction, Evaluate, Implication
from isocline.verify.refusal import Refused, TooLarge
from isocline.verify.relations import EQ, LT, NE, Relation
from isocline.verify.terms import Term, add, fact

_LONG_FACT = 60  # distinct parts of its term; a model's rate is shorter, a determinant longer
_LONGEST_EQUATED = 60  # terms; a longer factor is no exception that a reader could use
_SHORT_CUT_SHARE = 0.3  # of the time that is left; most is kept for the whole search
_CONCLUSION = 0  # the label of the first conclusion's denial


@dataclass(frozen=True)
class Attempt:
    proof: Contradiction | None
    open_cases: tuple[Term, ...] = ()
    """If it failed: what is zero in the cases that were left, the outermost first."""
    equated: tuple[Term, ...] = ()
    """If it failed: every short factor that an equation could make zero."""


def attempt(
    implication: Implication, lemmas: Sequence[Term] = (), depth: int = THOROUGH
) -> Attempt:
    """`lemmas` are not negative, and add up to the conclusion. Raises OverBudget and TooLarge."""
    ledger = Ledger(implication)
    ways: tuple[Refuter, ...] = (
        _by_evaluation,
        partial(_by_lemmas, lemmas=lemmas),
        _as_written,
        closes_at_once,
        _without_equations,
        _without_long_facts,
        partial(refute, depth=depth),
    )
    if any(map(ledger.tries, ways)):
        return Attempt(Contradiction(pruned(ledger.steps)))
    equated = tuple(ledger.term(p) for p in ledger.equated if len(p) < _LONGEST_EQUATED)
    return Attempt(None, tuple(reversed(ledger.open_cases)), equated)


def _by_evaluation(ledger: Ledger) -> bool:
    """Some fact holds no name, and is false."""
    for label, term in ledger.terms.items():
        if ledger.is_done or term.names:
            continue
        with suppress(Refused):
            if constants.sign(term) not in ledger.signs(fact(label)):
                ledger.take(Evaluate(label))
    return ledger.is_done


def _by_lemmas(ledger: Ledger, lemmas: Sequence[Term]) -> bool:
    """Each lemma is signed alone, which is far easier than to sign their sum."""
    outcomes = [ledger.rule_out(Relation(lemma, LT), _refutes_lemma) for lemma in lemmas]
    proved = [lemma for lemma in outcomes if lemma is not None]
    if not lemmas or len(proved) < len(lemmas):
        return False
    denial, total = fact(_CONCLUSION), add(*proved)
    if -1 in ledger.signs(denial):
        ledger.sign(denial, plus=total)
    else:
        ledger.sign(denial, plus=-total)
    return ledger.is_done


def _refutes_lemma(case: Ledger) -> bool:
    """The lemma's denial, which is the newest fact, takes the place of the conclusion's."""
    case.drop(_CONCLUSION)
    case.conclusions = [case.newest]
    return closes_at_once(case) or refute(case, SHALLOW)


def _as_written(ledger: Ledger) -> bool:
    """By the rules of signs alone, as for a sum of squares, which multiplying out would hide."""
    for label in ledger.conclusions:
        term = ledger.terms[label]
        with suppress(Refused):
            if size(term) < _LONG_FACT and ledger.signs(term).isdisjoint(ledger.signs(fact(label))):
                ledger.sign(fact(label), plus=term)
    return ledger.is_done


def _without_equations(ledger: Ledger) -> bool:
    """Many inequalities hold at every state, and swell if an equilibrium is put into them."""
    if not ledger.conclusions or ledger.signs(fact(_CONCLUSION)) in (EQ.signs, NE.signs):
        return False
    equations = ledger.equations()
    if not equations:
        return False
    return _leaving_out(ledger, [*equations, *_long_facts(ledger)])


def _without_long_facts(ledger: Ledger) -> bool:
    return _leaving_out(ledger, _long_facts(ledger))


def _long_facts(ledger: Ledger) -> list[int]:
    """Other than equations."""
    zeros = ledger.labels(EQ.signs)
    return [k for k in ledger.active if k not in zeros and size(ledger.terms[k]) > _LONG_FACT]


def _leaving_out(ledger: Ledger, labels: Sequence[int]) -> bool:
    """A quick search without these facts."""
    if not labels or any(label in labels for label in ledger.conclusions):
        return False
    ledger.active = [label for label in ledger.active if label not in labels]
    with suppress(TooLarge, budget.OverBudget), budget.share(_SHORT_CUT_SHARE):
        return refute(ledger, QUICK)
    return False
