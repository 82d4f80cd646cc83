"""A Reproduction -> the endemic equilibria, as a polynomial in one unknown and a chain of formulas.

`forces` finds the forces of infection, in which the equations are linear. `stages` solves the
equations with constant coefficients, and `glossary` names what that gathers. `chain` solves the
rest for one unknown. `polynomial` writes its constant term through R0, and `descartes` counts its
roots. `form` drives them, and `numbers` gives the equilibria at the model's values.
"""

from isocline.symbolic.endemic.form import endemic
from isocline.symbolic.endemic.result import Endemic

__all__ = ["Endemic", "endemic"]
