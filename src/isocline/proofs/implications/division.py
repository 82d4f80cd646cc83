"""A term and an equation -> a term of the same sign, and of lower degree in one variable."""

from isocline import budget
from isocline.algebra.polynomials import Poly, coefficients, degree, multiply
from isocline.proofs.implications.ledger import Ledger
from isocline.verify.terms import ONE, Term

_COST_OF_A_TERM = 100  # in products of two terms; it stops a remainder that swells


def reduced(ledger: Ledger, term: Term, zero: Term, v: int) -> Term | None:
    """`zero` is known to be zero. None if its leading coefficient in variable v may be so too."""
    p, q = ledger.value(term).num, ledger.value(zero).num
    if degree(p, v) < degree(q, v):
        return term
    lead = ledger.nonzero_product(coefficients(q, v)[-1])
    if lead is None:
        return None
    k, quotient = pseudo_quotient(p, q, v)
    scale = lead**k if k else ONE
    return scale * term - ledger.term(quotient) * zero


def pseudo_quotient(p: Poly, q: Poly, v: int) -> tuple[int, Poly]:
    """k and Q with lead^k p - Q q of lower degree in v than q, where lead is q's.

    This is pseudo-division (Knuth, The Art of Computer Programming, section 4.6.1), but with k
    even, so that the remainder has the sign of p where q is zero.
    """
    lead, x = coefficients(q, v)[-1], q.context().gen(v)
    k, quotient = 0, p * 0
    while degree(p, v) >= degree(q, v):
        step = coefficients(p, v)[-1] * x ** (degree(p, v) - degree(q, v))
        if lead.is_constant():
            step = step / lead
        else:
            p, quotient, k = multiply(lead, p), multiply(lead, quotient), k + 1
        p, quotient = p - multiply(step, q), quotient + step
        budget.spend(_COST_OF_A_TERM * len(p))
    if k % 2:
        return k + 1, multiply(lead, quotient)
    return k, quotient
