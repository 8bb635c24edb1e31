"""What the look of a problem says about which search will win."""

from __future__ import annotations

from ..problem import LinearConstraint, Problem
from ..problem.bounds import Bounded, Ranges
from .fitting import fitting_work
from .tuning import tuning

LARGE_COEFFICIENT = tuning.large_coefficient


def suits_a_lattice(problem: Problem, implied: Ranges) -> bool:
    if problem.conditions:
        return False
    if len(problem.variables) <= tuning.few_variables or not implied.is_box:
        return True
    return has_dense_equation(problem) and len(problem.variables) <= tuning.most_dense_variables


def boxing_work(bounded: Bounded) -> float:
    """Foresee the work of its box. Unless ranges imply that, it takes two exact programs for a variable."""
    if bounded.implied.is_box:
        return 0
    return tuning.boxing_factor * fitting_work(
        len(bounded.problem.variables), len(bounded.problem.constraints)
    )


def allows_branching(problem: Problem) -> bool:
    rows = len(problem.constraints) + tuning.rows_of_a_node
    return not problem.conditions and len(problem.variables) * rows <= tuning.most_branching_entries


def has_dense_equation(problem: Problem) -> bool:
    return any(_is_weighted(c) for c in problem.constraints if c.relation == "=")


def is_dense(problem: Problem) -> bool:
    """Say whether most rows are long and weighted, so that only linear programs bound an objective well."""
    if problem.conditions or len(problem.variables) > tuning.most_dense_variables:
        return False
    return 2 * len(knapsack_rows(problem)) > len(problem.constraints)


def lies_askew(problem: Problem) -> bool:
    """Say whether a long row may make the polytope thin in a direction that is no variable's.

    Rows that only pack or only cover do not, and neither do those that only count.
    """
    for c in problem.constraints:
        if 2 * len(c.terms) > len(problem.variables):
            coefficients = [a for _, a in c.terms]
            least, most = min(coefficients), max(coefficients)
            if max(most, -least) > 1 and (c.relation == "=" or least < 0 < most):
                return True
    return False


def knapsack_rows(problem: Problem) -> list[LinearConstraint]:
    """Return the rows that are weighted, and have most of the variables."""
    return [c for c in problem.constraints if 2 * len(c.terms) > len(problem.variables) and _is_weighted(c)]


def _is_weighted(constraint: LinearConstraint) -> bool:
    return any(abs(a) >= LARGE_COEFFICIENT for _, a in constraint.terms)
