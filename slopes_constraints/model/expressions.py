"""Linear expressions, and the constraints that comparing them gives.

An expression only points at its operands, so each step of a long `sum()` takes constant time.
"""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from typing import Any, NoReturn

from ..errors import ModelError
from ..numerals import Rational, int_if_whole, to_text
from ..problem import Declaration, Symbolic, model_number, sum_text
from ..problem.text import Test
from .constraints import Constraint


def as_expression(value: object, where: str = "a constant term") -> Expression:
    if isinstance(value, Expression):
        return value
    if isinstance(value, Remainder):
        value._refuse()
    return Expression((), model_number(value, where))


def checked_modulus(value: object) -> int:
    if isinstance(value, Expression):
        raise ModelError(f"the modulus {value!r:.60} must be a number")
    modulus = model_number(value, "the modulus")
    if not isinstance(modulus, int) or modulus < 1:
        raise ModelError(f"the modulus is {to_text(modulus):.60}; it must be a positive integer")
    return modulus


class Broadcasting:
    """An operand that applies an operation to each of its entries, so an expression defers to it."""

    __slots__ = ()


class Expression(Symbolic):
    """A rational combination of variables, plus a constant. Build it with `+ - * /` from variables.

    >>> import slopes_constraints as sc
    >>> x = sc.Model().naturals("x", 2)
    >>> 2 * (x[0] - x[1] / 4) + 1
    2*x[0] - 1/2*x[1] + 1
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
        names = []
        for factor, rest in ((self, other), (other, self)):
            terms, constant = linear_terms(factor)
            if not terms:
                return rest * constant
            names.append(next(iter(terms)).name)
        raise ModelError(f"the product of {names[0]} and {names[1]} is not linear")

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> Expression:
        terms, divisor = linear_terms(as_expression(other, "a divisor"))
        if terms:
            raise ModelError(f"division by {next(iter(terms)).name} is not linear")
        if not divisor:
            raise ModelError("division by zero")
        return self * Fraction(1, divisor)

    def __rtruediv__(self, other: object) -> Expression:
        return as_expression(other) / self

    def __floordiv__(self, other: object) -> NoReturn:
        raise ModelError("// is not linear; use / for exact division, or a new variable for the quotient")

    def __pow__(self, other: object) -> NoReturn:
        raise ModelError(f"a power of {self!r:.60} is not linear")

    def __abs__(self) -> NoReturn:
        raise ModelError("abs() is not linear; write abs(e) <= c as model.add(-c <= e, e <= c)")

    def __mod__(self, modulus: object) -> Remainder:
        return Remainder(self, checked_modulus(modulus))

    def _compared(self, comparison: Test, other: object) -> Constraint:
        if isinstance(other, Broadcasting | Remainder):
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
        return {variable.name: coefficient for variable, coefficient in terms.items()}, constant

    def __reduce__(self) -> tuple[Any, ...]:
        # Flat, since pickle would recurse once for each step of a long sum.
        terms, constant = linear_terms(self)
        return Expression, (tuple((c, variable) for variable, c in terms.items()), constant)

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


def linear_terms(root: Expression) -> tuple[dict[Variable, Rational], Rational]:
    """Return the nonzero coefficients, in declared order, and the constant.

    A node hands its weight down once all its users have handed it theirs, so a shared one is visited once.
    """
    users: Counter[int] = Counter()
    pending = [root]
    while pending:
        for _, part in pending.pop()._parts:
            users[id(part)] += 1
            if users[id(part)] == 1:
                pending.append(part)
    weights: dict[int, Rational] = {id(root): 1}
    terms: list[tuple[Variable, Rational]] = []
    constant: Rational = 0
    pending = [root]
    while pending:
        node = pending.pop()
        weight = weights.pop(id(node))
        constant += weight * node._constant
        if isinstance(node, Variable) and weight:
            terms.append((node, int_if_whole(weight)))
        for factor, part in node._parts:
            weights[id(part)] = weights.get(id(part), 0) + weight * factor
            users[id(part)] -= 1
            if not users[id(part)]:
                pending.append(part)
    return dict(sorted(terms, key=lambda term: term[0]._position)), int_if_whole(constant)


class Remainder:
    """`expression % modulus`, waiting for the `==` or `!=` that makes it a congruence."""

    __slots__ = ("_expression", "_modulus")
    __array_ufunc__ = None

    def __init__(self, expression: Expression, modulus: int) -> None:
        self._expression = expression
        self._modulus = modulus

    def __eq__(self, other: object) -> Constraint:  # type: ignore[override]
        return self._compared("=", other)

    def __ne__(self, other: object) -> Constraint:  # type: ignore[override]
        return self._compared("!=", other)

    def _compared(self, comparison: Test, other: object) -> Constraint:
        if isinstance(other, Remainder):
            if other._modulus != self._modulus:
                raise ModelError("the two sides of a congruence have different moduli")
            other = other._expression
        elif isinstance(other, Expression) and linear_terms(other)[0]:
            raise ModelError("compare a remainder with a number; for a congruence write (a - b) % m == 0")
        terms, constant = linear_terms(self._expression - other)
        return Constraint(terms, comparison, -constant, self._modulus)

    def _refuse(self, *_: Any) -> NoReturn:
        raise ModelError("a remainder can only be compared with == or !=, as in (x + y) % 3 == 1")

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __mod__ = _refuse
    __le__ = __ge__ = __lt__ = __gt__ = __neg__ = __bool__ = _refuse

    def __repr__(self) -> str:
        return f"({self._expression!r}) % {to_text(self._modulus)}"
