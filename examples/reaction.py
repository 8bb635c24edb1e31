"""Balance a reaction that has several independent solutions: potassium chlorate in hydrochloric acid."""

import re

import slopes_constraints as sc

REACTANTS = ["KClO3", "HCl"]
PRODUCTS = ["KCl", "H2O", "Cl2", "ClO2"]


def atoms(formula: str, element: str) -> int:
    return sum(
        int(count or 1) for name, count in re.findall(r"([A-Z][a-z]?)(\d*)", formula) if name == element
    )


model = sc.Model()
moles = {formula: model.natural(formula) for formula in REACTANTS + PRODUCTS}
for element in "K", "Cl", "O", "H":
    before, after = (sum(atoms(f, element) * moles[f] for f in side) for side in (REACTANTS, PRODUCTS))
    model.add(before == after)

solutions = model.solve()
print("Every balanced equation is a sum of these:")
for row in solutions.as_dicts(solutions.basis):
    print(" -> ".join(" + ".join(f"{row[f]} {f}" for f in side if row[f]) for side in (REACTANTS, PRODUCTS)))
