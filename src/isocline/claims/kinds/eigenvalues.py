"""The claim that printed numbers are eigenvalues of the Jacobian at an equilibrium."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import sympy as sp
from scipy.optimize import linear_sum_assignment

from isocline.algebra.values import sign_of
from isocline.claims.claim import NUMBER_FIELDS, Claim, Finding, Kind, require
from isocline.claims.digits import DIGITS, among_equilibria, names_present, rank
from isocline.claims.printed import Printed, Reader, in_each_reading
from isocline.phrases import Row, say
from isocline.standing import Standing
from isocline.steady_states.equilibria import equilibria
from isocline.steady_states.spectra import Eigenvalue, spectrum

# The sign of an exponent does not part the real from the imaginary.
_SIGN = r"\\pm|\\mp|±|(?<![eE{^])[-+]"
_SIZE = r"(?:(?!\\pm|\\mp)[^-+±]|(?<=[eE{^])[-+])*?"
_COMPLEX = re.compile(rf"(?:(.*?)({_SIGN}))??({_SIZE})[ij]")
_I_FIRST = re.compile(rf"(^|{_SIGN})[ij]([\d.].*)$")


class _Complex(NamedTuple):
    real: Printed
    imaginary: Printed | None
    """None for a real number."""

    def __complex__(self) -> complex:
        return complex(self.real.value, 0 if self.imaginary is None else self.imaginary.value)

    def verdict(self, true: Eigenvalue) -> str:
        if self.imaginary is None:
            outcomes = [self.real.matches(true.real), not sign_of(true.imaginary)]
        else:
            outcomes = [self.real.matches(true.real), self.imaginary.matches(true.imaginary)]
        if False in outcomes:
            return "wrong"
        return "undecided" if None in outcomes else "correct"


def _read(reader: Reader, text: str) -> list[_Complex]:
    compact = _I_FIRST.sub(r"\1\2i", reader.text(text).replace(" ", ""))
    parts = _COMPLEX.fullmatch(compact)
    if parts is None:
        return [_Complex(reader.number(text), None)]
    real = reader.number(parts[1] if parts[1] else "0")
    size = reader.number(parts[3] if parts[3] else "1")
    signs = {None: [1], "+": [1], "-": [-1]}.get(parts[2], [1, -1])
    return [_Complex(real, size._replace(value=sign * size.value)) for sign in signs]


def _rows(values: Sequence[_Complex | Eigenvalue]) -> tuple[Row, ...]:
    return tuple(Row(sp.Symbol(f"lambda{k}"), complex(z)) for k, z in enumerate(values, 1))


def _compared(printed: Sequence[_Complex], true: Sequence[Eigenvalue]) -> tuple[float, Finding]:
    """Each printed number gets an eigenvalue of its own: one that it matches, else a near one."""
    gaps = np.abs(np.subtract.outer([complex(z) for z in printed], [complex(z) for z in true]))
    ranks = np.array([[rank(mine.verdict(z)) for z in true] for mine in printed])
    penalty = (len(printed) + 1.0) ** ranks
    places = linear_sum_assignment(penalty + gaps / (gaps.sum() + 1e-300))
    paired = [true[k] for k in places[1]]
    verdicts = [mine.verdict(z) for mine, z in zip(printed, paired)]
    verdict, read = max(verdicts, key=rank), _rows(printed)
    names = [row.left for row, own in zip(read, verdicts) if own == verdict]
    standing = Standing.EXACT if all(z.is_enclosed for z in true) else Standing.NUMERICAL
    distance = float(gaps[places].sum())
    if verdict == "correct":
        return distance, Finding("correct", read=read, standing=standing)
    if verdict == "undecided":
        summary = say("The printed digits do not decide {}.", names)
        return distance, Finding("undecided", summary, read, _rows(paired))
    summary = say("To the printed digits, it is wrong in {}.", names)
    data = {"slip": "digits"}
    return distance, Finding("wrong", summary, read, _rows(paired), data=data, standing=standing)


def _eigenvalues(claim: Claim, reader: Reader) -> Finding:
    model = claim.at_numbers()
    printed = [z for text in claim.table.texts("printed") for z in _read(reader, text)]
    claim.table.get("present")
    count = len(model.states)
    require(0 < len(printed) <= count, claim, "printed", f"there are {count} eigenvalues")
    known = equilibria(model, digits=DIGITS)
    findings = []
    for point in known.having(names_present(claim)):
        if (true := spectrum(model, point)) is None:
            findings.append((0.0, Finding("undecided", ("The Jacobian is not defined there.",))))
        else:
            findings.append(_compared(printed, true))
    findings.sort(key=lambda pair: (rank(pair[1].verdict), pair[0]))
    return among_equilibria(findings[0][1] if findings else None, known, claim)


KIND = Kind(in_each_reading(_eigenvalues), ("present", *NUMBER_FIELDS))
