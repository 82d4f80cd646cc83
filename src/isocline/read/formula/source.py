"""What the readers of numbers, words and signs know of the formula as a whole."""

import re
from dataclasses import dataclass
from functools import cached_property

from isocline.read.formula.scope import Scope

_TIMES = re.compile(r"(?<![*^])\*(?!\*)")  # neither a power nor an equilibrium's star


@dataclass(frozen=True)
class Source:
    text: str
    """Plain, as `latex.laid_out` gives it."""
    scope: Scope
    is_latex: bool

    @cached_property
    def by_letters(self) -> bool:
        """Whether the formula writes products without a sign, as print does and code does not."""
        return self.is_latex or _TIMES.search(self.text) is None
