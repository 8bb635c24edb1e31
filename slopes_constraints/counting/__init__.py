"""The number of solutions of a bounded linear problem, without listing them; and Frobenius numbers."""

from .frobenius import frobenius_number as frobenius_number
from .generating_functions import by_generating_functions as by_generating_functions
from .least_size import least_basis_size as least_basis_size, refusal_if_too_large as refusal_if_too_large
from .partial_sums import by_partial_sums as by_partial_sums
from .turns import Counting as Counting

__all__: list[str] = []
