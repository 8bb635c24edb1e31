"""A model as frozen, sparse data, and the forms in which it is solved."""

from .arguments import (
    Symbolic as Symbolic,
    in_declared_order as in_declared_order,
    narrowed_by_user as narrowed_by_user,
    read_objective as read_objective,
    read_point as read_point,
    read_positions as read_positions,
)
from .bounded import Bounded as Bounded, as_bounded as as_bounded
from .box import (
    bounding_box as bounding_box,
    endless_variable as endless_variable,
)
from .cases import Cases as Cases, cases_of as cases_of, cases_without as cases_without
from .conditions import (
    AllDifferent as AllDifferent,
    AnyOf as AnyOf,
    Condition as Condition,
    Enforced as Enforced,
    Literals as Literals,
    Opaque as Opaque,
    SideCondition as SideCondition,
    Terms as Terms,
)
from .cone_form import homogeneous_forms as homogeneous_forms, lattice_cone as lattice_cone
from .constraints import (
    Comparison as Comparison,
    Declaration as Declaration,
    Kind as Kind,
    LinearConstraint as LinearConstraint,
    Relation as Relation,
    integer_constraint as integer_constraint,
    sum_text as sum_text,
)
from .declaring import (
    checked_declaration as checked_declaration,
    checked_declarations as checked_declarations,
    checked_length as checked_length,
    checked_name as checked_name,
    model_number as model_number,
)
from .enclosure import (
    Enclosure as Enclosure,
    Unbounded as Unbounded,
    enclose as enclose,
    is_plainly_unbounded as is_plainly_unbounded,
)
from .filtering import filtering_work as filtering_work, rows_meeting as rows_meeting
from .free_lattice import FreeLattice as FreeLattice
from .generated import (
    cone_hull as cone_hull,
    lattice_hull as lattice_hull,
    polyhedron_hull as polyhedron_hull,
    recovered_hull as recovered_hull,
    span_hull as span_hull,
)
from .implied_rows import implied_equations as implied_equations
from .lattice_form import ShiftedLattice as ShiftedLattice, shifted_lattice as shifted_lattice
from .network import Group as Group, Network as Network, Row as Row, network_of as network_of
from .parts import Part as Part, independent_parts as independent_parts, join_parts as join_parts
from .presolve import presolve_problem as presolve_problem, without_presolve as without_presolve
from .problem import Hull as Hull, Problem as Problem
from .ranges import Ranges as Ranges, implied_ranges as implied_ranges
from .recession import (
    BoundedCore as BoundedCore,
    bounded_core as bounded_core,
    endless_direction as endless_direction,
)
from .slacks import rows_satisfying as rows_satisfying, slack_changes as slack_changes, slacks_at as slacks_at
from .standard_form import StandardForm as StandardForm, standardise as standardise

__all__: list[str] = []
