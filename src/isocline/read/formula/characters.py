"""Text copied from a page -> the same in ASCII and LaTeX, with its Greek letters kept."""

import re
import unicodedata

from isocline.errors import InputError

_PLAIN_SIGNS = str.maketrans(
    {
        **dict.fromkeys("−–—‐‑﹣－", "-"),
        **dict.fromkeys("×·⋅∙", "*"),
        **dict.fromkeys("÷⁄∕", "/"),
        **dict.fromkeys("\u200b\u2060\u2061\u2062\ufeff\u00ad", ""),  # invisible
        **dict.fromkeys("≤⩽", "<="),
        **dict.fromkeys("≥⩾", ">="),
        **dict.fromkeys("\u2001\u2003\u3000", r"\quad "),  # an em wide
        **dict.fromkeys("′’", "'"),
        **dict.fromkeys("∗⋆", r"\ast "),
        "∧": r"\wedge ",
        "∨": r"\vee ",
        "º": "°",
        "≠": "!=",
        "√": r"\sqrt ",
        "½": r"\frac12",
        "¼": r"\frac14",
        "∆": "Δ",
        "±": r"\pm ",
    }
)
_SUBSCRIPT = re.compile("[₀-₉ₐ-ₜᵢ-ᵥⱼ]+")
_SUPERSCRIPT = re.compile("[⁰¹²³⁴-⁹⁺⁻ⁿ]+")
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")  # all but tabs and line ends


def refuse_control_characters(text: str) -> None:
    control = _CONTROL.search(text)
    if control:
        raise InputError(
            f"the formula holds the control character {control[0]!r}, which is what \\frac "
            "or \\beta becomes in double quotes",
            "Write LaTeX in single quotes, or in a raw string.",
        )


def in_plain_characters(text: str) -> str:
    """x₁² − ŷ as x_{1}^{2} - y, with a combining accent after the y."""
    # Unicode's normal form KD would bring the scripts down to the line, so they are marked first.
    text = _SUBSCRIPT.sub(r"_{\g<0>}", text)
    text = _SUPERSCRIPT.sub(r"^{\g<0>}", text)
    # It also takes some signs apart, such as ½, and makes others: the minus of ⁻.
    text = text.translate(_PLAIN_SIGNS)
    text = unicodedata.normalize("NFKD", text)
    return text.translate(_PLAIN_SIGNS)
