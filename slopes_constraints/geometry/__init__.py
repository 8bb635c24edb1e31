"""Lattices and the solution cone, on Python integers. Internal: `sc.analyze` is the public view."""

from .arrays import (
    as_array as as_array,
    holding as holding,
    in_blocks as in_blocks,
    in_order as in_order,
    joined_in_order as joined_in_order,
    magnitude as magnitude,
    product as product,
    supports as supports,
    total as total,
)
from .bounds import ray_bounds as ray_bounds, triangulation_bounds as triangulation_bounds
from .faces import Cone as Cone, least_sets as least_sets
from .lattice import (
    Echelon as Echelon,
    Rows as Rows,
    Vector as Vector,
    added as added,
    adjugate as adjugate,
    bits as bits,
    ceil_div as ceil_div,
    combination as combination,
    coordinate_map as coordinate_map,
    dot as dot,
    echelon as echelon,
    identity as identity,
    integer_kernel as integer_kernel,
    is_last_column_spanned as is_last_column_spanned,
    primitive as primitive,
    rank as rank,
    rational_kernel as rational_kernel,
    reduced as reduced,
    split_on_column as split_on_column,
    support as support,
)
from .points import integer_runs as integer_runs
from .rays import extreme_rays as extreme_rays, rays_of_forms as rays_of_forms
from .simplex import Polyhedron as Polyhedron
from .sparse import (
    SparseMatrix as SparseMatrix,
    SparseRow as SparseRow,
    connected_groups as connected_groups,
    dense_row as dense_row,
    sparse_echelon as sparse_echelon,
    sparse_row as sparse_row,
)
from .substitution import Definition as Definition, Substitution as Substitution
from .triangulation import triangulate as triangulate

__all__: list[str] = []
