"""How much the readers take: the size of a formula, and nothing but ODEs."""

from isocline.errors import InputError

# Several printed pages. Reading takes time quadratic in the length, in places.
MAX_LENGTH = 20_000
# SymPy walks a formula by recursion, with several of Python's 1,000 frames for each bracket.
MAX_DEPTH = 40


def not_an_ode(what: str) -> InputError:
    """The error for a model that has `what`: "a delay", "noise", "an event"."""
    return InputError(
        f"the model has {what}, which an ODE cannot hold",
        "Isocline reads ordinary differential equations only.",
    )
