"""Named variables, constraints, and the set of their solutions."""

from ..answers import Decomposition, IncompleteOptimum, IncompleteSolutions, Optimum, PointList, SolutionSet
from ..problem import Declaration, LinearConstraint
from ..problem.forms import StandardForm
from ..problem.text import (
    MAX_NESTING as MAX_NESTING,
    OPENING_WORDS as OPENING_WORDS,
    RELATION as RELATION,
    is_sympy as is_sympy,
    sympy_text as sympy_text,
)
from .arrays import ExpressionArray
from .cones import cone as cone
from .conflicts import conflict_of as conflict_of
from .constraints import Constraint
from .expressions import Expression, Variable
from .functions import element, maximum, minimum
from .model import (
    Model,
    model_from_bare_line as model_from_bare_line,
    model_from_text as model_from_text,
    model_of as model_of,
)
from .relations import all_different, any_of, automaton, table
from .stated import linear_problem_of as linear_problem_of, problem_of as problem_of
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
    "any_of",
    "automaton",
    "element",
    "maximum",
    "minimum",
    "table",
]
