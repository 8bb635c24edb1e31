"""What isl and Normaliz say of a description. No code of the package runs here."""

from functools import cache, cached_property
from math import inf, prod

import islpy
import PyNormaliz
from descriptions import sum_text, unit


class Oracle:
    def __init__(self, description):
        self.description = description
        self._space = f"[{', '.join(f'x{j}' for j in range(description.width))}]"
        rules = (*description.bounds(), *description.rules)
        self._set = self._where(" and ".join(f"({rule.isl()})" for rule in rules) or "0 = 0")
        self.is_empty = self._set.is_empty()

    def least(self, weights):
        """Return the least value, or "infeasible" or "unbounded"."""
        if self.is_empty:
            return "infeasible"
        value = str(self._set.min_val(islpy.Aff(f"{{ {self._space} -> [{sum_text(weights)}] }}")))
        return "unbounded" if value == "-infty" else int(value)

    @cached_property
    def volume(self):
        """How many points the box around a finite set has. It is 0 for any other."""
        if self.count in (0, inf):
            return 0
        units = [unit(j, self.description.width) for j in range(self.description.width)]
        return prod(1 - self.least([-a for a in row]) - self.least(row) for row in units)

    def is_finite(self, shown):
        units = [unit(j, self.description.width) for j in shown]
        return all(self.least([sign * a for a in row]) != "unbounded" for row in units for sign in (1, -1))

    @cached_property
    def count(self):
        if self.is_empty:
            return 0
        return int(str(self._set.card().max())) if self.is_finite(range(self.description.width)) else inf

    @cached_property
    def points(self):
        return _points(self._set)

    def projections(self, shown):
        """They must be few."""
        image = ", ".join(f"x{j}" for j in shown)
        return _points(self._set.apply(islpy.Map(f"{{ {self._space} -> [{image}] }}")))

    def extends(self, shown, values):
        fixed = self._where(" and ".join(f"x{j} = {value}" for j, value in zip(shown, values, strict=True)))
        return not self._set.intersect(fixed).is_empty()

    @cached_property
    def has_lower_bounds(self):
        width = self.description.width
        return all(self.least(unit(j, width)) != "unbounded" for j in range(width))

    @cached_property
    def minimal_points(self):
        columns = range(self.description.width)
        nonzero = self._set.subtract(self._where(" and ".join(f"x{j} = 0" for j in columns)))
        rises = " and ".join(f"y{j} >= x{j}" for j in columns)
        total = " + ".join(f"y{j} - x{j}" for j in columns)
        image = self._space.replace("x", "y")
        above = nonzero.apply(islpy.Map(f"{{ {self._space} -> {image} : {rises} and {total} > 0 }}"))
        return _points(nonzero.subtract(above))

    @cached_property
    def generators(self):
        """Return the particular solutions, the directions and the lines of a linear model that has some."""
        width = self.description.width
        kinds = {"inhom_inequalities": [[0] * width + [1]]}
        for row, relation, rhs, modulus, _ in (*self.description.bounds(), *self.description.rules):
            form = [-a for a in (*row, -rhs)] if relation == "<=" else [*row, -rhs]
            kind = "congruences" if modulus else "equations" if relation == "=" else "inequalities"
            kinds.setdefault(f"inhom_{kind}", []).append([*form, modulus] if modulus else form)
        cone = PyNormaliz.Cone(**kinds)
        found = cone.ModuleGenerators(), cone.HilbertBasis(), cone.MaximalSubspace()
        return [[row[:width] for row in rows] for rows in found]

    def _where(self, formula):
        return islpy.Set(f"{{ {self._space} : {formula} }}")


def _points(points):
    found = []
    columns = range(points.dim(islpy.dim_type.set))
    points.foreach_point(
        lambda point: found.append(
            tuple(int(str(point.get_coordinate_val(islpy.dim_type.set, j))) for j in columns)
        )
    )
    return sorted(found)


oracle_of = cache(Oracle)
