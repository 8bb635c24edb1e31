"""The equations of one associative symbol as AX = 0, and its unifiers as subsets of the basis (Stickel).

Each column is an argument of the symbol. An *alien* is an argument that is no variable. It cannot be split,
so it has the upper bound 1, and exactly one chosen vector *covers* it, that is, is nonzero in its column.
Each chosen vector stands for a fresh variable, which a column receives as often as the vector's entry says.
Every solution of AX = 0 is a sum of basis vectors, so every unifier is an instance of some subset's.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, combinations, compress, starmap
from operator import itemgetter, or_

from ..engine import solve_system
from ..errors import LimitExceeded
from ..geometry import Vector, as_array
from ..matrices import Matrix
from ..native import core
from ..runs import Budget, Options, restated
from .signature import Signature, TermPair
from .terms import VARIABLE, FreshVariables, Term, variables_of
from .tuning import tuning


@dataclass(frozen=True, slots=True, eq=False)
class DiophantineSystem:
    """The linear system behind the equations of one associative symbol. `Theory.diophantine` makes it.

    Attributes:
        symbol: The associative symbol.
        columns: The argument that each column stands for, variables first.
        matrix: A row for each equation: how often each argument is on the left, less on the right.
        upper: A bound for each column: None for a variable, and 1 for any other term.
        basis: The minimal nonzero solutions of `matrix @ X == 0` within `upper`, as rows.
    """

    symbol: str
    columns: tuple[Term, ...]
    matrix: Matrix
    upper: tuple[int | None, ...]
    basis: Matrix


class SumEquations:
    """The equations with common arguments cancelled. Variables come first among the columns."""

    def __init__(self, signature: Signature, head: str, equations: Sequence[TermPair]) -> None:
        self.signature, self.head = signature, head
        balances = []
        for left, right in equations:
            balance: dict[Term, int] = {}
            for side, sign in (left, 1), (right, -1):
                for term in signature.summands(head, side):
                    balance[term] = balance.get(term, 0) + sign
            balances.append(balance)
        used = {term: None for balance in balances for term, count in balance.items() if count}
        self.variables = [term for term in used if term._kind == VARIABLE]
        self.aliens = [term for term in used if term._kind != VARIABLE]
        self.columns = self.variables + self.aliens
        self.rows = [[balance.get(term, 0) for term in self.columns] for balance in balances]
        self.upper: list[int | None] = [None] * len(self.variables) + [1] * len(self.aliens)

    def basis(self, budget: Budget) -> Matrix:
        try:
            return solve_system(self.rows, len(self.columns), self.upper, Options(budget))
        except LimitExceeded as error:  # Part of a basis is no part of the answer.
            raise restated(error) from None

    def described(self, budget: Budget) -> DiophantineSystem:
        matrix = as_array(self.rows, len(self.columns))
        return DiophantineSystem(
            self.head, tuple(self.columns), matrix, tuple(self.upper), self.basis(budget)
        )


class Selection:
    """The usable basis vectors, and the subsets of them that may give unifiers.

    A subset is a bit mask over the vectors, of which those that cover aliens come first.
    """

    def __init__(self, system: SumEquations, budget: Budget, fresh: FreshVariables, used: int) -> None:
        """So many of the `fresh` variables are `used` already."""
        self._system = system
        self._tick = budget.tick
        count = len(system.variables)
        bits = [1 << j for j in range(len(system.columns))]
        self._vectors: list[Vector] = []
        self._covers: list[int] = []  # for each vector, the mask of its columns
        covering = []
        basis = system.basis(budget)
        for start in range(0, len(basis), tuning.rows_between_ticks):
            self._tick()
            for vector in basis[start : start + tuning.rows_between_ticks].tolist():
                if (cover := sum(compress(bits, vector))) >> count:
                    covering.append((vector[count:], vector, cover))
                else:
                    self._vectors.append(vector)
                    self._covers.append(cover)
        self._aliens = sum(bits[count:])
        self.merged: list[list[Term]] = []  # what each vector that covers aliens makes equal
        self._put_first(covering)
        # What each vector stands for: a ground alien that it covers, or else a fresh variable.
        names = fresh.after(used, len(self._vectors))
        plain = len(self._vectors) - len(self.merged)
        self.stand_ins = names[plain:] + names[:plain]
        for i, aliens in enumerate(self.merged):
            for alien in reversed(aliens):
                if alien.is_ground:
                    self.stand_ins[i] = alien

    def _put_first(self, covering: list[tuple[Vector, Vector, int]]) -> None:
        """Take the vectors that cover aliens, but for those that can give no unifier."""
        system = self._system
        vectors = []
        covers = []
        holding = [
            (k, _columns_held_by(a, system.variables)) for k, a in enumerate(system.aliens) if not a.is_ground
        ]
        for flags, vector, cover in sorted(covering, key=itemgetter(0), reverse=True):
            aliens = list(compress(system.aliens, flags))
            # A variable cannot receive an alien that holds it.
            if holding and any(flags[k] and cover & held for k, held in holding):
                continue
            if len(aliens) > 1:
                self._tick()
                if any(starmap(system.signature.clash, combinations(aliens, 2))):
                    continue
            self.merged.append(aliens)
            vectors.append(vector)
            covers.append(cover)
        self._vectors[:0], self._covers[:0] = vectors, covers

    def __len__(self) -> int:
        return len(self._vectors)

    def subsets(self) -> Iterator[int]:
        """Yield the subsets that cover each alien once, and without a unit each variable too.

        With a unit a fresh variable may vanish, so only the largest subsets matter.

        In a pending entry the vectors before i are decided, no alien is covered twice, and
        `within_reach[i]` has the columns that the undecided vectors can still cover.
        """
        system = self._system
        covers = self._covers
        first_plain = len(self.merged)
        has_unit = system.head in system.signature.units
        needed = self._aliens if has_unit else (1 << len(system.columns)) - 1
        within_reach = [*accumulate(covers[::-1], or_, initial=0)][::-1]
        end = 1 << len(covers)
        pending = [(0, 0, 0)] if needed & within_reach[0] == needed else []
        aliens = self._aliens
        visits = 0
        between_ticks = tuning.visits_between_ticks
        while pending:
            if not (visits := visits + 1) % between_ticks:
                self._tick()
            i, chosen, covered = pending.pop()
            if i < first_plain and covered & aliens == aliens:
                i = first_plain
            missing = needed & ~covered
            if not missing:
                # The undecided vectors cover no alien, so any of them may be added.
                yield from [chosen | end - (1 << i)] if has_unit else range(chosen, end, 1 << i)
            elif not missing & ~within_reach[i]:
                if not covers[i] & covered & aliens:
                    pending.append((i + 1, chosen | 1 << i, covered | covers[i]))
                if not missing & ~within_reach[i + 1]:
                    pending.append((i + 1, chosen, covered))

    def values(self, subset: int) -> list[Term]:
        """Return the sum that each variable receives from this subset."""
        system = self._system
        chosen = subset.to_bytes(subset.bit_length() // 8 + 1, "little")
        count = len(system.variables)
        units = system.signature.units
        return core.weighted_sums(system.head, self.stand_ins, self._vectors, chosen, count, units)


def _columns_held_by(alien: Term, variables: list[Term]) -> int:
    """Return the mask of the variables that occur in the alien."""
    held = set(variables_of([alien]))
    return sum(1 << j for j, name in enumerate(variables) if name in held)
