"""The claim that printed numbers are eigenvalues of the Jacobian at an equilibrium."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import sympy as sp

from isocline.algebra.values import sign_of
from isocline.claims.claim import Claim
from isocline.claims.facts.numbers import EigenvaluesUndecided, OnNumbers, WrongDigits
from isocline.claims.finding import Finding, Slip, Verdict, correct, undecided, wrong
from isocline.claims.kind import NUMBER_KEYS
from isocline.claims.numbers.digits import rank, verdict_of
from isocline.claims.numbers.equilibria import among_equilibria, fine_equilibria
from isocline.claims.numbers.printed import Printed
from isocline.claims.numbers.readings import Reader, kind_with_numbers
from isocline.phrases import Row
from isocline.standing import Standing
from isocline.steady_states.spectra import Eigenvalue, spectrum

# The sign of an exponent does not part the real from the imaginary.
_SIGN = r"\\pm|\\mp|±|(?<![eE{^])[-+]"
_SIZE = r"(?:(?!\\pm|\\mp)[^-+±]|(?<=[eE{^])[-+])*?"
_COMPLEX = re.compile(rf"(?:(?P<real>.*?)(?P<sign>{_SIGN}))??(?P<size>{_SIZE})[ij]")
_I_FIRST = re.compile(rf"(^|{_SIGN})[ij]([\d.].*)$")  # 1 + i2
_TINY = 1e-300  # keeps 0/0 away when every number is exactly right


@dataclass(frozen=True)
class _Complex:
    real: Printed
    imaginary: Printed | None = None
    """None for a number that is printed as real."""

    def __complex__(self) -> complex:
        if self.imaginary is None:
            return complex(self.real.value, 0)
        return complex(self.real.value, self.imaginary.value)

    def verdict(self, true: Eigenvalue) -> Verdict:
        if self.imaginary is None:
            return verdict_of([self.real.matches(true.real), not sign_of(true.imaginary)])
        return verdict_of([self.real.matches(true.real), self.imaginary.matches(true.imaginary)])


@dataclass(frozen=True)
class _Fit:
    """Of the printed numbers to the spectrum at one equilibrium."""

    finding: Finding
    distance: float = 0.0


@kind_with_numbers("eigenvalues", "present", *NUMBER_KEYS)
def _eigenvalues(claim: Claim, reader: Reader) -> Finding:
    model = claim.at_numbers()
    printed = [z for text in claim.table.texts("printed") for z in _read(reader, text)]
    claim.require_present()
    if not 0 < len(printed) <= len(model.states):
        raise claim.table.error("printed", f"there are {len(model.states)} eigenvalues")
    known = fine_equilibria(model)
    fits = [_fit(printed, spectrum(model, point)) for point in known.having(claim.present_names)]
    best = None
    if fits:
        best = min(fits, key=lambda fit: (rank(fit.finding.verdict), fit.distance)).finding
    return among_equilibria(best, known, claim)


def _read(reader: Reader, text: str) -> list[_Complex]:
    """One number, or with ± a conjugate pair."""
    compact = _I_FIRST.sub(r"\1\2i", reader.text(text).replace(" ", ""))
    parts = _COMPLEX.fullmatch(compact)
    if parts is None:
        return [_Complex(reader.number(text))]
    real, size = reader.number(parts["real"] or "0"), reader.number(parts["size"] or "1")
    upper, lower = _Complex(real, size), _Complex(real, Printed(-size.value, size.unit))
    match parts["sign"]:
        case None | "+":
            return [upper]
        case "-":
            return [lower]
    return [upper, lower]


def _paired(printed: Sequence[_Complex], true: Sequence[Eigenvalue]) -> list[Eigenvalue]:
    """An eigenvalue of its own for each printed number: one that it matches, else a near one."""
    from scipy.optimize import linear_sum_assignment  # SciPy is slow to load

    gaps = np.abs(np.subtract.outer([complex(z) for z in printed], [complex(z) for z in true]))
    ranks = np.array([[rank(number.verdict(z)) for z in true] for number in printed])
    # One worse verdict outweighs all the better ones. The gaps sum to 1, so they only break ties.
    penalties = (len(printed) + 1.0) ** ranks
    _, columns = linear_sum_assignment(penalties + gaps / (gaps.sum() + _TINY))
    return [true[k] for k in columns]


def _fit(printed: Sequence[_Complex], true: Sequence[Eigenvalue] | None) -> _Fit:
    if true is None:
        return _Fit(undecided(OnNumbers.NO_JACOBIAN))
    paired = _paired(printed, true)
    distance = sum(abs(complex(number) - complex(z)) for number, z in zip(printed, paired))
    standing = Standing.NUMERICAL
    if all(z.is_enclosed for z in true):
        standing = Standing.EXACT
    return _Fit(_compared(printed, paired, standing), distance)


def _compared(
    printed: Sequence[_Complex], paired: Sequence[Eigenvalue], standing: Standing
) -> Finding:
    verdicts = [number.verdict(z) for number, z in zip(printed, paired)]
    worst, read, right = max(verdicts, key=rank), _rows(printed), _rows(paired)
    if worst is Verdict.CORRECT:
        return correct(standing, read=read)
    names = tuple(row.left for row, verdict in zip(read, verdicts) if verdict is worst)
    if worst is Verdict.UNDECIDED:
        return undecided(EigenvaluesUndecided(names), read=read, right=right)
    return replace(wrong(standing, WrongDigits(names), read=read, right=right), slip=Slip.DIGITS)


def _rows(values: Sequence[_Complex | Eigenvalue]) -> list[Row]:
    return [Row(sp.Symbol(f"lambda{k}"), complex(z)) for k, z in enumerate(values, 1)]
