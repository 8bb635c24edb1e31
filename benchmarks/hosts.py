"""Times CP-SAT and python-constraint alone and with our adapters, and checks that the answers agree."""

from __future__ import annotations

import argparse
import multiprocessing
import sys
from collections.abc import Callable
from random import Random
from time import perf_counter
from typing import Any

from constraint import ExactSumConstraint, Problem
from ortools.sat.python import cp_model
from slopes_constraints.adapters import cpsat, python_constraint

import slopes_constraints as sc

Matrix = list[list[int]]
Ways = dict[str, Callable[[], object]]

S = [[101, -211, 307, -401, 53], [79, 97, -129, 154, -233]]
T = [[3, 5, -7, -2], [1, -4, 2, -1]]
COLUMNS = ("Host alone", "Lattice", "Basis")


def cp_system(rows: Matrix, upper: int, rhs: int = 0) -> tuple[Any, list[Any]]:
    cp = cp_model.CpModel()
    x = [cp.new_int_var(0, upper, f"x{j}") for j in range(len(rows[0]))]
    for row in rows:
        cp.add(cp_model.LinearExpr.weighted_sum(x, row) == rhs)
    return cp, x


def cp_solver() -> Any:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    return solver


def three_ways(cp: Any, answer: Callable[[Any], object]) -> Ways:
    return {
        "Host alone": lambda: answer(cp),
        "Lattice": lambda: answer(cpsat.reformulate(cp)),
        "Basis": lambda: answer(cpsat.reformulate(cp, "basis")),
    }


def least_sum(rows: Matrix, upper: int) -> Ways:
    cp, x = cp_system(rows, upper)
    cp.add(sum(x) >= 1)
    cp.minimize(sum(x))

    def optimum(model: Any) -> object:
        solver = cp_solver()
        return solver.value(sum(x)) if solver.solve(model) == cp_model.OPTIMAL else None

    return three_ways(cp, optimum)


def feasibility(row: list[int], rhs: int, upper: int) -> Ways:
    return three_ways(
        cp_system([row], upper, rhs)[0], lambda model: cp_solver().solve(model) == cp_model.OPTIMAL
    )


def all_solutions(rows: Matrix, upper: int) -> Ways:
    cp, x = cp_system(rows, upper)

    def count(model: Any) -> object:
        found = set()

        class Collector(cp_model.CpSolverSolutionCallback):
            def on_solution_callback(self) -> None:
                found.add(tuple(map(self.value, x)))

        solver = cp_solver()
        solver.parameters.enumerate_all_solutions = True
        solver.parameters.search_branching = cp_model.FIXED_SEARCH
        solver.parameters.linearization_level = 0
        solver.solve(model, Collector())
        return len(found)

    return three_ways(cp, count)


def listed_by_us(rows: Matrix, upper: int) -> Ways:
    cp = cp_system(rows, upper)[0]
    return {"Lattice": lambda: len(set(cpsat.from_cp_model(cp).points()))}


def minimal(rows: Matrix, upper: int) -> Ways:
    cp, x = cp_system(rows, upper)

    def minimise_and_block() -> int:
        cp.add(sum(x) >= 1)
        cp.minimize(sum(x))
        solver, count = cp_solver(), 0
        while solver.solve(cp) == cp_model.OPTIMAL:
            count += 1
            lower = [cp.new_bool_var("") for _ in x]
            for variable, literal in zip(x, lower, strict=True):
                cp.add(variable < solver.value(variable)).only_enforce_if(literal)
            cp.add_bool_or(lower)
        return count

    return {"Host alone": minimise_and_block, "Basis": lambda: len(cpsat.minimal_solutions(cp))}


def constraint_solutions(rows: Matrix, upper: int) -> Ways:
    problem, names = Problem(), [f"x{j}" for j in range(len(rows[0]))]
    problem.addVariables(names, range(upper + 1))
    for row in rows:
        problem.addConstraint(ExactSumConstraint(0, row), names)
    return {
        "Host alone": lambda: len(problem.getSolutions()),
        "Lattice": lambda: len(list(python_constraint.solutions(problem))),
    }


def tasks() -> dict[str, Ways]:
    random = Random(60)
    weights = [random.randint(1, 1000) for _ in range(60)]
    wide = [[10007, -20011, 30011], [7919, 104729, -1299709]]
    return {
        "CP-SAT: S in 0..10^6, least nonzero sum": least_sum(S, 10**6),
        "CP-SAT: 2 equations, 3 unknowns in 0..10^11, least nonzero sum": least_sum(wide, 10**11),
        "CP-SAT: an infeasible knapsack of 6 items": feasibility(
            [12228, 36679, 36682, 48908, 61139, 73365], 89716838, 10**4
        ),
        "CP-SAT: [1009, 2003, -3001, -4001] in 0..10^6, least nonzero sum": least_sum(
            [[1009, 2003, -3001, -4001]], 10**6
        ),
        "CP-SAT: a 0/1 equality knapsack of 60 items": feasibility(weights, sum(weights[::2]), 1),
        "CP-SAT: all solutions of S in 0..1000": all_solutions(S, 1000),
        "The same by `from_cp_model(cp).points()`": listed_by_us(S, 1000),
        "CP-SAT: all minimal solutions of S in 0..10^6": minimal(S, 10**6),
        "python-constraint: all solutions of S in 0..200": constraint_solutions(S, 200),
        "python-constraint: all solutions of T in 0..200": constraint_solutions(T, 200),
    }


def timed(way: Callable[[], object], cap: float) -> tuple[float, object] | None:
    """Run in a fork, which can be stopped and leaves the model as it was."""
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()

    def run() -> None:
        start = perf_counter()
        answer = way()
        theirs.send((perf_counter() - start, answer))

    worker = context.Process(target=run)
    worker.start()
    result = ours.recv() if ours.poll(cap) else None
    if result is None and not worker.is_alive():
        sys.exit("a run failed")
    worker.kill()
    worker.join()
    return result


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cap", type=float, default=10, help="seconds for each run (default: 10)")
    cap = parser.parse_args().cap
    sc.hilbert_basis(T)  # loads FLINT
    print("| Task | Answer |", " | ".join(COLUMNS), "|\n" + "|---" * 5 + "|")
    for name, ways in tasks().items():
        runs = {column: timed(way, cap) for column, way in ways.items()}
        answers = {run[1] for run in runs.values() if run}
        if len(answers) > 1:
            sys.exit(f"{name}: the answers differ: {runs}")
        cells = {column: f"{run[0]:.3f}" if run else f"> {cap:g}" for column, run in runs.items()}
        print(
            f"| {name} | {next(iter(answers), '')} |",
            " | ".join(cells.get(c, "") for c in COLUMNS),
            "|",
            flush=True,
        )


if __name__ == "__main__":
    main()
