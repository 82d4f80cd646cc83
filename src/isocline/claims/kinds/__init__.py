"""The kinds of claim, a file each: from a `Claim` to its `Finding`.

To add one, write a file here, and add its line to the table below. Nothing else knows its name.
This is the whole of a `trace.py`, with two kinds:

    import sympy as sp

    from isocline.claims.claim import Claim
    from isocline.claims.conditions import judge_conditions
    from isocline.claims.finding import Finding
    from isocline.claims.formulas import judge_formula, quantity_of
    from isocline.claims.kind import PLACE_KEYS, kind
    from isocline.model.calculus import derivative

    def _trace(claim: Claim) -> sp.Expr:
        return sp.Add(*(derivative(rate, x) for x, rate in claim.model.equations.items()))

    @kind("trace", *PLACE_KEYS)
    def _formula(claim: Claim) -> Finding:
        return judge_formula(claim, quantity_of(claim, sp.Symbol("T"), _trace(claim)))

    @kind("negative-trace", "logic", *PLACE_KEYS)
    def _condition(claim: Claim) -> Finding:
        return judge_conditions(claim, [sp.Lt(_trace(claim), 0, evaluate=False)])

`kind` takes the name, and the keys that such a claim may have beside the common ones. `Claim` reads
them: `claim.state("state")`, `claim.formula("function")`, `claim.choice(...)`. On bad input, raise
`claim.table.error(key, cause, mend)`; where there is no method, `Unsupported`. A shared judge does
the rest, with the verdict's certificate, its counterexample and all of its wording:

    a formula       `formulas.judge_formula`. With `quantity_of`, your formula for the truth is
                    trusted; `jacobian.py` has the checker work it out instead, with the terms
                    of `verify.terms` and `verify.matrices`
    conditions      `conditions.judge_conditions`
    a theorem       `theorems.judge_theorem`, as in `bound.py`
    numbers         `numbers.digits.Comparison`, under `@kind_with_numbers`, as in `number.py`

Only a kind with something new to tell needs more: a fact in `claims.facts`, and its sentence in
`writeup.describe.claims`. Test a right and a wrong instance, and add a row to docs/claims.md.
"""

from isocline.claims.kind import KINDS

# The table. Each file enters its kinds in KINDS, and a message lists them in this order.
from isocline.claims.kinds import (  # noqa: F401  # isort: skip
    jacobian,
    matrix,
    equilibrium,
    derivative,
    identity,
    r0,
    sensitivity,
    polynomial,
    spectrum,
    inequality,
    existence,
    hurwitz,
    theorem,
    bound,
    pontryagin,
    number,
    point,
    eigenvalues,
    converges,
    threshold,
    stable_range,
    optimum,
    centre_manifold,
    genericity,
)

__all__ = ["KINDS"]
