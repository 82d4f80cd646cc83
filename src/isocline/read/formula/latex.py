"""A manuscript's formula with its macros expanded and its typography taken out."""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from isocline.errors import InputError
from isocline.read.formula import layout

MAX_LENGTH = 20_000
_MAX_EXPANSIONS = 5_000
ACCENTS = {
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
_COMMAND = re.compile(r"\\(?:[a-zA-Z]+|.)", re.DOTALL)
_NAME = r"(?:\\[a-zA-Z]+|[^\W\d_])"
_SCRIPT = r"(?:\{[^{}]*\}|\\[a-zA-Z]+|[^\W_])"
_CIRCLE = r"(?:\\circ(?![a-zA-Z])|\{\s*\\circ\s*\})"
_ZERO = rf"(?:{_CIRCLE}|o(?!\w)|\{{\s*[0o]\s*\}}|\{{\s*\(\s*0\s*\)\s*\}}|\(\s*0\s*\)|\s0(?![\d.]))"
_CHARACTERS = str.maketrans(
    {
        **dict.fromkeys("−–—‐‑﹣－", "-"),
        **dict.fromkeys("×·⋅∙", "*"),
        **dict.fromkeys("÷⁄∕", "/"),
        **dict.fromkeys("\u200b\u2060\u2061\u2062\ufeff\u00ad"),
        **dict.fromkeys("≤⩽", "<="),
        **dict.fromkeys("≥⩾", ">="),
        **dict.fromkeys("\u2001\u2003\u3000", r"\quad "),
        **dict.fromkeys("′’", "'"),
        "∧": r"\wedge ",
        "∨": r"\vee ",
        "º": "°",
        "≠": "!=",
        "∗": r"\ast ",
        "⋆": r"\ast ",
        "√": r"\sqrt ",
        "½": r"\frac12",
        "¼": r"\frac14",
        "∆": "Δ",
        "±": r"\pm ",
    }
)
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\\(?:label|tag\*?|[hv]?phantom|color)\s*\{[^{}]*\}", " "),
        (r"\\(?:left|right)\s*\.", " "),
        (r"\\(?:left|right|[bB]igg?[lrm]?|rm)(?![a-zA-Z])", " "),
        (r"\\(?:nonumber|notag|displaystyle|textstyle|allowbreak)(?![a-zA-Z])", " "),
        (r"(?<=\d)\\,(?=\d{3}(?!\d))", ""),
        (r"\\[,!\s()\[\]]|\$", " "),
        (r"\\(?:[lr]?vert)(?![a-zA-Z])", "|"),
        (r"\\(?:\{|lbrace)", "{"),
        (r"\\(?:\}|rbrace)", "}"),
        (r"\\not\s*=|=\u0338", "!="),
        (r"\\lbrack", "["),
        (r"\\rbrack", "]"),
        (r"\\langle|⟨", "("),
        (r"\\rangle|⟩", ")"),
        (r"\^\s*\{(?:\s*(?:\*|\\ast|\\star)){2}", "^*^{*"),  # the endemic I^{**}
        (r"\^\s*(?:\*|\\ast|\\star)", "^*"),
        (r"\^\s*\{\s*(?:\*|\\ast|\\star)\s*\}", "^*"),
        (r"\^\s*\{\s*(?:\*|\\ast|\\star)\s*\^?((?:[^{}]|\{[^{}]*\})*)\}", r"^*^{\1}"),
        (rf"((?<![\w.{{])[\d.]+)\s*\^\s*{_CIRCLE}", r"\1°"),  # degrees, which are refused later
        (rf"\^\s*{_ZERO}(?=[\d.])", "^0 "),
        (rf"\^\s*{_ZERO}|(?<=[^\d.])°", "^0"),
        (rf"(\^(?:\*(?:\^\*)?(?:\^{_SCRIPT})?|{_SCRIPT}))(_{_SCRIPT})", r"\2\1"),  # x^*_1 is x_1^*
        (rf"[({{]\s*({_NAME}(?:_{_SCRIPT})?)\s*[)}}](?=_|\^[*0])", r" \1"),  # (E_1)_4 is one name
    )
]


class Macro(NamedTuple):
    arguments: int
    body: str
    default: str | None = None


def _argument(text: str, at: int) -> tuple[str, int]:
    """TeX's next argument, a group or one token, and where it ends."""
    while at < len(text) and text[at].isspace():
        at += 1
    if at == len(text) or text[at] == "}":
        raise InputError("a command lacks its argument", "Check the braces.")
    if text[at] != "{":
        end = command.end() if (command := _COMMAND.match(text, at)) else at + 1
        return text[at:end], end
    depth = 0
    for brace in re.compile(r"\\.|[{}]").finditer(text, at):
        depth += {"{": 1, "}": -1}.get(brace[0], 0)
        if not depth:
            return text[at + 1 : brace.start()], brace.end()
    raise InputError(f"the brace at '{text[at : at + 20]}' is never closed", "Add the missing }.")


def read_macros(preamble: str) -> dict[str, Macro]:
    """The \\newcommand, \\renewcommand, \\def and \\DeclareMathOperator lines of a preamble."""
    preamble, found = re.sub(r"(?<!\\)%.*", "", preamble), {}
    header = (
        r"\\(?:(?:re)?newcommand|providecommand|def|DeclareMathOperator)\*?\s*\{?\s*\\([a-zA-Z]+)\s*\}?"
        r"\s*(?:\[(\d)\]\s*(?:\[([^\]]*)\])?|((?:#\d)+))?"
    )
    for match in re.finditer(header, preamble):
        name, count, default, slots = match.groups()
        body, _ = _argument(preamble, match.end())
        found[name] = Macro(int(count or 0) or (slots or "").count("#"), body, default)
    return found


def _apply(name: str, text: str, at: int, macros: Mapping[str, Macro]) -> tuple[str, str] | None:
    """What the command that ends at `at` becomes: a part that is final, and the
    text left to read.
    """
    if name in macros:
        count, body, default = macros[name]
        arguments = []
        if default is not None:
            optional = re.compile(r"\s*\[([^\]]*)\]").match(text, at)
            arguments, at = ([optional[1]], optional.end()) if optional else ([default], at)
        while len(arguments) < count:
            argument, at = _argument(text, at)
            arguments.append(argument)
        slots = {f"#{k}": argument for k, argument in enumerate(arguments, 1)}
        return " ", re.sub(
            r"#\d", lambda slot: f" {slots.get(slot[0], slot[0])} ", body
        ) + " " + text[at:]
    if name in ("frac", "dfrac", "tfrac", "cfrac", "nicefrac"):
        top, at = _argument(text, at)
        bottom, at = _argument(text, at)
        return r"\frac", f"{{{top}}}{{{bottom}}}{text[at:]}"
    if name in ACCENTS or name in _FONTS:
        body, at = _argument(text, at)
        if name in _FONTS:
            return " ", f"{body} {text[at:]}"
        if re.search(r"[-+/]|\\[dt]?frac", re.sub(r"[_^]\{[^{}]*\}", "", body)):
            raise InputError(
                f"the accent \\{name} stands over a whole formula", "Put it on each name."
            )
        letter = re.search(rf"{_NAME}(?:\s*\{{\s*{_NAME}\s*\}})?", body)
        cut = letter.end() if letter else 0
        return " ", body[:cut] + ACCENTS[name] + body[cut:] + " " + text[at:]
    return None


def _expand(text: str, macros: Mapping[str, Macro]) -> str:
    done: list[str] = []
    expansions = 0
    while command := _COMMAND.search(text):
        before = text[: command.start()]
        applied = _apply(command[0][1:], text, command.end(), macros)
        final, text = applied or (command[0], text[command.end() :])
        done += [before, final]
        expansions += applied is not None
        if expansions > _MAX_EXPANSIONS or len(text) > 5 * MAX_LENGTH:
            raise InputError("the macros expand without end", "Check for one that uses itself.")
    return "".join(done) + text


def _scripts(text: str) -> str:
    """x₁² as x_{1}^{2}."""
    for mark, characters in (("_", "₀-₉ₐ-ₜᵢ-ᵥⱼ"), ("^", "⁰¹²³⁴-⁹⁺⁻ⁿ")):
        text = re.sub(f"[{characters}]+", mark + r"{\g<0>}", text)
    return text


def plain(text: str, macros: Mapping[str, Macro]) -> str:
    """For a name or a number, in which gaps say nothing."""
    return laid_out(text, macros).text.replace("{,}", ",").replace("^*^*", "^*")


def laid_out(text: str, macros: Mapping[str, Macro]) -> layout.Spaced:
    if len(text) > MAX_LENGTH:
        raise InputError(
            f"the formula is over the limit of {MAX_LENGTH:,} characters",
            "Name its parts in [define].",
        )
    if control := re.search(r"[\x00-\x08\x0b\x0c\x0e-\x1f]", text):
        raise InputError(
            f"the formula holds the control character {control[0]!r}, which is what \\frac "
            "or \\beta becomes in double quotes",
            "Write LaTeX in single quotes, or in a raw string.",
        )
    text = re.sub(r"(?<!\\)%.*\n", "\n", text)
    text = unicodedata.normalize("NFKD", _scripts(text).translate(_CHARACTERS)).translate(
        _CHARACTERS
    )
    text = re.sub(rf"_\s*(\\(?:{'|'.join(_FONTS)})\s*\{{[^{{}}]*\}})", r"_{\1}", text)
    text = re.sub(r"(?<!\\)[ \t]{2,}|\t", layout.LOOSE, text.replace("\n", layout.NEW_LINE))
    layout.refuse_prose(text)
    # Without its font, this reproduction number would be the state R at rest.
    text = re.sub(r"\\math(?:cal|scr)\s*(?:R|\{R\})\s*\^\s*(?:0|\{0\})", " R_{0}", text)
    text = layout.with_gaps(layout.without_environments(_expand(text, macros)))
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, re.sub(r"[ \t]{2,}", " ", text))
    text = re.sub(r"(?<![\s.,;])[\s.,;]+$", "", layout.without_equation_numbers(text))
    if re.search(rf"-\s*[{layout.BREAK}{layout.NEW_LINE}]\s*-", text):
        raise InputError(
            "a minus sign stands on both sides of a line break, which is ambiguous",
            "Keep one of them.",
        )
    return layout.spaced(text)
