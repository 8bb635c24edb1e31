"""The typed cells of a workbook or a pandas frame, as the text that the table reader judges."""

from __future__ import annotations

import math
import numbers
from decimal import Decimal

import numpy as np

from ...numerals import exact_number, to_text

_EXACT_BELOW = 10**15


def cell_text(value: object) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool | np.bool_):
        return str(int(value))
    if isinstance(value, float | np.floating) and math.isfinite(value):
        is_exact = abs(float(value)) < min(_EXACT_BELOW, 2 ** (np.finfo(type(value)).nmant + 1))
        if value == int(value) and is_exact:
            return str(int(value))
        # With an exponent its point cannot mark thousands, and the reader refuses a rounded number.
        return np.format_float_scientific(value, trim="-") if is_exact else f"~{int(value)}"
    if isinstance(value, numbers.Rational) or (isinstance(value, Decimal) and value.is_finite()):
        return to_text(exact_number(value, "a cell"))
    return str(value)
