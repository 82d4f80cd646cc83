"""What a kind of claim is, and how it enters itself among the kinds. See `kinds/__init__.py`."""

from collections.abc import Callable
from dataclasses import dataclass

from isocline.claims.claim import Claim
from isocline.claims.finding import Finding

Judge = Callable[[Claim], Finding]

COMMON_KEYS = ("label", "kind", "printed", "define", "notation", "symbols", "damaged", "note")
"""Those that every claim may have."""
PLACE_KEYS = ("present", "branch", "given")
"""The equilibrium and the hypotheses, which `Claim.given` reads."""
NUMBER_KEYS = ("scenario", "values", "initial")
"""The numbers at which a claim is judged, which `Claim.at_numbers` reads."""


@dataclass(frozen=True)
class Kind:
    judge: Judge
    keys: tuple[str, ...]
    """Those that its claims may have, beside the common ones."""
    declaring: tuple[str, ...] = ()
    """The keys that declare names, such as a variable, for the claim's formulas and `define`."""
    prints_numbers: bool = False
    """Whether `printed` holds numbers, which then show what decimal mark the paper uses."""


KINDS: dict[str, Kind] = {}


def enter(name: str, entry: Kind) -> None:
    if name in KINDS:
        raise ValueError(f"two kinds of claim are named {name}")
    KINDS[name] = entry


def kind(name: str, *keys: str, declaring: tuple[str, ...] = ()) -> Callable[[Judge], Judge]:
    """Makes a function the judge of the claims that say `kind = name`."""

    def register(judge: Judge) -> Judge:
        enter(name, Kind(judge, keys, declaring))
        return judge

    return register
