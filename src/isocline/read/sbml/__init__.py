"""An SBML file -> Model."""
