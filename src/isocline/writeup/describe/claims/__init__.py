"""The wording of findings: a file for each of those in `claims.facts`."""

from isocline.writeup.describe.claims import (  # noqa: F401 (each registers its wordings)
    bifurcations,
    conditions,
    dynamics,
    formulas,
    general,
    numbers,
    optima,
    polynomials,
)
