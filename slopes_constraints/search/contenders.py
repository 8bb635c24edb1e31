"""Which searches race on a bounded problem, and which has the head start."""

from __future__ import annotations

from collections.abc import Mapping

from ..problem import LinearConstraint, Problem
from ..problem.bounds import Bounded, Ranges
from ..runs import Contender, Options, run_tuning
from .fitting import fitting_work
from .propagation import by_propagation
from .steps import Proof, Search, Wanted
from .tuning import tuning

LARGE_COEFFICIENT = tuning.large_coefficient


def contenders_for(
    bounded: Bounded, wanted: Wanted, on_lattices: Mapping[str, Search | Proof], options: Options
) -> list[Contender[str | None]]:
    """Return propagation, and the named searches that work on lattices.

    A lattice takes long to fit and cannot pause for that. So unless the problem looks like one for it,
    propagation first gets as long as the fitting would take.
    """
    problem = bounded.problem
    variables, rows = len(problem.variables), len(problem.constraints)
    fitting = fitting_work(variables, rows)
    propagation = Contender("propagation", by_propagation(bounded, wanted, options))
    if variables * (variables + rows) > tuning.most_lattice_entries:
        return [propagation]
    is_dense_optimum = bool(wanted.objective) and _is_dense(problem)
    if is_dense_optimum:
        propagation.share = run_tuning.least_share
    if is_dense_optimum or _suits_a_lattice(problem, bounded.implied):
        propagation.clock = tuning.lattice_head_start + 4 * fitting
        start = 0.0
        if not bounded.implied.is_box:  # Its box will take two exact linear programs for each variable.
            propagation.clock += 100 * fitting
    else:
        start = 2 * fitting
    # A lattice knows nothing of side conditions. With those, it wins mostly where an equation is dense.
    share = tuning.share_beside_conditions if problem.conditions and not _has_dense_equation(problem) else 1
    if problem.conditions and all(c.relation != "=" for c in problem.constraints):
        start += tuning.lattice_head_start
    rivals = enumerate(on_lattices.items())
    return [
        propagation,
        *(Contender(name, search, (start + 4 * k * fitting) / share, share) for k, (name, search) in rivals),
    ]


def bounding_work(problem: Problem) -> float:
    """The work of finding the ranges of a problem's variables."""
    return 5e-5 + 4e-6 * problem.size


def _suits_a_lattice(problem: Problem, implied: Ranges) -> bool:
    if problem.conditions:
        return False
    if len(problem.variables) <= tuning.few_variables or not implied.is_box:
        return True
    return _has_dense_equation(problem) and len(problem.variables) <= tuning.most_dense_variables


def _has_dense_equation(problem: Problem) -> bool:
    return any(_is_weighted(c) for c in problem.constraints if c.relation == "=")


def _is_weighted(constraint: LinearConstraint) -> bool:
    return any(abs(a) >= LARGE_COEFFICIENT for _, a in constraint.terms)


def _is_dense(problem: Problem) -> bool:
    """Say whether most rows are long and weighted, so that only linear programs bound an objective well."""
    width = len(problem.variables)
    if problem.conditions or width > tuning.most_dense_variables:
        return False
    weighted = sum(_is_weighted(c) for c in problem.constraints if 2 * len(c.terms) > width)
    return 2 * weighted > len(problem.constraints)
