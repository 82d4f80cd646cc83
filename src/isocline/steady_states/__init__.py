"""A model at numbers -> its equilibria.

`equilibria` chooses among three solvers, which all give `results.Equilibria`:

    exact        rational rates at rational values
    irrational   rational rates with constants such as sqrt(2) or pi
    enclosed     any other rates, by interval methods in a box

A fourth, `floating`, takes many values of the parameters at once, for sweeps.
"""
