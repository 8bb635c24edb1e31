"""SymPy's equations as constraint text. SymPy is loaded already whenever one of its objects comes here."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable, Iterator
from typing import Any

from ...errors import InputError, ModelError, warn_of_input
from ...numerals import Rational, exact_number, to_text
from ..constraints import sum_text
from .writing import written_name

_RELATIONS = {"==": "=", "!=": "!=", "<=": "<=", ">=": ">=", "<": "<", ">": ">"}
_IMPLIED = {
    "positive": ">= 1",
    "negative": "<= -1",
    "nonnegative": ">= 0",
    "nonpositive": "<= 0",
    "even": "= 0 mod 2",
    "odd": "= 1 mod 2",
}


def is_sympy(value: object) -> bool:
    return isinstance(value, getattr(sys.modules.get("sympy"), "Basic", ()))


def sympy_text(given: Any, declares: bool) -> str:
    """Write relations, or a list of them. With `declares`, their symbols are declared in order of name.

    A symbol is natural unless its assumptions make it an integer of either sign, or not positive.
    """
    symbols: dict[str, Any] = {}
    lines = [_relation_text(relation, symbols) for relation in _relations(given)]
    ordered = sorted(symbols, key=lambda name: [part.zfill(12) for part in re.split(r"([0-9]+)", name)])
    declarations = []
    for name in ordered:
        symbol, written = symbols[name], written_name(name)
        if symbol.is_integer is False or symbol.is_prime or symbol.is_composite:
            raise ModelError(f"the assumptions of the symbol {name} are not those of a range of integers")
        is_signed = symbol.is_nonpositive or (symbol.is_integer and not symbol.is_nonnegative)
        if declares and symbol.is_real and not is_signed and not symbol.is_nonnegative:
            warn_of_input(f"the real symbol {name} is solved over the naturals; make it with integer=True")
        # A plain symbol is left undeclared, so that it gets the hint about negative values.
        declarations.append(
            f"{'integer' if is_signed else 'natural'} {written}" if symbol.is_real else f"0*{written} = 0"
        )
        lines += [f"{written} {rule}" for trait, rule in _IMPLIED.items() if getattr(symbol, f"is_{trait}")]
        if symbol.is_nonzero and not symbol.is_positive and not symbol.is_negative:
            lines.append(f"{written} != 0")
    return "\n".join(declarations * declares + lines)


def sympy_sum_text(expression: Any) -> str:
    return _sum_text(expression, {})


def _relations(given: Any) -> Iterator[Any]:
    sympy = sys.modules["sympy"]
    if isinstance(given, sympy.And):
        yield from _relations(given.args)
    elif isinstance(given, sympy.Equality) and given.lhs.is_Matrix:
        entries = sympy.Matrix(given.lhs - given.rhs)
        yield from (sympy.Equality(entry, 0, evaluate=False) for entry in entries)
    elif isinstance(given, sympy.Rel) or given is sympy.true or given is sympy.false:
        yield given
    elif isinstance(given, Iterable) and not isinstance(given, str | bytes):
        for item in given:
            yield from _relations(item)
    else:
        raise ModelError(
            f"{given!r:.60} is not a relation; in SymPy write Eq(left, right), since == compares forms"
        )


def _relation_text(relation: Any, symbols: dict[str, Any]) -> str:
    sympy = sys.modules["sympy"]
    if not isinstance(relation, sympy.Rel):
        return f"0 = {0 if relation else 1}"
    sign = _RELATIONS[relation.rel_op]
    for remainder, value in (relation.args, relation.args[::-1]):
        if isinstance(remainder, sympy.Mod) and sign in ("=", "!=") and value.is_Integer:
            dividend, modulus = remainder.args
            if modulus.is_Integer and 0 <= value < modulus:
                return (
                    f"{_sum_text(dividend, symbols)} {sign} {to_text(int(value))} mod {to_text(int(modulus))}"
                )
    return f"{_sum_text(relation.lhs, symbols)} {sign} {_sum_text(relation.rhs, symbols)}"


def _sum_text(expression: Any, symbols: dict[str, Any]) -> str:
    terms: list[tuple[str, Rational]] = []
    constant: Rational = 0
    for factor, coefficient in expression.expand().as_coefficients_dict().items():
        try:
            number = exact_number(coefficient, f"a number in {expression!s:.60}")
        except InputError as error:
            raise ModelError(str(error)) from None
        if factor == 1:
            constant += number
        elif getattr(factor, "is_Symbol", False) or getattr(factor, "is_Indexed", False):
            name = str(factor).replace(", ", "][") if factor.is_Indexed else factor.name
            if symbols.setdefault(name, factor) != factor:
                raise ModelError(f"two different symbols are named {name}")
            terms.append((written_name(name), number))
        else:
            raise ModelError(f"{factor!s:.60} is not linear")
    return sum_text(terms, constant)
