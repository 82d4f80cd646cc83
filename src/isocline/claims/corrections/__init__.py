"""What a wrong formula should be, in the paper's notation.

All of it is comment on a verdict that stands already, so it may guess, and use floating point.
"""
