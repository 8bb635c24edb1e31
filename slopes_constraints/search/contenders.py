"""Which searches race on a bounded problem, and which has the head start."""

from __future__ import annotations

from collections.abc import Mapping

from ..problem import Problem
from ..problem.bounds import Bounded
from ..runs import Contender, Options, run_tuning
from .branching import by_branching
from .fitting import fitting_work
from .propagation import by_propagation
from .shapes import allows_branching, boxing_work, has_dense_equation, is_dense, lies_askew, suits_a_lattice
from .steps import Proof, Search, Target, Wanted
from .tuning import tuning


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
    is_dense_optimum = bool(wanted.objective) and is_dense(problem)
    if is_dense_optimum:
        propagation.share = run_tuning.least_share
    if is_dense_optimum or suits_a_lattice(problem, bounded.implied):
        propagation.clock = tuning.lattice_head_start + 4 * fitting + boxing_work(bounded)
        start = 0.0
    else:
        start = 2 * fitting
    # A lattice knows nothing of side conditions. With those, it wins mostly where an equation is dense.
    share = tuning.share_beside_conditions if problem.conditions and not has_dense_equation(problem) else 1
    if problem.conditions and all(c.relation != "=" for c in problem.constraints):
        start += tuning.lattice_head_start
    rivals = enumerate(on_lattices.items())
    return [
        propagation,
        *(Contender(name, search, (start + 4 * k * fitting) / share, share) for k, (name, search) in rivals),
    ]


def with_branching(
    rivals: list[Contender[str | None]], bounded: Bounded, target: Target, options: Options
) -> list[Contender[str | None]]:
    """Add branch and bound, if it can take the problem. It leads unless a lattice is likely to do better."""
    problem = bounded.problem
    if not target.terms or not allows_branching(problem):
        return rivals
    branching: Contender[str | None] = Contender("branching", by_branching(bounded, target, options))
    fitting = fitting_work(len(problem.variables), len(problem.constraints))
    if not bounded.implied.is_box:
        branching.clock = tuning.lattice_head_start + boxing_work(bounded)
    elif fitting < tuning.quick_fitting and has_dense_equation(problem) and is_dense(problem):
        branching.clock = tuning.lattice_head_start + fitting
        branching.share = tuning.share_of_late_branching
    elif lies_askew(problem):
        branching.clock = -tuning.branching_glance - fitting
        branching.share = tuning.share_of_askew_branching
    else:
        for rival in rivals:
            rival.clock += tuning.branching_head_start
            rival.share *= tuning.share_beside_branching
            if rival.name == "lattice":  # It cannot pause while it is fitted.
                rival.clock += fitting / rival.share
    return [*rivals, branching]


def bounding_work(problem: Problem) -> float:
    """The work of finding the ranges of a problem's variables."""
    return 5e-5 + 4e-6 * problem.size
