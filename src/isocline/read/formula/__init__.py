"""A formula as a paper prints it -> SymPy."""
