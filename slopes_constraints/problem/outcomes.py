"""What a reduction says in place of a smaller problem."""

from enum import Enum
from typing import Final, Literal


class Outcome(Enum):
    INFEASIBLE = "there is no solution"

    def __bool__(self) -> bool:
        raise TypeError("compare an outcome by its name")


INFEASIBLE: Final = Outcome.INFEASIBLE
Infeasible = Literal[Outcome.INFEASIBLE]
