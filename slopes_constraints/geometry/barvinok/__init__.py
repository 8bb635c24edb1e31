"""The number of integer points of a polytope, in time that grows with the digits of its numbers.

By Brion's theorem, the generating function of a polytope's points is the sum of those of its vertex cones.
Barvinok's decomposition writes each as a signed sum of unimodular cones, each with a single fraction.
Their sum is evaluated at 1 modulo primes whose product exceeds the count, so nothing is rounded.
"""
