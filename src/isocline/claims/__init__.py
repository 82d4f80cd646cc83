"""What a paper prints -> verdicts.

check         reads a file of claims, and hands each `Claim` to its kind
kinds/        a file for each kind: from a `Claim` to a `Finding`. It says how to add one
formulas, conditions, theorems
              what the kinds on symbols share; `verdicts` makes findings of their decisions
numbers/      what the kinds that print numbers share
corrections/  what a wrong formula should be
facts/        what a finding tells the reader, which `writeup.describe.claims` words
"""
