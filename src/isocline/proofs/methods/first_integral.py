"""At numbers: a function that is constant along solutions, as Volterra's is for his predators.

It is what the search for a Lyapunov function gives where no atom is needed.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from isocline import budget
from isocline.algebra.inertia import Stability
from isocline.proofs.methods.lyapunov.candidates import at_numbers
from isocline.proofs.methods.table import refutes
from isocline.proofs.rests import Rest
from isocline.proofs.setting import Setting
from isocline.verify.checker import Proof
from isocline.verify.goals import Property
from isocline.verify.rules.attraction import FirstIntegral, Summand
from isocline.verify.terms import ZERO, substitute

_SHARE = 0.3  # of the time that is left; little, as a first integral is rare
_CANDIDATES = 2  # a function without atoms is the cheapest, so it comes early if at all


@refutes(Property.GLOBALLY_STABLE, Property.PERMANENT, Property.NO_CYCLES)
def by_first_integral(setting: Setting) -> Proof | None:
    """About an interior equilibrium that is neutral."""
    for rest in setting.rests:
        if not rest.is_interior or rest.stability is not Stability.NONHYPERBOLIC:
            continue
        with suppress(budget.OverBudget), budget.share(_SHARE):
            proof = setting.complete_any(_first_integrals(setting, rest))
            if proof is not None:
                return proof
    return None


def _first_integrals(setting: Setting, centre: Rest) -> Iterator[FirstIntegral]:
    """They are sought with the names x* for the centre, and then its numbers are put in."""
    point, values = dict(centre.point), {}
    for x, star in setting.stars.items():
        if centre.point[x] is not ZERO:
            point[x], values[star.name] = star, centre.point[x]
    about = setting.about(replace(setting.statement, equilibrium=point))
    for candidate in islice(at_numbers(about, setting.rates), _CANDIDATES):
        if not candidate.is_constant:
            continue
        summands = []
        for weight, summand in candidate.summands:
            number = substitute(setting.term(weight), values)
            states = tuple(map(setting.names.name, summand.states))
            summands.append(Summand(number, summand.shape, states))
        yield FirstIntegral(tuple(summands), centre.point)
