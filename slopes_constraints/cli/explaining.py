"""`slopes solve --explain`: why there is no solution."""

from __future__ import annotations

from ..answers import Optimum, PointStream, SolutionSet
from ..errors import failed_check
from ..model import Model, conflict_of
from ..runs import Options
from .questions import Printable


def says_there_is_none(answer: Printable) -> bool:
    if isinstance(answer, SolutionSet):
        return answer.is_empty
    if isinstance(answer, PointStream):
        return answer.complete and not answer.count
    return isinstance(answer, Optimum) and answer.status == "infeasible"


def explanation_of(model: Model, options: Options) -> str:
    """The model has no solution."""
    conflict = conflict_of(model, options)
    if conflict is None:
        raise failed_check("one search found a solution, and another found none")
    heading = "This cannot hold" if len(conflict) == 1 else "These cannot all hold, and none can be spared"
    return "\n  ".join([f"{heading}:", *conflict])
