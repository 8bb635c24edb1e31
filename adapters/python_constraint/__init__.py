"""python-constraint, in version 1.4 or as python-constraint2."""

from slopes_constraints.extras import require

require("constraint", "python-constraint")

from .solving import minimal_solutions, solutions  # noqa: E402
from .system_constraint import SystemConstraint, problem_from_model  # noqa: E402

__all__ = ["SystemConstraint", "minimal_solutions", "problem_from_model", "solutions"]
