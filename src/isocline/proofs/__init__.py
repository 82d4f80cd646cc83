"""Theorems about a model: a certificate checked in exact arithmetic, or a counterexample."""
