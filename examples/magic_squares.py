"""Five squares generate every 3 by 3 magic square. Write the Lo Shu square in terms of them."""

import numpy as np

import slopes_constraints as sc

model = sc.Model()
cells = np.array(list(model.naturals("cell", 9))).reshape(3, 3)
first, *others = [*cells, *cells.T, cells.diagonal(), cells[::-1].diagonal()]
model.add(sum(line) == sum(first) for line in others)

squares = model.solve()
print(len(squares.basis), "generators")

lo_shu = [4, 9, 2, 3, 5, 7, 8, 1, 6]
for times, generator in zip(squares.decompose(lo_shu).basis, squares.basis, strict=True):
    if times:
        print(times, "x", generator.reshape(3, 3).tolist())

distinct = [square for square in squares.points(lower=1, upper=9) if len(set(square)) == 9]
print(len(distinct), "squares use each of 1 to 9")
