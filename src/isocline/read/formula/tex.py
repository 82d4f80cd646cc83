"""TeX's own syntax: commands, groups and arguments, for the stages that read LaTeX."""

import re

from isocline.errors import InputError

# Pieces of patterns.
END = r"(?![a-zA-Z])"  # of a command's name: \le is not the start of \left
GROUP = r"\{[^{}]*\}"  # one with no group inside it
NAME = r"(?:\\[a-zA-Z]+|[^\W\d_])"  # a command or a letter

COMMAND = re.compile(r"\\(?:[a-zA-Z]+|.)", re.DOTALL)
_BRACE_OR_ESCAPE = re.compile(r"\\.|[{}]")


def argument(text: str, at: int) -> tuple[str, int]:
    """The next argument, which is a group or one token, and where it ends."""
    while at < len(text) and text[at].isspace():
        at += 1
    if at == len(text) or text[at] == "}":
        raise InputError("a command lacks its argument", "Check the braces.")
    if text[at] == "{":
        closing = _closing_brace(text, at)
        return text[at + 1 : closing], closing + 1
    command = COMMAND.match(text, at)
    if command:
        return command[0], command.end()
    return text[at], at + 1


def _closing_brace(text: str, opening: int) -> int:
    depth = 0
    for brace in _BRACE_OR_ESCAPE.finditer(text, opening):
        if brace[0] == "{":
            depth += 1
        elif brace[0] == "}":
            depth -= 1
        if depth == 0:
            return brace.start()
    raise InputError(
        f"the brace at '{text[opening : opening + 20]}' is never closed", "Add the missing }."
    )
