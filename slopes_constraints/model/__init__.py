"""Named variables, linear constraints, and the set of their solutions."""

from ..problem.constraints import Declaration, LinearConstraint
from ..problem.standard_form import StandardForm
from .expressions import Constraint, Expression, Variable
from .generators import Decomposition, Optimum
from .model import Model
from .solutions import IncompleteSolutions, SolutionSet
from .vectors import ExpressionVector

__all__ = [
    "Constraint",
    "Declaration",
    "Decomposition",
    "Expression",
    "ExpressionVector",
    "IncompleteSolutions",
    "LinearConstraint",
    "Model",
    "Optimum",
    "SolutionSet",
    "StandardForm",
    "Variable",
]
