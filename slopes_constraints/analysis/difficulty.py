"""A guess at the time that a basis takes, from the cone's dimension and rays, and from its size.

The logarithm of the time is a linear fit to a few features, so it gives an order of magnitude at best.
"""

from __future__ import annotations

from dataclasses import dataclass
from math import lgamma, log, log2, log10
from typing import Literal

import numpy as np

from ..matrices import Matrix
from ..numerals import count_text
from .tuning import tuning

Rating = Literal["easy", "moderate", "hard"]


@dataclass(frozen=True, slots=True)
class Difficulty:
    """An estimate of the time that the Hilbert basis takes.

    Attributes:
        rating: Expect under 0.1 s for "easy", under 10 s for "moderate", and more for "hard".
        reason: What the rating rests on, in words.
        score: The estimated decimal logarithm of the seconds on one core, or None if the search for the
            rays passed a limit.
    """

    rating: Rating
    reason: str
    score: float | None

    def __str__(self) -> str:
        return f"{self.rating}: {self.reason}"


def rating_of(score: float) -> Rating:
    return "easy" if score < -1 else "moderate" if score < 1 else "hard"


def ray_bits(rays: Matrix) -> float:
    """Return the mean binary logarithm of the rays' largest entries."""
    return float(np.mean([log2(largest) for largest in rays.max(axis=1).tolist()]))


def features(dimension: int, equations: int, rays: Matrix) -> list[float]:
    """Return the numbers that `tuning.weights` multiply.

    A simplicial cone of dimension d whose rays have b bits has about binomial(b + d - 1, d - 1) *scales*,
    that is, combinations of orders of magnitude at which a minimal solution may lie.
    """
    bits = ray_bits(rays)
    scales = (lgamma(bits + dimension) - lgamma(bits + 1) - lgamma(dimension)) / log(10)
    single_scales = scales if equations == 1 else 0.0
    return [1, scales, log10(len(rays)), log10(1 + bits), log10(dimension), single_scales]


def block_difficulty(dimension: int, equations: int, rays: Matrix) -> Difficulty:
    if not len(rays):
        return Difficulty("easy", "zero is the only solution", tuning.least_score)
    fitted = sum(map(float.__mul__, tuning.weights, map(float, features(dimension, equations, rays))))
    score = max(tuning.least_score, fitted, log10(rays.size * equations / tuning.ray_entries_a_second))
    shape = f"dimension {dimension}, with {len(rays):,} ray{'s' if len(rays) > 1 else ''}"
    # Every nonzero solution holds the support of some ray, so it lies above that ray if this is 0/1.
    if rays.max() == 1:
        return Difficulty(rating_of(score), f"{shape} of zeros and ones, which make up the basis", score)
    return Difficulty(
        rating_of(score), f"{shape} whose largest entries average {ray_bits(rays):.0f} bits", score
    )


def with_size(work: Difficulty, rows: int, width: int, is_bounded: bool) -> Difficulty:
    """Raise a rating to the time that so many rows take at least, and say what is still unknown."""
    if work.score is None or not rows:
        return work
    floor = log10(rows) + max(-log10(tuning.rows_a_second), log10(width / tuning.entries_a_second))
    score = max(work.score, floor)
    if rating_of(score) == "easy":
        return Difficulty("easy", work.reason, score)
    noun = "rows" if rows > 1 else "row"
    size = f"the basis has at least {count_text(rows)} {noun}, and how many more is not known"
    if is_bounded and floor < work.score:
        size += "; bounds and right-hand sides may make it much easier"
    return Difficulty(rating_of(score), f"{work.reason}; {size}", score)
