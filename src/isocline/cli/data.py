"""Results as JSON."""

import dataclasses
import json
import math
from collections.abc import Mapping
from typing import Any

import numpy as np
import sympy as sp


def dumps(value: Any) -> str:
    """Numbers are JSON numbers, with all of their digits; one that is not finite is null."""
    if isinstance(value, Mapping):
        return (
            "{"
            + ", ".join(f"{json.dumps(_text(key))}: {dumps(item)}" for key, item in value.items())
            + "}"
        )
    if isinstance(value, list | tuple | np.ndarray):
        return "[" + ", ".join(map(dumps, value)) + "]"
    if dataclasses.is_dataclass(value):
        return dumps(
            {
                f.name: item
                for f in dataclasses.fields(value)
                if f.name[0] != "_" and (item := getattr(value, f.name)) is not None
            }
        )
    if isinstance(value, sp.Basic):
        return dumps(
            int(value) if value.is_Integer else float(value) if value.is_Number else _text(value)
        )
    if isinstance(value, complex) or hasattr(value, "_mpc_"):
        return dumps([value.real, value.imag])
    if hasattr(value, "_mpf_"):
        return str(value)
    value = value.item() if isinstance(value, np.generic) else value
    return "null" if isinstance(value, float) and not math.isfinite(value) else json.dumps(value)


def _text(value: Any) -> str:
    """In SymPy's syntax, with x_star for x^*."""
    if not isinstance(value, sp.Basic):
        return str(value)
    return str(
        value.xreplace({s: sp.Symbol(s.name.replace("^*", "_star")) for s in value.free_symbols})
    )


def fields(value: Any, *names: str) -> dict[str, Any]:
    return {name: getattr(value, name) for name in names}
