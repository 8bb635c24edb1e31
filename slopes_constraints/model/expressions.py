"""Expressions, and the constraints that comparing them gives.

An expression only points at its operands, so each step of a long `sum()` takes constant time.
Whatever is not linear is a `Call`, which stands in a sum as a variable does.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from itertools import count
from typing import Any, NoReturn

from ..errors import ModelError
from ..numerals import Rational, int_if_whole
from ..problem import Declaration, Symbolic, conditions, model_number, sum_text
from ..problem.text import NONLINEAR_OBJECTIVE, Test
from .constraints import Constraint, Linear, VariableTerms

MAX_DEGREE = 100

_CALL_POSITIONS = count(2**62)


def as_expression(value: object, where: str = "a constant term") -> Expression:
    if isinstance(value, Expression):
        return value
    return Expression((), model_number(value, where))


def as_linear(value: object, where: str) -> Linear:
    if isinstance(value, Variable):
        return {value: 1}, 0
    return linear_terms(value) if isinstance(value, Expression) else ({}, model_number(value, where))


class Broadcasting:
    """An operand that applies an operation to each of its entries, so an expression defers to it."""

    __slots__ = ()


class Expression(Symbolic):
    """A value that depends on variables. Build it with `+ - * / // % **` and `abs`.

    `/` divides exactly, by a number. `//` and `%` round down, as in Python.

    >>> import slopes_constraints as sc
    >>> x = sc.Model().naturals("x", 2)
    >>> 2 * (x[0] - x[1] / 4) + 1
    2*x[0] - 1/2*x[1] + 1
    >>> abs(x[0] * x[1] - 3)
    abs((x[0] * x[1]) - 3)
    """

    __slots__ = ("_constant", "_parts")
    __array_ufunc__ = None  # NumPy scalars then reach our operators unconverted.

    def __init__(self, parts: tuple[tuple[Rational, Expression], ...], constant: Rational = 0) -> None:
        self._parts = parts
        self._constant = constant

    def __add__(self, other: object) -> Expression:
        if isinstance(other, Broadcasting):
            return NotImplemented
        return Expression(((1, self), (1, as_expression(other))))

    __radd__ = __add__

    def __sub__(self, other: object) -> Expression:
        if isinstance(other, Broadcasting):
            return NotImplemented
        return Expression(((1, self), (-1, as_expression(other))))

    def __rsub__(self, other: object) -> Expression:
        return as_expression(other) - self

    def __neg__(self) -> Expression:
        return Expression(((-1, self),))

    def __pos__(self) -> Expression:
        return self

    def __mul__(self, other: object) -> Expression:
        if isinstance(other, Broadcasting):
            return NotImplemented
        if not isinstance(other, Expression):
            return Expression(((model_number(other, "a coefficient"), self),))
        factors = []
        for factor, rest in ((self, other), (other, self)):
            terms, constant = linear_terms(factor)
            if not terms:
                return rest * constant
            factors.append((terms, constant))
        return Call(conditions.Product, factors)

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> Expression:
        terms, divisor = linear_terms(as_expression(other, "a divisor"))
        if terms:
            raise ModelError(f"division by {other!r:.60} need not be whole; write // to round down")
        if not divisor:
            raise ModelError("division by zero")
        return self * Fraction(1, divisor)

    def __rtruediv__(self, other: object) -> Expression:
        return as_expression(other) / self

    def __floordiv__(self, other: object) -> Expression:
        if isinstance(other, Broadcasting):
            return NotImplemented
        return Call(conditions.Quotient, (linear_terms(self), _divisor(other)))

    def __rfloordiv__(self, other: object) -> Expression:
        return as_expression(other) // self

    def __mod__(self, other: object) -> Expression:
        if isinstance(other, Broadcasting):
            return NotImplemented
        terms, modulus = divisor = _divisor(other)
        is_modulus = not terms and isinstance(modulus, int) and modulus > 0
        return (Remainder if is_modulus else Call)(conditions.Remainder, (linear_terms(self), divisor))

    def __rmod__(self, other: object) -> Expression:
        return as_expression(other) % self

    def __pow__(self, other: object) -> Expression:
        if isinstance(other, Broadcasting):
            return NotImplemented
        terms, exponent = as_linear(other, "an exponent")
        if terms or not isinstance(exponent, int) or exponent < 0:
            raise ModelError(f"the exponent is {as_expression(other)!r:.60}; it must be one of 0, 1, 2, ...")
        if max(_degree_of(linear_terms(self)), 1) * exponent > MAX_DEGREE:
            raise ModelError(f"a power has a degree above the limit of {MAX_DEGREE}")
        if exponent < 2:
            return self if exponent else 0 * self + 1
        root = self ** (exponent // 2)
        square = root * root
        return square * self if exponent % 2 else square

    def __rpow__(self, other: object) -> Expression:
        return as_expression(other) ** self

    def __abs__(self) -> Expression:
        return Call(conditions.Absolute, (linear_terms(self),))

    def _compared(self, comparison: Test, other: object) -> Constraint:
        if isinstance(other, Broadcasting):
            return NotImplemented  # type: ignore[no-any-return]
        terms, constant = linear_terms(self - other)
        return Constraint(terms, comparison, -constant)

    def __eq__(self, other: object) -> Constraint:  # type: ignore[override]
        return self._compared("=", other)

    def __le__(self, other: object) -> Constraint:
        return self._compared("<=", other)

    def __ge__(self, other: object) -> Constraint:
        return self._compared(">=", other)

    def __lt__(self, other: object) -> Constraint:
        return self._compared("<", other)

    def __gt__(self, other: object) -> Constraint:
        return self._compared(">", other)

    def __ne__(self, other: object) -> Constraint:  # type: ignore[override]
        return self._compared("!=", other)

    def __invert__(self) -> Expression:
        """The negation of a Boolean, which is 1 - b."""
        self._as_literal()
        return 1 - self

    def _as_literal(self) -> tuple[Variable, int]:
        """Return the Boolean that it is or negates, and the value that makes it true."""
        terms, constant = linear_terms(self)
        for variable, coefficient in terms.items() if len(terms) == 1 else ():
            if (coefficient, constant) in ((1, 0), (-1, 1)) and variable._is_boolean:
                return variable, int(coefficient > 0)
        raise ModelError(f"{self!r:.60} is not a Boolean or the negation of one; declare it with boolean()")

    # A dictionary tests identity first and distinct objects hash apart, so it never calls our __eq__.
    __hash__ = object.__hash__

    def _by_name(self) -> tuple[dict[str, Rational], Rational]:
        terms, constant = linear_terms(self)
        if has_calls(terms):
            raise ModelError(NONLINEAR_OBJECTIVE)
        return {variable.name: coefficient for variable, coefficient in terms.items()}, constant

    def __reduce__(self) -> tuple[Any, ...]:
        # Flat, since pickle would recurse once for each step of a long sum.
        flat = _expression_of(linear_terms(self))
        return Expression, (flat._parts, flat._constant)

    def __repr__(self) -> str:
        terms, constant = linear_terms(self)
        return sum_text(((variable.name, c) for variable, c in terms.items()), constant)


class Variable(Expression):
    """An unknown of one model, made by `Model.natural`, `Model.integer` or `Model.boolean`."""

    __slots__ = ("_declaration", "_position")

    def __init__(self, declaration: Declaration, position: int) -> None:
        super().__init__(())
        self._declaration = declaration
        self._position = position

    @property
    def name(self) -> str:
        return self._declaration.name

    @property
    def _is_boolean(self) -> bool:
        return self._declaration.lower in (0, 1) and self._declaration.upper in (0, 1)

    def _as_key(self) -> object:
        return self.name

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._declaration, self._position)


class Boolean(Variable):
    """Python's `not b` would be False and `a and b` would be b, which `only_if` cannot tell from a wish."""

    __slots__ = ()

    def __bool__(self) -> NoReturn:
        raise ModelError(
            f"{self.name} has no value yet, so not, and, or and if cannot use it; "
            "write ~b to negate it, and only_if(a, b) for both"
        )


class Call(Expression):
    """A function of some sums. Its position is after every variable's, and after those of the calls in it."""

    __slots__ = ("_arguments", "_degree", "_kind", "_position")
    _is_boolean = False

    def __init__(self, kind: type[conditions.Function], arguments: Iterable[Linear]) -> None:
        super().__init__(())
        self._kind = kind
        self._arguments = tuple(arguments)
        self._position = next(_CALL_POSITIONS)
        degrees = list(map(_degree_of, self._arguments))
        self._degree: int = sum(degrees) if kind is conditions.Product else max(degrees)

    @property
    def name(self) -> str:
        """Its text."""
        texts: dict[Call, str] = {}
        for call in calls_in([({self: 1}, 0)]):
            parts = [
                sum_text(((texts.get(leaf) or leaf.name, c) for leaf, c in terms.items()), constant)
                for terms, constant in call._arguments
            ]
            texts[call] = _call_text(call, parts)
        return texts[self]

    def __bool__(self) -> NoReturn:
        raise ModelError(f"{self!r:.60} has no value yet; compare it, and pass that to add()")

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._kind, self._arguments)


class Remainder(Call):
    """One by a positive integer. `==` or `!=` with a number or its like makes it a congruence."""

    __slots__ = ()

    def _compared(self, comparison: Test, other: object) -> Constraint:
        if comparison not in ("=", "!=") or isinstance(other, Broadcasting):
            return super()._compared(comparison, other)
        dividend, (_, modulus) = self._arguments
        if isinstance(other, Remainder) and other._arguments[1][1] == modulus:
            terms, constant = linear_terms(_expression_of(dividend) - _expression_of(other._arguments[0]))
            return Constraint(terms, comparison, -constant, int(modulus))
        variables, number = as_linear(other, "a remainder")
        if variables:
            return super()._compared(comparison, other)
        terms, constant = dividend
        return Constraint(terms, comparison, int_if_whole(number - constant), int(modulus))


def _expression_of(each: Linear) -> Expression:
    terms, constant = each
    return Expression(tuple((c, leaf) for leaf, c in terms.items()), constant)


def has_calls(terms: VariableTerms) -> bool:
    """Calls come last among terms."""
    return bool(terms) and isinstance(next(reversed(terms)), Call)


def calls_in(sums: Iterable[Linear]) -> list[Call]:
    """Return those at any depth, each after the calls in its arguments."""
    found: set[Call] = set()
    pending = list(sums)
    while pending:
        for leaf in pending.pop()[0]:
            if isinstance(leaf, Call) and leaf not in found:
                found.add(leaf)
                pending += leaf._arguments
    return sorted(found, key=lambda call: call._position)


def _degree_of(each: Linear) -> int:
    return max((leaf._degree if isinstance(leaf, Call) else 1 for leaf in each[0]), default=0)


def _divisor(value: object) -> Linear:
    divisor = as_linear(value, "a divisor")
    if not isinstance(value, Expression) and not divisor[1]:
        raise ModelError("division by zero; the modulus of a congruence is a positive integer")
    return divisor


def _call_text(call: Call, parts: list[str]) -> str:
    """Let its kind write it. A part that is no single term stands in as a name in brackets."""
    is_infix = call._kind in (conditions.Product, conditions.Quotient, conditions.Remainder)
    names = []
    for (terms, constant), part in zip(call._arguments, parts, strict=True):
        is_single = (list(terms.values()) == [1] and not constant) or part.isdecimal()
        names.append(f"({part})" if is_infix and not is_single else part)
    stand_ins = map(conditions.variable_sum, range(len(names)))
    return call._kind((((), 0), *stand_ins)).call_text(names)


def linear_terms(root: Expression) -> Linear:
    """Return the coefficients, in declared order, and the constant.

    Only a call may have the coefficient 0, since `x // y - x // y` still has no value where y is 0.

    A node hands its weight down once all its users have handed it theirs, so a shared one is visited once.
    """
    users: dict[int, int] = {}
    pending = [root]
    while pending:
        for _, part in pending.pop()._parts:
            if id(part) in users:
                users[id(part)] += 1
            else:
                users[id(part)] = 1
                pending.append(part)
    weights: dict[int, Rational] = {id(root): 1}
    terms: list[tuple[Any, Rational]] = []
    constant: Rational = 0
    pending = [root]
    while pending:
        node = pending.pop()
        weight = weights.pop(id(node))
        constant += weight * node._constant
        if not node._parts and (isinstance(node, Call) or (weight and isinstance(node, Variable))):
            terms.append((node, int_if_whole(weight)))
        for factor, part in node._parts:
            weights[id(part)] = weights.get(id(part), 0) + weight * factor
            users[id(part)] -= 1
            if not users[id(part)]:
                pending.append(part)
    return dict(sorted(terms, key=lambda term: term[0]._position)), int_if_whole(constant)
