"""A TOML file -> Model.

text       the file as people write it -> its data, and the line of each key (lines)
tables     that data, with errors that point at their line
formulas   entries -> SymPy, learning the parameters as they come
dynamics   [equations], [where], and the part of [define] that they use (defines)
model      all the tables -> Model
"""
