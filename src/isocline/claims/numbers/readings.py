"""A claim's texts -> its printed numbers, and its finding over all the ways to read them.

1,234 may be a thousand or one. Such a claim is right in the reading that the file's other numbers
show, and wrong only if it is wrong in both.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

import sympy as sp

from isocline.claims.claim import LONGEST_QUOTE, Claim
from isocline.claims.facts.numbers import Ambiguous
from isocline.claims.finding import Finding, Verdict, undecided
from isocline.claims.kind import Kind, enter
from isocline.claims.numbers.marks import Mark, mark_of, possible_marks, with_plain_commas
from isocline.claims.numbers.printed import Printed
from isocline.errors import InputError
from isocline.model.expressions import exact
from isocline.read.formula.latex import plain

_NUMBER = re.compile(
    r"(?P<sign>[-+]?)(?P<digits>[\d.,]*\d[\d.,]*)"
    r"(?:(?:[eE]|(?:\\times|\\cdot|\*)10\^)\{?(?P<exponent>[-+]?\d{1,3})\}?)?"
)
_POWER_OF_TEN = re.compile(r"^([-+]?)10\^")  # with no mantissa


@dataclass
class Reader:
    """Reads the numbers of one claim, taking `mark` as the decimal one wherever both would fit."""

    claim: Claim
    mark: Mark
    doubtful: str | None = None
    """The first number that both would fit."""

    def text(self, text: str, key: str = "printed") -> str:
        """Without LaTeX's spacing and decoration."""
        with self.claim.table.at(key):
            return plain(with_plain_commas(text), {})

    def number(self, text: str, key: str = "printed") -> Printed:
        text = self.text(text, key)
        parts = _NUMBER.fullmatch(_POWER_OF_TEN.sub(r"\g<1>1*10^", text.replace(" ", "")))
        if parts is None or ", " in text:  # a comma before a space parts two numbers
            raise self._not_a_number(text, key)
        marks = possible_marks(parts["digits"], has_exponent=bool(parts["exponent"]))
        if not marks:
            raise self._not_a_number(text, key)
        mark = self._chosen(parts["digits"], marks)
        digits = parts["digits"].replace(mark.other.value, "").replace(mark.value, ".")
        number = Decimal(f"{parts['sign']}{digits}e{parts['exponent'] or 0}")
        with self.claim.table.at(key):
            return Printed(exact(number), sp.Integer(10) ** int(number.as_tuple().exponent))

    def _not_a_number(self, text: str, key: str) -> InputError:
        mend = "Write it like '1.25', '4,311.6' or '3.3 \\times 10^{-7}'."
        return self.claim.table.error(key, f"{text[:LONGEST_QUOTE]} is not a number", mend)

    def _chosen(self, digits: str, marks: list[Mark]) -> Mark:
        if len(marks) == 1 or digits.isdigit():
            return marks[0]
        # 1.234 is in doubt only in a paper that is seen to write decimal commas.
        if "." in digits and mark_of(self.claim.numbers_of_paper) is not Mark.COMMA:
            return Mark.POINT
        if self.doubtful is None:
            self.doubtful = digits
        return self.mark


NumberJudge = Callable[[Claim, Reader], Finding]


def kind_with_numbers(name: str, *keys: str) -> Callable[[NumberJudge], NumberJudge]:
    """Like `kind`, for a judge that reads printed numbers. It is called for each reading."""

    def register(judge: NumberJudge) -> NumberJudge:
        enter(name, Kind(partial(_in_each_reading, judge), keys, prints_numbers=True))
        return judge

    return register


def _in_each_reading(judge: NumberJudge, claim: Claim) -> Finding:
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
    return _reconciled(findings, mark_of(claim.numbers_of_paper), str(reader.doubtful))


def _reconciled(findings: Mapping[Mark, Finding], usual: Mark | None, digits: str) -> Finding:
    with_point, with_comma = findings[Mark.POINT].verdict, findings[Mark.COMMA].verdict
    likelier = findings[usual or Mark.POINT]
    if with_point is with_comma:
        return likelier
    if usual is not None and likelier.verdict is Verdict.CORRECT:
        return likelier
    return undecided(Ambiguous(digits, with_point, with_comma), read=likelier.read)
