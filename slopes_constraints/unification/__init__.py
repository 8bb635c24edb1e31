"""Unification and matching modulo associativity, commutativity and units.

The unifiers of two sums are built from a Hilbert basis, which is why this lives beside the solver. Start with
a `Theory`, which declares the symbols and poses problems. `slopes_constraints.rewriting` adds rules to one.
"""

from ..old_paths import old_names
from .diophantine import DiophantineSystem
from .matching import matchers as matchers
from .parsing import read_pair as read_pair, read_sides as read_sides, read_term as read_term
from .signature import Arities as Arities, Bindings as Bindings, Signature as Signature, TermPair as TermPair
from .substitution import Substitution
from .terms import (
    ASSOCIATIVE as ASSOCIATIVE,
    COMMUTATIVE as COMMUTATIVE,
    FREE as FREE,
    VARIABLE as VARIABLE,
    Term,
    bottom_up as bottom_up,
    variable as variable,
    variables_of as variables_of,
)
from .theory import Theory
from .unifying import Unification as Unification

# Rewriting builds on this package. Its public names were released here too, and are found when asked for.
__getattr__ = old_names(__name__)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


__all__ = [
    "ConfluenceReport",
    "CriticalPair",
    "DiophantineSystem",
    "RewriteStep",
    "RewriteSystem",
    "Rule",
    "Substitution",
    "Term",
    "Theory",
    "Unjoined",
    "complete",
]
