"""A model as frozen, sparse data, and the forms in which it is solved."""

from .cone_form import lattice_cone as lattice_cone
from .constraints import (
    Comparison as Comparison,
    Declaration as Declaration,
    Kind as Kind,
    LinearConstraint as LinearConstraint,
    Relation as Relation,
    inequalities_of as inequalities_of,
    integer_constraint as integer_constraint,
    sum_text as sum_text,
)
from .free_lattice import FreeLattice as FreeLattice
from .lattice_form import ShiftedLattice as ShiftedLattice, shifted_lattice as shifted_lattice
from .parts import Part as Part, independent_parts as independent_parts, join_parts as join_parts
from .presolve import presolve_problem as presolve_problem, without_presolve as without_presolve
from .problem import Problem as Problem
from .ranges import implied_bounds as implied_bounds
from .standard_form import StandardForm as StandardForm, standardise as standardise

__all__: list[str] = []
