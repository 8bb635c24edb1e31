"""A problem in other coordinates: AX = 0, a lattice or a cone; and the way from generators to constraints."""

from .cone import homogeneous_forms as homogeneous_forms, lattice_cone as lattice_cone
from .free_lattice import FreeLattice as FreeLattice
from .generated import (
    cone_hull as cone_hull,
    lattice_hull as lattice_hull,
    polyhedron_hull as polyhedron_hull,
    recovered_hull as recovered_hull,
    span_hull as span_hull,
)
from .lattice import ShiftedLattice as ShiftedLattice, shifted_lattice as shifted_lattice
from .slacks import rows_satisfying as rows_satisfying, slack_changes as slack_changes, slacks_at as slacks_at
from .standard import StandardForm as StandardForm, standardise as standardise
