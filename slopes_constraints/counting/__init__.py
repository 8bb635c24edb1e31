"""The number of solutions of a bounded linear problem, without listing them; and Frobenius numbers."""

from .frobenius import frobenius_number as frobenius_number
from .generating_functions import by_generating_functions as by_generating_functions
from .partial_sums import by_partial_sums as by_partial_sums
from .turns import Counting as Counting, Turn as Turn

__all__: list[str] = []
