"""Checks a claimed basis or solution set: its rows are solutions, they are minimal, and none is missing.

Points are compared by their *slacks*, the values of the linear forms that must be nonnegative; for AX = 0
those are the entries. A *line* is a free direction, on which every slack is zero.

Minimality needs no search of its own. If every nonzero solution lies above a claimed row, a row that is not
minimal lies above another row.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from operator import le
from typing import Any, Literal, Unpack

from slopes_constraints.answers import SolutionSet
from slopes_constraints.errors import InputError, LimitExceeded
from slopes_constraints.matrices import read_exact, read_matrix
from slopes_constraints.model import Model, linear_problem_of
from slopes_constraints.numerals import record_text
from slopes_constraints.problem import Declaration, LinearConstraint
from slopes_constraints.runs import Budget, Options, ThreadOptions, Tick, run_options

from .cone import IntegerRows, SlackLattice, normal_form, split_lattice, unit_vectors
from .hulls import check_hull
from .question import Undecided
from .search import uncovered
from .statement import Refuted, SlackSystem, homogenised
from .tuning import tuning


@dataclass(frozen=True, slots=True)
class Verification:
    """The outcome of a check, which is true only when proved.

    Attributes:
        status: "proved", "refuted", or "unknown" if time ran out or CP-SAT could not decide.
        reason: Why, in words. For "unknown" it says how far the proof came, and what may finish it.
        witness: For a refutation, a wrong or missing row, unless the model's facets are at fault.
            Otherwise None.
    """

    status: Literal["proved", "refuted", "unknown"]
    reason: str
    witness: tuple[int, ...] | None = None

    __repr__ = record_text

    def __bool__(self) -> bool:
        return self.status == "proved"


def verify_basis(
    A: Any,
    H: Any,
    time_limit: float | None = 60,
    **options: Unpack[ThreadOptions],
) -> Verification:
    """Check, independently of our solver, that some rows are the Hilbert basis of AX = 0.

    Args:
        A: The matrix, as `hilbert_basis` takes it.
        H: The claimed rows, in any order and from any tool.
        time_limit: Seconds, or None for no limit.
        options: `threads`, `memory_limit`, `progress`, which counts the rows reached, and `executor`.

    Returns:
        A `Verification`. It is "unknown" if the time runs out or the numbers are too large for CP-SAT.

    Raises:
        InputError: An argument cannot be read, the widths differ, or H has an entry that is no integer.

    >>> verify_basis([[1, 1, -2]], [[2, 0, 1], [0, 2, 1]])
    Verification(status='refuted', reason='a solution is missing', witness=(1, 1, 1))
    """
    checked = run_options(time_limit=time_limit, **options)
    rows, width = read_matrix(A)
    is_empty = (isinstance(H, Sequence) and not H) or getattr(H, "shape", None) == (0,)
    claimed, claimed_width = ([], width) if is_empty else read_exact(H, "the basis")
    if claimed_width != width:
        raise InputError(f"the basis has {claimed_width} columns, but the matrix has {width}")
    if any(entry.denominator != 1 for row in claimed for entry in row):
        raise InputError("the basis has an entry that is not an integer")
    units = unit_vectors(width)
    problem = SlackSystem(width, [(row, 0) for row in rows], units, affine=False)
    named = {f"row {i}": list(map(int, row)) for i, row in enumerate(claimed)}
    return _outcome(problem, lambda: _check(problem, named, [], checked))


def verify_solutions(
    model: Model,
    solutions: SolutionSet,
    time_limit: float | None = 60,
    **options: Unpack[ThreadOptions],
) -> Verification:
    """Check, independently of our solver, that a set gives just a model's solutions, with no redundant row.

    Constraints that were worked out from generators, as by `cone`, are checked against those too.

    Args:
        model: The `Model`.
        solutions: A whole `SolutionSet` with the same variables, in the same order.
        time_limit: Seconds, or None for no limit.
        options: `threads`, `memory_limit`, `progress`, which counts the rows reached, and `executor`.

    Returns:
        A `Verification`. It is "unknown" if the time runs out or the numbers are too large for CP-SAT.

    Raises:
        InputError: An argument is not as described.
        ModelError: The model has holes in a domain, or a `!=`.

    >>> import slopes_constraints as sc
    >>> model = sc.parse("3x = 2y + 1")
    >>> verify_solutions(model, model.solve()).status
    'proved'
    """
    checked = run_options(time_limit=time_limit, **options)
    if not isinstance(model, Model) or not isinstance(solutions, SolutionSet):
        raise InputError("verify_solutions takes a Model and a whole SolutionSet")
    stated = linear_problem_of(model)
    if solutions.variables != stated.names:
        raise InputError("the model and the solution set have different variables")
    claimed = {f"particular row {i}": [*row, 1] for i, row in enumerate(solutions.particular.tolist())}
    claimed |= {f"basis row {i}": [*row, 0] for i, row in enumerate(solutions.basis.tolist())}
    lines = [[*row, 0] for row in solutions.free.tolist()]
    problem = _statement_of(stated.variables, stated.constraints)

    def check() -> None:
        for hull in stated.hulls:
            check_hull(hull, set(stated.constraints), checked.budget.tick)
        if len(solutions.particular) or not (claimed or lines):
            return _check(problem, claimed, lines, checked)
        # Directions from nowhere are wrong either way, but a missing solution is the better witness.
        with suppress(LimitExceeded, Undecided):
            _check(problem, {}, [], checked)
        raise Refuted(
            "there is no particular row, so the others are redundant", [*claimed.values(), *lines][0]
        )

    return _outcome(problem, check)


def vertex_box(
    variables: Sequence[Declaration], constraints: Sequence[LinearConstraint], tick: Tick
) -> list[tuple[int, int]] | None:
    """Return a box around all the solutions, from the verifier's own rays, or None if they give none."""
    problem = _statement_of(variables, constraints)
    with_slacks, lines = split_lattice(problem.lattice(), problem.forms)
    lattice = SlackLattice(with_slacks, problem.forms) if with_slacks else None
    rays = lattice.rays(tick) if lattice else []
    if rays is not None and not any(ray[-1] for ray in rays):
        return [(1, 0)] * len(variables)
    if lattice is None or rays is None or lines or not all(ray[-1] for ray in rays):
        return None
    corners = [[x // point[-1] for x in point[:-1]] for point in map(lattice.point, rays)]
    return [(min(column), max(column)) for column in zip(*corners, strict=True)]


def _statement_of(variables: Sequence[Declaration], constraints: Sequence[LinearConstraint]) -> SlackSystem:
    numbered = list(enumerate(variables))
    lower = [LinearConstraint(((j, 1),), ">=", v.lower) for j, v in numbered if v.lower is not None]
    upper = [LinearConstraint(((j, 1),), "<=", v.upper) for j, v in numbered if v.upper is not None]
    return homogenised(len(variables), (*lower, *upper, *constraints))


def _outcome(problem: SlackSystem, check: Callable[[], None]) -> Verification:
    try:
        check()
    except LimitExceeded as error:
        return Verification("unknown", f"{error} before CP-SAT was asked; give it more")
    except Undecided as error:
        return Verification("unknown", str(error))
    except Refuted as error:
        reason, witness = error.args
        return Verification("refuted", reason, witness and tuple(witness[: problem.width - problem.affine]))
    return Verification("proved", "every row is a minimal solution, and none is missing")


def _check(problem: SlackSystem, claimed: dict[str, list[int]], lines: IntegerRows, options: Options) -> None:
    """Return if the claim is proved, and otherwise raise `Refuted`, `Undecided` or `LimitExceeded`."""
    budget, slacks = options.budget, {}
    budget.meter.begin("rows")
    for name, point in claimed.items():
        budget.tick()
        slacks[name] = problem.slacks(point)
        if not problem.on_lattice(point) or min(slacks[name], default=0) < 0:
            raise Refuted(f"{name} is not a solution", point)
        if not any(slacks[name]):
            raise Refuted(f"{name} is {'a free direction' if any(point) else 'zero'}", point)
    if pair := _comparable_pair(list(slacks.values()), budget):
        low, high = (list(claimed)[i] for i in pair)
        fault = "repeats" if slacks[low] == slacks[high] else "is not minimal: it lies above"
        raise Refuted(f"{high} {fault} {low}", claimed[high])
    budget.tick()
    with_slacks, without_slacks = split_lattice(problem.lattice(), problem.forms)
    # A claim that there is no solution has no directions, so only a solution can refute it.
    claims_none = problem.affine and not any(point[-1] for point in claimed.values())
    if not claims_none:
        _check_lines(problem, lines, without_slacks)
    if not with_slacks:
        return
    lattice = SlackLattice(with_slacks, problem.forms)
    missing = uncovered(
        lattice, list(slacks.values()), (int(claims_none), 1) if problem.affine else None, options
    )
    if missing is None:
        return
    point = lattice.point(missing)
    if not problem.on_lattice(point) or problem.slacks(point) != missing or min(missing) < 0:
        raise Undecided("CP-SAT gave a point that is no solution")
    for name, row in slacks.items():
        if all(map(le, missing, row)) and not (problem.affine and missing[-1] < row[-1]):
            raise Refuted(f"{name} is not minimal: it lies above the witness, which is missing", point)
    raise Refuted(f"a {'direction' if problem.affine and not point[-1] else 'solution'} is missing", point)


def _check_lines(problem: SlackSystem, lines: IntegerRows, expected: IntegerRows) -> None:
    """Refute the claim unless `lines` is a basis of the lattice that `expected` generates."""
    for i, line in enumerate(lines):
        if not problem.on_lattice(line) or any(problem.slacks(line)):
            raise Refuted(f"free row {i} cannot be followed both ways", line)
    spanned = normal_form(lines)
    if len(spanned) < len(lines):
        raise Refuted("the free rows are dependent", lines[-1])
    for line in expected:
        if normal_form([*spanned, line]) != spanned:
            raise Refuted("a free direction is missing", line)


def _comparable_pair(rows: IntegerRows, budget: Budget) -> tuple[int, int] | None:
    """Return the places of two rows of which the first is at or below the second."""
    for start in range(0, len(rows), tuning.compared_rows):
        block = range(start, min(start + tuning.compared_rows, len(rows)))
        # For each row, the other rows of the block that are at or below it in the columns so far.
        below = [(1 << len(block)) - 1 - ((1 << i - start) if i in block else 0) for i in range(len(rows))]
        for j in range(len(rows[0])):
            budget.tick()
            having: dict[int, int] = dict.fromkeys(sorted({row[j] for row in rows}), 0)
            for i in block:
                having[rows[i][j]] |= 1 << i - start
            at_most = 0
            for value, members in having.items():
                having[value] = at_most = at_most | members
            below = [mask & having[row[j]] for mask, row in zip(below, rows, strict=True)]
        for i in reversed(range(len(rows))):
            if below[i]:
                return start + below[i].bit_length() - 1, i
    return None
