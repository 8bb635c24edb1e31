"""The linear facts that follow from a function's returning true, found by calling it on symbols.

Each call follows one *path* through its comparisons, and learns a set of values for some linear *forms*. A
fact is a form's values on all the paths that accept. A path that cannot be followed to its end counts as
accepting, with what it had learnt until then. So no fact can rule out a solution.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import ceil, floor, gcd, inf, lcm
from typing import Any, NamedTuple

from slopes_constraints.geometry import Terms

from .inspection import inspect_function
from .snapshot import Snapshot
from .symbols import Linear, Unknown, Untraceable
from .tuning import tuning

# Rising intervals of integers, whose outer ends may be infinite.
Values = list[tuple[Any, Any]]

_EVERYTHING: Values = [(-inf, inf)]


class Argument(NamedTuple):
    """A number that is a variable over `scale`, but for the `error`, and no larger than `size`."""

    scale: int
    size: float
    error: float
    is_numpy: bool = False


class Quotient(NamedTuple):
    """The floor of (terms + constant) / divisor. Such helpers are numbered on from the arguments."""

    terms: Terms
    constant: int
    divisor: int


class Facts(NamedTuple):
    """If they are `tight`, the function is unlikely to refuse a point that meets them."""

    allowed: dict[Terms, Values]
    quotients: list[Quotient]
    are_tight: bool


def trace(function: Callable[..., object], arguments: Sequence[Argument | None]) -> Facts | None:
    """Return None if the function cannot be traced. An argument of None is no number."""
    inspection = inspect_function(function, has_only_numbers=None not in arguments)
    if not inspection.is_traceable:
        return None
    snapshot = Snapshot(inspection.exposed)
    try:
        facts = _facts_of(function, arguments)
    finally:
        had_side_effects = snapshot.restore()
    return None if had_side_effects else facts


def _facts_of(function: Callable[..., object], arguments: Sequence[Argument | None]) -> Facts:
    tracer = _Tracer(has_numpy=any(a is not None and a.is_numpy for a in arguments))
    accepting = tracer.accepting_paths(function, arguments)
    if not accepting:
        return Facts({(): []}, [], True)
    allowed, varying = {}, 0
    for form in dict.fromkeys(form for path in accepting for form in path):
        sets = [path.get(form, _EVERYTHING) for path in accepting]
        varying += any(values != sets[0] for values in sets)
        if (values := _union(sets)) != _EVERYTHING:
            allowed[form] = values
    uses_quotients = any(j >= len(arguments) for form in allowed for j, _ in form)
    quotients = list(tracer.quotients) if uses_quotients else []
    return Facts(allowed, quotients, varying < 2 and not tracer.vague_paths)


class _Tracer:
    def __init__(self, has_numpy: bool) -> None:
        self.has_numpy = has_numpy
        self.quotients: dict[Quotient, int] = {}
        self.vague_paths = self._questions = self._arity = 0
        # For each path still to be followed: its first answers, and what they say.
        self._pending: list[tuple[list[bool], dict[Terms, Values]]] = [([], {})]

    def accepting_paths(
        self, function: Callable[..., object], arguments: Sequence[Argument | None]
    ) -> list[dict[Terms, Values]]:
        self._arity, accepting = len(arguments), list[dict[Terms, Values]]()
        symbols = [
            Unknown(self)
            if a is None
            else Linear(self, {j: Fraction(1, a.scale) if a.scale > 1 else 1}, 0, a.size, a.error)
            for j, a in enumerate(arguments)
        ]
        while self._pending:
            if (
                self.vague_paths > tuning.most_vague_paths
                or len(accepting) > tuning.most_open_paths
                or self._questions > tuning.most_questions
            ):
                self.vague_paths += 1
                return accepting + [known for _, known in self._pending]
            self._script, self._known = self._pending.pop()
            self._answers: list[bool] = []
            self._is_vague = False
            try:
                accepts = bool(function(*symbols))
            except Exception:  # It needed a real value, or it raises for real values too.
                accepts = self._is_vague = True
            if accepts:
                accepting.append(self._known)
                self.vague_paths += self._is_vague
        return accepting

    def guess(self) -> bool:
        self._is_vague = True
        return self._answer({}, {})

    def compare(self, difference: Linear, relation: str) -> bool:
        is_replayed = len(self._answers) < len(self._script)
        if is_replayed and not difference.error:
            return self._answer(None, None)
        form, if_true, if_false = _outcomes(difference, relation)
        known = self._known.get(form, _EVERYTHING if form else [(0, 0)])
        if_true, if_false = _common(known, if_true), _common(known, if_false)
        answer = self._answer({form: if_true} if if_true else None, {form: if_false} if if_false else None)
        # Where floats may or may not be equal, their being unequal says nothing.
        self._is_vague |= bool(difference.error) and relation == "=" and not answer
        return answer

    def quotient(self, dividend: Linear, divisor: int) -> Linear:
        terms = tuple(sorted((j, int(c)) for j, c in dividend.terms.items() if c))
        helper = Quotient(terms, int(dividend.constant), divisor)
        position = self.quotients.setdefault(helper, self._arity + len(self.quotients))
        return Linear(self, {position: 1}, 0, dividend.size + 1, 0)

    def _answer(self, if_true: dict[Terms, Values] | None, if_false: dict[Terms, Values] | None) -> bool:
        """Each is what that answer would say, or None if it is impossible."""
        self._questions += 1
        if len(self._answers) < len(self._script):
            answer = self._script[len(self._answers)]
        elif self._questions > 2 * tuning.most_questions:
            raise Untraceable
        else:
            answer = if_true is not None
            if answer and if_false is not None:
                self._pending.append(([*self._answers, False], self._known | if_false))
            self._known.update((if_true if answer else if_false) or {})
        self._answers.append(answer)
        return answer


def _outcomes(difference: Linear, relation: str) -> tuple[Terms, Values, Values]:
    """Return a primitive form, and its possible values if the comparison is true, and if it is false."""
    terms = sorted((j, c) for j, c in difference.terms.items() if c)
    scale = lcm(*(c.denominator for _, c in terms))
    divisor = (gcd(*(int(c * scale) for _, c in terms)) or 1) * (-1 if terms and terms[0][1] < 0 else 1)
    form = tuple((j, int(c * scale) // divisor) for j, c in terms)
    # The difference is positive above `high` and negative below `low`, or the reverse if the divisor is
    # negative.
    if difference.error:
        zero = Fraction(-difference.constant * scale, divisor)
        margin = 2 * Fraction(difference.error) * scale / abs(divisor)
        low, high = ceil(zero - margin), floor(zero + margin)
    else:
        low, high = -(int(difference.constant) // divisor), -int(difference.constant) // divisor
    below = [(-inf, low - 1)]
    above = [(high + 1, inf)]
    level = [(low, high)] if low <= high else []
    negative, positive = (below, above) if divisor > 0 else (above, below)
    if_true = [level] if relation == "=" else [negative, level] if relation == "<=" else [negative]
    if_false = (
        [negative, positive] if relation == "=" else [positive] if relation == "<=" else [positive, level]
    )
    unsure = [level] if difference.error else []
    return form, _union(if_true + unsure), _union(if_false + unsure)


def _union(sets: Sequence[Values]) -> Values:
    merged: Values = []
    for low, high in sorted(interval for values in sets for interval in values):
        if merged and low <= merged[-1][1] + 1:
            low, high = merged[-1][0], max(high, merged.pop()[1])
        merged.append((low, high))
    return merged


def _common(first: Values, second: Values) -> Values:
    return [(max(a, c), min(b, d)) for a, b in first for c, d in second if max(a, c) <= min(b, d)]
