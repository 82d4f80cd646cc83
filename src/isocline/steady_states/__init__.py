"""A model at numbers -> its equilibria: the exact, enclosed and floating solvers."""
