"""The names that a table and a plot must spell alike."""

from isocline.bifurcation.curves import CornerKind
from isocline.bifurcation.normal_forms import Kind

NAMES: dict[str, str] = {Kind.HOPF: "Hopf", CornerKind.BOGDANOV_TAKENS: "Bogdanov-Takens"}
"""The kinds that are not printed as they are spelt in JSON."""
