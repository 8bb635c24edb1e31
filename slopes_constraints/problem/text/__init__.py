"""Constraint text, from characters to statements about names, and back."""

from .from_sympy import is_sympy as is_sympy, sympy_sum_text as sympy_sum_text, sympy_text as sympy_text
from .markers import RELATION as RELATION
from .reading import (
    read_bare_statements as read_bare_statements,
    read_statements as read_statements,
    read_sum as read_sum,
)
from .sentences import (
    NamedCall as NamedCall,
    NamedSum as NamedSum,
    Sentence as Sentence,
    Test as Test,
    Text as Text,
)
from .slips import doubt_slips as doubt_slips
from .statements import OPENING_WORDS as OPENING_WORDS
from .sums import MAX_NESTING as MAX_NESTING, NONLINEAR_OBJECTIVE as NONLINEAR_OBJECTIVE
from .tokens import Token as Token
from .writing import (
    bounds_text as bounds_text,
    declaration_lines as declaration_lines,
    written_label as written_label,
    written_name as written_name,
)

__all__: list[str] = []
