"""Pictures of a cone, of a kind that suits its dimension. Floating point here only places marks."""

from __future__ import annotations

import io
import os
from fractions import Fraction
from itertools import pairwise
from math import log10
from typing import Any

import numpy as np

from ..engine import solve_system
from ..errors import InputError, LimitExceeded
from ..extras import require
from ..files import write_files
from ..geometry import Vector, set_bits
from ..numerals import to_text
from ..runs import Options
from .description import ConeDescription
from .tuning import tuning

_MAX_FACES = 400
_MAX_POINTS = 200_000
_LABEL_WIDTH = 32
_RAY, _POINT, _FILL, _LINE = "#c0392b", "#1f5fa8", "#e8f0fa", "#777777"


def picture_format(path: str) -> str:
    """Return "png" or "svg" for this path. Raise if it is neither, or if matplotlib is missing."""
    suffix = os.path.splitext(path)[1].lower()
    if suffix not in (".png", ".svg"):
        raise InputError(f"{path}: a plot is saved as .png or .svg")
    require("matplotlib", "plot")
    return suffix[1:]


def draw_cone(analysis: ConeDescription, path: str | None) -> Any:
    """Return the figure, and save it if there is a path. See `Analysis.plot`."""
    form = None if path is None else picture_format(path)
    figure = require("matplotlib.figure", "plot").Figure(figsize=(7, 5), layout="constrained")
    {2: _staircase, 3: _cross_section}.get(analysis.dimension, _face_lattice)(analysis, figure.subplots())
    if path is not None:
        picture = io.BytesIO()
        figure.savefig(picture, format=form, dpi=100)
        write_files({path: [picture.getvalue()]})
    return figure


def _basis(analysis: ConeDescription) -> list[Vector]:
    budget = analysis._budget()
    budget.limits.max_solutions = _MAX_POINTS
    width = len(analysis.columns)
    try:
        rows: list[Vector] = solve_system(analysis._rows, width, [None] * width, Options(budget)).tolist()
    except LimitExceeded as error:
        raise LimitExceeded(error.limit, f"the basis cannot be drawn: {error}") from None
    return rows


def _ray_label(position: int, ray: Vector) -> str:
    entries = f"({', '.join(map(to_text, ray))})"
    return entries if len(entries) <= _LABEL_WIDTH else f"ray {position}"


def _staircase(analysis: ConeDescription, axes: Any) -> None:
    """Draw a planar cone's minimal solutions in two columns, each of which only one of its rays uses."""
    cone = analysis._cone()
    columns = sorted(cone.private_columns(cone.whole))
    steps = sorted([row[j] for j in columns] for row in _basis(analysis))
    names = [analysis.columns[j] for j in columns]
    # A staircase falls geometrically, so on a linear scale a tall one would hide in its corner.
    is_tall = max(map(max, steps)) > 500
    points = np.array(
        [[log10(1 + entry) if is_tall else entry for entry in step] for step in steps], dtype=float
    )
    right, top = points.max(axis=0) * 1.12
    xs, ys = [points[0, 0], *points[:, 0], right], [top, *points[:, 1], points[-1, 1]]
    axes.fill_between(xs, ys, top, step="post", color=_FILL, label="above a minimal solution")
    axes.step(xs, ys, where="post", color=_LINE, linewidth=1)
    axes.plot(
        *points.T, "o", color=_POINT, markersize=5, label=f"{len(steps):,} minimal solutions", clip_on=False
    )
    axes.plot(*points[[0, -1]].T, "s", color=_RAY, markersize=8, label="extreme rays", clip_on=False)
    for set_label, name in zip((axes.set_xlabel, axes.set_ylabel), names, strict=True):
        set_label(f"log10(1 + {name})" if is_tall else name, parse_math=False)
    axes.locator_params(integer=True)
    axes.set(xlim=(-right / 40, right), ylim=(-top / 40, top), title="The staircase of a planar cone")
    axes.legend(loc="upper right")


def _cross_section(analysis: ConeDescription, axes: Any) -> None:
    """Draw the polygon in which a plane cuts a cone of dimension 3, with the basis projected onto it."""
    cone = analysis._cone()
    basis = _basis(analysis)
    scales = {j: max(ray[j] for ray in cone.rays) for j in cone.facet_columns()}

    def scaled(rows: list[Vector]) -> Any:
        shares = [[Fraction(row[j], scale) for j, scale in scales.items()] for row in rows]
        return np.array([[float(entry / total) for entry in row] for row in shares for total in [sum(row)]])

    # Of all the cutting planes, take one on which the facets weigh alike, so that the points spread out.
    weights = np.ones(len(scales))
    shares = scaled(basis)
    for _ in range(tuning.balancing_rounds):
        weights /= np.clip((shares * weights / (shares @ weights)[:, None]).sum(axis=0), 1e-3, None)
        weights /= weights.max()

    def section(rows: list[Vector]) -> Any:
        weighed = scaled(rows) * weights
        return weighed / weighed.sum(axis=1, keepdims=True)

    corners = section(cone.rays)
    centre = corners.mean(axis=0)
    _, extents, directions = np.linalg.svd(corners - centre, full_matrices=False)
    # Stretching keeps a thin polygon readable.
    flat = directions[:2].T / np.maximum(extents[:2], 1e-300)
    corners, points = (corners - centre) @ flat, (section(basis) - centre) @ flat
    around = np.argsort(np.arctan2(*corners.T))
    axes.fill(*corners[around].T, facecolor=_FILL, edgecolor="black", linewidth=1.2)
    for i, triangle in enumerate(analysis.triangulation):
        outline = corners[[*triangle, triangle[0]]].T
        axes.plot(*outline, color=_LINE, linewidth=0.8, label=None if i else "triangulation")
    size = 5 if len(basis) < 200 else 2
    axes.plot(*points.T, "o", color=_POINT, markersize=size, label=f"{len(basis):,} minimal solutions")
    axes.plot(*corners.T, "s", color=_RAY, markersize=8, label="extreme rays")
    for before, i, after in zip(np.roll(around, 1), around, np.roll(around, -1), strict=True):
        # Away from both edges, the labels of two close corners part.
        edges = corners[i] - corners[[before, after]]
        away = (edges / np.maximum(np.hypot(*edges.T), 1e-300)[:, None]).sum(axis=0)
        offset = 0, 14 if away[1] >= 0 else -14
        label = _ray_label(i, cone.rays[i])
        axes.annotate(label, corners[i], offset, textcoords="offset points", ha="center", va="center")
    axes.margins(0.14, 0.1)
    axes.set_axis_off()
    axes.set_title("A cross-section of the solution cone")
    axes.figure.legend(loc="outside lower center", ncols=3, frameon=False)


def _face_lattice(analysis: ConeDescription, axes: Any) -> None:
    """Draw the Hasse diagram of the faces. A face is a bit mask of its rays."""
    if (
        2**analysis.dimension > _MAX_FACES
        or len(analysis.rays) > _MAX_FACES
        or sum(analysis.face_counts) > _MAX_FACES
    ):
        raise InputError(f"the cone has more than {_MAX_FACES} faces, which is too many to draw")
    cone = analysis._cone()
    levels = analysis._faces()
    places = {0: 0.0}
    for height, (_, level) in enumerate(pairwise(levels), 1):
        # Standing over its own facets keeps a face's lines short.
        level = sorted(level, key=lambda face: float(np.mean([places[facet] for facet in cone.facets(face)])))
        for i, face in enumerate(level):
            places[face] = (i + 0.5) / len(level) - 0.5
            for facet in cone.facets(face):
                axes.plot([places[facet], places[face]], [height - 1, height], color=_LINE, linewidth=0.5)
    for height, level in enumerate(levels):
        for face in level:
            colour = _POINT if face.bit_count() == height else _RAY
            label = " ".join(map(str, set_bits(face))) or "origin"
            if len(level) * (len(label) + 3) > 90:
                axes.plot(places[face], height, "o", color=colour, markersize=4)
            else:
                box = {"boxstyle": "round", "facecolor": "white", "edgecolor": colour}
                axes.text(places[face], height, label, ha="center", va="center", fontsize=8, bbox=box)
    axes.set(
        xlim=(-0.53, 0.53),
        ylim=(-0.4, len(levels) - 0.6),
        xticks=[],
        yticks=range(len(levels)),
        ylabel="dimension",
    )
    axes.spines[["top", "right", "bottom"]].set_visible(False)
    axes.set_title("The faces, by their rays: blue where simplicial, red where not")
