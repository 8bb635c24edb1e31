"""Lets a user's solution callback see our solutions as it sees CP-SAT's.

Its methods end in C++ ones that read a running solve. Attributes of the instance hide those while we call it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ortools.sat.python import cp_model

from .outcome import Outcome
from .values import float_value_at, truth_at, truth_of_reference, value_at

_COUNTERS = "NumBinaryPropagations", "NumBooleans", "NumBranches", "NumConflicts", "NumIntegerPropagations"


@contextmanager
def served(callback: Any, outcome: Outcome, width: int) -> Iterator[None]:
    shadows = _shadows(outcome, width)
    # What the user's own classes or the instance define keeps its meaning.
    classes = type(callback).__mro__
    own = classes[: classes.index(cp_model.CpSolverSolutionCallback)]
    added = set(shadows).difference(vars(callback), *map(vars, own))
    vars(callback).update({name: shadows[name] for name in added})
    try:
        yield
    finally:
        for name in added:
            if vars(callback).get(name) is shadows[name]:
                del vars(callback)[name]


def _shadows(outcome: Outcome, width: int) -> dict[str, Callable[..., object]]:
    current: Any = outcome
    # Asking a variable for its index is slow. Each that is known by its address is kept alive.
    positions: dict[int, int] = {}
    known: list[object] = []

    def value(expression: Any) -> Any:
        try:
            return current.point[positions[id(expression)]]
        except KeyError:
            pass
        result = value_at(current.point, expression)
        if isinstance(expression, cp_model.IntVar) and len(known) < 2 * width:
            known.append(expression)
            positions[id(expression)] = expression.index
        return result

    def stop() -> None:
        outcome.is_stopped = True

    return {
        **dict.fromkeys(_COUNTERS, lambda: 0),
        "BestObjectiveBound": outcome.objective_bound,
        "BooleanValue": lambda literal: truth_at(current.point, literal),
        "DeterministicTime": lambda: 0.0,
        "FloatValue": lambda expression: float_value_at(current.point, expression),
        "HasResponse": lambda: True,
        "ObjectiveValue": outcome.objective_value,
        "Response": lambda: outcome.response(cp_model.FEASIBLE),
        "SolutionBooleanValue": lambda reference: truth_of_reference(current.point, reference),
        "SolutionIntegerValue": lambda position: current.point[position],
        "StopSearch": stop,
        "UserTime": outcome.seconds,
        "Value": value,
        "WallTime": outcome.seconds,
        "value": value,  # A listing spends most of its time here, so it skips the calls between.
    }
