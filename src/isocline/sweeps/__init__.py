"""A model and many points of parameters or starts -> a row of results for each."""
