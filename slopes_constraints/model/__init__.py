"""Named variables, linear constraints, and the set of their solutions."""

from ..answers import Decomposition, IncompleteOptimum, IncompleteSolutions, Optimum, PointList, SolutionSet
from ..problem import Declaration, LinearConstraint, StandardForm
from .arrays import ExpressionArray
from .cones import cone as cone
from .constraints import Constraint
from .distinct import all_different
from .expressions import Expression, Variable
from .from_sympy import is_sympy as is_sympy, sympy_text as sympy_text
from .model import (
    Model,
    expression_in as expression_in,
    linear_problem_of as linear_problem_of,
    model_from_bare_line as model_from_bare_line,
    model_from_text as model_from_text,
    model_of as model_of,
    problem_of as problem_of,
)
from .text import MAX_NESTING as MAX_NESTING, OPENING_WORDS as OPENING_WORDS, RELATION as RELATION
from .vectors import ExpressionVector

__all__ = [
    "Constraint",
    "Declaration",
    "Decomposition",
    "Expression",
    "ExpressionArray",
    "ExpressionVector",
    "IncompleteOptimum",
    "IncompleteSolutions",
    "LinearConstraint",
    "Model",
    "Optimum",
    "PointList",
    "SolutionSet",
    "StandardForm",
    "Variable",
    "all_different",
]
