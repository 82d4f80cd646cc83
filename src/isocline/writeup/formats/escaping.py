"""Any text, such as a user's label -> ASCII that TeX prints and does not run."""

import unicodedata

from isocline.names import GREEK

_ESCAPES = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    # After \item or \\, a bare bracket would open an optional argument.
    "[": "{[}",
    "]": "{]}",
    '"': "''",
    "`": "'",
    "–": "--",
    "—": "---",
    "−": "$-$",
    "’": "'",
    "‘": "`",
    "“": "``",
    "”": "''",
    "§": r"\S{}",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "×": r"$\times$",
    "ß": r"\ss{}",
    "ø": r"\o{}",
    "±": r"$\pm$",
    # TeX has no \omicron.
    **{letter: f"$\\{name}$" for letter, name in GREEK.items() if name != "omicron"},
}
_ACCENTS = {
    "\N{COMBINING GRAVE ACCENT}": "`",
    "\N{COMBINING ACUTE ACCENT}": "'",
    "\N{COMBINING CIRCUMFLEX ACCENT}": "^",
    "\N{COMBINING TILDE}": "~",
    "\N{COMBINING MACRON}": "=",
    "\N{COMBINING DIAERESIS}": '"',
    "\N{COMBINING CARON}": "v",
    "\N{COMBINING CEDILLA}": "c",
}


def tex_escaped(text: str) -> str:
    """An accent that TeX lacks is dropped, and any other such character becomes a question mark."""
    written: list[str] = []
    for character in unicodedata.normalize("NFKD", text):  # an accent now follows its letter
        if not unicodedata.combining(character):
            if character == "-" and written[-1:] == ["-"]:
                written.append("{}")  # or TeX would join the hyphens of --budget into a dash
            written.append(_escaped(character))
        elif character in _ACCENTS and written and written[-1].isalpha():
            written[-1] = f"\\{_ACCENTS[character]}{{{written[-1]}}}"
    return "".join(written)


def _escaped(character: str) -> str:
    if character in _ESCAPES:
        return _ESCAPES[character]
    if character.isspace():
        return " "
    if character.isascii() and character.isprintable():
        return character
    return "?"
