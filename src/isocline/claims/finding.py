"""What is found of one claim: the verdict, what it rests on, and what the reader is shown."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TypedDict

import sympy as sp

from isocline.display import Fact, Word
from isocline.phrases import Row
from isocline.proofs.decision import Decision
from isocline.standing import Standing


class Verdict(Word):
    CORRECT = "correct"
    WRONG = "wrong"
    UNDECIDED = "undecided"
    UNREADABLE = "unreadable"
    """The claim has bad input."""


class Slip(Word):
    """The sort of error in a wrong claim."""

    SIGN = "sign"
    EXTRA_TERM = "extra term"
    LOST_TERM = "lost term"
    EXTRA_FACTOR = "extra factor"
    LOST_FACTOR = "lost factor"
    SYMBOL = "symbol"
    EXPONENT = "exponent"
    TERMS = "terms"
    """No one small change makes the formula right."""
    DEGREE = "degree"
    DIGITS = "digits"
    MISSING_DETERMINANT = "missing determinant"
    """The conditions do not imply all of Hurwitz's."""
    NOT_NECESSARY = "not necessary"
    """Hurwitz's conditions do not imply those that are printed."""


class Witness(TypedDict, total=False):
    """A counterexample. It is a mapping because it extends the one that `prove` gives its users."""

    values: Mapping[sp.Symbol, sp.Rational | float]
    """The point at which a formula or a condition fails."""
    printed: sp.Rational | float
    right: sp.Rational | float
    """The values there of the printed formula and of the true one."""
    parameters: Mapping[sp.Symbol, sp.Rational | float]
    """Those for which a theorem fails."""
    state: Mapping[sp.Symbol, sp.Rational | float]
    command: list[str]
    """The arguments of an `isocline` command that shows the failure."""


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    standing: Standing | None = None
    """What a verdict of correct or wrong rests on."""
    summary: tuple[Fact, ...] = ()
    """One paragraph."""
    steps: tuple[Fact, ...] = ()
    """The details, a paragraph each."""

    given: tuple[Row, ...] = ()
    """The hypotheses, as they were read."""
    read: tuple[Row, ...] = ()
    """The formulas as they were read, with the differences marked."""
    right: tuple[Row, ...] = ()

    decisions: tuple[Decision, ...] = ()
    """The statements that the verdict is about, with their certificates."""
    is_argued: bool = False
    """Whether the reader is shown the argument in them."""

    witness: Witness | None = None
    slip: Slip | None = None
    positive_factor: sp.Expr | None = None
    """One that would make a wrong formula right."""
    degree: int | None = None
    """Of the right polynomial, if the printed one has another."""
    wrong_powers: tuple[int, ...] | None = None
    """Of a polynomial. None if its coefficients were not compared."""

    is_vacuous: bool = False
    is_one_branch: bool = False
    """Whether a formula holds on only one of several feasible branches."""
    is_basin: bool = False
    """Whether a threshold is a change of basin, and no bifurcation."""
    is_damaged: bool = False
    """Whether the claim was left alone because the copy of the paper is damaged."""


def correct(standing: Standing, *summary: Fact, read: Sequence[Row] = ()) -> Finding:
    return Finding(Verdict.CORRECT, standing, summary, read=tuple(read))


def wrong(
    standing: Standing, *summary: Fact, read: Sequence[Row] = (), right: Sequence[Row] = ()
) -> Finding:
    return Finding(Verdict.WRONG, standing, summary, read=tuple(read), right=tuple(right))


def undecided(*summary: Fact, read: Sequence[Row] = (), right: Sequence[Row] = ()) -> Finding:
    return Finding(Verdict.UNDECIDED, summary=summary, read=tuple(read), right=tuple(right))


def relation_rows(relations: Sequence[sp.Rel]) -> tuple[Row, ...]:
    return tuple(Row(r.lhs, r.rhs, r.rel_op.replace("==", "=")) for r in relations)
