"""What one call adds to a model, checked and turned into the data of a `Problem` before any of it is kept."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from ..doubts import Doubts
from ..errors import ModelError
from ..geometry import Interval
from ..problem import LinearConstraint, Literals, integer_constraint
from ..problem.conditions import AnyOf, Enforced, SideCondition, Within
from ..problem.text import Text, is_sympy, read_statements, sympy_text
from ..runs import Tick, no_tick
from .alternatives import Expansion
from .composing import Composition, comparison_of
from .constraints import Alternatives, Conditional, Confined, Constraint, Linear, Related
from .expressions import Expression, Variable, has_calls
from .from_text import Translation, new_variables
from .groups import Group

# "minimize" or "maximize", and what.
Objective = tuple[str, Expression]


class Additions:
    def __init__(
        self, known: dict[str, Variable], objective: Objective | None, name: str | None = None
    ) -> None:
        if name is not None and not (isinstance(name, str) and name.strip() and name.isprintable()):
            raise ModelError(f"a constraint's name must be printable text, not {name!r:.60}")
        self.variables: dict[str, Variable] = {}
        self.values: dict[int, list[Interval]] = {}
        self.constraints: list[LinearConstraint] = []
        self.conditions: list[SideCondition] = []
        self.groups: list[Group] = []
        self.objective = objective
        self._known = known
        self._name = name and str(name)

    def take(self, items: Iterable[object], when: Literals = ()) -> None:
        for item in items:
            if isinstance(item, Constraint):
                self._compare(item, when)
            elif isinstance(item, Conditional):
                literals = {*when, *((self._position(variable), value) for variable, value in item._when)}
                if len(dict(literals)) == len(literals):  # Otherwise b and ~b are both asked for.
                    self.take(item._constraints, tuple(sorted(literals)))
            elif isinstance(item, Related):
                self._relate(item, when)
            elif isinstance(item, Confined):
                self._confine(item, when)
            elif isinstance(item, Alternatives):
                self._offer(item, when)
            elif isinstance(item, bool | np.bool_):
                if not item:
                    self._compare(Constraint({}, "=", 1), when)
            elif isinstance(item, np.ndarray):
                self.take(item.flat, when)
            elif isinstance(item, str):
                doubts = Doubts(None)
                self.take_text(read_statements(item, doubts), declares_all=False)
                doubts.issue()
            elif is_sympy(item):
                self.take([sympy_text(item, declares=False)])
            elif isinstance(item, Iterable) and not isinstance(item, bytes | Mapping):
                self.take(item, when)
            else:
                advice = "; compare it with ==, <= or >=" if isinstance(item, Expression) else ""
                raise ModelError(f"{item!r:.60} is not a constraint{advice}")

    def take_text(self, text: Text, declares_all: bool, tick: Tick = no_tick) -> None:
        """With `declares_all` a new name is a natural. Without, the text must declare it."""
        variables = ChainMap(self.variables, self._known) if self._known else self.variables
        for variable, ranges in new_variables(text, variables, self._width(), declares_all, tick):
            self.variables[variable.name] = variable
            if len(ranges) > 1:
                self.values[variable._position] = ranges
        translation = Translation(text, variables, tick)
        name_of_all = self._name
        for rule in text.rules:
            tick()
            self._name = name_of_all or rule.name
            try:
                self.take(translation.statements(rule))
            except ModelError as error:
                raise rule.start.error(str(error)) from None
        self._name = name_of_all
        if text.objective:
            if self.objective:
                raise ModelError("the model has an objective already")
            self.objective = text.objective[0], translation.expression(text.objective[1])

    def _width(self) -> int:
        return len(self._known) + len(self.variables)

    def _position(self, variable: Variable) -> int:
        name = variable.name
        if self._known.get(name) is not variable and self.variables.get(name) is not variable:
            raise ModelError(f"the variable {name} belongs to another model")
        return variable._position

    def _composition(self) -> Composition:
        return Composition(self._width(), self._position)

    def _compare(self, item: Constraint, when: Literals) -> None:
        if has_calls(item._terms):
            composition = self._composition()
            body = composition.comparison(item)
            sums = [(item._terms, 0)]
            if composition.condition(body) is not body or composition.needs(sums):
                self._compose(composition, body, sums, when)
                return
            row = body.constraint
        else:
            terms = {self._position(variable): c for variable, c in item._terms.items()}
            row = comparison_of(item, terms, item._rhs)
        if when or item._comparison == "!=":
            self._keep([], [Enforced(row, when, item._comparison == "!=")])
        else:
            self._keep([row], [])

    def _relate(self, item: Related, when: Literals) -> None:
        composition = self._composition()
        body = item._on(composition.whole_sums(item._sums, item._kind))
        # Fewer than two sums always differ.
        is_void = item._kind.word == "all_different" and len(item._sums) < 2
        self._compose(composition, None if is_void else body, item._sums, when)

    def _confine(self, item: Confined, when: Literals) -> None:
        composition = self._composition()
        terms, intervals = composition.confined(item)
        if when or has_calls(item._sum[0]):
            self._compose(composition, Within(terms, intervals), [item._sum], when)
            return
        low = integer_constraint(dict(terms), ">=", intervals[0][0])
        high = integer_constraint(dict(terms), "<=", intervals[-1][1])
        self._keep([low, high], [Within(terms, intervals)] if len(intervals) > 1 else [])

    def _offer(self, item: Alternatives, when: Literals) -> None:
        composition = self._composition()
        options = Expansion(composition).options(item)
        body = AnyOf(tuple(options)) if options else Enforced(LinearConstraint((), "=", 1))
        self._compose(composition, body, [], when)

    def _compose(
        self, composition: Composition, body: SideCondition | None, sums: Sequence[Linear], when: Literals
    ) -> None:
        """Keep a condition on calls, and what the calls in the sums need to have values."""
        bodies = [body] if body else []
        implied = dict.fromkeys(composition.needs_in_text(body) if body and sums else ())
        others = [need for need in composition.needs(sums) if need not in implied]
        conditions = [composition.condition(each).guarded(when) for each in (*bodies, *others, *implied)]
        self._keep([], conditions, len(implied))

    def _keep(self, rows: list[LinearConstraint], conditions: list[SideCondition], implied: int = 0) -> None:
        """Keep what one constraint has become."""
        if self._name or len(rows) + len(conditions) > 1:
            group = Group(self._name, range(len(rows)), range(len(conditions)), implied)
            self.groups.append(group.after(len(self.constraints), len(self.conditions)))
        self.constraints += rows
        self.conditions += conditions
