"""Text with the gaps of `layout` -> the same without its equations' numbers.

A (2) that stayed would be a factor. One that is set apart is dropped, and one in doubt is refused.
"""

import re

from isocline.errors import InputError
from isocline.read.formula.layout import BREAK, LOOSE, NEW_LINE, RELATION, WIDE
from isocline.read.formula.tex import END

_LABEL = r"""
    \( \s*
    (?: (?:[A-Z]\.?)? \d{1,3} (?:[.-]\d{1,3})* [a-h]? '*    # 2, 3.1a, A.2, H1, 2'
      | i{2,3} | iv                                         # i and v alone may be names
      | \*+ | \\ast | \\star
    )
    \s* \)
"""
_SPACE_IN_LINE = rf"[^\S{BREAK}]*"
_FIRST_LABEL = re.compile(
    rf"""
    (?: ^ | (?<=[{BREAK}]) ) {_SPACE_IN_LINE}
    {_LABEL}
    (?= [ {LOOSE}]* [{WIDE}:] ) :?    # set apart by a wide gap or a colon
    """,
    re.VERBOSE,
)
_LAST_LABEL = re.compile(
    rf"""
    {_LABEL}
    (?= {_SPACE_IN_LINE} (?: [.,;] {_SPACE_IN_LINE} )? (?: [{BREAK}] | $ ) )
    """,
    re.VERBOSE,
)
_EQNO = re.compile(rf"\\l?eqno{END}[^{BREAK}]*")
# What leads from a formula to its number.
_LEADER = re.compile(
    r"""
    (?: \s | [,;]
      | (?<!\d) \. | \. (?!\Z)    # a full stop, but not that of the product 2.(3)
      | \\[lc]?dots
    )* \Z
    """,
    re.VERBOSE,
)
_ENDS_IN_OPERATOR = re.compile(
    rf"""
    (?: [-+/^(]
      | (?<!\^) \*    # a raised star is no product
      | \\ (?:times|cdot|div)
      | {RELATION}
    ) \Z
    """,
    re.VERBOSE,
)
# A search for the end of a text tries every start, so only this many last characters are given it.
_LONGEST_LEADER = 200
_LONGEST_OPERATOR = 20


def without_equation_numbers(text: str) -> str:
    """Drop each (2) or (3.1a) that is set apart at the start or the end of a line."""
    text = _EQNO.sub(" ", text)
    text = _FIRST_LABEL.sub(" ", text)
    # From the last, so that the places of the others stay as they are.
    for label in reversed(list(_LAST_LABEL.finditer(text))):
        formula, leader = _split_off_leader(text[: label.start()])
        if not formula or _ENDS_IN_OPERATOR.search(formula[-_LONGEST_OPERATOR:]):
            continue  # the bracket is an operand
        is_set_apart = leader.strip(f" {LOOSE}{NEW_LINE}") != ""
        if is_set_apart:
            text = formula + text[label.end() :]
        elif LOOSE in leader or NEW_LINE in leader:
            raise number_or_factor(label[0])
    return text


def _split_off_leader(text: str) -> tuple[str, str]:
    leader = _LEADER.search(text[-_LONGEST_LEADER:])
    assert leader  # it may be empty
    return text.removesuffix(leader[0]), leader[0]


def number_or_factor(label: str) -> InputError:
    return InputError(
        f"the {label} is ambiguous: it can be an equation's number or a factor",
        "Remove it, or put * before it.",
    )
