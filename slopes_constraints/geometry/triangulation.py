"""Stanley's triangulation, with the least-sum heuristic (sections 2 and 5).

A face that is no simplex is the union of the cones from one of its rays over its facets that lack that ray.
Those are triangulated in the same way, so the simplices cover the cone and meet only in faces.
"""

from __future__ import annotations

from ..runs import Tick, no_tick
from .faces import Cone, Face
from .lattice import set_bits


def triangulate(cone: Cone, tick: Tick = no_tick) -> list[Face]:
    """Return simplicial cones on the extreme rays, as bit masks, that meet in common faces only.

    Every face picks its apex by the same order of the rays, so neighbours agree on the faces they share.
    """
    sums = [sum(ray) for ray in cone.rays]
    simplices = []
    pending = [(cone.whole, cone.dimension, 0)] if cone.rays else []
    while pending:
        tick()
        face, dimension, apexes = pending.pop()
        if face.bit_count() == dimension:
            simplices.append(face | apexes)
            continue
        apex = 1 << min(set_bits(face), key=sums.__getitem__)
        pending += [(facet, dimension - 1, apexes | apex) for facet in cone.facets(face) if not facet & apex]
    return simplices
