"""What each search for a correction takes and gives: a `Misprint`, and a `Mend`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

import sympy as sp

from isocline.claims.claim import Claim
from isocline.claims.finding import Slip
from isocline.display import Fact
from isocline.model.expressions import symbols_in
from isocline.proofs.samples import Sample, samples
from isocline.proofs.setting import Setting

# The first points have the smallest numbers, at which formulas agree by accident. After this many,
# the numbers are varied enough.
_POINTS = 24


@dataclass(frozen=True)
class Misprint:
    """A formula that has been refuted."""

    claim: Claim
    setting: Setting
    """That of the refuted statement."""
    printed: sp.Expr
    at_rest: bool = True

    def meaning(self, e: sp.Expr) -> sp.Expr:
        return self.claim.meaning(e, self.at_rest)

    def in_notation(self, e: sp.Expr) -> sp.Expr:
        return self.claim.in_notation(e, self.printed, self.at_rest)


@dataclass(frozen=True)
class Mend:
    slip: Slip
    fact: Fact
    formula: sp.Expr
    """The right one."""
    wrong_parts: frozenset[sp.Expr] = frozenset()
    """What to mark in the printed formula."""
    right_parts: frozenset[sp.Expr] = frozenset()
    """What to mark in the right one."""


def points(setting: Setting, about: Sequence[sp.Expr], count: int = _POINTS) -> list[Sample]:
    """Points at which the formulas are defined. A symbol that nothing constrains is positive."""
    locus = setting.locus
    free = symbols_in(about) - symbols_in([*locus.equations, *locus.facts])
    drawn = samples(replace(locus, positive=locus.positive | free), about)
    defined = (sample for sample in drawn if all(sample.ball(e).is_finite() for e in about))
    return list(islice(defined, count))
