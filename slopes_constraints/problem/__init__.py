"""A model as frozen, sparse data, and the forms in which it is solved."""

from .arguments import (
    Symbolic as Symbolic,
    in_declared_order as in_declared_order,
    narrowed_by_user as narrowed_by_user,
    read_objective as read_objective,
    read_point as read_point,
    read_positions as read_positions,
)
from .cases import (
    CannotSplit as CannotSplit,
    Cases as Cases,
    cases_of as cases_of,
    cases_without as cases_without,
)
from .constraints import (
    Comparator as Comparator,
    Declaration as Declaration,
    Kind as Kind,
    LinearConstraint as LinearConstraint,
    Literals as Literals,
    Relation as Relation,
    allowed_values as allowed_values,
    integer_constraint as integer_constraint,
    sum_text as sum_text,
)
from .declaring import (
    checked_declaration as checked_declaration,
    checked_declarations as checked_declarations,
    checked_length as checked_length,
    checked_name as checked_name,
    checked_values as checked_values,
    merged_ranges as merged_ranges,
    model_integer as model_integer,
    model_number as model_number,
    with_values as with_values,
)
from .outcomes import INFEASIBLE as INFEASIBLE, Infeasible as Infeasible
from .problem import Hull as Hull, Problem as Problem

__all__: list[str] = []
