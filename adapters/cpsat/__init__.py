"""OR-Tools' CP-SAT: read its models, give it ours, and let it prove a basis complete."""

from importlib import import_module

from slopes_constraints.extras import require

require("ortools.sat.python.cp_model", "ortools")
import_module("flint")  # Loading it takes longer than most models do, so no first call should wait for it.

from .comparison import CrossCheck, cross_check  # noqa: E402
from .posting import Multipliers, add_hint, post_model, post_solutions  # noqa: E402
from .proof.claims import Verification, verify_basis, verify_solutions  # noqa: E402
from .reading import LinearPart, from_cp_model, minimal_solutions  # noqa: E402
from .reformulation import explain_reformulation, reformulate  # noqa: E402
from .solver import SlopesSolver  # noqa: E402

__all__ = [
    "CrossCheck",
    "LinearPart",
    "Multipliers",
    "SlopesSolver",
    "Verification",
    "add_hint",
    "cross_check",
    "explain_reformulation",
    "from_cp_model",
    "minimal_solutions",
    "post_model",
    "post_solutions",
    "reformulate",
    "verify_basis",
    "verify_solutions",
]
