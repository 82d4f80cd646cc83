"""A model and a start -> its trajectory, and where that ends."""
