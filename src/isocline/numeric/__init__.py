"""Answers at numbers: equilibria, trajectories, sweeps, bifurcations and optima."""
