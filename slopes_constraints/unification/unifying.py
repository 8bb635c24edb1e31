"""Unification modulo any mix of free, commutative and associative symbols.

The search is depth first. Every unifier of a state solves one of its branches, so the set is complete. An
equation is *hard* if solving it needs a choice. Aliens are defined in `diophantine`, and sums and collapse
in `signature`.

A *frame* is the list of equations that one step leaves. It is finished before the frames under it; that is
the order for which Fages proved AC unification to end. All the equations of one symbol in a frame are solved
as one system.

With a unit, a sum may collapse. Where that would matter, the search *decides* a variable in it: in one
branch the variable is *solid*, that is, assumed to be no unit, and in each other it is a unit. That is not
known to end, so a path has *fuel*, the number of systems that it may still solve. When the fuel is spent,
every variable is decided, and what remains is a problem without units.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ..geometry import set_bits
from ..runs import Budget
from .diophantine import Selection, SumEquations
from .matching import matchers
from .signature import Arities, Bindings, Signature, TermPair
from .terms import ASSOCIATIVE, COMMUTATIVE, FREE, VARIABLE, FreshVariables, Term, bottom_up, variables_of
from .tuning import tuning


@dataclass(slots=True)
class _UnifyState:
    """A node of the search: the bindings made so far, and a stack of frames that are still to be solved."""

    signature: Signature
    bindings: Bindings  # a value may hold variables that were bound later
    frames: tuple[list[TermPair], ...]
    solid: frozenset[Term]  # the variables assumed to be no unit
    fresh_used: int
    fuel: int

    def child(self, bindings: Bindings, *frames: list[TermPair]) -> _UnifyState:
        """Return a copy with more bindings, and with these frames on top."""
        return _UnifyState(
            self.signature,
            self.bindings | bindings,
            self.frames + frames,
            self.solid,
            self.fresh_used,
            self.fuel,
        )


class Unification:
    """One problem, simplified as far as it goes without a choice.

    `system` has its hard equations if they are all of one associative symbol, and is None otherwise.
    """

    def __init__(
        self, signature: Signature, equations: Sequence[TermPair], avoid: Sequence[Term], budget: Budget
    ) -> None:
        self._signature = signature
        self._budget = budget
        self._tick = budget.tick
        sides = [side for equation in equations for side in equation]
        self.variables = variables_of(sides)
        self._fresh = FreshVariables([*self.variables, *avoid])
        sums = (
            [node.head for node in bottom_up(sides) if node._kind == ASSOCIATIVE] if signature.units else []
        )
        self._units = list(dict.fromkeys(filter(None, map(signature.units.get, sums))))
        self._root = _UnifyState(
            signature, {}, (list(equations),), frozenset(), 0, tuning.fuel_per_sum * len(sums)
        )
        self._hard = self._simplified(self._root)
        self.system = self._only_system()

    @property
    def is_minimal(self) -> bool:
        """Whether `unifiers` is known to give a minimal set: with no choice, or one system of ground aliens.

        Two subsets of a basis never subsume each other, since no basis vector is a sum of others.
        """
        return not self._hard or (self.system is not None and all(a.is_ground for a in self.system.aliens))

    def unifiers(self) -> Iterator[Bindings]:
        """Yield a complete set of unifiers, each with all the problem's variables as keys, in one order."""
        if self._hard is None:
            return iter(())
        return (
            self._unifiers_of_system(self.system)
            if self.system and self.is_minimal
            else self._search(self._hard)
        )

    def _only_system(self) -> SumEquations | None:
        heads = {left.head if left._kind == ASSOCIATIVE else None for left, _ in self._hard or ()}
        if len(heads) != 1 or (head := heads.pop()) is None:
            return None
        return SumEquations(self._signature, head, self._hard or ())

    def _unifiers_of_system(self, system: SumEquations) -> Iterator[Bindings]:
        """With only ground aliens, each subset of the basis is a unifier, and no search is needed."""
        selection = Selection(system, self._budget, self._fresh, 0)
        solved = self._answer(self._root)
        tick = self._tick
        dependent = [name for name in self._root.bindings if not solved[name].is_ground]
        terms = [solved[name] for name in dependent]
        for subset in selection.subsets():
            tick()
            answer = solved.copy()
            answer.update(zip(system.variables, selection.values(subset), strict=False))
            if dependent:
                answer.update(zip(dependent, self._signature.substituted(terms, answer), strict=True))
            yield answer

    def _search(self, hard: list[TermPair]) -> Iterator[Bindings]:
        if not hard:
            yield self._answer(self._root)
            return
        stack = [self._branches(self._root, hard)]
        while stack:
            self._tick()
            state = next(stack[-1], None)
            if state is None:
                stack.pop()
            elif left := self._simplified(state):
                stack.append(self._branches(state, left))
            elif left is not None:
                yield self._answer(state)

    def _resolved(self, state: _UnifyState, terms: Sequence[Term]) -> Sequence[Term]:
        return (
            state.signature.substituted(terms, state.bindings, True, self._tick) if state.bindings else terms
        )

    def _answer(self, state: _UnifyState) -> Bindings:
        values = self._resolved(state, self.variables)
        if state.signature is not self._signature:
            values = [Arities(self._signature).adopted(value) for value in values]
        return dict(zip(self.variables, values, strict=True))

    def _simplified(self, state: _UnifyState) -> list[TermPair] | None:
        """Take frames off until one has hard equations, and return those. [] is solved, None failed."""
        while state.frames:
            pending, state.frames = state.frames[-1][::-1], state.frames[:-1]
            while pending:
                hard: list[TermPair] = []
                bound = len(state.bindings)
                if not self._decompose(state, pending, hard):
                    return None
                if hard and len(state.bindings) == bound:
                    return hard
                # A new binding may have made a hard equation easy.
                pending = hard[::-1]
        return []

    def _decompose(self, state: _UnifyState, pending: list[TermPair], hard: list[TermPair]) -> bool:
        """Solve the pending equations that need no choice, and move the rest to `hard`. False is failure."""
        bindings = state.bindings
        may_collapse = state.signature.may_collapse
        seen = set()
        while pending:
            self._tick()
            left, right = pending.pop()
            while left in bindings:
                left = bindings[left]
            while right in bindings:
                right = bindings[right]
            if left is right or (left, right) in seen:
                continue
            seen.add((left, right))
            if left._kind == FREE == right._kind:
                if left.head != right.head:
                    return False
                pending += zip(left.args[::-1], right.args[::-1], strict=True)
                continue
            left, right = self._resolved(state, (left, right))
            if left is right:
                continue
            if right._kind == VARIABLE and left._kind != VARIABLE:
                left, right = right, left
            if left._kind == VARIABLE:
                if not right.args or right.is_ground or left not in variables_of([right]):
                    if not self._bind(state, left, right):
                        return False
                elif self._collapse_variable(state, right) is None:
                    return False
                else:
                    hard.append((right, left))
            elif may_collapse(left) or may_collapse(right):
                hard.append((left, right) if may_collapse(left) else (right, left))
            elif left.head != right.head or (left.is_ground and right.is_ground):
                return False
            else:
                (pending if left._kind == FREE else hard).append((left, right))
        return True

    def _bind(self, state: _UnifyState, name: Term, value: Term) -> bool:
        """Bind a variable, and return False if that makes a solid one a unit."""
        state.bindings[name] = value
        if name in state.solid and value._kind == VARIABLE:
            state.solid |= {value}
        return name not in state.solid or value not in self._units

    def _collapse_variable(self, state: _UnifyState, term: Term) -> Term | None:
        """Return a variable on which it depends whether the term keeps its head, if there is one."""
        may_collapse = state.signature.may_collapse
        if not may_collapse(term):
            return None
        lasting = [a in state.solid if a._kind == VARIABLE else not may_collapse(a) for a in term.args]
        pending = [term] if sum(lasting) < 2 else []
        seen = set()
        while pending:
            for argument in pending.pop().args:
                if argument._kind == VARIABLE and argument not in state.solid:
                    return argument
                if may_collapse(argument) and argument not in seen:
                    seen.add(argument)
                    pending.append(argument)
        return None

    def _branches(self, state: _UnifyState, hard: list[TermPair]) -> Iterator[_UnifyState]:
        """Make one choice, of the cheapest kind: a matcher, an order of two arguments, a unit, a subset."""
        if matched := [pair[::-1] if pair[0].is_ground else pair for pair in hard if _has_ground_side(pair)]:
            rest = [pair for pair in hard if not _has_ground_side(pair)]
            found = (each.items() for each in matchers(state.signature, matched, self._tick))
            return (state.child({}, [*bindings, *rest]) for bindings in found)
        for i, (left, right) in enumerate(hard):
            if left._kind == COMMUTATIVE:
                is_symmetric = left.args[0] is left.args[1] or right.args[0] is right.args[1]
                orders = [right.args] if is_symmetric else [right.args, right.args[::-1]]
                rest = hard[:i] + hard[i + 1 :]
                return (state.child({}, [*zip(left.args, order, strict=True), *rest]) for order in orders)
        if self._units and state.signature.units and state.fuel <= 0:
            return self._without_units(state, hard)
        by_head: dict[str, list[TermPair]] = {}
        for equation in hard:
            by_head.setdefault(equation[0].head, []).append(equation)
        # The narrowest system has the fewest branches, and often none.
        systems = (SumEquations(state.signature, head, own) for head, own in by_head.items())
        system = min(systems, key=lambda system: len(system.columns))
        head = system.head
        own = by_head[system.head]
        # A variable that lies deep inside its own value would come back in the same system.
        cyclic = [
            left
            for left, right in own
            if right._kind == VARIABLE and right in bottom_up(a for a in left.args if a is not right)
        ]
        for term in cyclic + system.aliens:
            if (undecided := self._collapse_variable(state, term)) is not None:
                return self._unit_cases(state, hard, undecided)
        return self._selections(state, system, [equation for equation in hard if equation[0].head != head])

    def _unit_cases(self, state: _UnifyState, frame: list[TermPair], name: Term) -> Iterator[_UnifyState]:
        """Decide a variable: it is solid, or it is one of the units."""
        yield replace(state.child({}, frame), solid=state.solid | {name})
        for unit in self._units:
            yield state.child({name: unit}, frame)

    def _without_units(self, state: _UnifyState, hard: list[TermPair]) -> Iterator[_UnifyState]:
        """Decide one more variable or, once all are solid, go on in the signature without units."""
        sides = self._resolved(
            state, [side for frame in (hard, *state.frames) for pair in frame for side in pair]
        )
        frame = list(zip(sides[::2], sides[1::2], strict=True))
        state = replace(state, frames=())
        undecided = next((name for name in variables_of(sides) if name not in state.solid), None)
        if undecided is not None:
            return self._unit_cases(state, frame, undecided)
        plain = Signature(state.signature.kinds, {})
        return iter([replace(state.child({}, frame), signature=plain, solid=frozenset())])

    def _selections(
        self, state: _UnifyState, system: SumEquations, others: list[TermPair]
    ) -> Iterator[_UnifyState]:
        """Yield a state for each subset of the basis, with a new frame that equates the aliens it merges."""
        selection = Selection(system, self._budget, self._fresh, state.fresh_used)
        used = state.fresh_used + len(selection)
        covering = (1 << len(selection.merged)) - 1
        # Subsets that cover the aliens in the same way come together, and share a frame.
        chosen = -1
        frame = list[TermPair]()
        for subset in selection.subsets():
            self._tick()
            if chosen != subset & covering:
                chosen = subset & covering
                frame = [
                    (selection.stand_ins[i], alien) for i in set_bits(chosen) for alien in selection.merged[i]
                ]
            child = _UnifyState(
                state.signature,
                dict(state.bindings),
                (*state.frames, others, frame),
                state.solid,
                used,
                state.fuel - 1,
            )
            values = zip(system.variables, selection.values(subset), strict=True)
            if not self._units:
                child.bindings.update(values)
                yield child
            elif all(self._bind(child, name, value) for name, value in values):
                child.solid |= {name for name, _ in frame if name._kind == VARIABLE}
                yield child


def _has_ground_side(equation: TermPair) -> bool:
    return equation[0].is_ground or equation[1].is_ground
