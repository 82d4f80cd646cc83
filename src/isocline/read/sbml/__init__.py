"""An SBML file -> Model. Each species is in its own unit: an amount or a concentration.

The meaning of each element is that of the specification, SBML Level 3 Version 2 Core.

    document   the file -> libSBML's model, if it is valid and holds nothing but ODEs
    mathml     one of its formulas -> SymPy (operations)
    network    its species, reactions and rules -> each quantity's value, start and rate
    model      these -> Model
"""

from isocline.errors import extra

# The modules below import libSBML. If it is missing, say first how to install it.
extra("libsbml", "sbml")
