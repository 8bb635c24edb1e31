"""Domenjoud's algorithm on a triangulation (section 2), for cones of low dimension or with many facets.

A minimal solution is an extreme ray, or lies in the half-open parallelepiped of one simplex, which holds as
many lattice points as its determinant. The method lists those points and keeps the irreducible ones.
"""

__all__: list[str] = []
