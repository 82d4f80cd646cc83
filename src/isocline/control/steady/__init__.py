"""The steps to an optimal steady state, in the order in which they are taken.

level_set       removes a state for each conserved total
strata          parts the steady states by the absent states and the active constraints
critical        solves for the critical points of the gain on each stratum
candidates      judges each: feasible, invadable, stable; and by `multipliers`, extremal
supremum        asks whether the `regions` above the best one are empty, exactly or by
                `branch_and_bound`
undiscounted,   choose among the candidates, and say what the choice rests on
discounted
readout         gives it back in the terms of the problem as it was posed
"""
