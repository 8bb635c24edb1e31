"""Unification, matching and rewriting modulo associativity, commutativity and units.

The unifiers of two sums are built from a Hilbert basis, which is why this lives beside the solver. Start with
a `Theory`, which declares the symbols and poses problems; a `RewriteSystem` adds rules to one.
"""

from .diophantine import DiophantineSystem
from .overlaps import CriticalPair
from .rewriting import STEP_LIMIT as STEP_LIMIT, ConfluenceReport, RewriteSystem, Rule, Unjoined
from .substitution import Substitution
from .terms import ASSOCIATIVE as ASSOCIATIVE, Term, variable as variable
from .theory import Theory

__all__ = [
    "ConfluenceReport",
    "CriticalPair",
    "DiophantineSystem",
    "RewriteSystem",
    "Rule",
    "Substitution",
    "Term",
    "Theory",
    "Unjoined",
]
