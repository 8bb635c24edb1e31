"""Races our searches against CP-SAT, which joins once they have had about as long as it needs at least.

It runs on a thread of its own, with the user's parameters, and is never restarted. Our searches then pause
for most of the time. So where they are of no use, the answer comes only a little later than from it alone.
"""

from __future__ import annotations

import math
from contextlib import closing, suppress
from functools import cached_property
from time import thread_time
from typing import Any

from ortools.sat.python import cp_model

from slopes_constraints.errors import InputError
from slopes_constraints.geometry import value_at
from slopes_constraints.runs import LOG, Contender, GaveUp, Options, Step
from slopes_constraints.search import (
    CP_SAT,
    Target,
    race_to_find,
    race_to_list,
)

from ..contents import Contents
from ..proto import serialised
from ..reformulation import hard_groups, rewritten
from ..tuning import tuning
from .host import HostRun
from .ours import Steps, least_seconds_of_host, our_search
from .outcome import Outcome
from .parameters import for_a_race


class _Overtaken(Exception):
    """Unwinds a long step of ours once CP-SAT has ended."""


class HostRace:
    """Without a `target` it lists. Whoever takes the steps keeps the `outcome` up to date."""

    def __init__(
        self,
        cp: Any,
        contents: Contents,
        parameters: Any,
        outcome: Outcome,
        options: Options,
        has_callback: bool,
    ) -> None:
        self.target = (
            None
            if parameters.enumerate_all_solutions and not outcome.has_objective
            else Target(outcome.terms)
        )
        self._cp = cp
        self._contents = contents
        self._parameters = parameters
        self._outcome = outcome
        self._options = options
        self._has_callback = has_callback
        self._run: HostRun | None = None
        self._setting_up = contents.work_of_setting_up  # what is left of it: it counts for nothing
        self._ours = Contender("slopes", self._our_steps())
        self._host = Contender(CP_SAT, self._steps_of_host())

    def steps(self) -> Steps:
        """It raises `GaveUp` if neither side can go on, or if CP-SAT is better off alone."""
        is_read = self._contents.has_only_known_kinds()
        if not self._contents.box or not (is_read or self._hard_equations):
            raise GaveUp
        least = tuning.head_start_per_entry * self._contents.size
        spare = tuning.longest_start + least - self._setting_up
        head_start = tuning.head_start if self.target else tuning.head_start_in_listing
        self._host.clock = min(head_start + least, spare)
        if spare < 0:
            self._ours.clock = self._host.clock + tuning.wait_for_setting_up * self._setting_up
        contenders = [self._ours, self._host] if is_read else [self._host]
        return race_to_list(contenders) if self.target is None else race_to_find(contenders)

    @cached_property
    def _hard_equations(self) -> list[Any]:
        return hard_groups(self._contents.whole_proto()) if self._contents.weighted_equations else []

    def _our_steps(self) -> Steps:
        """They are timed, since CP-SAT's are."""
        if any(self._contents.read_others(self._options.budget.tick)):
            raise GaveUp
        search = our_search(self._contents, self.target, self._outcome, self._options)
        with closing(search):
            while True:
                start = thread_time()
                try:
                    with self._options.budget.watched_by(self._check_lead):
                        step = next(search, None)
                except _Overtaken:
                    raise GaveUp from None
                if step is None:
                    return None
                yield step._replace(work=self._charged(step, thread_time() - start))

    def _charged(self, step: Step, seconds: float) -> float:
        """What a step of ours counts for. It is free while we list faster than CP-SAT does."""
        if self._options.local_threads > 1:
            seconds = max(seconds, step.work / self._options.local_threads)
        foreseen = min(seconds, self._setting_up)
        self._setting_up -= foreseen
        seconds -= foreseen
        listed = len(step.points) if self.target is None and step.points is not None else 0
        if self._run is None:
            return seconds - listed * least_seconds_of_host(self._contents)
        if self._run.has_ended:
            return math.inf
        return max(0, seconds - listed * tuning.lead_in_listing * self._run.seconds_per_point())

    def _check_lead(self) -> None:
        if self._run and self._run.has_ended and self._outcome.point is None:
            raise _Overtaken

    def _steps_of_host(self) -> Steps:
        budget = self._options.budget
        # A callback may change the model, before CP-SAT joins or while it runs.
        cp = self._cp.clone() if self._has_callback else self._cp
        if self._has_callback and serialised(cp) != self._contents.serialised:
            raise GaveUp
        self._ours.share = self._our_share()
        if self._hard_equations:
            yield Step(tuning.head_start_when_hard / tuning.share_when_hard)
            with suppress(InputError):  # The lattice's numbers may be too large for CP-SAT.
                cp = rewritten(cp, self._contents.proto, self._hard_equations, budget)
        self._host.clock -= tuning.turn_of_host  # Its first turn is a double one.
        self._run = HostRun(for_a_race(self._parameters, self._outcome.seconds(), self.target is None))
        yield from self._run.steps(cp, self._contents, self._outcome, budget.tick)
        self._accept(self._run.response_proto, self._run.given.count)
        return None

    def _our_share(self) -> float:
        contents = self._contents
        is_weighted = contents.weighted_equations > 1 and not contents.conditions
        # Such equations alone are a market split, even if each has a slack that seems to make it easy.
        if self._hard_equations or (is_weighted and contents.weighted_equations == len(contents.rows.counts)):
            return tuning.share_when_hard
        return tuning.share_when_weighted if is_weighted else tuning.share_beside_host

    def _accept(self, response: Any, found: int) -> None:
        """Raise `GaveUp` if our own solutions refute it."""
        point = self._outcome.point
        if response.status == cp_model.INFEASIBLE:
            is_refuted = point is not None
        elif self.target is None:
            is_refuted = response.status == cp_model.OPTIMAL and found < self._outcome.listed
        else:
            best = math.inf if point is None else value_at(self.target.terms, point)
            is_refuted = bool(self.target.terms and found) and response.inner_objective_lower_bound > best
        if is_refuted:
            LOG.warning("CP-SAT has missed a solution, and is not asked again")
            raise GaveUp
        self._outcome.route = CP_SAT
        self._outcome.of_host = response
