"""Claims that print numbers, judged to their printed digits: number, point,
eigenvalues, converges.
"""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from scipy.optimize import linear_sum_assignment

from isocline.claims.claim import NUMBER_FIELDS, Claim, Finding, Kind, require
from isocline.display import Row, say
from isocline.model import Model
from isocline.model.expressions import exact, symbols_in
from isocline.names import star
from isocline.numeric.equilibria import equilibria
from isocline.numeric.fates import fate
from isocline.numeric.rest import Equilibrium
from isocline.read.latex import plain

_MANTISSA = r"[-+]?(?:\d{1,3}(?:,\d{3})+|\d+)?\.?\d*(?<=[\d.])"
_REAL = _MANTISSA + r"(?:(?:[eE]|(?:\\times|\\cdot|\*)10\^\{?)[-+]?\d{1,3}\}?)?"
_DIGITS = 40


class Printed(NamedTuple):
    value: sp.Rational
    unit: sp.Rational
    """Of the last printed digit."""

    def matches(self, true: Any) -> bool:
        """Rounded or cut off."""
        gap = exact(Decimal(str(true))) - self.value
        is_cut = abs(gap) < self.unit and gap * self.value > 0
        return bool(is_cut or abs(gap) <= self.unit / 2)


def read_number(claim: Claim, text: str, key: str = "printed") -> Printed:
    with claim.table.at(key):
        text = plain(text, {}).replace(" ", "")
    require(
        bool(re.fullmatch(_REAL, text)) and any(map(str.isdigit, text)),
        claim,
        key,
        f"{text[:40]} is not a number",
        "Write it like '1.25', '4,311.6' or '3.3 \\times 10^{-7}'.",
    )
    number = Decimal(
        re.sub(r"(\\times|\\cdot|\*)10\^\{?", "e", text).replace("}", "").replace(",", "")
    )
    return Printed(exact(number), sp.Integer(10) ** int(number.as_tuple().exponent))


def _complex(claim: Claim, text: str) -> list[tuple[Printed, Printed | None]]:
    parts = re.fullmatch(r"(.*?)(\\pm|±|(?<![eE{^])[-+−])([^-+−]*?)\s*i", text.strip())
    if not parts:
        return [(read_number(claim, text), None)]
    real, imaginary = read_number(claim, parts[1].strip() or "0"), read_number(claim, parts[3])
    signs = {"+": [1], "-": [-1], "−": [-1]}.get(parts[2], [1, -1])
    return [(real, imaginary._replace(value=sign * imaginary.value)) for sign in signs]


def numbers_finding(
    names: Sequence[Any], printed: Sequence[Printed], true: Sequence[Any], note: str = ""
) -> Finding:
    wrong = [k for k, (mine, value) in enumerate(zip(printed, true)) if not mine.matches(value)]
    read = tuple(Row(name, float(mine.value)) for name, mine in zip(names, printed))
    if not wrong:
        return Finding("correct", (note,) * bool(note), read)
    summary = (
        say("To the printed digits, it is wrong in {}. {}", [names[k] for k in wrong], note)
        if printed[1:]
        else (f"It is wrong to the printed digits. {note}",)
    )
    return Finding(
        "wrong",
        summary,
        read,
        tuple(Row(name, float(value)) for name, value in zip(names, true)),
        data={"slip": "digits"},
    )


def _candidates(claim: Claim, model: Model) -> list[Equilibrium] | Finding:
    found = equilibria(model, digits=_DIGITS)
    names = tuple(x.name for x in claim.present or ())
    listed = [e for e in found if claim.present is None or e.present == names]
    if listed:
        return listed
    if not found.complete or found.continua:
        return Finding(
            "undecided",
            ("No such isolated equilibrium was found, but the search was not complete.",),
        )
    others = "; ".join(", ".join(e.present) or "none" for e in found)
    return Finding(
        "wrong",
        (
            "At these parameters the model has no such equilibrium. Those it has are with: "
            f"{others}.",
        ),
    )


def _best(findings: Sequence[tuple[float, Finding]]) -> Finding:
    return min(findings, key=lambda pair: (pair[1].verdict != "correct", pair[0]))[1]


def _distance(printed: Sequence[Printed], true: Sequence[Any]) -> float:
    return sum(
        abs(float(p.value) - float(x)) / (abs(float(p.value)) + abs(float(x)) + 1e-300)
        for p, x in zip(printed, true)
    )


def _point(claim: Claim) -> Finding:
    model, printed = (
        claim.at_numbers(),
        [read_number(claim, text) for text in claim.table.texts("printed")],
    )
    require(
        len(printed) == len(model.states),
        claim,
        "printed",
        f"the point needs {len(model.states)} coordinates",
    )
    if isinstance(listed := _candidates(claim, model), Finding):
        return listed
    names = list(map(star, model.states))
    return _best(
        [
            (
                _distance(printed, list(e.point.values())),
                numbers_finding(names, printed, list(e.point.values())),
            )
            for e in listed
        ]
    )


def _number(claim: Claim) -> Finding:
    model, formula, printed = (
        claim.at_numbers(),
        claim.formula("formula"),
        read_number(claim, claim.table.text("printed")),
    )
    meaning = claim.meaning(formula)
    listed: Any = [None] if claim.present is None else _candidates(claim, model)
    if isinstance(listed, Finding):
        return listed
    with claim.table.at("formula"):
        model.require(symbols_in([meaning]) - set(map(star, model.states if claim.present else ())))
    points = [
        {star(x): exact(str(e.point[x.name])) for x in model.states} if e else {} for e in listed
    ]
    values = [
        sp.sympify(meaning.xreplace({**model.values, **point})).evalf(_DIGITS) for point in points
    ]
    require(
        all(value.is_real for value in values),
        claim,
        "formula",
        "the formula has no real value at these numbers",
    )
    return _best(
        [
            (_distance([printed], [value]), numbers_finding([formula], [printed], [value]))
            for value in values
        ]
    )


def _eigenvalues(claim: Claim) -> Finding:
    model, printed = (
        claim.at_numbers(),
        [z for text in claim.table.texts("printed") for z in _complex(claim, text)],
    )
    claim.table.get("present")
    if isinstance(listed := _candidates(claim, model), Finding):
        return listed
    require(
        0 < len(printed) <= len(listed[0].eigenvalues),
        claim,
        "printed",
        f"there are {len(listed[0].eigenvalues)} eigenvalues",
    )
    findings, zero = [], Printed(sp.S.Zero, sp.Rational(1, 10**20))
    for e in listed:
        mine = [
            complex(real.value, imaginary.value if imaginary else 0) for real, imaginary in printed
        ]
        gaps = np.abs(np.subtract.outer(mine, [complex(z) for z in e.eigenvalues]))
        rows, columns = linear_sum_assignment(gaps)
        true = [e.eigenvalues[j] for j in columns]
        wrong = [
            sp.Symbol(f"lambda{k}")
            for k, ((real, imaginary), z) in enumerate(zip(printed, true), 1)
            if not (real.matches(z.real) and (imaginary or zero).matches(z.imag))
        ]
        read, right = (
            tuple(Row(sp.Symbol(f"lambda{k}"), complex(z)) for k, z in enumerate(side, 1))
            for side in (mine, true)
        )
        found = (
            Finding("correct", read=read)
            if not wrong
            else Finding(
                "wrong",
                say("To the printed digits, it is wrong in {}.", wrong),
                read,
                right,
                data={"slip": "digits"},
            )
        )
        findings.append((gaps[rows, columns].sum(), found))
    return _best(findings)


def convergence(claim: Claim, model: Model, present: tuple[sp.Symbol, ...]) -> Finding:
    """That the run from the model's start ends at an equilibrium with these states present."""
    names, found = tuple(x.name for x in present), equilibria(model)
    listed = [e for e in found if e.present == names]
    end = fate(model, found)
    where = say("The run {}.", end.words)
    if found.complete and not found.continua and not listed:
        return Finding("wrong", ("At these parameters the model has no such equilibrium. ", *where))
    if end.equilibrium is not None and end.equilibrium.present == names:
        return Finding(
            "correct", (*where, " The equilibrium is exact; the run to it is numerical.")
        )
    is_repelling = found.complete and all(e.stability == "unstable" for e in listed)
    if end.kind == "unsettled" and not is_repelling:
        return Finding("undecided", where)
    return Finding("wrong", ("Every such equilibrium is unstable. " * is_repelling, *where))


def _converges(claim: Claim) -> Finding:
    claim.table.get("present")
    return convergence(claim, claim.at_numbers(), claim.present or ())


KINDS = {
    "number": Kind(_number, ("formula", "present", *NUMBER_FIELDS)),
    "point": Kind(_point, ("present", *NUMBER_FIELDS)),
    "eigenvalues": Kind(_eigenvalues, ("present", *NUMBER_FIELDS)),
    "converges": Kind(_converges, ("present", *NUMBER_FIELDS)),
}
