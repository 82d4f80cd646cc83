"""Derivation -> Python source: the portable NumPy module, and the kernels that Numba compiles."""
