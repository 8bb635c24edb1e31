"""Constraint text, from characters to statements about names, and back."""

from .markers import RELATION as RELATION
from .reading import (
    read_bare_statements as read_bare_statements,
    read_statements as read_statements,
    read_sum as read_sum,
)
from .slips import doubt_slips as doubt_slips
from .statements import OPENING_WORDS as OPENING_WORDS, Compared as Compared, Rule as Rule, Text as Text
from .sums import MAX_NESTING as MAX_NESTING, Sum as Sum
from .writing import problem_lines as problem_lines, written_name as written_name

__all__: list[str] = []
