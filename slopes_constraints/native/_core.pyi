"""The C++ inner loops.

A function raises OverflowError where a number does not fit its arithmetic. All the long ones release the
GIL while they work, but for those on Python objects. A search returns its rows in any order, with the
exception that stopped it early or None. After a stop, the rows are those known to be minimal.

Arguments that several functions take:

- `upper`: each column's upper bound, or None.
- `bits`: the width of the integers to work in.
- `instructions`: the most that the vector code may use, numbered as by `best_instructions`.
- `share`, `shares`: do only this one, counted from 0, of so many disjoint shares of the work.
- `budget`, `tick`: called now and then, and stop the work by raising.
- `seconds`: a cap on work that is estimated rather than timed, so that the outcome is repeatable.
- `definitions`: pairs (j, terms), applied in order. Each term (k, weight) adds weight * row[k] to row[j].
"""

from collections.abc import Callable, Sequence
from typing import Any, Protocol, Self, TypeVar

from numpy.typing import NDArray

from ..runs import Budget

def slopes(
    order: list[int],
    guarded: int,
    root: tuple[Any, ...],
    descend: Callable[[int, int], tuple[list[int], tuple[Any, ...]]],
    seeds: list[list[int]],
    floor: list[int],
    upper: list[int],
    bits: int,
    budget: Budget,
    threads: int,
) -> tuple[NDArray[Any], BaseException | None]:
    """Return the `seeds`, then the other minimal solutions from `floor` to `upper`, by the Slopes sweep.

    The result's columns are in `order`, of which only the first `guarded` are bounded and compared. `root`
    describes the outermost family of slices. `descend(family, position)` returns the vector that raises
    column `order[position]` by one step, and the family in which that column is constant. The seeds must
    include the rays within the bounds. `bits` is 64 or 128. If an entry exceeds int64, every entry comes
    as two uint64 words, the low one first.
    """

def subset_sum(
    row: list[int], upper: list[int | None], share: int, shares: int, budget: Budget, threads: int
) -> tuple[list[NDArray[Any]], BaseException | None]:
    """Return the minimal solutions of one equation, split over several arrays.

    A column whose coefficient is zero is left at zero.
    """

def small_equation(row: Sequence[int], upper: list[int | None], allowance: int) -> NDArray[Any] | None:
    """Return the sorted basis of one equation, by the subset-sum walk on this thread.

    Return None if a coefficient reaches 256 in size, or the walk takes more than `allowance` words of work.
    """

def best_instructions() -> int:
    """Return the best vector code for this processor: 0 for portable, 1 for AVX2, 2 for AVX-512."""

def extreme_rays(
    simplex: list[list[int]], free: list[int], few: int, instructions: int, budget: Budget, threads: int
) -> NDArray[Any] | None:
    """Return the extreme rays, as int16, of the nonnegative part of the space that `simplex` spans.

    `simplex` holds the rays of the cone in which only the `free` columns are nonnegative. Return None if
    more than `few` rays arise and they seem unlikely to end as 0/1 vectors.
    """

def completion(
    basis: list[list[int]],
    upper: list[int | None],
    guarded: int,
    bits: int,
    instructions: int,
    budget: Budget,
    threads: int,
) -> tuple[NDArray[Any], BaseException | None]:
    """Return the Hilbert basis, within `upper`, of the nonnegative vectors of a lattice.

    `basis` is triangular, with positive pivots in the first columns. The columns from `guarded` on must be
    nonnegative whenever the others are. `bits` is 32 or 64.
    """

def graver(
    basis: list[list[int]], bits: int, instructions: int, budget: Budget, threads: int
) -> tuple[NDArray[Any], BaseException | None]:
    """Return one of each pair v, -v of a lattice's Graver basis.

    `basis` is as for `completion`, and not empty.
    """

def assemble(
    parts: Sequence[tuple[NDArray[Any], list[int]]],
    units: list[int],
    definitions: list[tuple[int, list[tuple[int, int]]]],
    width: int,
    tick: Callable[[], None],
    threads: int,
) -> NDArray[Any]:
    """Return the blocks' bases as one sorted int64 array of `width` columns.

    A part is an array of nonnegative rows, and the columns that its entries belong in. Each column in
    `units` adds a unit vector. The `definitions` are applied to every row.
    """

def sort_rows(arrays: list[NDArray[Any]], tick: Callable[[], None]) -> NDArray[Any]:
    """Stack contiguous int64 arrays of one width, and return the rows in lexicographic order.

    A single array that is already sorted is returned itself.
    """

def substitute(
    rows: NDArray[Any],
    columns: Sequence[int],
    start: list[int],
    definitions: list[tuple[int, list[tuple[int, int]]]],
    width: int,
    tick: Callable[[], None],
) -> NDArray[Any]:
    """Return the image of each int64 row, in the same order.

    An image begins as `start`, takes the row's entries in `columns`, has the `definitions` applied, and is
    cut to its first `width` entries.
    """

def rays_of_forms(
    forms: list[list[int]], seconds: float, tick: Callable[[], None], start: list[list[int]]
) -> tuple[bool, NDArray[Any] | None]:
    """Return whether `seconds` were enough, and the extreme rays of {t : forms * t >= 0}.

    The rays are None if the time was not enough, or if the cone holds a line. `start` is empty, or has the
    extreme rays of the pointed cone of some first forms.
    """

def plan_triangulation(
    forms: list[list[int]],
    bounds: list[list[int]],
    rays: list[list[int]],
    places: bool,
    least_saving: float,
    seconds: float,
    tick: Callable[[], None],
) -> tuple[Any, ...] | None:
    """Return the fields of a `Simplices`, or None if `seconds` are not enough.

    The cone {t : forms * t >= 0} must be pointed and of full dimension, and `rays` its extreme rays. A bound
    is a form that is nonnegative on the cone, followed by the most that it may be. A simplex is split only
    where that promises to save `least_saving` points. `places` chooses placing.hpp over pulling.hpp.
    """

def parallelepiped_points(
    plan: Any, share: int, shares: int, bits: int, instructions: int, budget: Budget, threads: int
) -> tuple[NDArray[Any], BaseException | None]:
    """Return the Hilbert basis, within the bounds, of the cone that a `Simplices` describes.

    With several shares, return candidates, which together with the other shares' include the basis.
    `bits` is 32 or 64.
    """

def irreducible_points(
    plan: Any,
    candidates: NDArray[Any],
    share: int,
    shares: int,
    bits: int,
    instructions: int,
    budget: Budget,
    threads: int,
) -> tuple[NDArray[Any], BaseException | None]:
    """Return the irreducible points among the `candidates`, or among one share of them.

    The candidates must be distinct and include the basis. Their entries have `bits` bits, 32 or 64.
    """

def large_primes(count: int, tick: Callable[[], None]) -> list[int]:
    """Return so many primes between 2^61 and 2^62."""

class VertexWalk:
    """Finds the bases of the polytope forms * t + constants >= 0. See `counting/vertex_walk.hpp`."""

    def __init__(self, forms: list[list[int]], constants: list[int]) -> None: ...
    @property
    def is_unbounded(self) -> bool: ...
    @property
    def slack_bits(self) -> list[int]: ...
    def advance(self, seconds: float) -> float:
        """Go on for about so much work, and return the work."""

    def is_finished(self) -> bool: ...
    def take_bases(self) -> NDArray[Any]:
        """Return the tight rows of each vertex, as uint32. It is for one call, at the end."""

def cone_sums(
    forms: list[list[int]],
    constants: list[int],
    bases: NDArray[Any],
    primes: list[int],
    direction: list[int],
    foresee: Callable[[float], None],
    threads: int,
) -> list[int] | None:
    """Return these vertices' part of the count modulo each prime, or None if the direction is not generic.

    The constants may have any size. `foresee` is a tick that is given the fraction done.
    """

def guess_cone_seconds(
    forms: list[list[int]], bases: NDArray[Any], primes: int, tick: Callable[[], None]
) -> float:
    """Guess the time of `cone_sums` on one thread. There must be a basis."""

class Cursor:
    """Walks part of a search tree. Its place is an int64 array that means the same on any machine."""

    def advance(self, seconds: float, entries: int, cap: int) -> tuple[NDArray[Any], float]:
        """Go on for about so much work or output. Return the points and the work.

        In a tree that minimises, each point is better than the one before, and none is above `cap`.
        """

    def is_finished(self) -> bool: ...
    def share_left(self) -> float:
        """Guess what share of the whole tree it has still to walk. A lattice walk cannot tell."""

    def place(self) -> NDArray[Any]: ...
    def split(self) -> NDArray[Any] | None:
        """Give up part of what it has still to walk, and return the place of that part."""

class Tree(Protocol):
    """What the trees share. It exists only for type checkers."""

    def open(self, place: NDArray[Any] | None) -> Cursor:
        """Return a cursor at the place, or one for the whole tree."""

def scan_cp_model(
    model: bytes,
) -> tuple[Any, tuple[Any, ...], tuple[list[int], list[int]], tuple[bytes, list[int], list[int]], bytes]:
    """Take a valid CpModelProto apart.

    Return its box as an array; the fields of its `ListedRows`; those of its `Clauses`; a model of the other
    constraints, with the index and the kind's field number of each; and a model of the remaining fields.
    """

def meets_rows(points: Any, box: Any, counts: Any, terms: Any, intervals: Any, guards: Any) -> bool:
    """Say whether all the points lie in the box, and meet the `ListedRows` with these fields."""

def sums_in(message: bytes, number: int) -> tuple[tuple[tuple[tuple[int, int], ...], int], ...]:
    """Return the terms and the constant of each LinearExpressionProto in the field with this number."""

class PropagationTree(Tree):
    def __init__(
        self,
        box: Sequence[tuple[int, int]],
        rows: Sequence[tuple[Any, ...]],
        listed: Sequence[Any],
        propagators: Sequence[Any],
        width: int,
        shown: Sequence[int],
        objective: Sequence[tuple[int, int]],
        hints: Sequence[tuple[int, int]],
        seeks_one: bool,
        tick: Callable[[], None],
    ) -> None:
        """Take a `Network`. It gives one solution for each value of the `shown` variables.

        A propagator has a registered `kind` (or else ValueError), `members` as (variable, offset), its own
        `numbers`, `guards` as (variable, value), and its `condition`. See `propagation/propagator.hpp`.
        With the kind "opaque" it is for one thread, and the caller must keep the conditions and `tick` alive.
        """

class BranchingTree(Tree):
    def __init__(
        self,
        box: Sequence[tuple[int, int]],
        rows: Sequence[tuple[Sequence[tuple[int, int]], tuple[int | None, int | None]]],
        tallies: Sequence[Sequence[tuple[int, int]]],
        objective: Sequence[tuple[int, int]],
        width: int,
        tick: Callable[[], None],
    ) -> None:
        """Minimise over the box, where each row's terms lie in its range. Give the first `width` variables.

        The `tallies` are further sums to branch on. It raises OverflowError if any sum can reach 2^61.
        """

    def lower_bound(self) -> tuple[int, float]:
        """Return a value that no solution is below, by the linear program at the root; and the work."""

class Polytope:
    """The lattice points at which some linear forms lie in their ranges. See `lattice/polytope.hpp`."""

    def __init__(
        self, basis: list[list[int]], origin: list[int], ranges: Sequence[tuple[int, int] | None]
    ) -> None: ...
    @property
    def dimension(self) -> int: ...
    @property
    def origin(self) -> list[int]: ...
    def copy(self) -> Polytope: ...
    def range_of(self, form: int) -> tuple[int, int] | None: ...
    def fit(self, tick: Callable[[], None]) -> tuple[bool, float]:
        """Solve the equations and reduce the basis. Return whether there may be a solution, and the work."""

    def tighten(self, seconds: float, tick: Callable[[], None]) -> tuple[float, float]:
        """Narrow the ranges. Return the most by which one shrank, or 0 if one is empty; and the work.

        This and the trees need a polytope that has just been fitted, and whose dimension is not 0.
        """

    def hide_all_but(self, forms: Sequence[int], tick: Callable[[], None]) -> None:
        """Let a `LinearTree` give one solution for each value of these forms."""

    def bkz_tour(self, block: int, tick: Callable[[], None]) -> float:
        """Reduce the basis further, and return the work."""

class LinearTree(Tree):
    def __init__(self, polytope: Polytope, width: int, minimises: bool, tick: Callable[[], None]) -> None:
        """Its points are the values of the first `width` forms. It may minimise the last form."""

    def estimate(self, sample: int, seconds: float, tick: Callable[[], None]) -> tuple[float, float]:
        """Return the work of the whole walk, or infinity if `seconds` cannot tell; and the work spent."""

class BallTree(Tree):
    def __init__(
        self, polytope: Polytope, width: int, minimises: bool, slack: float, tick: Callable[[], None]
    ) -> None:
        """As `LinearTree`. A `slack` below 1 may lose solutions. Wide ranges count as an overflow."""

    def estimate(self, sample: int) -> tuple[float, float]:
        """Return the work of the whole walk, and the work spent."""

FORMULA_CODES: dict[str, int]

# The place of an argument, or a tuple of a code from `FORMULA_CODES` and the operands. "constant" has a
# Python value, "if" has the condition first, and "in" has a value and then the members. None is unknown.
_Formula = int | tuple[Any, ...] | None

def sifted(
    formula: _Formula, places: int, values: tuple[Any, ...], tick: Callable[[], None]
) -> list[Any] | None:
    """Return the values that make it true when put in all its places, or None if Python must be asked."""

class SpaceWalk:
    """Work is in estimated nanoseconds. After an error the walk cannot go on."""

    found: int
    tests_made: int
    step_work: float
    test_work: float
    is_finished: bool

    def __init__(
        self,
        domains: tuple[tuple[Any, ...], ...],
        rules: tuple[tuple[Sequence[int], _Formula, Callable[..., object]], ...],
        tick: Callable[[], None],
    ) -> None:
        """A rule is a scope, a formula, and the function that is called where the formula is unknown.

        The caller must keep the arguments alive.
        """

    def advance(self, most_rows: int, most_work: float) -> tuple[Any, ...]:
        """Return further solutions end to end. Raise a rule's error where no other refuses the values."""

    def order(self) -> list[int]:
        """The solutions rise by the places of these variables' values, the first variable first."""

    def fraction_done(self) -> float: ...

def dictionaries(
    current: dict[Any, Any],
    factors: tuple[tuple[tuple[Any, ...], tuple[Any, ...]], ...],
    start: int,
    count: int,
) -> list[dict[Any, Any]]:
    """Return a slice of the product of the factors, in which the last changes fastest.

    A factor is some keys, and rows of their values end to end. Each result is a copy of `current`, into which
    a row of each factor has been entered.
    """

class TermNode:
    """The fields of a term. Only `make_term` makes one, as the class given to `use_term_class`."""

    head: str
    args: tuple[Self, ...]
    is_ground: bool
    _kind: int
    _size: int
    _text: str | None

_Term = TypeVar("_Term", bound=TermNode)

def use_term_class(term_class: type[TermNode]) -> None:
    """Its `_too_long(head)` returns the error for a sum of more than a million arguments."""

def make_term(kind: int, head: str, args: Sequence[_Term], units: dict[str, _Term]) -> _Term:
    """Return the one canonical term on these canonical arguments, which are a list or a tuple."""

def substituted(
    roots: Sequence[_Term],
    bindings: dict[_Term, _Term],
    units: dict[str, _Term],
    chase: bool,
    tick: Callable[[], None],
) -> list[_Term]:
    """Replace the variables all at once, or with `chase` in the values too, which must form no cycle."""

def weighted_sums(
    head: str,
    parts: list[_Term],
    vectors: list[list[int]],
    subset: bytes,
    count: int,
    units: dict[str, _Term],
) -> list[_Term]:
    """Return for each of the first `count` columns the sum of `vectors[i][column]` times `parts[i]`.

    `subset` has a bit for each i that takes part, the lowest first.
    """

def subterms(roots: Sequence[_Term], only_variables: bool) -> list[_Term]:
    """Return each distinct subterm once, after its arguments, from left to right."""

def is_canonical(
    term: _Term, kinds: dict[str, int], units: dict[str, _Term], arities: dict[str, int]
) -> bool:
    """Say whether the term fits a signature and these arities, to which its own are added."""

def term_precedes(one: TermNode, other: TermNode) -> bool: ...
def match_plainly(pattern: _Term, subject: _Term, bindings: dict[_Term, _Term]) -> bool:
    """Add to the bindings. See `terms/building.hpp` for the patterns that it takes."""
