"""What a verdict rests on."""

from isocline.display import Word


class Standing(Word):
    VERIFIED = "verified"
    """The checker in `isocline.verify` passed its certificate."""
    EXACT = "exact"
    """Exact or interval computation with no certificate, such as a complete list of equilibria."""
    NUMERICAL = "numerical"
    """Floating point took part."""
