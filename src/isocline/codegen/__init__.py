"""Derivation -> Python source: the portable NumPy module."""
