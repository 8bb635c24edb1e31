"""One question to CP-SAT: is there a nonzero lattice point in this box, above none of these rows?

The lattice is reduced in the box's own scale, so that each coordinate has few values. Their ranges are exact.
"""

from __future__ import annotations

from operator import le
from typing import Any

from flint import fmpz_mat
from google.protobuf import text_format
from ortools.sat.python import cp_model

from .cone import IntegerRows, inner, integer_rows
from .tuning import tuning

# CP-SAT's limit on a bound, on a sum's extreme value, and on all the domains together is about 2^62.
_LARGEST = 2**61


class Undecided(Exception):
    """Carries the reason why there is neither a proof nor a witness."""


class TooSlow(Exception):
    """CP-SAT did not settle a box in the time that it had."""


TOO_LARGE = "the numbers are too large for CP-SAT's 64-bit integers"


class Asker:
    """It is for one thread."""

    def __init__(self, basis: IntegerRows) -> None:
        self._basis, self._width = fmpz_mat(basis), len(basis[0])
        self._solver: Any = cp_model.CpSolver()
        self._model: Any = cp_model.CpModel()  # Making one takes longer than most questions do.
        parameters = self._solver.parameters
        parameters.num_workers = 1
        # Presolve would undo the lattice coordinates. Leaving it out also leaves less to trust.
        parameters.cp_model_presolve = False
        parameters.cp_model_probing_level = parameters.symmetry_level = 0
        # CP-SAT would swallow Ctrl-C.
        parameters.catch_sigint_signal = False

    def point_in(
        self,
        low: list[int],
        high: list[int],
        seconds: float,
        claimed: IntegerRows | None = None,
        most: int | None = None,
    ) -> list[int] | None:
        """Return a nonzero point that is above no claimed row, and whose sum is at most `most`; or None."""
        columns, ranges = self._coordinates(low, high)
        most = sum(high) if most is None else most
        if most < 1 or any(first > last for first, last in ranges):
            return None
        rows = list(zip(columns, low, high, strict=True))
        if most < sum(high) or not any(low):
            rows.append((list(map(sum, zip(*columns, strict=True))), 1, most))
        sizes = [max(-first, last, 1) for first, last in ranges]
        if sum(sizes) + sum(inner(list(map(abs, row)), sizes) + end for row, _, end in rows) > _LARGEST:
            raise Undecided(TOO_LARGE)
        is_wide = max(last - first for first, last in ranges) > tuning.few_values
        self._solver.parameters.linearization_level = int(is_wide and not claimed)
        self._solver.parameters.max_time_in_seconds = seconds
        if (values := self._solve(_model_text(ranges, rows, claimed or []))) is None:
            return None
        point = [inner(column, values) for column in columns]
        is_inside = 0 < sum(point) <= most and all(map(le, low, point)) and all(map(le, point, high))
        if not is_inside or any(all(map(le, row, point)) for row in claimed or ()):
            raise Undecided("CP-SAT gave a point that does not meet its constraints")
        return point

    def _coordinates(self, low: list[int], high: list[int]) -> tuple[IntegerRows, list[tuple[int, int]]]:
        """Return each entry as a sum of the new coordinates, and ranges that hold those of the whole box."""
        widths = [b - a for a, b in zip(low, high, strict=True)]
        scale, widest = fmpz_mat(self._width, self._width), 4 * max(widths) + 1
        for j, width in enumerate(widths):
            scale[j, j] = 4 * widest // (4 * width + 1)
        scaled, steps = (self._basis * scale).lll(transform=True)
        basis = steps * self._basis
        # Each row times a point is one of its coordinates times the denominator.
        weighted = scaled * scale
        inverse, denominator = (weighted * basis.transpose()).solve(weighted).numer_denom()
        doubled, twice_the_centre = 2 * int(denominator), [a + b for a, b in zip(low, high, strict=True)]
        ranges = []
        for row in integer_rows(inverse):
            centre, radius = inner(row, twice_the_centre), inner(list(map(abs, row)), widths)
            ranges.append((-((radius - centre) // doubled), (centre + radius) // doubled))
        return integer_rows(basis.transpose()), ranges

    def _solve(self, text: str) -> list[int] | None:
        cp = self._model
        if not hasattr(cp.proto, "parse_text_format"):  # before OR-Tools 9.15
            cp.proto.Clear()
            text_format.Parse(text, cp.proto)
        elif not cp.proto.parse_text_format(text) or len(cp.proto.constraints) != text.count("constraints"):
            raise Undecided("CP-SAT could not read a model")
        status = self._solver.solve(cp)
        if status == cp_model.INFEASIBLE:
            return None
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return list(self._solver.response_proto.solution)
        if status == cp_model.MODEL_INVALID:
            raise Undecided(f"CP-SAT refused a model: {cp.validate():.200}")
        raise TooSlow


def _model_text(
    ranges: list[tuple[int, int]], rows: list[tuple[list[int], int, int]], claimed: IntegerRows
) -> str:
    """Return a CpModel with a clause for each claimed row.

    Its variables are the coordinates, and then each entry that a clause needs, followed by Booleans that put
    it below a value.
    """
    places, domains = list(range(len(ranges))), list(ranges)
    parts: list[str] = []
    clauses: list[list[int]] = [[] for _ in claimed]
    for j, (row, low, high) in enumerate(rows):
        literals = {each[j]: 0 for each in claimed if j < len(each) and each[j] > low}
        if not literals:
            parts.append(f"linear{{vars:{places} coeffs:{row} domain:[{low},{high}]}}")
            continue
        entry = len(domains)
        domains += [(low, high), *[(0, 1)] * len(literals)]
        parts.append(f"linear{{vars:{[*places, entry]} coeffs:{[*row, -1]} domain:[0,0]}}")
        for literal, value in enumerate(literals, entry + 1):
            literals[value] = literal
            parts.append(
                f"enforcement_literal:{literal} linear{{vars:{entry} coeffs:1 domain:[{low},{value - 1}]}}"
            )
            parts.append(
                f"enforcement_literal:{~literal} linear{{vars:{entry} coeffs:1 domain:[{value},{high}]}}"
            )
        for clause, each in zip(clauses, claimed, strict=True):
            if each[j] > low:
                clause.append(literals[each[j]])
    parts += [f"bool_or{{literals:{clause}}}" for clause in clauses]
    return "".join(
        [*(f"variables{{domain:[{a},{b}]}}" for a, b in domains), *(f"constraints{{{p}}}" for p in parts)]
    )
