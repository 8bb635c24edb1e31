"""Unification, matching and rewriting modulo associativity, commutativity and units."""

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
