"""The number of integer points of a polytope, in time that grows with the digits of its numbers.

By Brion's theorem, the generating function of a polytope's points is the sum of those of its vertex cones.
Barvinok's decomposition writes each as a signed sum of unimodular cones, each with a single fraction.
Their sum is evaluated at 1 modulo primes whose product exceeds the count, so nothing is rounded.
"""

from .summing import (
    points_of_polytope as points_of_polytope,
    sum_of_cones as sum_of_cones,
    summing_work as summing_work,
)
from .vertices import find_vertices as find_vertices
