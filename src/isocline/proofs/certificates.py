"""`verify_certificates`: a file of certificates -> whether each holds.

It needs no search and no SymPy. That is why its result is worded here, and not in `writeup`.
"""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from isocline.errors import InputError
from isocline.files import read_text
from isocline.verify.files import Result, loads
from isocline.verify.refusal import Malformed, Refused
from isocline.verify.wording import report

MAX_BYTES = 50_000_000  # far more than a paper's certificates, and still quick to parse
_MEND = "Write it again with `isocline check --certificates` or `isocline prove --certificates`."


@dataclass(frozen=True)
class Verified:
    label: str
    verdict: str
    """What the file says."""
    holds: bool
    reason: str
    """If it holds: proved, refuted or vacuous. If not: why the checker refused."""
    _result: Result


@dataclass(frozen=True)
class Verification:
    """True if every certificate holds."""

    results: tuple[Verified, ...]

    @property
    def passed(self) -> bool:
        return all(result.holds for result in self.results)

    def __bool__(self) -> bool:
        return self.passed

    def __len__(self) -> int:
        return len(self.results)

    def __iter__(self) -> Iterator[Verified]:
        return iter(self.results)

    def __getitem__(self, index: int) -> Verified:
        return self.results[index]

    def __str__(self) -> str:
        lines, equations = [], None
        for verified in self.results:
            statement = verified._result.statement
            are_new = statement.equations != equations
            equations = statement.equations
            lines.append(_headline(verified))
            lines += (f"    {line}" for line in report(statement, are_new))
            lines.append("")
        holding = sum(verified.holds for verified in self.results)
        lines.append(f"{holding} of {len(self.results)} certificates hold.")
        return "\n".join(lines)


def _headline(verified: Verified) -> str:
    # A label is a stranger's text, and must not pass for a line of ours.
    label = "".join(c if c.isprintable() else " " for c in verified.label)
    if verified.holds:
        return f"{label}: {verified.verdict}; the statement is {verified.reason}"
    return f"{label}: {verified.verdict}; REFUSED, since {verified.reason}"


def _verified(result: Result) -> Verified:
    try:
        return Verified(result.label, result.verdict, True, result.confirm(), result)
    except Refused as refusal:
        return Verified(result.label, result.verdict, False, str(refusal), result)


def verify_certificates(path: str | PathLike[str]) -> Verification:
    """Check every certificate in a file. It is true if all hold, and prints each statement."""
    try:
        results = loads(read_text(Path(path), limit=MAX_BYTES))
    except json.JSONDecodeError as error:
        raise InputError(f"this is not JSON: {error.msg}", _MEND, path, error.lineno) from None
    except Malformed as error:
        raise InputError(str(error), _MEND, path) from None
    except InputError:  # a ValueError too, but it has its own message
        raise
    except (RecursionError, ValueError):
        raise InputError("its nesting, or a number in it, is past the limit", _MEND, path) from None
    return Verification(tuple(map(_verified, results)))
