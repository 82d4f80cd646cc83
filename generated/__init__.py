"""Kernels of the bundled models, written by `make derive`. They need only NumPy."""
