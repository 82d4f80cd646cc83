"""A formula -> its printed form."""
