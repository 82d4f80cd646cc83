"""An XPPAUT file -> Model."""
