"""Exact polynomials, elimination, real roots and signs. Knows nothing of ODEs."""
