"""The equations of one associative symbol as AX = 0, and its unifiers as subsets of the basis (Stickel).

Each column is an argument of the symbol. An *alien* is an argument that is no variable. It cannot be split,
so it has the upper bound 1, and exactly one chosen vector *covers* it, that is, is nonzero in its column.
Each chosen vector stands for a fresh variable, which a column receives as often as the vector's entry says.
Every solution of AX = 0 is a sum of basis vectors, so every unifier is an instance of some subset's.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, combinations, compress, starmap
from operator import or_

from ..engine import solve_system
from ..geometry import Vector, as_array, set_bits
from ..matrices import Matrix
from ..runs import Budget, Options, without_partial
from .signature import Equation, Signature
from .terms import VARIABLE, Term, bottom_up

_CACHED_TERMS = 4096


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

    def __init__(self, signature: Signature, head: str, equations: Sequence[Equation]) -> None:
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
        with without_partial():  # Part of a basis is no part of the answer.
            return solve_system(self.rows, len(self.columns), self.upper, Options(budget))

    def described(self, budget: Budget) -> DiophantineSystem:
        matrix = as_array(self.rows, len(self.columns))
        return DiophantineSystem(
            self.head, tuple(self.columns), matrix, tuple(self.upper), self.basis(budget)
        )


class Selection:
    """The usable basis vectors, and the subsets of them that may give unifiers.

    A subset is a bit mask over the vectors, of which those that cover aliens come first.
    """

    def __init__(self, system: SumEquations, budget: Budget, fresh: Callable[[int], Term]) -> None:
        self._system, self._tick, self._fresh = system, budget.tick, fresh
        count, column_bits = len(system.variables), [1 << j for j in range(len(system.columns))]
        covering: list[tuple[Vector, list[Term]]] = []
        plain: list[tuple[Vector, list[Term]]] = []
        inside = {alien: _columns_held_by(alien, system.variables) for alien in system.aliens}
        for row in system.basis(budget):
            vector = row.tolist()
            aliens = list(compress(system.aliens, vector[count:]))
            # A variable cannot receive an alien that holds it.
            is_cyclic = any(vector[j] for alien in aliens for j in inside[alien])
            if not is_cyclic and not any(starmap(system.signature.clash, combinations(aliens, 2))):
                (covering if aliens else plain).append((vector, aliens))
            self._tick()
        covering.sort(key=lambda pair: pair[0][count:], reverse=True)
        self._vectors = [vector for vector, _ in covering + plain]
        self.merged = [aliens for _, aliens in covering]  # what each such vector makes equal
        # Masks of columns: those that each vector covers, and the aliens.
        self._covers = [sum(compress(column_bits, vector)) for vector in self._vectors]
        self._aliens = sum(column_bits[count:])
        vector_bits = [1 << i for i in range(len(self._vectors))]
        # For each variable, the mask of the vectors that cover it. Its sum depends on those alone.
        self._users = [sum(compress(vector_bits, column)) for column in zip(*self._vectors, strict=True)][
            :count
        ]
        self._users += [0] * (count - len(self._users))
        self._sums: list[dict[int, Term]] = [{} for _ in range(count)]

    def __len__(self) -> int:
        return len(self._vectors)

    def subsets(self) -> Iterator[int]:
        """Yield the subsets that cover each alien once, and without a unit each variable too.

        With a unit a fresh variable may vanish, so only the largest subsets matter.

        In a pending entry the vectors before i are decided, no alien is covered twice, and
        `within_reach[i]` has the columns that the undecided vectors can still cover.
        """
        system, covers, first_plain = self._system, self._covers, len(self.merged)
        has_unit = system.head in system.signature.units
        needed = self._aliens if has_unit else (1 << len(system.columns)) - 1
        within_reach = [*accumulate(covers[::-1], or_, initial=0)][::-1]
        end = 1 << len(covers)
        pending = [(0, 0, 0)] if needed & within_reach[0] == needed else []
        while pending:
            self._tick()
            i, chosen, covered = pending.pop()
            if covered & self._aliens == self._aliens:
                i = max(i, first_plain)
            missing = needed & ~covered
            if not missing:
                # The undecided vectors cover no alien, so any of them may be added.
                yield from [chosen | end - (1 << i)] if has_unit else range(chosen, end, 1 << i)
            elif not missing & ~within_reach[i]:
                if not covers[i] & covered & self._aliens:
                    pending.append((i + 1, chosen | 1 << i, covered | covers[i]))
                if not missing & ~within_reach[i + 1]:
                    pending.append((i + 1, chosen, covered))

    def stand_in(self, i: int) -> Term:
        """What the ith vector stands for: a ground alien that it covers, or else a fresh variable."""
        for alien in self.merged[i] if i < len(self.merged) else ():
            if alien.is_ground:
                return alien
        return self._fresh((i - len(self.merged)) % len(self))

    def values(self, subset: int) -> list[Term]:
        """Return the sum that each variable receives from this subset."""
        return [
            known.get(subset & users) or self._sum(j, subset & users)
            for j, (users, known) in enumerate(zip(self._users, self._sums, strict=False))
        ]

    def _sum(self, column: int, subset: int) -> Term:
        parts = []
        for i in set_bits(subset):
            parts += [self.stand_in(i)] * self._vectors[i][column]
        if len(self._sums[column]) >= _CACHED_TERMS:
            self._sums[column].clear()
        total = self._sums[column][subset] = self._system.signature.make(self._system.head, parts)
        return total


def _columns_held_by(alien: Term, variables: list[Term]) -> list[int]:
    """Return the columns of the variables that occur in the alien."""
    held = set() if alien.is_ground else set(bottom_up([alien]))
    return [j for j, name in enumerate(variables) if name in held]
