"""One table of a claims file -> its entries as states, formulas and hypotheses.

A formula has two forms. As it is read, it is in the paper's notation. Its *meaning* is in the
model's own symbols, at the claim's equilibrium. `meaning` and `in_notation` lead to and fro.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import TypeVar

import sympy as sp

from isocline.claims.labels import subject, without_labels
from isocline.claims.notation import Notation
from isocline.errors import InputError, choices
from isocline.model import Model
from isocline.model.expressions import is_defined, substituted
from isocline.names import STAR, find, star
from isocline.proofs.question import Question
from isocline.read.formula.parser import Chain, read_chain, read_inequalities
from isocline.read.formula.scope import declared
from isocline.read.toml.model import read_numbers
from isocline.read.toml.tables import Table
from isocline.symbolic.tidy import in_terms_of

Option = TypeVar("Option", bound=str)
LONGEST_QUOTE = 40  # characters of a bad entry that a message repeats: enough to know it by
_HYPOTHESES = ("given", "region", "branch")

_own_symbol = cache(sp.Dummy)  # one for each name, so that definitions can share it


def declared_symbols(table: Table, key: str) -> tuple[sp.Symbol, ...]:
    """The new names that an entry lists. None equals a symbol of the model that is spelt alike."""
    with table.at(key):
        return tuple(_own_symbol(declared(name).name) for name in table.texts(key))


@dataclass(frozen=True)
class Claim:
    """Each method that takes a `key` reads that entry, and its errors point at that line."""

    table: Table
    model: Model
    notation: Notation
    symbols: tuple[sp.Symbol, ...] = ()
    """The paper's own positive constants."""
    numbers_of_paper: tuple[str, ...] = ()
    """What all the file's claims on numbers print."""
    context: sp.Basic = field(default_factory=sp.Tuple)
    """More of what is printed, whose names a corrected formula may use."""

    def with_names(self, symbols: Sequence[sp.Symbol]) -> Claim:
        """These hide any other meaning of their names."""
        return replace(self, notation=self.notation.with_names(symbols))

    # Plain entries

    def flag(self, key: str) -> bool:
        return self.table.get(key, bool, False)

    def choice(self, key: str, options: Iterable[Option], default: Option | None = None) -> Option:
        """With no default, the entry is required."""
        if default is not None and key not in self.table:
            return default
        word = self.table.get(key, str).strip().lower()
        by_word = {str(option): option for option in options}
        if word not in by_word:
            cause = f"{word[:LONGEST_QUOTE]} is not a choice for {key}"
            raise self.table.error(key, cause, choices(word, by_word))
        return by_word[word]

    def state(self, key: str, name: str | None = None) -> sp.Symbol:
        with self.table.at(key):
            return find(name or self.table.text(key), self.model.states, "state")

    def ordered(self, key: str, states: Sequence[sp.Symbol]) -> tuple[sp.Symbol, ...]:
        """These states, in the order that the entry gives if there is one."""
        if key not in self.table:
            return tuple(states)
        named = tuple(self.state(key, name) for name in self.table.texts(key))
        if len(named) != len(states) or set(named) != set(states):
            mend = f"Name each of {', '.join(map(str, states))} once."
            raise self.table.error(key, f"{key} is not an order of the states", mend)
        return named

    def parameter(self, key: str) -> sp.Symbol:
        with self.table.at(key):
            return find(self.table.text(key), self.model.parameters, "parameter")

    # What the claim is about

    @cached_property
    def present(self) -> tuple[sp.Symbol, ...] | None:
        """The states that are not zero at the claim's equilibrium. None if it names none."""
        if "present" not in self.table:
            return None
        named = {self.state("present", name) for name in self.table.texts("present")}
        return tuple(x for x in self.model.states if x in named)

    @property
    def present_names(self) -> tuple[str, ...] | None:
        if self.present is None:
            return None
        return tuple(x.name for x in self.present)

    def require_present(self) -> tuple[sp.Symbol, ...]:
        self.table.get("present")  # raises if it is missing
        assert self.present is not None
        return self.present

    @cached_property
    def question(self) -> Question:
        """On the claim's equilibrium and branch, before its other hypotheses."""
        question = Question(self.model, self.present, symbols=self.symbols)
        if "branch" not in self.table:
            return question
        self.require_present()
        branch = [self._meaning(r, question, at_rest=True) for r in self.inequalities("branch")]
        return question.giving(branch)

    def given(self, at_rest: bool = True) -> Question:
        """With all of the claim's hypotheses."""
        return self.question.giving(self.meanings(self.inequalities("given"), at_rest))

    def at_numbers(self) -> Model:
        """The model at the claim's scenario, values and start."""
        scope = self.notation.model_scope
        values = read_numbers(self.table.table("values"), scope)
        initial = read_numbers(self.table.table("initial"), scope)
        with self.table.at("scenario"):
            return self.model.at(values, initial, self.table.get("scenario", str, None))

    # Formulas as they are printed

    def chain(self, text: str, key: str = "printed") -> Chain:
        with self.table.at(key):
            return read_chain(text, self.notation.scope)

    def members(self, key: str = "printed", text: str | None = None) -> list[sp.Expr]:
        """The formulas of `name = a = b`, each of which is claimed to be the quantity."""
        if text is None:
            text = self.table.text(key)
        rest, is_labelled = without_labels(text, self.notation.scope)
        chain = self.chain(rest, key)
        if chain.signs:
            if set(chain.signs) != {"="} or not is_labelled:
                cause = f"one formula is expected, without '{chain.signs[0]}'"
                raise self.table.error(key, cause, "Give one side alone.")
            if chain.sides[-1].is_Rational and not chain.sides[-1].is_Integer:
                cause = "the chain ends in a number, which may hold at the model's values only"
                raise self.table.error(key, cause, "Make that a claim of the kind number.")
        return [self.notation.spelt_out(side) for side in chain.sides]

    def formula(self, key: str = "printed", text: str | None = None) -> sp.Expr:
        """A name before an equals sign, as in `a_3 = ...`, is a label."""
        first, *others = self.members(key, text)
        if others:
            raise self.table.error(key, "one formula is expected, not a chain", "Give one side.")
        return first

    def inequalities(self, key: str, ignored: str = "") -> list[sp.Rel]:
        """Hypotheses may be equalities too. What matches the pattern `ignored` is left out."""
        scope, relations = self.notation.scope, []
        with self.table.at(key):
            for text in self.table.texts(key):
                relations += read_inequalities(re.sub(ignored, "", text), scope, key in _HYPOTHESES)
        return relations

    def refuse_labels(self, rivals: Iterable[sp.Symbol], key: str, of_rates: bool = False) -> None:
        """`y^* = ...` cannot be judged as x^*: either the paper or the claim's `key` has a slip."""
        named, is_rate = subject(self.table.text("printed"), self.notation.scope)
        if named is None or not named.is_Symbol or is_rate != of_rates:
            return
        rivals = set(rivals)
        if named in rivals or self.notation.definitions.get(named) in rivals:
            cause = f"what is printed is about {named.name}, and {key} names something else"
            raise self.table.error(key, cause, f"Correct {key}, or leave out the name before =.")

    # Between the paper's notation and the model's

    def meaning(self, e: sp.Expr | sp.Rel, at_rest: bool = True) -> sp.Expr | sp.Rel:
        """In the model's own symbols. With `at_rest`, a bare state too is the equilibrium's."""
        return self._meaning(e, self.question, at_rest)

    def meanings(self, printed: Iterable[sp.Basic], at_rest: bool = True) -> list[sp.Basic]:
        return [self.meaning(e, at_rest) for e in printed]

    def _meaning(self, e: sp.Expr | sp.Rel, question: Question, at_rest: bool) -> sp.Expr | sp.Rel:
        places = {star(x): value for x, value in question.point.items()}
        if at_rest:
            places |= question.point
        if not isinstance(e, sp.Rel):
            return substituted(question.with_r0(self.notation.expand(e)), places)
        # R_0 stays a name here, so that the question can add the conditions of its definition.
        sides = [substituted(self.notation.expand(side), places) for side in e.args]
        if not all(map(is_defined, sides)):
            raise InputError("a condition divides by zero at this equilibrium")
        return e.func(*sides, evaluate=False)

    def in_notation(self, e: sp.Expr, printed: sp.Basic, at_rest: bool = True) -> sp.Expr:
        """`e` with the names that the printed formula uses."""
        printed, states = sp.Tuple(printed, self.context), self.model.states
        renames, abbreviations = {}, {}
        has_stars = any(s.name.endswith(STAR) for s in printed.free_symbols)
        if at_rest and printed.has(*states) and not has_stars:  # the author writes x for x^*
            renames = {star(x): x for x in states}
        for name in self.notation.used_by(printed):
            meaning = self.meaning(name, at_rest)
            if meaning.is_Symbol:
                renames[meaning] = name
            else:
                abbreviations[name] = meaning
        return in_terms_of(e, abbreviations, [*states, *map(star, states)]).xreplace(renames)
