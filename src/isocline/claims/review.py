"""What `check` returns: the claims of a file, each with its finding."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import overload

from isocline.claims.finding import Finding, Verdict
from isocline.display import Displayed
from isocline.model import Model
from isocline.standing import Standing


@dataclass(frozen=True)
class JudgedClaim:
    label: str
    kind: str
    """As the file spells it, even if there is no such kind."""
    line: int | None
    note: str
    finding: Finding

    @property
    def verdict(self) -> Verdict:
        return self.finding.verdict

    @property
    def standing(self) -> Standing | None:
        """None if the claim is not decided."""
        return self.finding.standing


@dataclass(frozen=True)
class Review(Displayed, Sequence[JudgedClaim]):
    model: Model
    source: str
    claims: tuple[JudgedClaim, ...]

    @property
    def passed(self) -> bool:
        return all(claim.verdict is Verdict.CORRECT for claim in self.claims)

    @overload
    def __getitem__(self, index: int) -> JudgedClaim: ...

    @overload
    def __getitem__(self, index: slice) -> tuple[JudgedClaim, ...]: ...

    def __getitem__(self, index: int | slice) -> JudgedClaim | tuple[JudgedClaim, ...]:
        return self.claims[index]

    def __len__(self) -> int:
        return len(self.claims)

    def __iter__(self) -> Iterator[JudgedClaim]:
        return iter(self.claims)
