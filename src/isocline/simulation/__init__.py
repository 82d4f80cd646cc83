"""A model and a start -> its trajectory, and where that ends.

trajectory, ensemble   one run, and many at once
fates                  the one judge of where a run ends
stepping               all that these ask of `steppers`, which nothing else imports
"""
