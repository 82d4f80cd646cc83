"""Printed numbers: how they are read, and which true values they stand for."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum
from typing import Any, NamedTuple

import sympy as sp

from isocline.algebra.values import Value, compared, sign_of
from isocline.claims.claim import Claim, Finding
from isocline.errors import InputError
from isocline.model.expressions import exact
from isocline.read.formula.latex import plain
from isocline.read.toml.tables import Table

_NUMBER = re.compile(
    r"(?P<sign>[-+]?)(?P<digits>[\d.,]*\d[\d.,]*)"
    r"(?:(?:[eE]|(?:\\times|\\cdot|\*)10\^)\{?(?P<exponent>[-+]?\d{1,3})\}?)?"
)
_POWER_OF_TEN = re.compile(r"^([-+]?)10\^")
_KINDS_WITH_NUMBERS = ("number", "point", "eigenvalues", "threshold", "range", "optimum")


class Mark(Enum):
    """What parts the whole from the fraction. The other mark then parts the thousands."""

    POINT = "."
    COMMA = ","

    @property
    def other(self) -> "Mark":
        return Mark.COMMA if self is Mark.POINT else Mark.POINT

    def fits(self, digits: str) -> bool:
        mark, separator = re.escape(self.value), re.escape(self.other.value)
        whole = rf"(?:[1-9]\d{{0,2}}(?:{separator}\d{{3}})+|\d*)"
        if self is Mark.COMMA:  # with no digit on one side, a comma is punctuation
            return bool(re.fullmatch(rf"(?=\d){whole}(?:{mark}\d+)?", digits))
        return bool(re.fullmatch(rf"{whole}(?:{mark}\d*)?", digits))


class Printed(NamedTuple):
    value: sp.Rational
    unit: sp.Rational
    """Of the last printed digit."""

    @property
    def is_bare_zero(self) -> bool:
        return bool(self.value == 0 and self.unit == 1)

    @property
    def ends(self) -> tuple[sp.Rational, sp.Rational]:
        """Of the numbers that give it when rounded or cut off. A whole unit away is excluded."""
        below = self.unit if self.value < 0 else self.unit / 2
        above = self.unit if self.value > 0 else self.unit / 2
        return self.value - below, self.value + above

    def matches(self, true: Value) -> bool | None:
        """None if an enclosure cannot tell; or if 0 stands for a number that is not zero, since
        it may or may not be meant exactly.
        """
        low, high = self.ends
        above_low, above_high = compared(true, low), compared(true, high)
        if above_low == -1 or above_high == 1:
            return False
        if above_low is None or above_high is None:
            return None
        if (above_low == 0 and self.value < 0) or (above_high == 0 and self.value > 0):
            return False
        if self.is_bare_zero and sign_of(true):
            return None
        return True


def _normal(text: str) -> str:
    """LaTeX's own {,} is a comma without the space after it."""
    return plain(text.replace("{,}", ","), {})


def _marks(digits: str, has_exponent: bool) -> list[Mark]:
    marks = [mark for mark in Mark if mark.fits(digits)]
    if has_exponent and len(marks) == 2:  # a mantissa has no thousands
        return [Mark.COMMA if "," in digits else Mark.POINT]
    return marks


@dataclass
class Reader:
    """Reads the numbers of one claim, taking `mark` as the decimal one wherever both would fit."""

    claim: Claim
    mark: Mark
    doubtful: str | None = None
    """The first number that both would fit."""

    def text(self, text: str, key: str = "printed") -> str:
        with self.claim.table.at(key):
            return _normal(text)

    def number(self, text: str, key: str = "printed") -> Printed:
        text = self.text(text, key)
        parts = _NUMBER.fullmatch(_POWER_OF_TEN.sub(r"\g<1>1*10^", text.replace(" ", "")))
        marks = _marks(parts["digits"], bool(parts["exponent"])) if parts else []
        if parts is None or not marks or ", " in text:
            raise self.claim.table.error(
                key,
                f"{text[:40]} is not a number",
                "Write it like '1.25', '4,311.6' or '3.3 \\times 10^{-7}'.",
            )
        digits, mark = parts["digits"], marks[0]
        if len(marks) == 2 and not digits.isdigit():
            mark = self._settled(digits)
        digits = digits.replace(mark.other.value, "").replace(mark.value, ".")
        number = Decimal(f"{parts['sign']}{digits}e{parts['exponent'] or 0}")
        with self.claim.table.at(key):
            return Printed(exact(number), sp.Integer(10) ** int(number.as_tuple().exponent))

    def _settled(self, digits: str) -> Mark:
        # 1.234 is in doubt only in a paper that is seen to write decimal commas.
        if "." in digits and _convention(self.claim) is not Mark.COMMA:
            return Mark.POINT
        if self.doubtful is None:
            self.doubtful = digits
        return self.mark


def _texts(entry: Any) -> Iterator[str]:
    if isinstance(entry, dict):
        entry = list(entry.values())
    if isinstance(entry, list):
        for item in entry:
            yield from _texts(item)
    elif isinstance(entry, str):
        yield entry


def _convention(claim: Claim) -> Mark | None:
    """The decimal mark of the file's printed numbers, if those that leave no doubt agree."""
    seen = set()
    for table in Table.open(claim.table.file).tables("claim"):
        if table.data.get("kind") not in _KINDS_WITH_NUMBERS:
            continue
        for text in _texts(table.data.get("printed")):
            for digits in re.findall(r"\d[\d.,]*\d", text.replace("{,}", ",")):
                if len(marks := _marks(digits, has_exponent=False)) == 1:
                    seen.add(marks[0])
    return seen.pop() if len(seen) == 1 else None


def in_each_reading(judge: Callable[[Claim, Reader], Finding]) -> Callable[[Claim], Finding]:
    """1,234 may be a thousand or one. It is right in the reading that the file's other numbers
    show, and wrong only if it is wrong in both.
    """

    def judged(claim: Claim) -> Finding:
        findings: dict[Mark, Finding] = {}
        errors = []
        for mark in Mark:
            reader = Reader(claim, mark)
            try:
                findings[mark] = judge(claim, reader)
            except InputError as error:  # such as a range whose ends are then the wrong way round
                errors.append(error)
            if reader.doubtful is None:
                break
        if not findings:
            raise errors[0]
        if len(findings) == 1:
            return next(iter(findings.values()))
        return _reconciled(findings, _convention(claim), str(reader.doubtful))

    return judged


def _reconciled(findings: dict[Mark, Finding], convention: Mark | None, digits: str) -> Finding:
    mark = Mark.POINT if convention is None else convention
    own, other = findings[mark], findings[mark.other]
    if own.verdict == other.verdict or (convention is not None and own.verdict == "correct"):
        return own
    words = (
        f"{digits} is ambiguous. With a decimal point the claim is {findings[Mark.POINT].verdict}, "
        f"and with a decimal comma it is {findings[Mark.COMMA].verdict}. Write it without a "
        "separator of thousands."
    )
    return Finding("undecided", (words,), own.read)
