"""Global stability, by a Lyapunov function that a linear programme finds.

The function is V = sum(w_i V_i), with positive weights and with summands of three shapes:

    x - x* - x* log(x/x*)    Volterra's, for a state that is present (Goh 1977)
    x                        for a state that is absent
    (x - x*)^2               or the square of a sum of such deviations

For rational rates each V_i' is rational. Let D > 0 be their common denominator. The search is for
an identity between polynomials,

    D V' + sum(c_j A_j) = 0,    with every w_i > 0 and c_j >= 0,

in which each *atom* A_j plainly cannot be negative. Then V' <= 0. The identity is linear in the w
and the c, with one equation for each monomial: so it is a linear programme.

In the coordinates X = x/x*, with m any monomial that cannot be negative, the atoms are

    a square     m (a sum of multiples of deviations)^2
    a monomial   m, if it holds a state that is absent, and so is zero at the equilibrium
    a mean       m (u - 1 - log u), where u is a product of powers of the X

V' holds no logarithm, so those of the means must cancel: one more equation for each m and each X.
What is left of them is the inequality of the arithmetic and geometric means, as it is used for
epidemic models (Korobeinikov 2004). For S' = A - b S I - d S and I' = b S I - g I, say, Volterra's
summands with the weights 1 give

    V' = -A (X + 1/X - 2),    X = S/S*,

which is the two means with u = X and u = 1/X, or equally the one square (X - 1)^2/X.

The programme is solved in floats, at one point, only to choose the atoms. The weights are then
solved for exactly, as formulas in the parameters. A weight whose sign is not proved becomes a
condition. Last, LaSalle's principle must show that V' = 0 on no whole orbit but the equilibrium.

    ground       the field of the coefficients: formulas, or the numbers of one equilibrium
    scaled       the flow in the coordinates X
    summands     the V_i, and
    atoms        the A_j, each with its column of coefficients
    programme    the two solutions, which give a Candidate
    scaling      the multiple of its weights that reads best
    brackets     its means, grouped as a paper prints them
    candidates   which programmes are tried, and at which parameters
    lasalle      what must be zero on a limit set
    functions    the method: a Candidate to a rule of the checker
"""

from isocline.proofs.methods.lyapunov.functions import by_lyapunov

__all__ = ["by_lyapunov"]
