"""The description of each type of result, and the wording of each type of fact.

A module of this package registers its functions here, by the annotation of their argument.
`writeup.rendering` imports those modules.
"""

from collections.abc import Iterable
from functools import singledispatch

from isocline.display import Displayed, Fact
from isocline.errors import InputError
from isocline.phrases import Phrase
from isocline.writeup.document import Block


@singledispatch
def blocks(result: Displayed) -> Iterable[Block]:
    """All that a reader is told of a result."""
    raise InputError(f"there is no description of {type(result).__name__}")


@singledispatch
def wording(fact: Fact) -> Phrase:
    """A fact as a sentence. One without a wording is our slip, not the user's."""
    raise NotImplementedError(f"{type(fact).__name__} has no wording in writeup.describe")
