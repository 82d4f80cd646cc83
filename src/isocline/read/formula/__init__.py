"""A formula as a paper prints it -> SymPy. It is read as its author meant it, or refused.

`parser` is the way in, and `scope` holds the names that a formula may use. The stages:

    latex          text -> plain text, with the gaps of its layout
                   (characters, commands, environments, layout, typography, equation_numbers)
    tokens         plain text -> lexemes (numerals, words, runs, at_rest)
    parts          lexemes -> the conditions that stand side by side
    applications   a bracket after a name: a factor, or an argument
    habits         refuses what the grammar would misread
    parser         lexemes -> SymPy, by formula.lark (arithmetic, functions)
"""
