"""Facts on a claim of any kind."""

from dataclasses import dataclass
from enum import Enum, auto

import sympy as sp

from isocline.display import Fact
from isocline.proofs.decision import Doubt


class Outcome(Fact, Enum):
    PROVED = auto()
    FALSE = auto()
    VACUOUS = auto()
    TOO_LARGE = auto()


@dataclass(frozen=True)
class InDoubt(Fact):
    """The search decided nothing."""

    doubt: Doubt


@dataclass(frozen=True)
class Damaged(Fact):
    """The copy of the paper cannot be trusted here."""

    reason: str


@dataclass(frozen=True)
class NotStatable(Fact):
    """The checker refused the statement itself."""

    reason: str


@dataclass(frozen=True)
class AtPart(Fact):
    """What follows is about one entry of a matrix or a tuple."""

    name: sp.Expr


class OnParts(Fact, Enum):
    MIXED_BRANCHES = auto()
    TRANSPOSED = auto()


@dataclass(frozen=True)
class Quoted(Fact):
    """What another stage has already worded: the message of an error, or a remark."""

    text: str
