"""A number -> its digits, for every medium."""

from typing import Any


def number_text(x: Any, digits: int = 10) -> str:
    """Up to `digits` significant digits; all of them for an mpmath number."""
    if isinstance(x, complex) or hasattr(x, "_mpc_"):
        return _complex_text(x, digits)
    if isinstance(x, float | int):
        return f"{x + 0.0:.{digits}g}"  # adding 0.0 takes the sign from -0.0
    return str(x).removesuffix(".0")


def _complex_text(z: complex, digits: int) -> str:
    real = number_text(z.real, digits)
    if not z.imag:
        return real
    imaginary = number_text(z.imag, digits) + "i"
    if not z.real:
        return imaginary
    if z.imag < 0:
        return f"{real} - {imaginary.removeprefix('-')}"
    return f"{real} + {imaginary}"
