"""What is concluded of a statement. `certified` is the only way to a verified verdict."""

from dataclasses import dataclass
from enum import Enum, auto

from isocline.proofs.names import Names
from isocline.standing import Standing
from isocline.verify.checker import Certificate, Verdict, check
from isocline.verify.refusal import Refused
from isocline.verify.relations import Relation
from isocline.verify.statements import Statement


class Doubt(Enum):
    """Why a statement is undecided."""

    NO_METHOD = auto()
    """The search ran to its end."""
    OVER_BUDGET = auto()
    """It ran out of time, or met a formula that was too large."""
    NO_EXAMPLE = auto()
    """No point was found at which the formula is defined."""
    HYPOTHESES_FAIL = auto()
    """They do not hold at the claim's own numbers."""
    NOT_EVERYWHERE = auto()
    """The proof uses a hypothesis on all states, and no parameters are known to meet that."""
    REFUSED = auto()
    """The checker did not pass what the search proposed."""


@dataclass(frozen=True)
class Decision:
    statement: Statement
    """What was decided. A proof for generic parameters has added its exceptions."""
    names: Names
    verdict: Verdict | None = None
    """None if it is undecided."""
    standing: Standing | None = None
    certificate: Certificate | None = None
    doubt: Doubt | None = None
    branch: tuple[Relation, ...] = ()
    """Hypotheses of the statement that leave out other branches of the equilibrium."""
    is_other_root: bool = False
    """Whether a formula that is refuted fits an equilibrium that is not feasible."""


def undecided(statement: Statement, names: Names, doubt: Doubt) -> Decision:
    return Decision(statement, names, doubt=doubt)


def certified(statement: Statement, names: Names, certificate: Certificate) -> Decision:
    """What the checker says that the certificate shows, whatever the search meant by it."""
    try:
        verdict = check(statement, certificate)
    except Refused:
        return undecided(statement, names, Doubt.REFUSED)
    return Decision(statement, names, verdict, Standing.VERIFIED, certificate)
