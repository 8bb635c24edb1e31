"""Constraint text, from characters to statements about names."""

from .statements import (
    OPENING_WORDS as OPENING_WORDS,
    Rule as Rule,
    Text as Text,
    read_statements as read_statements,
    read_sum as read_sum,
)
from .sums import MAX_NESTING as MAX_NESTING, Sum as Sum

__all__: list[str] = []
