"""TOML as people write it -> strict TOML; and tomllib's complaints -> errors with a mend."""

import re
from pathlib import Path

from isocline.errors import InputError
from isocline.read.toml.lines import STRING_OR_COMMENT

_LATEX_COMMAND = re.compile(
    r"""
      # A backslash that begins none of TOML's escapes, or only \b or \f, which nobody means:
      \\ (?! [\\"\n] | [ \t]+\n | u[0-9a-fA-F]{4} | U[0-9a-fA-F]{8} | [ntr] )
      # or a command that begins like a new line, a tab or a return.
    | \\ (?: nu | tau | theta | rho | times | tilde | t?frac | tanh? | text\w* | tag | right | rm
           | nonumber | notag | r?e?newcommand ) (?![a-zA-Z])
    """,
    re.VERBOSE,
)
_BARE_KEY = re.compile(r"^[ \t]*([^\W\d]\w*)(?=[ \t]*=)", re.MULTILINE)

_PLACE_OF_ERROR = re.compile(r" \(at (?:line (?P<line>\d+)|end).*")
_TYPOGRAPHIC_QUOTE = re.compile("[“”‘’]")
_ODD_SPACE_OR_MINUS = re.compile("[\u00a0\u200b\u2212\u3000]")
_DECIMAL_COMMA = re.compile(r"=\s*-?\d+,\d")


def as_strict_toml(text: str) -> str:
    """Allow LaTeX in double quotes, and keys such as β. Every line keeps its number."""
    text = STRING_OR_COMMENT.sub(_with_backslashes_kept, text)
    if "'''" in text:  # a line within such a string could pass for a key
        return text
    return _BARE_KEY.sub(_quoted_unless_ascii, text)


def _with_backslashes_kept(string: re.Match[str]) -> str:
    text = string[0]
    if text.startswith('"') and _LATEX_COMMAND.search(text.replace("\\\\", " ")):
        return text.replace("\\", "\\\\")
    return text


def _quoted_unless_ascii(key: re.Match[str]) -> str:
    if key[1].isascii():
        return key[0]
    return f'"{key[1]}"'


def syntax_error(error: Exception, text: str, file: Path) -> InputError:
    """What tomllib raised on `text`, with its line and a likely mend."""
    place = _PLACE_OF_ERROR.search(str(error))
    if place is None:
        cause = "this is not TOML: nesting or a number is past the limit"
        return InputError(cause, _mend(""), file)
    lines = text.split("\n")
    line = len(lines)
    if place["line"]:
        line = int(place["line"])
    cause = f"this is not TOML: {str(error)[: place.start()]}"
    return InputError(cause, _mend(lines[line - 1]), file, line)


def _mend(line: str) -> str:
    if _TYPOGRAPHIC_QUOTE.search(line):
        return "Replace the typographic quotes with ' or \"."
    odd = _ODD_SPACE_OR_MINUS.search(line)
    if odd:
        return (
            f"The line holds the character U+{ord(odd[0]):04X}; type it again with plain spaces "
            "and signs."
        )
    if _DECIMAL_COMMA.search(line):
        return "Write a decimal point, not a comma."
    return (
        "Each line is name = value, once for each name, with formulas and fractions in single "
        "quotes."
    )
