"""Which searches race on a bounded problem, and which has the head start."""

from __future__ import annotations

from collections.abc import Mapping

from ..problem import Bounded, LinearConstraint, Problem, Ranges
from ..runs import Options
from .fitting import fitting_work
from .propagation import by_propagation
from .race import Contender
from .steps import Proof, Search, Wanted

# Past this many entries in its basis, a lattice needs more memory than it is likely to be worth.
_MOST_LATTICE_ENTRIES = 4_000_000
_FEW_VARIABLES, _MOST_DENSE_VARIABLES = 20, 150
# Bounds on single variables say little about a row with a coefficient of this size.
_LARGE_COEFFICIENT = 8
_LATTICE_HEAD_START = 0.004
_SHARE_BESIDE_CONDITIONS = 1 / 12
_SHARE_ON_A_DENSE_OPTIMUM = 1 / 6


def contenders_for(
    bounded: Bounded, wanted: Wanted, on_lattices: Mapping[str, Search | Proof], options: Options
) -> list[Contender]:
    """Return propagation, and the named searches that work on lattices.

    A lattice takes long to fit and cannot pause for that. So unless the problem looks like one for it,
    propagation first gets as long as the fitting would take.
    """
    problem = bounded.problem
    variables, rows = len(problem.variables), len(problem.constraints)
    fitting = fitting_work(variables, rows)
    propagation = Contender("propagation", by_propagation(bounded, wanted, options))
    if variables * (variables + rows) > _MOST_LATTICE_ENTRIES:
        return [propagation]
    is_dense_optimum = bool(wanted.objective) and _is_dense(problem)
    if is_dense_optimum:
        propagation.share = _SHARE_ON_A_DENSE_OPTIMUM
    if is_dense_optimum or _suits_a_lattice(problem, bounded.implied):
        propagation.clock, start = _LATTICE_HEAD_START + 4 * fitting, 0.0
        if not bounded.implied.is_box:  # Its box will take two exact linear programs for each variable.
            propagation.clock += 100 * fitting
    else:
        start = 2 * fitting
    # A lattice knows nothing of side conditions. With those, it wins mostly where an equation is dense.
    share = _SHARE_BESIDE_CONDITIONS if problem.conditions and not _has_dense_equation(problem) else 1
    if problem.conditions and all(c.relation != "=" for c in problem.constraints):
        start += _LATTICE_HEAD_START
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
    if len(problem.variables) <= _FEW_VARIABLES or not implied.is_box:
        return True
    return _has_dense_equation(problem) and len(problem.variables) <= _MOST_DENSE_VARIABLES


def _has_dense_equation(problem: Problem) -> bool:
    return any(_is_weighted(c) for c in problem.constraints if c.relation == "=")


def _is_weighted(constraint: LinearConstraint) -> bool:
    return any(abs(a) >= _LARGE_COEFFICIENT for _, a in constraint.terms)


def _is_dense(problem: Problem) -> bool:
    """Say whether most rows are long and weighted, so that only linear programs bound an objective well."""
    width = len(problem.variables)
    if problem.conditions or width > _MOST_DENSE_VARIABLES:
        return False
    weighted = sum(_is_weighted(c) for c in problem.constraints if 2 * len(c.terms) > width)
    return 2 * weighted > len(problem.constraints)
