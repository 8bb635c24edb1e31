"""Lattices and the solution cone, on Python integers. Internal: `sc.analyze` is the public view."""

from .arrays import (
    as_array as as_array,
    cast_to_hold as cast_to_hold,
    exact_product as exact_product,
    exact_sum as exact_sum,
    magnitude as magnitude,
    row_blocks as row_blocks,
    sorted_rows as sorted_rows,
    stack_sorted as stack_sorted,
    supports as supports,
)
from .bounds import ray_bounds as ray_bounds, triangulation_bounds as triangulation_bounds
from .faces import Cone as Cone, least_sets as least_sets
from .hull import congruences_of as congruences_of, facets_of as facets_of, span_equations as span_equations
from .intervals import (
    Ends as Ends,
    Interval as Interval,
    coordinate_ranges as coordinate_ranges,
    intervals_within as intervals_within,
    runs_of as runs_of,
    value_range as value_range,
)
from .lattice import (
    Echelon as Echelon,
    Rows as Rows,
    Vector as Vector,
    adjugate as adjugate,
    cancelled as cancelled,
    ceil_div as ceil_div,
    combination as combination,
    coordinate_map as coordinate_map,
    dot as dot,
    echelon as echelon,
    first_nonzero as first_nonzero,
    hermite_form as hermite_form,
    identity as identity,
    integer_kernel as integer_kernel,
    is_last_column_spanned as is_last_column_spanned,
    largest_entry as largest_entry,
    lattice_basis as lattice_basis,
    lll_reduced as lll_reduced,
    lll_steps as lll_steps,
    nearest_coordinates as nearest_coordinates,
    on_columns as on_columns,
    plus_multiple as plus_multiple,
    positive_at as positive_at,
    primitive as primitive,
    rank as rank,
    rational_kernel as rational_kernel,
    set_bits as set_bits,
    split_on_column as split_on_column,
    support as support,
)
from .lattice_points import integer_segments as integer_segments
from .linear_programs import Polyhedron as Polyhedron, coordinate_polyhedron as coordinate_polyhedron
from .rays import extreme_rays as extreme_rays, rays_of_forms as rays_of_forms
from .reasons import constant_sum as constant_sum
from .sparse import (
    SparseMatrix as SparseMatrix,
    Terms as Terms,
    connected_groups as connected_groups,
    dense_row as dense_row,
    negated as negated,
    signed as signed,
    sparse_echelon as sparse_echelon,
    terms_of as terms_of,
    value_at as value_at,
)
from .substitution import AffineMap as AffineMap, Definition as Definition
from .triangulation import triangulate as triangulate

__all__: list[str] = []
