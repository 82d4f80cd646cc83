"""A result -> a Matplotlib figure."""
