"""Exact polynomials, elimination, real roots and signs. It knows nothing of ODEs.

structures, polynomials, matrices   arithmetic, on FLINT's polynomials or over any ring
ring                                SymPy's formulas to rational functions, and back
roots, points, values               real algebraic numbers
equations, solve                    the solver, for formulas and for polynomials
system, elimination, resultants     how it loses unknowns
ideals, groebner, quotients, cells  how it finishes
triangular                          solving with generic parameters
inertia                             eigenvalues by half-plane
signs, positivity, cones            signs of polynomials, by their terms and by programming
floats, intervals, boxes            formulas that need not be rational, at numbers
"""
