"""python-constraint, in version 1.4 or as python-constraint2."""

from importlib import import_module

from slopes_constraints.extras import require

require("constraint", "python-constraint")
import_module("flint")  # Loading it takes longer than most problems do, so no first solve should wait for it.

from .solving import SlopesSolver, minimal_solutions, solutions  # noqa: E402
from .system_constraint import SystemConstraint, problem_from_model  # noqa: E402

__all__ = ["SlopesSolver", "SystemConstraint", "minimal_solutions", "problem_from_model", "solutions"]
