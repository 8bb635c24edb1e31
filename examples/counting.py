"""How many: tables with given margins, ways to pay, and the largest order that cannot be filled."""

import slopes_constraints as sc

# Fisher's exact test runs over all the tables with the observed margins. These are of eye and hair colour.
model = sc.Model()
table = model.naturals("t", (4, 4))
model.add(table.sum(axis=1) == [220, 215, 93, 64], table.sum(axis=0) == [108, 286, 71, 127])
print(f"{model.count():,} tables")

ways = sc.parse("a + 5b + 10c + 25d + 50e + 100f = 10^8").count()
print(f"{ways:,} ways to change a million dollars")

print("boxes of 6, 9 and 20 make every order above", sc.frobenius_number([6, 9, 20]))
