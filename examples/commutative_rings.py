"""Derive the rules of commutative rings from their axioms, and decide identities with them."""

from slopes_constraints.rewriting import complete
from slopes_constraints.unification import Theory

AXIOMS = ["X + 0 = X", "X + -X = 0", "X * 1 = X", "X * (Y + Z) = X * Y + X * Z"]
rings = complete(Theory(ac=["+", "*"]), AXIOMS, ["*", "-", "+", "1", "0"], time_limit=60)
print(f"{len(rings.rules)} rules:", *rings.rules, sep="\n  ")

for left, right in ("(a + b) * (a + -b)", "a * a + -(b * b)"), ("(a + b) * (a + b)", "a * a + b * b"):
    print(f"{left} = {right}: {rings.equal(left, right)}")

print("Why two signs cancel:", *rings.steps("-a * -b"), sep="\n  ")
