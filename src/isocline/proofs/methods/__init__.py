"""The methods of proof, a file each: from a Setting to a Proof, or None.

A method guesses what a theorem needs, such as weights or a function, and puts that into a rule of
the checker. `setting.complete` then proves the rule's premises. A wrong guess only gives None, so a
method need not be right, only often lucky.

To add one, write a file here, and add its line to the table below. Nothing else knows its name.
This is the whole of a `cubes.py`, which tries the Dulac function 1/(x y)^3:

    from isocline.proofs.methods.table import proves
    from isocline.proofs.setting import Setting
    from isocline.verify.checker import Proof
    from isocline.verify.goals import Property
    from isocline.verify.rules.plane import Dulac, Power

    @proves(Property.NO_CYCLES)
    def by_cubes(setting: Setting) -> Proof | None:
        powers = tuple(Power(setting.term(x), setting.term(-3)) for x in setting.states)
        sample = setting.names.by_name((x, 1) for x in setting.states)  # divergence < 0 here
        return setting.complete(Dulac(powers, is_negative=True, sample=sample))

`proves` takes the goals that the method is tried on, from `verify.goals`. Under `refutes` it gets
the goal `Not(...)` instead, and numbers for all the parameters, which `proofs.suspects` chooses.
`Setting` says what else a method may ask for: the rates in SymPy, proved signs, examples and
equilibria. Each rule in `verify.rules` says what its theorem needs.

Only a theorem that the checker does not know needs more: its rule in `verify/rules`, which users
must then trust, and its words in the file of the same name in `writeup/describe/certificates`.
Test a true and a false instance, and add the method to docs/prove.md.
"""

from isocline.proofs.methods.table import new_search

# The table. The methods for a goal are tried in this order, and the first proof stands; so the
# cheap and the plain come first. No file imports one that is below it, which would change that.
from isocline.proofs.methods import (  # noqa: F401  # isort: skip
    definition,
    hypotheses,
    construction,
    hurwitz,
    invariance,  # it confines the solutions, and then asks for the goal again
    enclosure,
    weighted_total,
    comparison,
    lyapunov,
    plane,
    cases,
    average_lyapunov,
    dulac,
    corollary,
    extinction,
    escape,
    other_end,
    first_integral,
)

__all__ = ["new_search"]
