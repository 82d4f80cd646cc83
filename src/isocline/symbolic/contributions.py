"""A Reproduction -> R0 as a paper prints it: a short formula in named contributions.

Entry (j, b) of V^-1 is the time that a case which starts in b spends in j, and entry (a, j) of F is
the rate at which it there makes cases in a. So each entry of F V^-1 is a sum over the stages j
(Diekmann, Heesterbeek and Roberts 2010). The sums are kept as they are, never over one denominator.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

import sympy as sp

from isocline.algebra.matrices import blocks
from isocline.algebra.ring import is_rational, is_zero, scaled
from isocline.budget import OverBudget, cap
from isocline.names import fresh, key, star
from isocline.symbolic.next_generation import linearised, next_generation, times_inverse
from isocline.symbolic.premises import Premises
from isocline.symbolic.reproduction import Reproduction
from isocline.symbolic.sensitivity import sensitivity_formula
from isocline.symbolic.shorthand import Shorthand, shorthand, taken_names, with_complements
from isocline.symbolic.tidy import common_factor_out, shortest

_WORK = 2e6  # a second of the budget; past it, R0 is printed whole


@dataclass(frozen=True)
class Contribution:
    """The cases that are caused in the stage `source`.

    With a `target`, those of that kind which one case causes, from its start in `source`.
    """

    name: sp.Symbol
    formula: sp.Expr
    source: sp.Symbol
    target: sp.Symbol | None = None


@dataclass(frozen=True)
class ShortForm:
    """The formulas of a Reproduction, in the names of `short` and of the contributions."""

    short: Shorthand
    new_infections: Mapping[sp.Symbol, sp.Expr]
    F: sp.Matrix
    V: sp.Matrix
    next_generation: sp.Matrix
    expression: sp.Expr | None
    contributions: tuple[Contribution, ...]

    def written_out(self, e: sp.Expr) -> sp.Expr:
        """In the model's parameters."""
        parts = {part.name: part.formula for part in self.contributions}
        return e.xreplace(parts).xreplace(self.short.constants)


def short_form(result: Reproduction) -> ShortForm:
    """It has no contributions if there would be just one, or if R0 has no closed form."""
    short = shorthand(result.model, result.infected, result.disease_free.totals)

    named = partial(_named, short)
    F, V = result.F.applyfunc(named), result.V.applyfunc(named)
    K = result.next_generation.applyfunc(named)
    form = ShortForm(short, result.new_infections, F, V, K, None, ())
    if result.expression is not None:
        form = replace(form, expression=named(result.expression))
    with suppress(OverBudget), cap(_WORK):
        gains = {x: short.rate(gain) for x, gain in result.new_infections.items()}
        form = replace(form, new_infections=gains)
        form = _by_stages(_without_radicals(form, result), result)
    return form


def _named(short: Shorthand, e: sp.Expr) -> sp.Expr:
    return shortest(short.formula(with_complements(e)), with_complements(short.formula(e)))


def _without_radicals(form: ShortForm, result: Reproduction) -> ShortForm:
    """With x^* in F and V for each disease-free coordinate that is the root of a quadratic."""
    rest, model = result.disease_free, result.model
    roots = {x: e for x, e in rest.point.items() if not is_rational([e])}
    if not roots or not is_rational(model.rhs):
        return form
    point, premises = {**rest.point, **{x: star(x) for x in roots}}, rest.premises(model)
    gains = result.new_infections
    transitions = [gain - model.equations[x] for x, gain in gains.items()]
    F, V = (
        linearised(rates, result.infected, point, premises).applyfunc(partial(_named, form.short))
        for rates in (gains.values(), transitions)
    )
    constants = {**form.short.constants, **{star(x): e for x, e in roots.items()}}
    return replace(form, short=replace(form.short, constants=constants), F=F, V=V)


def _by_stages(form: ShortForm, result: Reproduction) -> ShortForm:
    times, n = _inverse(form.V), form.V.rows
    sums = map(common_factor_out, form.F * times)
    K = sp.Matrix(n, n, list(map(shortest, sums, form.next_generation)))
    form = replace(form, next_generation=K)
    if form.expression is None:
        return form
    radius, parts = _radius(result, form.F, times, K)
    if radius is None:
        return form
    if len(parts) == 1:  # it is R0, and needs no other name
        return replace(form, expression=shortest(parts[0].formula, form.expression))
    return replace(form, expression=radius, contributions=tuple(parts))


def _inverse(V: sp.Matrix) -> sp.Matrix:
    """With each entry of V kept whole. Those of the diagonal sort first, and so lead each minor."""
    pattern, entries = sp.zeros(V.rows), {}
    for i, j in product(range(V.rows), repeat=2):
        if i == j:
            name = sp.Symbol(f"a{i}")
            pattern[i, j], entries[name] = name, V[i, j]
        elif V[i, j] != 0:
            name = sp.Symbol(f"b{i}_{j}")
            pattern[i, j], entries[name] = -name, -V[i, j]
    return times_inverse(sp.eye(V.rows), pattern).xreplace(entries)


def _radius(
    result: Reproduction, F: sp.Matrix, times: sp.Matrix, K: sp.Matrix
) -> tuple[sp.Expr | None, list[Contribution]]:
    """The largest of the radii of the irreducible blocks, which are the strains."""
    exact, stem = result.next_generation, _stem(result)
    radii, parts = [], []
    for block in blocks([[e != 0 for e in row] for row in exact.tolist()]):
        own = exact.extract(block, block)
        if all(e == 0 for e in own):
            continue
        if _has_rank_one(own):  # its one eigenvalue that is not zero is its trace
            stages = list(_by_stage(stem, result.infected, F[block, :], times[:, block]))
            radii.append(sp.Add(*(part.name for part in stages)))
            parts += stages
        else:
            kinds = [result.infected[i] for i in block]
            radius, links = _by_kind(stem, kinds, K.extract(block, block))
            radii.append(radius)
            parts += links
    is_ambiguous = len({key(part.name) for part in parts}) < len(parts)
    if not radii or None in radii or is_ambiguous:
        return None, []
    if len(radii) == 1:
        return radii[0], parts
    return sp.Max(*radii, evaluate=False), parts


def _name(stem: str, *states: sp.Symbol) -> sp.Symbol:
    return sp.Symbol(f"{stem}_{','.join(x.name.replace('_', '') for x in states)}")


def _stem(result: Reproduction) -> str:
    """R, unless the model has a name such as R_I."""
    taken = taken_names(result.model)
    if {key(_name("R", x)) for x in result.infected}.isdisjoint(map(key, taken)):
        return "R"
    return fresh("QZW", [name.name[0] for name in taken])


def _has_rank_one(matrix: sp.Matrix) -> bool:
    """For an irreducible one, which then has no zero entry."""
    if any(e == 0 for e in matrix):
        return False
    pairs = product(range(1, matrix.rows), repeat=2)
    return all(is_zero(matrix[0, 0] * matrix[i, j] - matrix[i, 0] * matrix[0, j]) for i, j in pairs)


def _by_stage(
    stem: str, infected: Sequence[sp.Symbol], F: sp.Matrix, times: sp.Matrix
) -> Iterator[Contribution]:
    """The terms of the trace of F V^-1, from a block's rows of F and its columns of V^-1."""
    for j, x in enumerate(infected):
        cases = common_factor_out(times[j, :].dot(F[:, j]))
        if cases != 0:
            yield Contribution(_name(stem, x), cases, x)


def _by_kind(
    stem: str, kinds: Sequence[sp.Symbol], K: sp.Matrix
) -> tuple[sp.Expr | None, list[Contribution]]:
    """The radius in the named entries of K, as with hosts and vectors."""
    n = len(kinds)
    names, parts = sp.zeros(n), []
    for (j, source), (i, target) in product(enumerate(kinds), repeat=2):
        if K[i, j] != 0:
            names[i, j] = _name(stem, source, target)
            parts.append(Contribution(names[i, j], K[i, j], source, target))
    if n == 2 and names.trace() != 0:
        a, b, c, d = names
        return scaled(sp.S.Half, a + d + sp.sqrt((a - d) ** 2 + 4 * b * c)), parts
    _, radius = next_generation(names, sp.eye(n), Premises(frozenset(names.free_symbols)))
    return radius, parts


def short_sensitivity(
    form: ShortForm, result: Reproduction, p: sp.Symbol, whole: sp.Expr
) -> sp.Expr:
    """`whole`, which is (p/R0) dR0/dp, through the contributions where that is shorter."""
    forms = [form.short.formula(whole), form.short.formula(with_complements(whole))]
    if form.expression == sp.Add(*(part.name for part in form.contributions)):
        by_index: dict[sp.Expr, sp.Expr] = {}
        for part in form.contributions:
            index = sensitivity_formula(form.written_out(part.name), result.disease_free, p)
            if index is None:
                return shortest(*forms)
            index = form.short.formula(with_complements(index))
            by_index[index] = by_index.get(index, sp.S.Zero) + part.name
        total = sp.Add(*(index * share for index, share in by_index.items()))
        forms.append(
            common_factor_out(total).xreplace({form.expression: result.symbol}) / result.symbol
        )
    return shortest(*forms)
