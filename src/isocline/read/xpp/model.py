"""An XPPAUT .ode file -> Model."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import sympy as sp

from isocline.errors import InputError, choices, located
from isocline.files import read_text
from isocline.model import Model
from isocline.model.expressions import bounded, exact, expression
from isocline.read.xpp.formula import BUILT_IN, read_expression, refusal

_NAME = r"[A-Za-z_]\w*"
_MAX_ARRAY = 1000
# XPPAUT knows a command by its first letters.
_REFUSED = {
    "m": ("a Markov process (markov)"),
    "w": "noise (wiener)",
    "g": ("an event (global)"),
    "t": "a table",
    "v": "a Volterra equation",
    "sp": "a network (special)",
    "so": "an algebraic equation (solve)",
    "e": "external code (export)",
    "op": "an options file",
}


class _Formula(NamedTuple):
    text: str
    line: int
    arguments: tuple[str, ...] = ()


def _unrolled(text: str, indices: range) -> Iterator[str]:
    """The line once for each j, with [j-1] and the like replaced by numbers."""
    if len(indices) > _MAX_ARRAY:
        raise InputError(f"an array is over the limit of {_MAX_ARRAY} entries")
    for j in indices:

        def number(index: re.Match[str], j: int = j) -> str:
            value = (
                j
                if ".." in index[1]
                else read_expression(index[1], _no_name, _no_name, {"j": sp.Integer(j)})
            )
            return str(value) if value >= 0 else f"({value})"

        yield re.sub(r"\[([^\]]+)\]", number, text)


def _no_name(name: str, *_: sp.Expr) -> sp.Expr:
    raise InputError(f"{name} cannot stand in an array index", "Use j and numbers.")


def _statements(path: Path) -> Iterator[tuple[int, str]]:
    pending, block = "", None
    for number, line in enumerate(read_text(path, fallback="cp1252").split("\n"), 1):
        with located(path, number):
            line = line.strip()
            if line.lower().startswith("#include"):
                raise InputError("#include is not supported", "Paste the included file in.")
            if line.startswith('"') or not (
                line := re.sub(r"(?<!\{)#(?![^{]*\}).*|^#.*", "", line).strip()
            ):
                continue
            if line.endswith("\\"):
                pending += line[:-1]
                continue
            line, pending = pending + line, ""
            span = re.search(r"\[\s*(\d{1,9})\s*\.\.\s*(\d{1,9})\s*\]", line)
            indices = range(int(span[1]), int(span[2]) + 1) if span else block
            if line.startswith("%"):
                block = indices if span else None
            elif re.fullmatch(r"d(one?|o)?(\s+[^=]*)?", line, re.IGNORECASE):
                return
            else:
                yield from (
                    (number, text) for text in (_unrolled(line, indices) if indices else [line])
                )


def _pairs(text: str) -> Iterator[tuple[str, str]]:
    """name=value, set off by commas or spaces. A name alone is zero."""
    for item in filter(None, re.split(r"[,;\s]+", re.sub(r"\s*=\s*", "=", text))):
        name, _, value = item.partition("=")
        if not re.fullmatch(_NAME, name):
            raise InputError(
                f"'{item}' is not name=value", "Use a decimal point, and a comma between entries."
            )
        yield name, value or "0"


class _File:
    """The declarations of a file. Names are kept in lower case, with their first spelling."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.symbols: dict[str, sp.Symbol] = {}
        self.values: dict[str, sp.Expr] = {}
        self.constants: dict[str, sp.Expr] = {"pi": sp.pi, "t": sp.Symbol("t")}
        self.rates: dict[str, _Formula] = {}
        self.fixed: dict[str, _Formula] = {}
        self.functions: dict[str, _Formula] = {}
        self.starts: dict[str, _Formula] = {}
        self.outputs: dict[str, _Formula] = {}
        self.sets: dict[str, str] = {}
        self._open: list[str] = []

    def declare(self, name: str) -> str:
        if name.lower() in self.symbols or name.lower() in ("t", "pi"):
            raise InputError(
                f"{name} is declared twice, or is reserved", "Names ignore case: rename one."
            )
        self.symbols[name.lower()] = sp.Symbol(name)
        return name.lower()

    def add(self, line: int, text: str) -> None:
        if text.startswith("@"):
            if re.search(r"\bmeth\w*\s*=\s*d", text, re.IGNORECASE):
                raise refusal("discrete time (meth=discrete)")
        elif command := re.match(r"([A-Za-z]+)\s+(?![\s=('/])(.*)", text):
            self._command(command[1].lower(), command[2], line)
        elif "=" in text:
            left, right = text.split("=", 1)
            self._assignment(re.sub(r"\s", "", left), _Formula(right, line))
        else:
            raise InputError(f"'{text[:40]}' is not a statement", "Begin a comment with #.")

    def _command(self, word: str, rest: str, line: int) -> None:
        if word[0] in "pn":
            for name, value in _pairs(rest):
                (self.values if word[0] == "p" else self.constants)[self.declare(name)] = exact(
                    value
                )
        elif word[0] == "i":
            self.starts |= {name.lower(): _Formula(value, line) for name, value in _pairs(rest)}
        elif word[0] == "a" and "=" in rest:
            name, formula = rest.split("=", 1)
            self.outputs[name.strip()] = _Formula(formula, line)
        elif word.startswith("se"):
            name, _, entries = rest.partition("{")
            self.sets[name.strip()] = entries
        elif what := _REFUSED.get(word[:2]) or _REFUSED.get(word[0]):
            raise refusal(what)
        elif not word.startswith(
            ("b", "on")
        ):  # boundary conditions and `only` do not change the flow
            raise InputError(f"{word} is not a command", "Begin a comment with #.")

    def _assignment(self, left: str, right: _Formula) -> None:
        if rate := re.fullmatch(rf"({_NAME})['’′]|[dD]({_NAME})/[dD][tT]", left):
            self.rates[self.declare(rate[1] or rate[2])] = right
        elif left == "0":
            raise refusal("an algebraic equation (0=)")
        elif re.fullmatch(rf"{_NAME}\([tT]\+1\)", left):
            raise refusal("discrete time, x(t+1)")
        elif start := re.fullmatch(rf"({_NAME})\(0\)", left):
            self.starts[start[1].lower()] = right
        elif call := re.fullmatch(rf"({_NAME})\(({_NAME}(?:,{_NAME})*)\)", left.lower()):
            self.functions[call[1]] = right._replace(arguments=tuple(call[2].split(",")))
        elif re.fullmatch(rf"!?{_NAME}", left):
            self.fixed[self.declare(left.lstrip("!"))] = right
        else:
            raise InputError(
                f"'{left[:40]}' cannot stand before =", "Write x'=, dx/dt=, x(0)=, f(u)= or a name."
            )

    def read(self, name: str, formula: _Formula, *arguments: sp.Expr) -> sp.Expr:
        with located(self.path, formula.line):
            if name in self._open or len(self._open) > 40:
                raise InputError(f"{name.strip()} is defined by way of itself, or too deeply")
            self._open.append(name)
            found = read_expression(
                formula.text, self._value, self._function, dict(zip(formula.arguments, arguments))
            )
            self._open.pop()
            return expression(bounded(found))

    def _value(self, name: str) -> sp.Expr:
        if name in self.fixed and name not in self.constants:
            self.constants[name] = self.read(name, self.fixed[name])
        if name in self.constants or name in self.symbols:
            return self.constants.get(name, self.symbols.get(name))
        if name in self.functions and self.functions[name].arguments == (
            "t",
        ):  # u(t)= is a quantity
            return self._function(name, self.constants["t"])
        raise InputError(f"{name} is not declared", choices(name, self.symbols))

    def _function(self, name: str, *arguments: sp.Expr) -> sp.Expr:
        if name in self.functions:
            if len(arguments) != len(self.functions[name].arguments):
                raise InputError(f"{name} takes {len(self.functions[name].arguments)} arguments")
            return self.read(f"{name} ", self.functions[name], *arguments)
        if name not in BUILT_IN:
            raise InputError(
                f"the function {name} is not known", choices(name, [*self.functions, *BUILT_IN])
            )
        return BUILT_IN[name](*arguments)

    def scenario(self, entries: str) -> dict[sp.Symbol, sp.Expr]:
        """The parameters and starts of a `set`; its plotting options are left out."""
        pairs = re.findall(
            rf"({_NAME})\s*=\s*([-+]?[\d.]+(?:e[-+]?\d+)?)\s*(?=[,\s}}]|$)", entries.lower()
        )
        return {
            self.symbols[name]: exact(value)
            for name, value in pairs
            if name in self.values or name in self.rates
        }


def read_xpp(path: Path) -> Model:
    file = _File(path)
    for line, text in _statements(path):
        with located(path, line):
            file.add(line, text)
    for (
        name,
        formula,
    ) in file.functions.items():  # an unused one may still hide a delay or an integral
        file.read(f"{name} ", formula, *sp.symbols(f"_:{len(formula.arguments)}"))
    if not file.rates:
        raise InputError("the file has no differential equation", "Add one, like x'=-x.")
    for name, start in file.starts.items():
        if name not in file.rates:
            raise InputError(
                f"{name} has a start but no equation", choices(name, file.rates), path, start.line
            )
    symbol = file.symbols
    equations = {symbol[x]: file.read("", rate) for x, rate in file.rates.items()}
    starts = {
        symbol[x]: file.read("", start).xreplace({sp.Symbol("t"): sp.S.Zero})
        for x, start in file.starts.items()
    }
    return Model(
        path.stem,
        equations,
        values={symbol[p]: value for p, value in file.values.items()},
        initial=dict.fromkeys(equations, 0) | starts,
        real=[*equations, *(symbol[p] for p, value in file.values.items() if value <= 0)],
        outputs={name: file.read("", formula) for name, formula in file.outputs.items()},
        scenarios={
            name: found for name, entries in file.sets.items() if (found := file.scenario(entries))
        },
    )
