"""LaTeX's own commands that take arguments -> plainer text: fractions, fonts and accents."""

import re
from dataclasses import dataclass

from isocline.errors import InputError
from isocline.read.formula.tex import GROUP, NAME, argument

_FRACTIONS = ("frac", "dfrac", "tfrac", "cfrac", "nicefrac")
_FONTS = (
    "mathrm",
    "mathit",
    "mathbf",
    "mathsf",
    "mathcal",
    "mathscr",
    "text",
    "textrm",
    "textit",
    "textnormal",
    "operatorname",
    "boldsymbol",
    "bm",
    "mbox",
    "ensuremath",
)
# Each becomes Unicode's combining character, so that \hat y and ŷ are one name.
_ACCENTS = {
    "bar": "\u0304",
    "overline": "\u0304",
    "hat": "\u0302",
    "widehat": "\u0302",
    "tilde": "\u0303",
    "widetilde": "\u0303",
    "check": "\u030c",
    "breve": "\u0306",
    "dot": "\u0307",
    "ddot": "\u0308",
}

_SUBSCRIPT_IN_FONT = re.compile(rf"_\s*(\\(?:{'|'.join(_FONTS)})\s*{GROUP})")
_SCRIPT_R_WITH_ZERO = re.compile(r"\\math(?:cal|scr)\s*(?:R|\{R\})\s*\^\s*(?:0|\{0\})")
_BRACED_SCRIPT = re.compile(rf"[_^]{GROUP}")
_OPERATION = re.compile(r"[-+/]|\\[dt]?frac")
_LETTER_IN_ANY_FONT = re.compile(rf"{NAME}(?:\s*\{{\s*{NAME}\s*\}})?")


@dataclass(frozen=True)
class Expansion:
    """What a command and the text after it become."""

    final: str
    unread: str
    """The rest, in which there may be more commands."""


def with_braced_subscripts(text: str) -> str:
    r"""k_\mathrm{on} as k_{\mathrm{on}}, which is still one name when its font is gone."""
    return _SUBSCRIPT_IN_FONT.sub(r"_{\1}", text)


def with_reproduction_number(text: str) -> str:
    r"""\mathcal{R}^0 as R_0. Without its font, it would be the state R at rest."""
    return _SCRIPT_R_WITH_ZERO.sub(" R_{0}", text)


def expand_built_in(name: str, text: str, at: int) -> Expansion | None:
    """The command `name`, whose arguments begin at `at`; None if it is none of these."""
    if name in _FRACTIONS:
        top, at = argument(text, at)
        bottom, at = argument(text, at)
        return Expansion(r"\frac", "{" + top + "}{" + bottom + "}" + text[at:])
    if name in _FONTS:
        body, at = argument(text, at)
        return Expansion(" ", f"{body} {text[at:]}")
    if name in _ACCENTS:
        body, at = argument(text, at)
        return Expansion(" ", f"{_accented(body, name)} {text[at:]}")
    return None


def _accented(body: str, accent: str) -> str:
    """With the accent after its first letter, and so before any subscript."""
    if _OPERATION.search(_BRACED_SCRIPT.sub("", body)):
        raise InputError(
            f"the accent \\{accent} stands over a whole formula", "Put it on each name."
        )
    letter = _LETTER_IN_ANY_FONT.search(body)
    if letter is None:
        return _ACCENTS[accent] + body
    return body[: letter.end()] + _ACCENTS[accent] + body[letter.end() :]
