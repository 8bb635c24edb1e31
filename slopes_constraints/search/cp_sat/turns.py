"""What each turn of CP-SAT needs. It cannot pause, so every turn starts again with a new model."""

from __future__ import annotations

from typing import Any

from ortools.sat.python import cp_model

from ...errors import InputError
from ...geometry import Vector
from ...problem import Problem
from ...problem.conditions import Network
from ...runs import LOG, GaveUp, Tick
from ..steps import Target
from ..tuning import tuning
from .run import solver_for
from .writing import CpModelWriter

# It reports its bounds as floats.
LARGEST = 2**53


def solver_of_turn(network: Network, threads: int, presolves: bool, seconds: float) -> Any:
    solver = solver_for(threads, presolves)
    solver.parameters.max_time_in_seconds = seconds
    # Its newer propagator cannot be stopped while bounds creep across a wide range.
    solver.parameters.new_linear_propagation = all(
        high - low < tuning.wide_range for low, high in network.box
    )
    return solver


def model_of_turn(network: Network, target: Target, tick: Tick) -> Any:
    try:
        writer = CpModelWriter(network.box, tick, LARGEST)
        for row in network.rows:
            writer.add_row(*row)
        for propagator in network.propagators:
            propagator.condition.restate(writer)
        if target.terms:
            writer.cp.minimize(writer.sum(target.terms))
    except InputError:  # Its numbers are too large, or a constraint can only be called.
        raise GaveUp from None
    LOG.info("CP-SAT takes a turn")
    if target.terms and target.cap is not None:
        writer.cp.proto.objective.domain.extend([-LARGEST, max(-LARGEST, min(target.cap, LARGEST))])
    return writer.cp


def check_point(problem: Problem, point: Vector) -> None:
    if not problem.is_solved_by(point):
        LOG.warning("CP-SAT gave a point that is no solution, and is not asked again")
        raise GaveUp


def has_covered(status: Any) -> bool:
    """False means that its time ran out. It gives up on any other status."""
    if status not in (cp_model.OPTIMAL, cp_model.INFEASIBLE, cp_model.FEASIBLE, cp_model.UNKNOWN):
        raise GaveUp
    return status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
