"""Times small optima of the textbook kinds beside CP-SAT with one worker. The values must agree.

The models are drawn in the manner of published generators. Each side is timed in processor
seconds, from its built model to the proof, with OR-Tools already imported. A short run is repeated.
CP-SAT's time is the better of those with and without its presolve, which can slow it a hundredfold.
"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable
from functools import partial
from math import dist, sqrt
from operator import eq, ge, le
from random import Random
from statistics import geometric_mean
from time import process_time
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

import slopes_constraints as sc

Row = tuple[dict[int, int], Callable[[Any, int], Any], int]


class Program(NamedTuple):
    """Minimise the `costs` of natural numbers up to `upper`."""

    costs: list[int]
    upper: list[int]
    rows: list[Row]


class Run(NamedTuple):
    seconds: float
    value: int | None  # None if the time ran out
    route: str


def knapsack(correlation: str, items: int, most: int, random: Random) -> Program:
    """Pisinger's classes, with weights up to 1,000 and room for half of them."""
    weights = [random.randint(1, 1000) for _ in range(items)]
    profits = {
        "none": [random.randint(1, 1000) for _ in weights],
        "weak": [max(1, weight + random.randint(-100, 100)) for weight in weights],
        "strong": [weight + 100 for weight in weights],
        "almost": [weight + 100 + random.randint(-2, 2) for weight in weights],
    }[correlation]
    upper = [random.randint((most + 1) // 2, most) for _ in weights]
    room = sum(weight * count for weight, count in zip(weights, upper, strict=True)) // 2
    return Program([-profit for profit in profits], upper, [(dict(enumerate(weights)), le, room)])


def multi_knapsack(rows: int, items: int, random: Random) -> Program:
    """Chu and Beasley's, with room for a quarter."""
    matrix = [[random.randint(1, 1000) for _ in range(items)] for _ in range(rows)]
    costs = [-sum(column) // rows - random.randint(0, 500) for column in zip(*matrix, strict=True)]
    return Program(costs, [1] * items, [(dict(enumerate(row)), le, sum(row) // 4) for row in matrix])


def covering(rows: int, sets: int, dearest: int, random: Random) -> Program:
    """Beasley's, with a density of a twentieth. Each row has two sets or more, and each set a row."""
    members = [set(random.sample(range(sets), 2)) for _ in range(rows)]
    for j in range(sets):
        random.choice(members).add(j)
    while sum(map(len, members)) < rows * sets // 20:
        random.choice(members).add(random.randrange(sets))
    costs = [random.randint(1, dearest) for _ in range(sets)]
    return Program(costs, [1] * sets, [(dict.fromkeys(sorted(row), 1), ge, 1) for row in members])


def packing(rows: int, sets: int, longest: int, random: Random) -> Program:
    """Delorme, Gandibleux and Rodriguez's, with weights up to 20."""
    members = [sorted(random.sample(range(sets), random.randint(2, longest))) for _ in range(rows)]
    costs = [-random.randint(1, 20) for _ in range(sets)]
    return Program(costs, [1] * sets, [(dict.fromkeys(row, 1), le, 1) for row in members])


def location(sites: int, clients: int, has_capacities: bool, random: Random) -> Program:
    """Cornuéjols, Sridharan and Thizy's, with one site for a client, and room for thrice the demand."""
    places = [(random.random(), random.random()) for _ in range(sites + clients)]
    demands = [random.randint(5, 35) for _ in range(clients)]
    sizes = [random.randint(10, 160) for _ in range(sites)]
    costs = [int(random.randint(0, 90) + random.randint(100, 110) * sqrt(size)) for size in sizes]
    rows: list[Row] = []
    for client, demand in enumerate(demands):
        serving = range(len(costs), len(costs) + sites)
        costs += [int(10 * demand * dist(places[sites + client], place)) for place in places[:sites]]
        rows.append((dict.fromkeys(serving, 1), eq, 1))
        rows += [({site: -1, j: 1}, le, 0) for site, j in enumerate(serving)]
    for site, size in enumerate(sizes if has_capacities else ()):
        load = {sites * (client + 1) + site: demand for client, demand in enumerate(demands)}
        rows.append(({site: -(3 * size * sum(demands) // sum(sizes)), **load}, le, 0))
    return Program(costs, [1] * len(costs), rows)


def assignment(agents: int, jobs: int, random: Random) -> Program:
    """Martello and Toth's generalised assignment of type C."""
    rows: list[Row] = [(dict.fromkeys(range(job, agents * jobs, jobs), 1), eq, 1) for job in range(jobs)]
    for agent in range(agents):
        load = {agent * jobs + job: random.randint(5, 25) for job in range(jobs)}
        rows.append((load, le, 4 * sum(load.values()) // (5 * agents)))
    return Program([random.randint(10, 50) for _ in range(agents * jobs)], [1] * (agents * jobs), rows)


CASES: dict[str, Callable[[Random], Program]] = {
    **{
        f"knapsack-{correlation}-{items}": partial(knapsack, correlation, items, 1)
        for correlation in ("none", "weak", "strong", "almost")
        for items in (30, 60, 150)
    },
    **{f"bounded-{each}-50": partial(knapsack, each, 50, 10) for each in ("none", "weak", "strong")},
    **{f"multi-{m}-{n}": partial(multi_knapsack, m, n) for m, n in ((5, 30), (5, 60), (10, 40), (30, 20))},
    **{f"covering-{m}-{n}": partial(covering, m, n, 100) for m, n in ((40, 80), (100, 90), (200, 150))},
    **{f"covering-unit-{m}-{n}": partial(covering, m, n, 1) for m, n in ((50, 90), (100, 120))},
    **{f"packing-{m}-{n}": partial(packing, m, n, 6) for m, n in ((60, 60), (200, 90), (150, 150))},
    "location-8-16": partial(location, 8, 16, False),
    "location-sized-5-15": partial(location, 5, 15, True),
    "location-sized-6-24": partial(location, 6, 24, True),
    **{f"assignment-{m}-{n}": partial(assignment, m, n) for m, n in ((5, 15), (5, 30))},
}


def ours(program: Program, method: str, cap: float) -> Run:
    model = sc.Model()
    x = model.integers("x", len(program.costs), 0, program.upper)
    for terms, relation, rhs in program.rows:
        model.add(relation(sum(a * x[j] for j, a in terms.items()), rhs))
    start = process_time()
    try:
        best = model.minimize(program.costs, method=method, threads=1, time_limit=cap)
    except sc.LimitExceeded:
        return Run(process_time() - start, None, "nobody")
    return Run(process_time() - start, best.value, str(best.proved_by))


def theirs(program: Program, presolves: bool, cap: float) -> Run:
    model = cp_model.CpModel()
    x = [model.new_int_var(0, most, "") for most in program.upper]
    for terms, relation, rhs in program.rows:
        model.add(relation(sum(a * x[j] for j, a in terms.items()), rhs))
    model.minimize(cp_model.LinearExpr.weighted_sum(x, program.costs))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.cp_model_presolve = presolves
    solver.parameters.max_time_in_seconds = cap
    start = process_time()
    is_proved = solver.solve(model) == cp_model.OPTIMAL
    return Run(process_time() - start, round(solver.objective_value) if is_proved else None, "cp_sat")


def fastest(run: Callable[[], Run]) -> Run:
    runs = [run()]
    while len(runs) < 3 and runs[0].seconds < 0.1:
        runs.append(run())
    return min(runs, key=lambda each: each.seconds)


def milliseconds(run: Run) -> str:
    return f"{'> ' if run.value is None else ''}{run.seconds * 1000:,.1f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="models, or the beginnings of their names")
    parser.add_argument("--cap", type=float, default=10, help="seconds for each side (default: 10)")
    parser.add_argument("--methods", nargs="+", default=["auto", "native"], choices=["auto", "native"])
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    names = [name for name in CASES if name.startswith(tuple(arguments.names or [""]))]
    if not names:
        parser.error("no model has such a name")
    ratios: dict[str, list[float]] = {method: [] for method in arguments.methods}
    print("| Model | CP-SAT, ms |", *(f"{method}, ms | Proved by | Ratio |" for method in ratios))
    print("|---" * (2 + 3 * len(ratios)) + "|")
    for name in names:
        program = CASES[name](Random(f"{name} {arguments.seed}"))
        plain = fastest(partial(theirs, program, False, arguments.cap))
        usual = fastest(partial(theirs, program, True, min(arguments.cap, 2 * plain.seconds)))
        peer = min(plain, usual, key=lambda run: (run.value is None, run.seconds))
        cells = [name, milliseconds(peer)]
        for method, own in ratios.items():
            run = fastest(partial(ours, program, method, arguments.cap))
            if None not in (run.value, peer.value) and run.value != peer.value:
                sys.exit(f"{name}: we give {run.value}, and CP-SAT gives {peer.value}")
            own.append(peer.seconds / run.seconds)
            cells += milliseconds(run), run.route, f"{own[-1]:.2f}"
        print("|", " | ".join(cells), "|", flush=True)
    print("\nGeometric means of the ratios, where a side that did not end counts with the time it had:")
    for method, own in ratios.items():
        losses = sum(ratio < 1 for ratio in own)
        print(f"{method}: {geometric_mean(own):.2f}, worst {min(own):.3f}, slower on {losses} of {len(own)}")


if __name__ == "__main__":
    main()
