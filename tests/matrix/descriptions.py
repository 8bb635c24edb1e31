"""A model as plain data, which both the package and the oracles are given. It imports neither."""

import operator
from typing import NamedTuple

RELATIONS = {"<=": operator.le, ">=": operator.ge, "=": operator.eq, "!=": operator.ne}


def dot(row, point):
    return sum(map(operator.mul, row, point))


def sum_text(row):
    return " + ".join(f"{a}*x{j}" for j, a in enumerate(row)).replace("+ -", "- ")


def unit(j, width):
    return tuple(int(k == j) for k in range(width))


class Row(NamedTuple):
    """An inequality that `is_written_strictly` means the same, but its text has `<` or `>`."""

    row: tuple
    relation: str
    rhs: int
    modulus: int = 0
    is_written_strictly: bool = False

    def holds(self, point):
        excess = dot(self.row, point) - self.rhs
        return RELATIONS[self.relation](excess % self.modulus if self.modulus else excess, 0)

    def text(self):
        if self.is_written_strictly:
            beyond = self.rhs + 1 if self.relation == "<=" else self.rhs - 1
            return f"{sum_text(self.row)} {self.relation[0]} {beyond}"
        text = f"{sum_text(self.row)} {self.relation} {self.rhs}"
        return f"{text} mod {self.modulus}" if self.modulus else text

    def isl(self):
        if self.modulus:
            return f"({sum_text(self.row)}) mod {self.modulus} {self.relation} {self.rhs % self.modulus}"
        return self.text()

    def mapped(self, change):
        row, constant = change(self.row)
        return self._replace(row=row, rhs=self.rhs - constant)


class AnyOf(NamedTuple):
    alternatives: tuple

    def holds(self, point):
        return any(all(row.holds(point) for row in rows) for rows in self.alternatives)

    def text(self):
        listed = ("{" + ", ".join(row.text() for row in rows) + "}" for rows in self.alternatives)
        return f"any_of({', '.join(listed)})"

    def isl(self):
        return " or ".join("(" + " and ".join(row.isl() for row in rows) + ")" for rows in self.alternatives)

    def mapped(self, change):
        return AnyOf(tuple(tuple(row.mapped(change) for row in rows) for rows in self.alternatives))


class Among(NamedTuple):
    """A sum lies in one of some intervals."""

    row: tuple
    intervals: tuple

    def _alternatives(self):
        ends = ((Row(self.row, ">=", low), Row(self.row, "<=", high)) for low, high in self.intervals)
        return AnyOf(tuple(ends))

    def holds(self, point):
        return self._alternatives().holds(point)

    def text(self):
        return f"{sum_text(self.row)} in {{{', '.join(f'{low}..{high}' for low, high in self.intervals)}}}"

    def isl(self):
        return self._alternatives().isl()

    def mapped(self, change):
        row, constant = change(self.row)
        return Among(row, tuple((low - constant, high - constant) for low, high in self.intervals))


class Different(NamedTuple):
    """Each of the sums is a row and a constant."""

    sums: tuple

    def holds(self, point):
        return len({dot(row, point) + constant for row, constant in self.sums}) == len(self.sums)

    def _texts(self):
        return [f"{sum_text(row)} + {constant}".replace("+ -", "- ") for row, constant in self.sums]

    def text(self):
        return f"all_different({', '.join(self._texts())})"

    def isl(self):
        texts = self._texts()
        return " and ".join(f"{one} != {other}" for k, one in enumerate(texts) for other in texts[:k])

    def mapped(self, change):
        images = ((change(row), constant) for row, constant in self.sums)
        return Different(tuple((row, constant + more) for (row, more), constant in images))


class Guarded(NamedTuple):
    """The rule holds if each Boolean has its value. A Boolean is given as its unit row."""

    rule: tuple
    when: tuple

    def holds(self, point):
        return any(dot(row, point) != value for row, value in self.when) or self.rule.holds(point)

    def text(self):
        literals = (f"x{row.index(1)}" if value else f"not x{row.index(1)}" for row, value in self.when)
        return f"{self.rule.text()} if {' and '.join(literals)}"

    def isl(self):
        unmet = (f"x{row.index(1)} != {value}" for row, value in self.when)
        return f"{' or '.join(unmet)} or ({self.rule.isl()})"

    def mapped(self, change):
        return Guarded(self.rule.mapped(change), tuple((change(row)[0], value) for row, value in self.when))


class Description(NamedTuple):
    """A range for each variable, of which some are `booleans`; and rules."""

    ranges: tuple
    rules: tuple
    booleans: tuple = ()

    @property
    def width(self):
        return len(self.ranges)

    @property
    def is_linear(self):
        return all(isinstance(rule, Row) and rule.relation != "!=" for rule in self.rules)

    def without_dead_guards(self):
        """A rule under `b and not b` never binds, so a model does not keep it."""
        dead = [r for r in self.rules if isinstance(r, Guarded) and len(dict(r.when)) < len(set(r.when))]
        return self._replace(rules=tuple(rule for rule in self.rules if rule not in dead))

    def bounds(self):
        return tuple(
            Row(unit(j, self.width), relation, end)
            for j, ends in enumerate(self.ranges)
            for relation, end in zip((">=", "<="), ends, strict=True)
            if end is not None
        )

    def holds(self, point):
        return all(rule.holds(point) for rule in (*self.bounds(), *self.rules))

    def __str__(self):
        return f"{self.ranges}: {'; '.join(rule.text() for rule in self.rules)}"
