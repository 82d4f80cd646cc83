"""Model -> Derivation: one file for each piece of mathematics, with all parameters symbolic."""
