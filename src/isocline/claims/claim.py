"""One claim of a file, with the notation in which its formulas are read; and its verdict."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any

import sympy as sp

from isocline.claims.labels import subject, without_labels
from isocline.claims.notation import Notation
from isocline.errors import InputError, choices
from isocline.model import Model
from isocline.model.expressions import is_defined, substituted
from isocline.names import STAR, find, star
from isocline.phrases import Phrase, Row, Step
from isocline.proofs.decision import Decision
from isocline.proofs.question import Question
from isocline.read.formula.parser import Chain, read_chain, read_inequalities
from isocline.read.formula.scope import declared
from isocline.read.toml.model import read_numbers
from isocline.read.toml.tables import Table
from isocline.standing import Standing
from isocline.symbolic.tidy import in_terms_of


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
    decisions: tuple[Decision, ...] = ()
    """The statements that the verdict is about, with their certificates."""
    is_argued: bool = False
    """Whether the reader is shown the argument in them."""


def relation_rows(relations: Sequence[sp.Rel]) -> tuple[Row, ...]:
    return tuple(Row(r.lhs, r.rhs, r.rel_op.replace("==", "=")) for r in relations)


_own_symbol = cache(sp.Dummy)  # one for each name, so that definitions can share it


@dataclass(frozen=True)
class Claim:
    table: Table
    model: Model
    notation: Notation
    symbols: tuple[sp.Symbol, ...] = ()
    """The paper's own positive constants."""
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

    def require_present(self) -> None:
        self.table.get("present")

    @cached_property
    def question(self) -> Question:
        """On the claim's equilibrium and branch, before its other hypotheses."""
        plain = Question(self.model, self.present, symbols=self.symbols)
        if "branch" in self.table:
            self.require_present()
        return plain.giving(_meaning(self, plain, r, True) for r in self.inequalities("branch"))

    def given(self, at_rest: bool = True) -> Question:
        return self.question.giving(self.meaning(r, at_rest) for r in self.inequalities("given"))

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

    def members(self, key: str = "printed", text: str | None = None) -> list[sp.Expr]:
        """The formulas of `name = a = b`, each of which is claimed to be the quantity."""
        text = self.table.text(key) if text is None else text
        rest, is_labelled = without_labels(text, self.notation.scope)
        chain = self.chain(rest, key)
        if set(chain.signs) - {"="} or (chain.signs and not is_labelled):
            cause = f"one formula is expected, without '{chain.signs[0]}'"
            raise self.table.error(key, cause, "Give one side alone.")
        if chain.signs and chain.sides[-1].is_Rational and not chain.sides[-1].is_Integer:
            cause = "the chain ends in a number, which may hold at the model's values only"
            raise self.table.error(key, cause, "Make that a claim of the kind number.")
        return [self.notation.spelt_out(side) for side in chain.sides]

    def refuse_labels(self, rivals: Iterable[sp.Symbol], key: str, of_rates: bool = False) -> None:
        """`y^* = ...` cannot be judged as x^*: either the paper or the claim's `key` has a slip."""
        named, is_rate = subject(self.table.text("printed"), self.notation.scope)
        if named is None or not named.is_Symbol or is_rate != of_rates:
            return
        rivals = set(rivals)
        if named in rivals or self.notation.definitions.get(named) in rivals:
            cause = f"what is printed is about {named.name}, and {key} names something else"
            raise self.table.error(key, cause, f"Correct {key}, or leave out the name before =.")

    def formula(self, key: str = "printed", text: str | None = None) -> sp.Expr:
        """As printed. A name before an equals sign, as in `a_3 = ...`, is a label."""
        first, *others = self.members(key, text)
        if others:
            raise self.table.error(key, "one formula is expected, not a chain", "Give one side.")
        return first

    def inequalities(self, key: str, ignored: str = "") -> list[sp.Rel]:
        """Hypotheses may be equalities too."""
        equalities = key in ("given", "region", "branch")
        with self.table.at(key):
            return [
                relation
                for text in self.table.texts(key)
                for relation in read_inequalities(
                    re.sub(ignored, "", text), self.notation.scope, equalities
                )
            ]

    def meaning(self, e: Any, at_rest: bool = True) -> Any:
        """In the model's own symbols. With `at_rest`, a bare state too is the equilibrium's."""
        return _meaning(self, self.question, e, at_rest)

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


def _meaning(claim: Claim, question: Question, e: Any, at_rest: bool) -> Any:
    point = question.point
    places = {star(x): value for x, value in point.items()} | (point if at_rest else {})
    if not isinstance(e, sp.Rel):
        return substituted(question.with_r0(claim.notation.expand(e)), places)
    # R_0 stays a name here, so that the question can add the conditions of its definition.
    sides = [substituted(claim.notation.expand(side), places) for side in e.args]
    if not all(map(is_defined, sides)):
        raise InputError("a condition divides by zero at this equilibrium")
    return e.func(*sides, evaluate=False)


@dataclass(frozen=True)
class Kind:
    judge: Callable[[Claim], Finding]
    fields: tuple[str, ...] = ()


NUMBER_FIELDS = ("scenario", "values", "initial")
PLACE_FIELDS = ("present", "branch", "given")


def require(condition: bool, claim: Claim, key: str, cause: str, mend: str = "") -> None:
    if not condition:
        raise claim.table.error(key, cause, mend)
