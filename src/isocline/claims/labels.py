"""Telling the name before a formula, as in `a_3 = ...`, from a member of a chain of equalities."""

import re

import sympy as sp

from isocline.errors import InputError
from isocline.read.formula.parser import read_formula
from isocline.read.formula.scope import Scope

_DERIVATIVE = (
    r"(?:-\s*(?=\\[dt]?frac\s*\{\s*\\partial))?"  # as in an adjoint equation
    r"\\[dt]?frac\s*\{\s*(?:d|\\partial|\\mathrm\{d\})[^=]*\}\s*\{\s*(?:d|\\partial|\\mathrm\{d\})[^=+]*\}"
    r"|d\w+\s*/\s*dt"
)
_NAME = r"(?!\d|[^=]*(?:\^\{?[2-9]|[²³]|\\sqrt|\\ln|\\[dt]?frac))[^=<>+\-/*]{1,30}?"
_START = r"[\s$&]*(?:\\begin\{\w+\*?\})?[\s&]*"
_LABEL = re.compile(
    rf"{_START}(?:(?P<rate>{_DERIVATIVE})|(?P<name>{_NAME}(?:\^\{{?\*\*?\}}?)?))[\s&]*=(?!=)"
)
_CALL = re.compile(r"[^()]+(?:\\left)?\([^()]*\)\s*")  # R_0(phi), J(E_1)
_RATE_OF = re.compile(r"(?:\\[dt]?frac\s*\{\s*)?d\s*(.+?)\s*(?:\}\s*\{|/)\s*dt")
_MOST_LABELS = 3


def _reading(text: str, scope: Scope) -> sp.Expr | None:
    try:
        return read_formula(text, scope)
    except InputError:
        return None


def subject(text: str, scope: Scope) -> tuple[sp.Expr | None, bool]:
    """What the first label names, if it has a reading, and whether it is the rate of that."""
    label = _LABEL.match(text)
    if label is None:
        return None, False
    if label["name"] is not None:
        return _reading(label["name"], scope), False
    rate = _RATE_OF.match(label["rate"])
    return rate and _reading(rate[1], scope), True


def without_labels(text: str, scope: Scope) -> tuple[str, bool]:
    """The text after its labels, and whether it had any.

    A derivative is a label, and so is what has no reading. A declared name is one only in the first
    place: later it is a member of the chain, and must equal the others.
    """
    count = 0
    while count < _MOST_LABELS and (label := _LABEL.match(text)):
        if label["name"] is not None:
            reading = _reading(label["name"], scope)
            is_name = reading is not None and (reading.is_Symbol or _CALL.fullmatch(label["name"]))
            if reading is not None and not (count == 0 and is_name):
                break
        text, count = text[label.end() :], count + 1
    return text, count > 0
