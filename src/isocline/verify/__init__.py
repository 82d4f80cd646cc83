"""Statements, certificates and their checker.

This package is all the code that a verified verdict rests on. It imports FLINT and the standard
library alone, searches for nothing, and has no floating point. To read it, go in this order:

    terms, relations, text      formulas, and how they are written
    ring, constants, line       exact arithmetic with them
    algebra                     proofs that some relations imply another
    statements, goals           what is claimed of a system of ODEs
    rules/                      the theorems that reduce a claim to such implications
    checker, files              the recursion over a certificate, and its JSON
"""
