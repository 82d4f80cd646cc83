"""Why a statement is undecided, in words."""

from isocline.budget import RAISE_IT
from isocline.proofs.decision import Doubt

DOUBTS = {
    Doubt.NO_METHOD: "No counterexample was found, but no proof either.",
    Doubt.OVER_BUDGET: f"Neither a proof nor a counterexample was found in the time. {RAISE_IT}",
    Doubt.NO_EXAMPLE: "No point was found at which the hypotheses hold and all of it is defined.",
    Doubt.HYPOTHESES_FAIL: (
        "At these parameters the hypotheses are not seen to hold, so the theorem says nothing."
    ),
    Doubt.NOT_EVERYWHERE: (
        "A hypothesis in the states must hold at all of them, and no parameters were found for "
        "which it does. To speak of the starts that meet it, make it a region."
    ),
    Doubt.REFUSED: "The search proposed a certificate that the checker refused.",
}
