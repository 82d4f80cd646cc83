"""What a finding can tell the reader. The file of the same name in `writeup.describe.claims` has
the words for each.

A fact with particulars is a dataclass, and one without is a member of an enum. Printing any result
imports these modules, so they import no solver and no integrator.
"""
