"""Lets a user's solution callback see our solutions as it sees CP-SAT's.

Its methods end in C++ ones that read a running solve, and give garbage without one. A program can reach those
by `super()`, or have bound them long before. So importing this wraps them in `CpSolverSolutionCallback`
itself. For a callback that we have not served, the wrappers only pass the call on.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ortools.sat.python import cp_model, cp_model_helper

from .outcome import Outcome
from .values import float_value_at, truth_at, truth_of_reference, value_at, value_of_reference

_Native = cp_model_helper.SolutionCallback
_KEY = "_slopes_service"
_COUNTERS = "NumBinaryPropagations", "NumBooleans", "NumBranches", "NumConflicts", "NumIntegerPropagations"
# What each method gives, from an outcome and the method's own arguments.
_METHODS: dict[str, Callable[..., object]] = {
    **dict.fromkeys(_COUNTERS, lambda outcome: 0),
    "BestObjectiveBound": Outcome.objective_bound,
    "BooleanValue": lambda outcome, literal: truth_at(outcome.point or (), literal),
    "DeterministicTime": lambda outcome: 0.0,
    "FloatValue": lambda outcome, expression: float_value_at(outcome.point or (), expression),
    "HasResponse": lambda outcome: outcome.point is not None,
    "ObjectiveValue": Outcome.objective_value,
    "Response": Outcome.response_so_far,
    "SolutionBooleanValue": lambda outcome, index: truth_of_reference(outcome.point or (), index),
    "SolutionIntegerValue": lambda outcome, index: value_of_reference(outcome.point or (), index),
    "StopSearch": Outcome.stop,
    "UserTime": Outcome.seconds,
    "Value": lambda outcome, expression: value_at(outcome.point or (), expression),
    "WallTime": Outcome.seconds,
}


class _Service:
    """After the solve, a callback keeps our last solution until CP-SAT gives it one."""

    def __init__(self, callback: Any, outcome: Outcome) -> None:
        self.outcome = outcome
        self.is_running = True
        self._stamp = _stamp_of_host(callback)

    def is_current(self, callback: Any) -> bool:
        return self.is_running or _stamp_of_host(callback) == self._stamp


def _stamp_of_host(callback: Any) -> float | None:
    return _Native.WallTime(callback) if _Native.HasResponse(callback) else None


def _wrapped(native: Callable[..., object], ours: Callable[..., object]) -> Callable[..., object]:
    def method(callback: Any, *arguments: Any, **named: Any) -> object:
        service = callback.__dict__.get(_KEY)
        if service is not None and service.is_current(callback):
            return ours(service.outcome, *arguments, *named.values())
        return native(callback, *arguments, **named)

    return method


for _name, _ours in _METHODS.items():
    if hasattr(_Native, _name):
        setattr(cp_model.CpSolverSolutionCallback, _name, _wrapped(getattr(_Native, _name), _ours))


@contextmanager
def served(callback: Any, outcome: Outcome, width: int) -> Iterator[None]:
    own = vars(callback)
    service = own[_KEY] = _Service(callback, outcome)
    base = cp_model.CpSolverSolutionCallback
    is_plain = all(
        name not in own and getattr(type(callback), name) is getattr(base, name)
        for name in ("value", "Value")
    )
    # A listing spends most of its time in these, so they skip the calls between.
    shortcuts = dict.fromkeys(("value", "Value"), _quick_value(outcome, width)) if is_plain else {}
    own.update(shortcuts)
    try:
        yield
    finally:
        service.is_running = False
        for name, shortcut in shortcuts.items():
            if own.get(name) is shortcut:
                del own[name]


def _quick_value(outcome: Any, width: int) -> Callable[[Any], Any]:
    # Asking a variable for its index is slow. Each that is known by its address is kept alive.
    positions: dict[int, int] = {}
    known: list[object] = []

    def value(expression: Any) -> Any:
        position = positions.get(id(expression))
        if position is not None:
            return outcome.point[position]
        result = value_at(outcome.point or (), expression)
        if isinstance(expression, cp_model.IntVar) and len(known) < 2 * width:
            known.append(expression)
            positions[id(expression)] = expression.index
        return result

    return value
