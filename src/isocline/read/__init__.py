"""Files and formulas -> Model.

`load` chooses a reader by the file's suffix: `toml`, `xpp`, `sbml` or `python`. The formulas of
TOML files, of claims and of the command line are read by `formula`. No text of a user's is
evaluated, except a model written in Python.
"""
