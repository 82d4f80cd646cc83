"""A theorem -> parameters at which it may fail. The methods then try to show that it does."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from isocline.proofs.exact import Place
from isocline.proofs.methods.invariance import exits
from isocline.proofs.samples import ROUNDS, Margin
from isocline.proofs.setting import Setting
from isocline.proofs.spectra import Spectra
from isocline.verify.goals import Eventually, Has, Point, Property
from isocline.verify.relations import Relation
from isocline.verify.statements import placed

# An aimed search climbs towards what may be a thin set, so it gets more rounds than a blind one.
_SPECTRAL_ROUNDS = 40
_BOUND_ROUNDS = 25
_FOR_EACH_BOUND = 3  # so that one bound does not use up the trials of the others
_AT_OWN_VALUES = 4  # the model's values may have several equilibria of one kind


def admissible(
    setting: Setting, margin: Margin | None = None, rounds: int = ROUNDS
) -> Iterator[Place]:
    """Parameters that meet the hypotheses; those on all states, at one state at least."""
    statement = setting.statement
    if not statement.everywhere:
        return setting.examples((), margin, rounds)
    return setting.examples((*statement.open_orthant, *statement.everywhere), margin, rounds)


def aimed(setting: Setting) -> Iterator[Place]:
    """Parameters at which floating point already sees the goal fail."""
    match setting.statement.goal:
        case Has(Property.STABLE | Property.GLOBALLY_STABLE):
            spectra = Spectra(setting.statement, setting.names)
            yield from admissible(setting, spectra.instability, _SPECTRAL_ROUNDS)
            if len(setting.statement.reduced) > 2:
                # That search can stall at a slow real eigenvalue, which never crosses zero.
                yield from admissible(setting, spectra.oscillation, _SPECTRAL_ROUNDS)
        case Has(Property.UNSTABLE):
            spectra = Spectra(setting.statement, setting.names)
            yield from admissible(setting, spectra.stability, _SPECTRAL_ROUNDS)
        case Has(Property.POSITIVE):
            yield from (place for _, place in exits(setting))
        case Eventually(bounds):
            yield from _resting_outside(setting, bounds)


def unaimed(setting: Setting) -> Iterator[Place]:
    """Any parameters, unless the goal can fail only where `aimed` looks."""
    goal = setting.statement.goal
    if goal not in (Has(Property.STABLE), Has(Property.UNSTABLE), Has(Property.POSITIVE)):
        yield from admissible(setting)


def at_own_values(setting: Setting, values: Point) -> Iterator[Place]:
    """The model's own parameters, which its author may have chosen to show something."""
    if not values or setting.has_numbers:
        return
    own = {name: value for name, value in values.items() if name in setting.domain.free}
    fixed = setting.about(setting.statement.at(own))
    for place in islice(admissible(fixed, rounds=1), _AT_OWN_VALUES):
        yield own | place


def _resting_outside(setting: Setting, bounds: Sequence[Relation]) -> Iterator[Place]:
    """Parameters with an interior equilibrium that breaks a bound."""
    statement, point = setting.statement, setting.stars
    interior = placed((*statement.open_orthant, *statement.region), point)
    resting = setting.about(replace(statement, equilibrium=point)).assuming(*interior)
    for bound in bounds:
        broken = placed([bound.negated()], point)
        yield from islice(resting.examples(broken, rounds=_BOUND_ROUNDS), _FOR_EACH_BOUND)
