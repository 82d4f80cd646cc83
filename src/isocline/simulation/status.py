"""How a run ended."""

from isocline.display import Word


class Status(Word):
    OK = "ok"
    BLOW_UP = "blow-up"
    """The solution ceases to exist at a finite time."""
    UNBOUNDED = "unbounded"
    FAILED = "failed"
    """The step size fell to nothing, as at a pole."""
    OVER_BUDGET = "over budget"
