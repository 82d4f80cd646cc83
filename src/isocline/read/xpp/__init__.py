"""An XPPAUT .ode file -> Model.

The format is that of Ermentrout, Simulating, Analyzing, and Animating Dynamical Systems (2002).

    statements     the file's lines -> statements, with arrays written out
    declarations   statements -> what is declared, with its formulas still as text
    formula        one formula -> SymPy (operations)
    meanings       formulas -> SymPy, with the file's own functions and fixed quantities put in
    model          all of these -> Model
"""
