"""A manuscript's formula, and its macros, -> plain text with the gaps of its layout."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from isocline.errors import InputError
from isocline.names import STAR
from isocline.read.formula import characters, commands, layout, typography
from isocline.read.formula.commands import Expansion
from isocline.read.formula.environments import without_environments
from isocline.read.formula.equation_numbers import without_equation_numbers
from isocline.read.formula.prose import refuse_upright_prose
from isocline.read.formula.tex import COMMAND, argument
from isocline.read.limits import MAX_LENGTH

# A macro that uses itself either runs on or grows. These leave room for a formula of the longest
# length with a command in every four characters, and for macros that make it a few times longer.
_MAX_EXPANSIONS = 5_000
_MAX_EXPANDED_LENGTH = 5 * MAX_LENGTH

_COMMENT = re.compile(r"(?<!\\)%.*")
# In a formula, a % with no line after it may be a percentage, and must not vanish.
_COMMENT_AND_LINE_END = re.compile(r"(?<!\\)%.*\n")
_DEFINITION = re.compile(
    r"""
    \\ (?: (?:re)?newcommand | providecommand | def | DeclareMathOperator ) \*?
    \s* \{? \s* \\ (?P<name>[a-zA-Z]+) \s* \}? \s*
    (?: \[ (?P<count>\d) \] \s* (?: \[ (?P<default>[^\]]*) \] )?    # LaTeX's [2][x]
      | (?P<slots> (?:\#\d)+ )                                      # TeX's #1#2
    )?
    """,
    re.VERBOSE,
)
_OPTIONAL_ARGUMENT = re.compile(r"\s*\[([^\]]*)\]")
_SLOT = re.compile(r"#\d")


class Macro(NamedTuple):
    """A command that the manuscript defines."""

    arguments: int
    body: str
    default: str | None = None
    """The value of the first argument, if that one is optional."""


def laid_out(text: str, macros: Mapping[str, Macro]) -> layout.Spaced:
    """The formula with its macros expanded and its typography taken out."""
    if len(text) > MAX_LENGTH:
        raise InputError(
            f"the formula is over the limit of {MAX_LENGTH:,} characters",
            "Name its parts in [define].",
        )
    characters.refuse_control_characters(text)
    text = _COMMENT_AND_LINE_END.sub("\n", text)
    text = characters.in_plain_characters(text)

    # Expansion drops the fonts and adds spaces, so whatever those say is read first.
    text = commands.with_braced_subscripts(text)
    text = layout.with_typed_gaps(text)
    refuse_upright_prose(text)
    text = commands.with_reproduction_number(text)
    text = _expanded(text, macros)

    text = without_environments(text)
    text = layout.with_gaps(text)
    text = typography.without_typography(text)
    text = without_equation_numbers(text)
    text = typography.without_closing_punctuation(text)
    layout.refuse_repeated_minus(text)
    return layout.spaced(text)


def plain(text: str, macros: Mapping[str, Macro]) -> str:
    """`laid_out` for a name or a number, in which gaps say nothing."""
    return laid_out(text, macros).text.replace("{,}", ",").replace(STAR + STAR, STAR)


def read_macros(preamble: str) -> dict[str, Macro]:
    r"""The \newcommand, \renewcommand, \def and \DeclareMathOperator lines of a preamble."""
    preamble = _COMMENT.sub("", preamble)
    macros = {}
    for definition in _DEFINITION.finditer(preamble):
        body, _ = argument(preamble, definition.end())
        macros[definition["name"]] = Macro(_arity(definition), body, definition["default"])
    return macros


def _arity(definition: re.Match[str]) -> int:
    if definition["count"]:
        return int(definition["count"])
    if definition["slots"]:
        return definition["slots"].count("#")
    return 0


def _expanded(text: str, macros: Mapping[str, Macro]) -> str:
    """From left to right, as TeX does: what a macro gives is read again."""
    final = []
    expansions = 0
    while command := COMMAND.search(text):
        final.append(text[: command.start()])
        expansion = _expand(command[0].removeprefix("\\"), text, command.end(), macros)
        if expansion is None:
            final.append(command[0])
            text = text[command.end() :]
        else:
            final.append(expansion.final)
            text = expansion.unread
            expansions += 1
        if expansions > _MAX_EXPANSIONS or len(text) > _MAX_EXPANDED_LENGTH:
            raise InputError("the macros expand without end", "Check for one that uses itself.")
    return "".join(final) + text


def _expand(name: str, text: str, at: int, macros: Mapping[str, Macro]) -> Expansion | None:
    """The command `name`, whose arguments begin at `at`; None if it stays as it is."""
    if name not in macros:
        return commands.expand_built_in(name, text, at)
    arguments, at = _arguments_of(macros[name], text, at)
    slots = {f"#{k}": given for k, given in enumerate(arguments, start=1)}

    def filled(slot: re.Match[str]) -> str:
        return f" {slots.get(slot[0], slot[0])} "

    # The spaces keep a command from running into the letters after it.
    return Expansion(" ", f"{_SLOT.sub(filled, macros[name].body)} {text[at:]}")


def _arguments_of(macro: Macro, text: str, at: int) -> tuple[list[str], int]:
    """The arguments that begin at `at`, and where they end."""
    arguments = []
    if macro.default is not None:
        optional = _OPTIONAL_ARGUMENT.match(text, at)
        if optional:
            arguments.append(optional[1])
            at = optional.end()
        else:
            arguments.append(macro.default)
    while len(arguments) < macro.arguments:
        given, at = argument(text, at)
        arguments.append(given)
    return arguments, at
