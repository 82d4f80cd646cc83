"""Telling the name before a formula, as in `a_3 = ...`, from a member of a chain of equalities."""

import re

import sympy as sp

from isocline.errors import InputError
from isocline.read.formula.parser import read_formula
from isocline.read.formula.scope import Scope

# \frac{dV}{dt}, \frac{\partial H}{\partial x} or dV/dt
_DERIVATIVE = (
    r"(?:-\s*(?=\\[dt]?frac\s*\{\s*\\partial))?"  # as in an adjoint equation
    r"\\[dt]?frac\s*\{\s*(?:d|\\partial|\\mathrm\{d\})[^=]*\}\s*\{\s*(?:d|\\partial|\\mathrm\{d\})[^=+]*\}"
    r"|d\w+\s*/\s*dt"
)
# Up to 30 characters with no arithmetic in them. A square, as in S^2 = ..., is no name.
_NAME = r"(?!\d|[^=]*(?:\^\{?[2-9]|[²³]|\\sqrt|\\ln|\\[dt]?frac))[^=<>+\-/*]{1,30}?"
_START = r"[\s$&]*(?:\\begin\{\w+\*?\})?[\s&]*"  # what may open a displayed equation
_LABEL = re.compile(
    rf"{_START}(?:(?P<rate>{_DERIVATIVE})|(?P<name>{_NAME}(?:\^\{{?\*\*?\}}?)?))[\s&]*=(?!=)"
)
_CALL = re.compile(r"[^()]+(?:\\left)?\([^()]*\)\s*")  # R_0(phi), J(E_1)
_RATE_OF = re.compile(r"(?:\\[dt]?frac\s*\{\s*)?d\s*(.+?)\s*(?:\}\s*\{|/)\s*dt")  # the V of dV/dt
_MOST_LABELS = 3  # as in \dot V = dV/dt = L_f V = ...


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
    if rate is None:
        return None, True
    return _reading(rate[1], scope), True


def without_labels(text: str, scope: Scope) -> tuple[str, bool]:
    """The text after its labels, and whether it had any."""
    rest = text
    for place in range(_MOST_LABELS):
        label = _LABEL.match(rest)
        if label is None or not _is_label(label["name"], scope, is_first=place == 0):
            break
        rest = rest[label.end() :]
    return rest, rest != text


def _is_label(name: str | None, scope: Scope, is_first: bool) -> bool:
    """A derivative, which has no `name`, is a label; and so is what has no reading.

    A declared name is one only in the first place: later it is a member of the chain, and must
    equal the others.
    """
    if name is None:
        return True
    reading = _reading(name, scope)
    if reading is None:
        return True
    return is_first and bool(reading.is_Symbol or _CALL.fullmatch(name))
