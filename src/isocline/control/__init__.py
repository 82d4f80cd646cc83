"""A model's control problem -> its optimum, at rest or over a horizon."""
