"""A bakery plans batches that use up whole silos exactly. The equations are hard for CP-SAT alone."""

from ortools.sat.python import cp_model
from slopes_constraints.adapters import cpsat

# Grams for a batch, and grams in a silo.
RECIPES = {
    "bread": {"flour": 10_007, "sugar": 313},
    "buns": {"flour": 7_919, "sugar": 1_523},
    "cake": {"flour": 4_001, "sugar": 3_571},
}
SILOS = {"flour": 1_000_003, "sugar": 250_007}
SETUP_COST = {"bread": 900, "buns": 400, "cake": 2_500}

cp = cp_model.CpModel()
batches = {product: cp.new_int_var(0, 10**6, product) for product in RECIPES}
silos = {stuff: cp.new_int_var(1, 10**5, stuff) for stuff in SILOS}
leftover = {s: SILOS[s] * silos[s] - sum(RECIPES[p][s] * batches[p] for p in RECIPES) for s in SILOS}
for grams in leftover.values():
    cp.add(grams == 0)

# Side constraints: a line that runs has a set-up cost and a least run, and the busiest line sets the pace.
runs = {product: cp.new_bool_var(f"{product} runs") for product in RECIPES}
for product in RECIPES:
    cp.add(batches[product] >= 500).only_enforce_if(runs[product])
    cp.add(batches[product] == 0).only_enforce_if(~runs[product])
busiest = cp.new_int_var(0, 10**6, "busiest")
cp.add_max_equality(busiest, batches.values())
cp.minimize(busiest + sum(SETUP_COST[product] * runs[product] for product in RECIPES))

solver = cp_model.CpSolver()
solver.parameters.max_time_in_seconds = 60
status = solver.solve(cpsat.reformulate(cp))  # the only line that differs from plain CP-SAT

print(solver.status_name(status))
print("batches:", {product: solver.value(x) for product, x in batches.items()})
print("silos:", {stuff: solver.value(x) for stuff, x in silos.items()})
print("left over:", {stuff: solver.value(grams) for stuff, grams in leftover.items()})
