"""Let CP-SAT prove a Hilbert basis complete, catch one that has lost a row, and answer a model beside us."""

from slopes_constraints.adapters import cpsat

import slopes_constraints as sc

A = [[537, 3, -22, -235]]
basis = sc.hilbert_basis(A).tolist()
print(len(basis), "rows:", cpsat.verify_basis(A, basis).status)

dropped = basis.pop(20)
report = cpsat.verify_basis(A, basis)
print(f"without {dropped}: {report.status}: {report.reason}")
print("the witness is the dropped row:", list(report.witness) == dropped)

# A model's first solution, optimum, count and listing, each beside CP-SAT's own.
model = sc.parse("maximize 5a + 4b + 3c; 2a + 3b + c <= 11; 4a + b + 2c <= 19; all_different(a, b, c)")
print(cpsat.cross_check(model))
