"""Names for groups of parameters, such as u + r/k, given before anything is eliminated.

A name takes the place of one parameter of its group. That is a change of coordinates, so the new
parameters are as generic as the old, and what is derived in them is true in the old.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import sympy as sp

from isocline.algebra.ring import Ring, is_zero
from isocline.algebra.signs import Region
from isocline.model import Model
from isocline.model.expressions import excess, symbols_in
from isocline.names import fresh, natural
from isocline.symbolic.field import positive_in
from isocline.symbolic.tidy import (
    collected,
    common_factor_out,
    inverses,
    shapes,
    size,
    tidy,
)

_MANY_PARAMETERS = 8  # with fewer, the results are short as they are


@dataclass(frozen=True)
class Abbreviated:
    model: Model
    equations: Mapping[sp.Symbol, sp.Expr]
    names: Mapping[sp.Symbol, sp.Expr]
    """Each abbreviation, in the model's parameters."""
    replaced: Mapping[sp.Symbol, sp.Expr]
    """Each parameter that gave way, in the new parameters."""
    positive: frozenset[sp.Symbol]

    def rewrite(self, e: sp.Expr) -> sp.Expr:
        return e.xreplace(self.replaced)

    def region(self, ring: Ring, positive: frozenset[sp.Symbol] = frozenset()) -> Region:
        """What is known of the signs in a ring, the model's assumptions included."""
        facts = [self.rewrite(excess(a)) for a in self.model.assume if a.rel_op in ("<", ">")]
        facts += [value for p, value in self.replaced.items() if p in self.model.positive]
        facts = [
            fact for fact in map(tidy, facts) if set(Ring((), [fact]).symbols) <= set(ring.symbols)
        ]
        symbols = {*self.positive, *positive, *(fact for fact in facts if fact.is_Symbol)}
        return Region(positive_in(ring, symbols)).assuming(*map(ring.ratio, facts))


def _groups(e: sp.Expr, states: tuple[sp.Symbol, ...]) -> Iterator[sp.Expr]:
    for shape, coefficient in shapes(e, states).items():
        for factor in sp.Mul.make_args(common_factor_out(coefficient)):
            if (group := factor.as_base_exp()[0]).is_Add:
                yield -group if all(t.could_extract_minus_sign() for t in group.args) else group
        for power in sorted(shape.atoms(sp.Pow), key=str):
            yield from _groups(power.base, states) if power.base.is_Add else ()


def _oriented(group: sp.Expr, model: Model) -> sp.Expr:
    """1 - m rather than m - 1, if the model assumes m < 1."""
    ordered = [a for a in model.assume if a.rel_op not in ("==", "!=")]
    if any(is_zero(group + excess(a)) for a in ordered):
        return -group
    return group


def _changed(
    equations: Mapping[sp.Symbol, sp.Expr], name: sp.Symbol, group: sp.Expr, kept: set[sp.Symbol]
) -> tuple[sp.Symbol, sp.Expr, dict[sp.Symbol, sp.Expr]] | None:
    """The parameter that `name` best replaces, its value, and the equations then; if any are
    shorter.
    """
    states, options = tuple(equations), []
    for parameter, value in inverses(name, group):
        if parameter not in kept and parameter not in states:
            new = {
                x: collected(e.xreplace({parameter: value}), states) if e.has(parameter) else e
                for x, e in equations.items()
            }
            is_local = all(size(new[x]) <= size(e) for x, e in equations.items())
            options += (
                [(sum(map(size, new.values())), natural(parameter), parameter, value, new)]
                if is_local
                else []
            )
    best = min(options, key=lambda option: option[:2], default=None)
    return best[2:] if best and best[0] < sum(map(size, equations.values())) else None


def abbreviate(model: Model) -> Abbreviated:
    """With the user's abbreviations if there are any, even {}; otherwise with automatic ones."""
    states = model.states
    if model.abbreviations is None and len(symbols_in(model.rhs) - set(states)) < _MANY_PARAMETERS:
        return Abbreviated(model, model.equations, {}, {}, model.positive)
    equations = {x: collected(e, states) for x, e in model.equations.items()}
    stem = fresh("ABCGMQ", [*states, *model.parameters])
    groups = list(
        dict.fromkeys(
            g
            for e in equations.values()
            for g in sorted(_groups(e, states), key=lambda g: (-size(g), str(g)))
        )
    )
    groups = list(dict.fromkeys(_oriented(group, model) for group in groups))
    waiting = (
        list((model.abbreviations or {}).items())
        if model.abbreviations is not None
        else [(None, g) for g in groups]
    )
    names = dict(model.abbreviations or {})
    replaced: dict[sp.Symbol, sp.Expr] = {}
    for _ in range(2):  # r - sigma frees r only after u + r/k has a name
        for entry in list(waiting):
            name = entry[0] or sp.Symbol(f"{stem}{len(names) + 1}")
            if change := _changed(equations, name, entry[1].xreplace(replaced), set(names)):
                parameter, value, equations = change
                replaced = {p: e.xreplace({parameter: value}) for p, e in replaced.items()} | {
                    parameter: value
                }
                names[name] = entry[1]
                waiting.remove(entry)
    ring = Ring((), names.values())
    signs = Region(positive_in(ring, model.positive))
    positive = model.positive | {
        name for name, meaning in names.items() if signs.sign(ring.ratio(meaning)) > 0
    }
    equations = (
        {x: tidy(e, states) for x, e in equations.items()} if replaced else dict(model.equations)
    )
    return Abbreviated(model, equations, names, replaced, positive)
