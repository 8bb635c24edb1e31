"""Named variables, linear constraints, and the set of their solutions."""

from ..problem import Declaration, LinearConstraint, StandardForm
from .by_name import in_declared_order as in_declared_order, within as within
from .declaring import checked_declaration as checked_declaration
from .display import ROLES as ROLES, shortened_number as shortened_number
from .expressions import NOT_EQUAL_ADVICE as NOT_EQUAL_ADVICE, Constraint, Expression, Variable
from .generators import Decomposition, Optimum
from .minimal import minimal_solutions as minimal_solutions
from .model import Model, model_of as model_of, parts_of as parts_of
from .solutions import IncompleteSolutions, SolutionSet
from .solving import listed as listed, solution_set as solution_set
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
