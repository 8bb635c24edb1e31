"""Named variables, linear constraints, and the set of their solutions."""

from ..answers import Decomposition, IncompleteSolutions, Optimum, SolutionSet
from ..problem import Declaration, LinearConstraint, StandardForm
from .expressions import NOT_EQUAL_ADVICE as NOT_EQUAL_ADVICE, Constraint, Expression, Variable
from .model import (
    Model,
    linear_problem_of as linear_problem_of,
    model_of as model_of,
    problem_of as problem_of,
)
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
