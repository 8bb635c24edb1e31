"""What each kind of CP-SAT constraint means that is more than a sum or a clause, as side conditions.

No variable is added, so each solution stays one point. The model must be one that CP-SAT finds valid.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial, reduce
from typing import Any

from ortools.sat import cp_model_pb2

from slopes_constraints.geometry import Interval
from slopes_constraints.native import core
from slopes_constraints.problem import conditions as kinds
from slopes_constraints.problem.conditions import (
    Composer,
    Enforced,
    SideCondition,
    Sum,
    combination,
    compared,
    ends_of,
    literal_sum,
    opposite,
)

Meaning = list[SideCondition]
Box = Sequence[Interval]
_EQUATION = cp_model_pb2.LinearArgumentProto


class Unreadable(Exception):
    """Its message completes the name of the kind of constraint."""


def sum_of(references: Iterable[int], coefficients: Iterable[int], constant: int = 0) -> Sum:
    """A negative reference stands for a variable's opposite."""
    pairs = zip(references, coefficients, strict=True)
    terms = tuple((j, c) if j >= 0 else (~j, -c) for j, c in pairs)
    return combination((1, (terms, constant)))


def meaning_of(constraint: Any, kind: str, box: Box) -> Meaning:
    """Raise `Unreadable` for any other kind. `box` has the variables' outer bounds."""
    if kind not in _READERS:
        raise Unreadable
    conditions = _READERS[kind](getattr(constraint, kind), box)
    if not (literals := constraint.enforcement_literal):
        return conditions
    if kind == "circuit":
        raise Unreadable(" with only_enforce_if")
    when = tuple((j, 1) if j >= 0 else (~j, 0) for j in literals)
    return [condition.guarded(when) for condition in conditions]


def _sums(proto: Any, field: str) -> tuple[Sum, ...]:
    return core.sums_in(proto.SerializeToString(), proto.DESCRIPTOR.fields_by_name[field].number)


def _sum(proto: Any, field: str) -> Sum:
    """A field that is not set stands for 0."""
    sums = _sums(proto, field)
    return sums[0] if sums else ((), 0)


def _variable(reference: int) -> Sum:
    return (((reference, 1),) if reference >= 0 else ((~reference, -1),)), 0


def _listed(proto: Any) -> tuple[Sum, ...]:
    """Older versions list variables where newer ones list expressions."""
    return _sums(proto, "exprs") or tuple(map(_variable, proto.vars))


def _equal(left: Sum, right: Sum | int) -> Enforced:
    return Enforced(compared(left, "=", right))


def _parity(proto: Any, _: Box) -> Meaning:
    return [Enforced(compared(kinds.true_literals(proto.literals), "=", 1, 2))]


def _all_different(proto: Any, _: Box) -> Meaning:
    sums = _sums(proto, "exprs")
    return [kinds.AllDifferent(sums)] if len(sums) > 1 else []


def _equation(proto: Any) -> tuple[Sum, tuple[Sum, ...]]:
    """Return the target and the expressions. Some models have thousands of these."""
    message = proto.SerializeToString()
    target = core.sums_in(message, _EQUATION.TARGET_FIELD_NUMBER)
    return target[0] if target else ((), 0), core.sums_in(message, _EQUATION.EXPRS_FIELD_NUMBER)


def _maximum(proto: Any, _: Box) -> Meaning:
    """A minimum is stored as the maximum of the opposites, and an absolute value as that of two."""
    target, sums = _equation(proto)
    if not sums:
        return [_equal(((), 0), 1)]
    if len(sums) == 2 and sums[0] == opposite(sums[1]):
        return [kinds.Absolute((target, sums[0]))]
    if target[0] and target[0][0][1] < 0:
        return [kinds.Minimum(tuple(map(opposite, (target, *sums))))]
    return [kinds.Maximum((target, *sums))]


def _product(proto: Any, box: Box) -> Meaning:
    target, factors = _equation(proto)
    if len(factors) == 2:
        return [kinds.Product((target, *factors))]
    composer = Composer(len(box))
    product = reduce(partial(composer.call, kinds.Product), factors) if factors else 1
    return [composer.condition(_equal(target, product))]


def _division(kind: type[kinds.Function], proto: Any, box: Box) -> Meaning:
    """CP-SAT rounds towards zero. That is to round down on sizes, and then to give the result its sign."""
    target, (dividend, divisor) = _equation(proto)
    sign = _sign_of(dividend, box)
    divisor_sign = _sign_of(divisor, box)
    is_quotient = kind is kinds.Quotient
    needs: Meaning = [] if _excludes_zero(divisor, box) else [*kind((target, dividend, divisor)).needs()]
    if sign and divisor_sign:
        result_sign = sign * divisor_sign if is_quotient else sign
        signed = (result_sign, target), (sign, dividend), (divisor_sign, divisor)
        return [kind(tuple(map(combination, signed))), *needs]
    composer = Composer(len(box))
    call = composer.call
    size = combination((divisor_sign, divisor)) if divisor_sign else call(kinds.Absolute, divisor)
    above = call(kind, call(kinds.Maximum, dividend, ((), 0)), size)
    below = call(kind, call(kinds.Maximum, opposite(dividend), ((), 0)), size)
    result = combination((1, above), (-1, below))
    if is_quotient:
        unit = ((), divisor_sign) if divisor_sign else call(kinds.Quotient, divisor, size)
        result = call(kinds.Product, result, unit)
    return [composer.condition(_equal(target, result)), *needs]


def _sign_of(each: Sum, box: Box) -> int:
    """Return 0 if it can have both signs."""
    low, high = ends_of(each, box)
    if low is not None and low >= 0:
        return 1
    return -1 if high is not None and high <= 0 else 0


def _excludes_zero(each: Sum, box: Box) -> bool:
    return _sign_of(each, box) != 0 and 0 not in ends_of(each, box)


def _element(proto: Any, box: Box) -> Meaning:
    if proto.exprs or proto.HasField("linear_index"):
        ends = _sum(proto, "linear_target"), _sum(proto, "linear_index")
    else:
        ends = _variable(proto.target), _variable(proto.index)
    element = kinds.Element((*ends, *_listed(proto)))
    low, high = ends_of(ends[1], box)
    places = range(element.length)
    return [element] if low in places and high in places else [element, *element.needs()]


def _table(proto: Any, _: Box) -> Meaning:
    columns = _listed(proto)
    return [kinds.Table(columns, (), tuple(proto.values[:]), not proto.negated)] if columns else []


def _automaton(proto: Any, _: Box) -> Meaning:
    moves = tuple(zip(proto.transition_tail, proto.transition_label, proto.transition_head, strict=True))
    return [kinds.Automaton(_listed(proto), (), (proto.starting_state,), moves, tuple(proto.final_states))]


def _inverse(proto: Any, _: Box) -> Meaning:
    if any(field.name not in ("f_direct", "f_inverse") for field, _ in proto.ListFields()):
        raise Unreadable(" on expressions")
    return [kinds.Inverse(tuple(map(_variable, (*proto.f_direct, *proto.f_inverse))))]


def _circuit(proto: Any, _: Box) -> Meaning:
    numbers = {node: k for k, node in enumerate(sorted({*proto.tails, *proto.heads}))}
    arcs = tuple((numbers[tail], numbers[head]) for tail, head in zip(proto.tails, proto.heads, strict=True))
    return [kinds.Circuit(tuple(map(literal_sum, proto.literals)), (), arcs)]


_READERS: dict[str, Callable[[Any, Box], Meaning]] = {
    "bool_xor": _parity,
    "all_diff": _all_different,
    "lin_max": _maximum,
    "int_prod": _product,
    "int_div": partial(_division, kinds.Quotient),
    "int_mod": partial(_division, kinds.Remainder),
    "element": _element,
    "table": _table,
    "automaton": _automaton,
    "inverse": _inverse,
    "circuit": _circuit,
}
KNOWN_FIELDS = {cp_model_pb2.ConstraintProto.DESCRIPTOR.fields_by_name[kind].number for kind in _READERS}
