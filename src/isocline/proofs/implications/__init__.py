"""The one search for proofs of signs and identities: an Implication in, a Contradiction out.

The conclusion is denied, and the facts are then shown to contradict one another.

    driver        tries the short cuts, and then
    refuting      the whole search, with its cases. It uses
    equations     to use the equations up, by substitution and `division`;
    inequalities  to strip those that are left of the factors whose signs are known;
    slacks        to turn the short ones into signs of new variables; and
    signs         to show that one of them has the other sign, given the rest.

Each works on a `ledger`, which takes every step through the checker at once. So a search cannot go
on from a step that is wrong. `pruning` then drops the steps that nothing used.
"""

from isocline.proofs.implications.driver import Attempt, attempt
from isocline.proofs.implications.refuting import QUICK, SHALLOW, THOROUGH

__all__ = ["QUICK", "SHALLOW", "THOROUGH", "Attempt", "attempt"]
