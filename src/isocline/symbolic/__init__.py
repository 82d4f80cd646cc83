"""Model -> Derivation: one file for each piece of mathematics, with all parameters symbolic.

`derive` is the driver. Its stages, and their files:

    short formulas   tidy, abbreviations, numbering
    equilibria       field, conservation, branches, coordinates, family
    at each family   family_analysis: stability, linearisation, thresholds, lyapunov
    R0               reproduction: levels, disease_free*, infection_*, splits, next_generation,
                     sensitivity, premises
    control          maximum_principle: pontryagin, control_laws, golden_rules

`omissions` holds what a derivation may have to leave out. `invariance` serves the simulations.
"""
