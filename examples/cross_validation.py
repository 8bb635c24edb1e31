"""Let CP-SAT prove a Hilbert basis complete, and catch one that has lost a row."""

from slopes_constraints.adapters import cpsat

import slopes_constraints as sc

A = [[537, 3, -22, -235]]
basis = sc.hilbert_basis(A).tolist()
print(len(basis), "rows:", cpsat.verify_basis(A, basis).status)

dropped = basis.pop(20)
report = cpsat.verify_basis(A, basis)
print(f"without {dropped}: {report.status}: {report.reason}")
print("the witness is the dropped row:", list(report.witness) == dropped)
