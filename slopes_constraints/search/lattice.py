"""The search in a reduced lattice. It suits dense equations, large numbers and polytopes that lie askew.

There are two ways through a fitted polytope. The *linear* walk bounds each coordinate by linear programs:
few nodes, each costly. The *ball* walk prunes by norm and by Hölder's inequality: very many nodes, each
cheap, and it wins where the ranges are small. A sample of each tree says which to take.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import takewhile

from ..geometry import as_array
from ..native import core
from ..problem import INFEASIBLE
from ..problem.bounds import Bounded, Enclosure
from ..runs import Contender, Options, Step, Tick
from .exploring import Exploration, explore
from .fitting import fitted
from .plain_lattice import PlainPolytope
from .racing import race_to_find, race_to_list
from .steps import Search, Target, Wanted, limited
from .tuning import tuning


def by_lattice(bounded: Bounded, wanted: Wanted, options: Options) -> Search:
    """It ignores the side conditions."""
    if (enclosure := bounded.enclosure(options.budget.tick)) is INFEASIBLE:
        return
    if wanted.target and wanted.target.terms:
        yield from _by_slabs(enclosure, wanted.target, options)
        return
    polytope, work = fitted(enclosure, wanted.shown, options.budget.tick)
    yield Step(work)
    if polytope is not None:
        yield from _walk(polytope, len(bounded.problem.variables), wanted.target, options)


def _by_slabs(enclosure: Enclosure, target: Target, options: Options) -> Search:
    """Search the objective's values in slabs, from the lowest that is not ruled out.

    A thin slab has its own best basis. So a slab that turns out to hold a solution is given up for a thinner
    one, and one that holds none is followed by a thicker one.
    """
    low, high = enclosure.objective_range
    width = len(enclosure.problem.variables)
    thickness = high - low + 1
    while low <= (high := high if target.cap is None else min(high, target.cap)):
        top = min(high, low + thickness - 1)
        polytope, fitting = fitted(enclosure.with_objective_in(low, top), None, options.budget.tick)
        walking, is_covered = 0.0, True
        if polytope is not None:
            low = (polytope.range_of(len(polytope.origin) - 1) or (low, top))[0]
            yield Step(fitting, bound=low)
            with closing(_walk(polytope, width, target, options)) as walk:
                for step in walk:
                    yield step
                    walking += step.work
                    if target.cap is not None and target.cap < top and walking > fitting:
                        is_covered = False
                        break
        if is_covered:
            low = top + 1
            thickness = thickness * 4 if walking < fitting else thickness * 3 // 2 + 1
            yield Step(0 if polytope else fitting, bound=low)
        elif target.cap is not None:
            thickness = _thinner(max(0, target.cap - low), walking <= tuning.quick_find * fitting)


def _thinner(gap: int, was_full: bool) -> int:
    """Return the next slab's thickness, where the values that are left span `gap`."""
    return 1 + (min(gap // 4, max(math.isqrt(gap), gap // 64)) if was_full else gap // 4)


def _walk(
    polytope: core.Polytope | PlainPolytope, width: int, target: Target | None, options: Options
) -> Search:
    tick = options.budget.tick
    if not polytope.dimension:
        yield Step(0, as_array([polytope.origin[:width]], width))
        return
    if isinstance(polytope, PlainPolytope):
        yield from polytope.walk(width, target, tick)
        return
    trees = _Trees(polytope, width, bool(target and target.terms), tick)
    if target and trees.ball_work > tuning.short_walk:
        # Where points abound or there plainly are none, this ends before a better basis would be found.
        glance = explore(Exploration(*trees.linear()), target, options)
        if (yield from limited(glance, min(trees.sampling_work, tuning.short_walk))) is not False:
            return
    yield from map(Step, trees.reduce(tuning.first_blocks))
    allowance = min(max(trees.ball_work / 32, 1e-4), 0.02)
    tree, recipe = trees.linear()
    expected, work = (math.inf, 0) if trees.ball_work < allowance else tree.estimate(16, allowance, tick)
    yield Step(work)
    by_programs = partial(explore, Exploration(tree, recipe, min(expected, 1e9)), target)
    if expected <= trees.ball_work:
        yield from by_programs(options)
    elif trees.ball_work < tuning.short_walk:
        yield from explore(trees.ball(1), target, options)
    else:
        # Where solutions abound, the linear walk comes to some at once, however large its tree is.
        rival = _unforeseen(by_programs(options._replace(executor=None)))
        contenders = [
            Contender("the ball walk", _through_ball(trees, target, options)),
            Contender("the linear walk", rival, tuning.short_walk / 4, tuning.share_of_linear_rival),
        ]
        yield from (race_to_find if target else race_to_list)(contenders)


def _unforeseen(search: Search) -> Search:
    with closing(search):
        for step in search:
            yield Step(step.work, step.points)


def _through_ball(trees: _Trees, target: Target | None, options: Options) -> Search:
    for work in trees.reduce(tuning.later_blocks):
        yield Step(work, left=trees.ball_work)
        if target:
            yield from limited(explore(trees.ball(tuning.slacks[0]), target, options), work)
    for slack in (*tuning.slacks, 1) if target and trees.ball_work > tuning.short_walk else (1,):
        yield from explore(trees.ball(slack), target, options)


class _Trees:
    """The trees of a polytope, on the best basis so far. `ball_work` is infinite if it has no ball walk."""

    def __init__(self, polytope: core.Polytope, width: int, minimises: bool, tick: Tick) -> None:
        self._best = self._latest = polytope
        self._width, self._minimises, self._tick = width, minimises, tick
        self.ball_work = math.inf
        self._spent = 0.0
        if polytope.dimension > 3:
            self.ball_work, self._spent = self._estimate(polytope, tuning.least_sample)

    @property
    def sampling_work(self) -> float:
        """Before any tour, about what it will take to judge one."""
        return self._spent * self._sample / tuning.least_sample

    @property
    def _sample(self) -> int:
        """The longer the walk, the more it matters to tell a better basis from a lucky sample."""
        return int(min(max(tuning.least_sample, 500 * self.ball_work), 1024))

    def linear(self) -> tuple[core.LinearTree, Callable[[Tick], core.LinearTree]]:
        recipe = partial(core.LinearTree, self._best, self._width, self._minimises)
        return recipe(self._tick), recipe

    def ball(self, slack: float) -> Exploration:
        recipe = partial(core.BallTree, self._best, self._width, self._minimises, slack)
        return Exploration(recipe(self._tick), recipe, self.ball_work)

    def reduce(self, blocks: Iterable[int]) -> Iterator[float]:
        """Make tours of BKZ while they are cheap beside the walk, and yield the work of each."""
        dimension = self._best.dimension
        if dimension < tuning.least_bkz_dimension or self.ball_work == math.inf:
            return
        for block in takewhile(lambda block: block <= dimension, blocks):
            if self._spent > tuning.share_of_reduction * self.ball_work:
                return
            polytope = self._latest.copy()
            try:
                work = polytope.bkz_tour(block, self._tick)
            except OverflowError:
                return
            expected, sampling = self._estimate(polytope, self._sample)
            self._latest = polytope
            self._spent = self._spent + work + sampling
            if expected < self.ball_work:
                self._best, self.ball_work = polytope, expected
            yield work + sampling

    def _estimate(self, polytope: core.Polytope, sample: int) -> tuple[float, float]:
        try:
            expected, work = core.BallTree(polytope, self._width, False, 1, self._tick).estimate(sample)
        except OverflowError:
            expected = math.inf
            work = 0
        return expected, work + 1e-7 * polytope.dimension**2
