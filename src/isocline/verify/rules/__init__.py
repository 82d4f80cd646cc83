"""The theorems that the checker knows.

A rule is a frozen dataclass that holds what a search proposes, such as weights. Its `premises`
refuses a statement that the theorem does not fit, and otherwise computes from the equations what
remains to be proved. To add one, write its class and name it in `Rule`.
"""

from isocline.verify.rules.attraction import Corollary, FirstIntegral, Lyapunov
from isocline.verify.rules.bounds import Comparison, Enclosure, Escape, WeightedTotal
from isocline.verify.rules.existence import Construction, NoRest, Twins
from isocline.verify.rules.invariance import Exit, Nagumo
from isocline.verify.rules.linear import Contrary, Hurwitz, OtherEnd
from isocline.verify.rules.logic import Equality, Nearby, Somewhere, Unfold
from isocline.verify.rules.permanence import AverageLyapunov
from isocline.verify.rules.plane import Cycle, Dulac, PoincareBendixson

Rule = (
    Unfold
    | Equality
    | Somewhere
    | Nearby
    | Construction
    | Twins
    | NoRest
    | Hurwitz
    | Contrary
    | OtherEnd
    | Nagumo
    | Exit
    | Enclosure
    | WeightedTotal
    | Comparison
    | Escape
    | Lyapunov
    | FirstIntegral
    | Corollary
    | AverageLyapunov
    | Dulac
    | PoincareBendixson
    | Cycle
)
