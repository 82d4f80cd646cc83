"""A result's data -> JSON. It is written here since `json` would cut long numbers to floats."""

import dataclasses
import json
import math
from collections.abc import Mapping

import numpy as np
import sympy as sp

from isocline.names import STAR


def dumps(value: object) -> str:
    if isinstance(value, Mapping):
        members = [f"{json.dumps(_text(key))}: {dumps(item)}" for key, item in value.items()]
        return "{" + ", ".join(members) + "}"
    if isinstance(value, list | tuple | np.ndarray):
        return "[" + ", ".join(map(dumps, value)) + "]"
    if dataclasses.is_dataclass(value):
        return dumps(_public_fields(value))
    if isinstance(value, sp.Basic):
        return _formula(value)
    return _scalar(value)


def _public_fields(value: object) -> dict[str, object]:
    assert dataclasses.is_dataclass(value)
    names = [field.name for field in dataclasses.fields(value) if not field.name.startswith("_")]
    return {name: getattr(value, name) for name in names if getattr(value, name) is not None}


def _formula(e: sp.Basic) -> str:
    if e.is_Integer:
        return _scalar(int(e))
    if e.is_Number:
        return _scalar(float(e))
    return _scalar(_text(e))


def _scalar(value: object) -> str:
    """A complex number is a pair, and a number that is not finite is null."""
    # Each context of mpmath has classes of its own, so its numbers are told by these attributes.
    if isinstance(value, complex) or hasattr(value, "_mpc_"):
        return dumps([value.real, value.imag])  # type: ignore[attr-defined]
    if hasattr(value, "_mpf_"):
        return str(value)
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return "null"
    return json.dumps(value)


def _text(value: object) -> str:
    """In SymPy's syntax, with x_star for x^*."""
    if not isinstance(value, sp.Basic):
        return str(value)
    renamed = {s: sp.Symbol(s.name.replace(STAR, "_star")) for s in value.free_symbols}
    return str(value.xreplace(renamed))
