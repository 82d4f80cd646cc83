"""Refuses words in a formula, which would otherwise be read as products of their letters."""

import re

from isocline.errors import InputError

CONNECTIVES = (
    "for",
    "where",
    "with",
    "when",
    "whenever",
    "then",
    "iff",
    "otherwise",
    "provided",
    "not",
)
"""These are prose in any font, unless they are declared."""

_TEXT = re.compile(
    r"""
    (?<![_^]) (?<![_^]\{)    # in a script, a word is part of a name
    \\ (?: text(?:rm|it|normal)? | mbox | mathrm )
    \s* \{ ([^{}]*) \}
    """,
    re.VERBOSE,
)
_PROSE = re.compile(
    r"""
      (?: at|as|in|on|is|so|per|since        # in italics, these are products
        | (?:day|week|month|year|hour) s?    # a unit
      ) $
    | [a-zA-Z]{2,} [ ]+ [a-z]{2,}            # any two words
    """,
    re.VERBOSE,
)


def prose_error(words: str) -> InputError:
    return InputError(
        f"the formula holds the text '{words.strip()[:30]}'",
        "Give the formula alone, with any condition on it under `given`.",
    )


def alternatives_error() -> InputError:
    return InputError(
        "conditions joined by 'or' are not read", "Make a claim for each of the alternatives."
    )


def refuse_upright_prose(text: str) -> None:
    """Refuse what only its upright font shows to be words. `text` still has its fonts."""
    for words in _TEXT.findall(text):
        if _PROSE.match(words.strip()):
            raise prose_error(words)
