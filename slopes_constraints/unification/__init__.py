"""Unification, matching and rewriting modulo associativity, commutativity and units.

The unifiers of two sums are built from a Hilbert basis, which is why this lives beside the solver. Start with
a `Theory`, which declares the symbols and poses problems; a `RewriteSystem` adds rules to one, and
`complete` derives them from equations.
"""

from typing import TYPE_CHECKING

from ..lazy import loader_of
from .diophantine import DiophantineSystem
from .matching import matchers as matchers
from .parsing import read_sides as read_sides, read_term as read_term
from .signature import Arities as Arities, Bindings as Bindings, Equation as Equation, Signature as Signature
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

# Rewriting is built on this package, and its public names are offered here.
if TYPE_CHECKING:
    from ..rewriting import (
        ConfluenceReport,
        CriticalPair,
        RewriteStep,
        RewriteSystem,
        Rule,
        Unjoined,
        complete,
    )
else:
    _NAMES = [
        "ConfluenceReport",
        "CriticalPair",
        "RewriteStep",
        "RewriteSystem",
        "Rule",
        "Unjoined",
        "complete",
    ]
    __getattr__ = loader_of(__name__, {"..rewriting": _NAMES})

    def __dir__() -> list[str]:
        return sorted({*globals(), *_NAMES})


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
