"""A model and a range of one or two parameters -> where its equilibria change."""
