"""Files and formulas -> Model. No text of a user's is evaluated, except a model
written in Python.
"""
