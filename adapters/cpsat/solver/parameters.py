"""Which of CP-SAT's parameters our searches can honour. With any other that is set, CP-SAT answers."""

from __future__ import annotations

from math import inf
from typing import Any

from ortools.sat.python import cp_model

_HONOURED = {
    "catch_sigint_signal",
    "enumerate_all_solutions",
    "max_time_in_seconds",
    "num_search_workers",
    "num_workers",
    "stop_after_first_solution",
}
# These say how CP-SAT is to search, or allow it a worse answer than ours. It gets them if it joins.
_FOR_THE_HOST = {
    "absolute_gap_limit",
    "cp_model_presolve",
    "cp_model_probing_level",
    "keep_all_feasible_solutions_in_presolve",
    "linearization_level",
    "log_to_stdout",
    "name",
    "optimize_with_core",
    "random_seed",
    "relative_gap_limit",
    "search_branching",
    "symmetry_level",
    "use_lns",
}
# CP-SAT refuses more.
_MOST_WORKERS = 10_000


def can_honour(parameters: Any, proto: Any) -> bool:
    if proto.HasField("floating_point_objective"):
        return False
    for line in str(parameters).splitlines():
        name, _, value = line.partition(": ")
        if name not in _HONOURED and name not in _FOR_THE_HOST and line != "log_search_progress: false":
            return False
        if value.startswith("-") or value == "nan":  # CP-SAT says what is wrong with it.
            return False
    workers = parameters.num_workers, parameters.num_search_workers
    if all(workers) or max(workers) > _MOST_WORKERS:
        return False
    # A fixed search promises the order of the solutions.
    return not (proto.search_strategy and parameters.search_branching == cp_model.FIXED_SEARCH)


def threads_of(parameters: Any) -> int | None:
    return parameters.num_workers or parameters.num_search_workers or None


def with_seconds_spent(parameters: Any, seconds: float) -> Any:
    """Return a copy with so much less time."""
    own = type(parameters)()
    # From 9.15 on they are no protobuf, and `copy.copy` gives a view of the same ones.
    (own.copy_from if hasattr(own, "copy_from") else own.CopyFrom)(parameters)
    if 0 < own.max_time_in_seconds < inf:
        own.max_time_in_seconds = max(0.0, own.max_time_in_seconds - seconds)
    return own


def for_a_race(parameters: Any, seconds: float, is_listing: bool) -> Any:
    """Return a copy without the settings with which CP-SAT is known to call a wrong answer complete."""
    own = with_seconds_spent(parameters, seconds)
    own.catch_sigint_signal = False  # Ctrl-C is for the caller's thread.
    if is_listing:  # Several workers lose solutions.
        own.num_workers = 1
        own.num_search_workers = 0
    if "absolute_gap_limit" not in str(parameters):  # Its default gap is compared in floats.
        own.absolute_gap_limit = 0
    return own
