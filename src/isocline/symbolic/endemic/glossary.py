"""Names for groups of parameters, given as the equations are solved, and what is known of signs."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

import sympy as sp

from isocline.algebra.ring import is_zero
from isocline.budget import OverBudget, cap
from isocline.model.expressions import excess, symbols_in
from isocline.names import fresh, natural
from isocline.symbolic.numbering import numbered
from isocline.symbolic.premises import Premises, holds
from isocline.symbolic.reproduction import Reproduction
from isocline.symbolic.tidy import common_factor_out, shapes, size

_SIGN_WORK = 1e6  # half a second of the budget; a sign that needs more is left open
_SHORTEST_REPEAT = 3  # symbols; a name for a + b saves nothing
_LONGEST_UNNAMED = 8  # symbols; a longer group keeps its name even if it is used once


def provisos(reproduction: Reproduction) -> tuple[sp.Rel, ...]:
    """The conditions of R0, and that factors such as 1 - p have the sign that an author means."""
    model = reproduction.model
    premises = Premises.of(model)
    found = []
    sums = {e for rate in model.rhs for e in rate.atoms(sp.Add) if not e.has(*model.states)}
    for e in sorted(sums, key=str):
        constant, rest = e.as_coeff_Add()
        if constant == 0 or premises.sign(e):
            continue
        sign = sp.sign(constant)
        condition = sp.Lt(-sign * rest, sign * constant)
        if holds(condition, model.values) is not False:
            found.append(condition)
    signs = Glossary(premises.assuming(found))
    found += [c for c in reproduction.conditions if c is sp.false or signs.sign(excess(c)) <= 0]
    return tuple(dict.fromkeys(found))


@dataclass
class Glossary:
    """The names so far. They are nameless symbols until `christened` knows which are kept."""

    premises: Premises
    is_naming: bool = True
    meanings: dict[sp.Symbol, sp.Expr] = field(default_factory=dict)
    """Each in the parameters, and the names before it."""
    positive: set[sp.Symbol] = field(default_factory=set)
    ratios: set[sp.Symbol] = field(default_factory=set)
    """Those that are the ratio of two states."""

    def written_out(self, e: sp.Expr) -> sp.Expr:
        for name, meaning in reversed(self.meanings.items()):
            e = e.xreplace({name: meaning})
        return e

    def evident_sign(self, e: sp.Expr) -> int:
        return self.premises.assuming(positive=self.positive).sign(e)

    def sign(self, e: sp.Expr) -> int:
        """+1 or -1 if that is proved, else 0. A name can hide that terms cancel."""
        with suppress(OverBudget), cap(_SIGN_WORK):
            return self.evident_sign(e) or self._sign_in_parameters(self.written_out(e))
        return 0

    def _sign_in_parameters(self, e: sp.Expr) -> int:
        # A fraction 0 < p < 1 is 1/(1 + q) with q > 0, in which both p and 1 - p show their sign.
        positive = self.premises.positive
        bounded = [1 - excess(fact) for fact in self.premises.facts if fact.rel_op in ("<", ">")]
        fractions = {p: 1 / (1 + p) for p in bounded if p in positive and e.has(p)}
        if fractions and (sign := Premises(positive).sign(e.xreplace(fractions))):
            return sign
        return self.premises.sign(e)

    def name(self, group: sp.Expr) -> sp.Expr:
        """A symbol for it, or minus a symbol if it is negative."""
        if group.is_Atom or not self.is_naming:
            return group
        sign = self.sign(group)
        if sign < 0:
            return -self.name(-group)
        for name, meaning in self.meanings.items():
            if meaning == group:
                return name
        name = sp.Dummy()
        self.meanings[name] = group
        if sign > 0:
            self.positive.add(name)
        return name

    def ratio(self, group: sp.Expr) -> sp.Expr:
        named = self.name(group)
        if named != group:
            self.ratios |= named.free_symbols
        return named

    def with_sums_named(self, coefficient: sp.Expr) -> sp.Expr:
        factors = []
        for factor in sp.Mul.make_args(common_factor_out(coefficient)):
            base, exponent = factor.as_base_exp()
            if base.is_Add:
                base = self.name(base)
            factors.append(base**exponent)
        return sp.Mul(*factors)

    def gathered(self, e: sp.Expr, unknowns: Collection[sp.Symbol]) -> sp.Expr:
        """With like terms gathered, in denominators too, and their coefficients named."""
        terms = []
        for shape, coefficient in shapes(e, unknowns).items():
            factors = [self.with_sums_named(coefficient)]
            for factor in sp.Mul.make_args(shape):
                base, exponent = factor.as_base_exp()
                if base.is_Add:
                    base = self.gathered(base, unknowns)
                factors.append(base**exponent)
            terms.append(sp.Mul(*factors))
        return sp.Add(*terms)

    def with_repeats_named(
        self, formulas: Sequence[sp.Expr], variables: Collection[sp.Symbol]
    ) -> list[sp.Expr]:
        """With a name for each sum of parameters that they hold more than once, of either sign."""
        sums = {e for f in formulas for e in f.atoms(sp.Add) if not e.has(*variables)}
        named = list(formulas)
        for e in sorted(sums, key=lambda e: (-size(e), str(e))):
            uses = sum(node in (e, -e) for f in named for node in sp.preorder_traversal(f))
            if uses > 1 and size(e) >= _SHORTEST_REPEAT:
                name = self.name(e)
                named = [f.xreplace({e: name, -e: -name}) for f in named]
        return named

    def christened(
        self,
        formulas: Sequence[sp.Expr],
        known: Mapping[sp.Symbol, sp.Expr],
        taken: Collection[sp.Symbol],
    ) -> tuple[dict[sp.Symbol, sp.Expr], dict[sp.Symbol, sp.Expr]]:
        """What to print for each nameless symbol, and the meaning of each name that is printed.

        A name in `known` is used for its formula. No new one is in `taken`.
        """
        borrowed = dict(self._borrowed(known))
        kept = self._worth_keeping(formulas, borrowed)
        names = {name: borrowed[name] for name in kept if name in borrowed}
        taken = list(taken)
        new = [name for name in kept if name not in borrowed]
        ratios = [name for name in new if name in self.ratios]
        rates = [name for name in new if name not in ratios and self._is_a_plain_sum(name)]
        others = [name for name in new if name not in (*ratios, *rates)]
        # None is a letter of the null vectors, which the same document prints.
        for group, letters in ((rates, "kgqd"), (ratios, "crf"), (others, "MGQD")):
            symbols = numbered(fresh(letters, taken), len(group))
            names |= dict(zip(group, symbols))
            taken += symbols
        spelling: dict[sp.Symbol, sp.Expr] = {}
        abbreviations = {}
        # Outflow rates need no other name, so they can come first.
        first = [name for name in names if name not in self.ratios and self._is_a_plain_sum(name)]
        first.sort(key=lambda name: natural(names[name]))
        for name in dict.fromkeys([*first, *self.meanings]):
            spelling[name] = self.meanings[name].xreplace(spelling)
            if name in names:
                abbreviations[names[name]] = spelling[name]
                spelling[name] = names[name]
        return spelling, abbreviations

    def _borrowed(
        self, known: Mapping[sp.Symbol, sp.Expr]
    ) -> Iterator[tuple[sp.Symbol, sp.Symbol]]:
        unused = dict(known)
        for name in self.meanings:
            group = self.written_out(name)
            for theirs, meaning in unused.items():
                if meaning.free_symbols == group.free_symbols and is_zero(meaning - group):
                    yield name, theirs
                    del unused[theirs]
                    break

    def _worth_keeping(
        self, formulas: Sequence[sp.Expr], borrowed: Collection[sp.Symbol]
    ) -> list[sp.Symbol]:
        printed, kept = list(formulas), []
        for name, meaning in reversed(self.meanings.items()):
            uses = sum(e.count(name) for e in printed)
            if not uses:
                continue
            printed.append(meaning)
            if uses > 1 or name in borrowed or size(meaning) > _LONGEST_UNNAMED:
                kept.append(name)
        return kept[::-1]

    def _is_a_plain_sum(self, name: sp.Symbol) -> bool:
        """Of parameters, as a total outflow rate is."""
        meaning = self.meanings[name]
        return meaning.as_coeff_Add()[0] == 0 and symbols_in([meaning]).isdisjoint(self.meanings)
