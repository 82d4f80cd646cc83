"""One claim of a file, with the notation in which its formulas are read; and its verdict."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from typing import Any

import sympy as sp

from isocline.claims.notation import Notation
from isocline.display import Phrase, Row
from isocline.errors import choices
from isocline.model import Model
from isocline.model.expressions import substituted
from isocline.names import STAR, find, star
from isocline.proofs.proof import Argument, Step
from isocline.proofs.standing import Standing
from isocline.read.formula import Chain, read_chain, read_inequalities
from isocline.read.scope import declared
from isocline.read.tables import Table
from isocline.read.toml import read_numbers
from isocline.symbolic.locus import Locus
from isocline.symbolic.tidy import in_terms_of

_DERIVATIVE = (
    r"(?:-\s*(?=\\[dt]?frac\s*\{\s*\\partial))?"  # as in an adjoint equation
    r"\\[dt]?frac\s*\{\s*(?:d|\\partial|\\mathrm\{d\})[^=]*\}|d\w+\s*/\s*dt"
)
_NAME = r"(?!\d|[^=]*(?:\^\{?[2-9]|[²³]|\\sqrt|\\ln))[^=<>+\-/*]{1,30}?"  # x^2 = is no mere label
_LABEL = re.compile(
    rf"[\s$&]*(?:\\begin\{{\w+\*?\}})?[\s&]*({_DERIVATIVE}|{_NAME}(?:\^\{{?\*\*?\}}?)?)[\s&]*=(?!=)"
)


@dataclass(frozen=True)
class Finding:
    """What a kind of claim finds."""

    verdict: str
    """correct, wrong, undecided or unreadable."""
    summary: Phrase = ()
    read: tuple[Row, ...] = ()
    """The formulas as they were read, with the differences marked."""
    right: tuple[Row, ...] = ()
    steps: tuple[Step, ...] = ()
    data: Mapping[str, Any] = field(default_factory=dict)
    """More keys for the JSON."""
    given: tuple[Row, ...] = ()
    """The hypotheses, as they were read."""
    standing: Standing | None = None
    """What a verdict of correct or wrong rests on."""


def from_argument(
    found: Argument,
    read: Sequence[Row] = (),
    false: str = "It is false.",
    given: Sequence[sp.Rel] = (),
) -> Finding:
    verdict = {"proved": "correct", "undecided": "undecided"}.get(found.verdict, "wrong")
    summary = {
        "proved": "Proved.",
        "refuted": false,
        "vacuous": "It is vacuous: its hypotheses never hold.",
    }.get(found.verdict, "Neither proved nor refuted.")
    data = (
        {"witness": found.witness}
        if found.witness
        else {"vacuous": True}
        if found.verdict == "vacuous"
        else {}
    )
    return Finding(verdict, (summary,), tuple(read), (), found.steps, data, relation_rows(given))


def relation_rows(relations: Sequence[sp.Rel]) -> tuple[Row, ...]:
    return tuple(Row(r.lhs, r.rhs, r.rel_op.replace("==", "=")) for r in relations)


_locus = lru_cache(maxsize=64)(Locus)
_own_symbol = cache(sp.Dummy)  # one for each name, so that definitions can share it


@dataclass(frozen=True)
class Claim:
    table: Table
    model: Model
    notation: Notation
    context: sp.Basic = field(default_factory=sp.Tuple)
    """More of what is printed, whose names a corrected formula may use."""

    def with_names(self, symbols: Sequence[sp.Symbol]) -> Claim:
        """These hide any other meaning of their names."""
        return replace(self, notation=self.notation.with_names(symbols))

    def new_symbols(self, key: str) -> list[sp.Symbol]:
        with self.table.at(key):
            return [_own_symbol(declared(name).name) for name in self.table.texts(key)]

    def state(self, key: str, name: str | None = None) -> sp.Symbol:
        with self.table.at(key):
            return find(name or self.table.text(key), self.model.states, "state")

    def choice(self, key: str, options: Sequence[str], default: Any = ...) -> str:
        word = str(self.table.get(key, str, default)).strip().lower()
        if word not in options:
            raise self.table.error(
                key, f"{word[:40]} is not a choice for {key}", choices(word, options)
            )
        return word

    @cached_property
    def present(self) -> tuple[sp.Symbol, ...] | None:
        if "present" not in self.table:
            return None
        named = {self.state("present", name) for name in self.table.texts("present")}
        return tuple(x for x in self.model.states if x in named)

    def locus(self, required: bool = False, unsigned: frozenset[sp.Symbol] = frozenset()) -> Locus:
        if required:
            self.table.get("present")
        return _locus(self.model, self.present, unsigned)

    def at_numbers(self) -> Model:
        """The model at the claim's scenario, values and start."""
        scope = self.notation.model_scope
        values, initial = (
            read_numbers(self.table.table(key), scope) for key in ("values", "initial")
        )
        with self.table.at("scenario"):
            return self.model.at(values, initial, self.table.get("scenario", str, None))

    def chain(self, text: str, key: str = "printed") -> Chain:
        with self.table.at(key):
            return read_chain(text, self.notation.scope)

    def formula(self, key: str = "printed", text: str | None = None) -> sp.Expr:
        """As printed. A name before an equals sign, as in `a_3 = ...`, is a label."""
        text = self.table.text(key) if text is None else text
        for _ in range(3):
            text = text[label.end() :] if (label := _LABEL.match(text)) else text
        chain = self.chain(text, key)
        if chain.signs:
            raise self.table.error(
                key, f"one formula is expected, without '{chain.signs[0]}'", "Give one side alone."
            )
        return self.notation.spelt_out(chain.sides[0])

    def inequalities(self, key: str, ignored: str = "") -> list[sp.Rel]:
        with self.table.at(key):
            return [
                r
                for text in self.table.texts(key)
                for r in read_inequalities(re.sub(ignored, "", text), self.notation.scope)
            ]

    def meaning(self, e: Any, at_rest: bool = True) -> Any:
        """In the model's own symbols. With `at_rest`, a bare state too is the equilibrium's."""
        if isinstance(e, sp.Rel):
            return e.func(*(self.meaning(side, at_rest) for side in e.args), evaluate=False)
        e, point = self.notation.expand(e), self.locus().point
        stars = {star(x): value for x, value in point.items()}
        return substituted(e, {**stars, **(point if at_rest else {})})

    def in_notation(self, e: sp.Expr, printed: sp.Expr, at_rest: bool = True) -> sp.Expr:
        """`e` with the names that the printed formula uses."""
        printed = sp.Tuple(printed, self.context)
        used = self.notation.used_by(printed)
        names = {name: self.meaning(name, at_rest) for name in used}
        renames = {meaning: name for name, meaning in names.items() if meaning.is_Symbol}
        if at_rest and not any(s.name.endswith(STAR) for s in printed.free_symbols):
            renames = {
                star(x): x for x in self.model.states if printed.has(*self.model.states)
            } | renames
        variables = [*self.model.states, *map(star, self.model.states)]
        return in_terms_of(
            e, {n: m for n, m in names.items() if not m.is_Symbol}, variables
        ).xreplace(renames)


@dataclass(frozen=True)
class Kind:
    judge: Callable[[Claim], Finding]
    fields: tuple[str, ...] = ()


NUMBER_FIELDS = ("scenario", "values", "initial")


def no_such_equilibrium(read: Sequence[Row] = ()) -> Finding:
    return Finding(
        "wrong",
        (
            "For generic parameters the model has no feasible equilibrium with just these "
            "states present.",
        ),
        tuple(read),
    )


def require(condition: bool, claim: Claim, key: str, cause: str, mend: str = "") -> None:
    if not condition:
        raise claim.table.error(key, cause, mend)
