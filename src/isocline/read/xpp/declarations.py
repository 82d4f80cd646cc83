"""The statements of an .ode file -> what they declare.

Formulas stay text here, since they may use names that are declared further down.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import sympy as sp

from isocline.errors import InputError, located
from isocline.model.expressions import exact
from isocline.read.limits import not_an_ode
from isocline.read.xpp.statements import Statement, statements

TIME = sp.Symbol("t")
_RESERVED = {"t": TIME, "pi": sp.pi}

# XPPAUT knows a command by its first letters.
_REFUSED_COMMANDS = {
    "m": "a Markov process (markov)",
    "w": "noise (wiener)",
    "g": "an event (global)",
    "t": "a table",
    "v": "a Volterra equation",
    "sp": "a network (special)",
    "so": "an algebraic equation (solve)",
    "e": "external code (export)",
    "op": "an options file",
}
_IGNORED_COMMANDS = ("b", "on")  # `bdry` and `only` do not change the flow

_NAME = r"[A-Za-z_]\w*"
_COMMAND = re.compile(
    r"""
    (?P<word> [A-Za-z]+ ) \s+
    (?! [\s=('/] )    # then the word would be a name, as in `p = 1` or `dx /dt = 1`
    (?P<rest> .* )
    """,
    re.VERBOSE,
)
_DISCRETE_METHOD = re.compile(r"\bmeth\w*\s*=\s*d", re.IGNORECASE)
_SPACED_EQUALS = re.compile(r"\s*=\s*")
_ENTRY = re.compile(r"[^,;\s]+")
_ONE_NAME = re.compile(_NAME)
_SETTING = re.compile(
    rf"""
    ({_NAME}) \s* = \s*
    ( [-+]? [\d.]+ (?: e [-+]? \d+ )? )    # a number
    \s* (?= [,\s}}] | $ )                  # and not the start of a formula
    """,
    re.VERBOSE,
)

# What may stand before an equals sign.
_PRIMED = re.compile(rf"({_NAME})['’′]")
_LEIBNIZ = re.compile(rf"[dD]({_NAME})/[dD][tT]")
_NEXT_STEP = re.compile(rf"{_NAME}\([tT]\+1\)")
_START = re.compile(rf"({_NAME})\(0\)")
_FUNCTION = re.compile(rf"(?P<name>{_NAME})\((?P<arguments>{_NAME}(?:,{_NAME})*)\)")
_FIXED = re.compile(rf"!?({_NAME})")  # a ! marks a derived parameter


@dataclass(frozen=True)
class Formula:
    text: str
    line: int
    arguments: tuple[str, ...] = ()
    """Those of the function whose body it is."""


@dataclass(frozen=True)
class Declarations:
    """XPPAUT ignores case, so the keys are in lower case, but for those of outputs and sets."""

    path: Path
    symbols: dict[str, sp.Symbol] = field(default_factory=dict)
    """Every name but the functions, spelt as where it is declared."""
    parameters: dict[str, sp.Expr] = field(default_factory=dict)
    numbers: dict[str, sp.Expr] = field(default_factory=_RESERVED.copy)
    """Names that are replaced by their values."""
    rates: dict[str, Formula] = field(default_factory=dict)
    fixed: dict[str, Formula] = field(default_factory=dict)
    """XPPAUT's word for the names of formulas."""
    functions: dict[str, Formula] = field(default_factory=dict)
    starts: dict[str, Formula] = field(default_factory=dict)
    outputs: dict[str, Formula] = field(default_factory=dict)
    sets: dict[str, list[tuple[str, str]]] = field(default_factory=dict)
    """Each one's names and numbers, among which are options for XPPAUT's plots and solver."""


def read_declarations(path: Path) -> Declarations:
    file = Declarations(path)
    for statement in statements(path):
        with located(path, statement.line):
            _add(file, statement)
    return file


def _add(file: Declarations, statement: Statement) -> None:
    text = statement.text
    command = _COMMAND.match(text)
    if text.startswith("@"):  # of the options, only this one changes the model
        if _DISCRETE_METHOD.search(text):
            raise not_an_ode("discrete time (meth=discrete)")
    elif command:
        _add_command(file, command["word"].lower(), command["rest"], statement.line)
    elif "=" in text:
        left, right = text.split("=", 1)
        _add_assignment(file, "".join(left.split()), Formula(right, statement.line))
    else:
        raise InputError(f"'{text[:40]}' is not a statement", "Begin a comment with #.")


def _add_command(file: Declarations, word: str, rest: str, line: int) -> None:
    if word.startswith("p"):  # par
        file.parameters.update(_declare_values(file, rest))
    elif word.startswith("n"):  # number
        file.numbers.update(_declare_values(file, rest))
    elif word.startswith("i"):  # init
        for name, value in _entries(rest):
            file.starts[name.lower()] = Formula(value, line)
    elif word.startswith("a") and "=" in rest:  # aux
        name, formula = rest.split("=", 1)
        file.outputs[name.strip()] = Formula(formula, line)
    elif word.startswith("se"):  # set
        name, _, settings = rest.partition("{")
        file.sets[name.strip()] = _SETTING.findall(settings.lower())
    elif not word.startswith(_IGNORED_COMMANDS):
        raise _refusal_of_command(word)


def _refusal_of_command(word: str) -> InputError:
    for beginning, what in _REFUSED_COMMANDS.items():
        if word.startswith(beginning):
            return not_an_ode(what)
    return InputError(f"{word} is not a command", "Begin a comment with #.")


def _add_assignment(file: Declarations, left: str, right: Formula) -> None:
    if left == "0":
        raise not_an_ode("an algebraic equation (0=)")
    if _NEXT_STEP.fullmatch(left):
        raise not_an_ode("discrete time, x(t+1)")
    rate = _PRIMED.fullmatch(left) or _LEIBNIZ.fullmatch(left)
    start = _START.fullmatch(left)
    function = _FUNCTION.fullmatch(left.lower())
    fixed = _FIXED.fullmatch(left)
    if rate:
        file.rates[_declare(file, rate[1])] = right
    elif start:
        file.starts[start[1].lower()] = right
    elif function:
        arguments = tuple(function["arguments"].split(","))
        file.functions[function["name"]] = replace(right, arguments=arguments)
    elif fixed:
        file.fixed[_declare(file, fixed[1])] = right
    else:
        raise InputError(
            f"'{left[:40]}' cannot stand before =", "Write x'=, dx/dt=, x(0)=, f(u)= or a name."
        )


def _declare(file: Declarations, name: str) -> str:
    """Give the name its symbol, and return its key."""
    key = name.lower()
    if key in file.symbols or key in _RESERVED:
        raise InputError(
            f"{name} is declared twice, or is reserved", "Names ignore case: rename one."
        )
    file.symbols[key] = sp.Symbol(name)
    return key


def _declare_values(file: Declarations, text: str) -> dict[str, sp.Expr]:
    values = {}
    for name, digits in _entries(text):
        value = exact(digits)
        values[_declare(file, name)] = value
    return values


def _entries(text: str) -> Iterator[tuple[str, str]]:
    """name=value, set off by commas or spaces. A name alone is zero."""
    for entry in _ENTRY.findall(_SPACED_EQUALS.sub("=", text)):
        name, _, value = entry.partition("=")
        if not _ONE_NAME.fullmatch(name):
            raise InputError(
                f"'{entry}' is not name=value", "Use a decimal point, and a comma between entries."
            )
        if not value:
            value = "0"
        yield name, value
