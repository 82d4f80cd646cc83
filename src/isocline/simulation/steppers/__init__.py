"""The methods that advance a solution in time."""
