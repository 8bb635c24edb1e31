"""Matching: only the variables of the *patterns* are bound, so that they equal the *subjects*.

The search is depth first. A state has the bindings so far, equations that need no choice, and *sums*: the
multisets of patterns and of subjects under one commutative or associative symbol. The branches of a state
give some pattern different values and leave out none that can work, so each matcher is found exactly once.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, product, repeat
from math import gcd
from operator import sub

from ..runs import Tick
from .signature import Bindings, Signature, TermPair
from .terms import COMMUTATIVE, FREE, VARIABLE, Term
from .tuning import tuning

# A commutative or associative symbol, the patterns under it, and the subjects they must use up.
_SumToMatch = tuple[str, dict[Term, int], dict[Term, int]]
_MatchState = tuple[Bindings, list[TermPair], list[_SumToMatch]]

_Amounts = tuple[int, ...]  # how many of each subject


def matchers(signature: Signature, pairs: Sequence[TermPair], tick: Tick) -> Iterator[Bindings]:
    """Yield each binding of the variables that turns the first term of every pair into the second."""
    stack: list[Iterator[_MatchState]] = [iter([({}, list(pairs)[::-1], [])])]
    while stack:
        for bindings, equations, sums in stack[-1]:
            tick()
            if equations and not _decompose(signature, bindings, equations, sums, tick):
                continue
            if not sums:
                yield bindings
                continue
            stack.append(_branches(signature, bindings, sums, tick))
            break
        else:
            stack.pop()


def _decompose(
    signature: Signature, bindings: Bindings, equations: list[TermPair], sums: list[_SumToMatch], tick: Tick
) -> bool:
    """Move the equations into `bindings` and `sums`, which needs no choice. Return False on a mismatch."""
    seen = set()
    while equations:
        pattern, subject = equation = equations.pop()
        if pattern.is_ground:
            if pattern is not subject:
                return False
        elif pattern._kind == VARIABLE:
            if bindings.setdefault(pattern, subject) is not subject:
                return False
        elif pattern.head not in signature.units and (pattern.head != subject.head or not subject.args):
            return False
        elif equation not in seen:
            tick()
            seen.add(equation)
            if pattern._kind == FREE:
                if len(pattern.args) != len(subject.args):
                    return False
                equations += zip(pattern.args[::-1], subject.args[::-1], strict=True)
            else:
                parts = (
                    subject.args
                    if pattern._kind == COMMUTATIVE
                    else signature.summands(pattern.head, subject)
                )
                sums.append((pattern.head, Counter(pattern.args), Counter(parts)))
    return True


def _without_known_patterns(
    signature: Signature, bindings: Bindings, problem: _SumToMatch
) -> _SumToMatch | None:
    """Cancel the patterns whose value is known. Return None if the subjects cannot fit the patterns."""
    head = problem[0]
    patterns = {}
    subjects = dict(problem[2])
    for pattern, times in problem[1].items():
        value = pattern if pattern.is_ground else bindings.get(pattern)
        if value is None:
            patterns[pattern] = times
            continue
        for part in signature.summands(head, value):
            left = subjects[part] = subjects.get(part, 0) - times
            if left < 0:
                return None
    subjects = {subject: count for subject, count in subjects.items() if count}
    # Only a flexible pattern can take several subjects, or none. Any other takes one with its own head.
    spare = Counter[str]()
    flexible_count = 0
    for subject, count in subjects.items():
        spare[subject.head] += count
    for pattern, times in patterns.items():
        if _is_flexible(signature, pattern):
            flexible_count += times
        else:
            spare[pattern.head] -= times
    left = spare.total()
    too_few = min(spare.values(), default=0) < 0 or (head not in signature.units and left < flexible_count)
    return None if too_few or (left and not flexible_count) else (head, patterns, subjects)


def _is_flexible(signature: Signature, pattern: Term) -> bool:
    """Say whether a substitution can change the pattern's head."""
    return pattern._kind == VARIABLE or signature.may_collapse(pattern)


def _branches(
    signature: Signature, bindings: Bindings, sums: list[_SumToMatch], tick: Tick
) -> Iterator[_MatchState]:
    """Yield the states after one choice: a subject for one pattern, or else the values for a whole sum."""
    remaining = []
    for problem in sums:
        if (smaller := _without_known_patterns(signature, bindings, problem)) is None:
            return
        if smaller[1]:
            remaining.append(smaller)
    if not remaining:
        yield bindings, [], []
        return
    if single := _single_choice(signature, remaining, tick):
        i, pattern, candidates = single
        head, patterns, subjects = remaining.pop(i)
        others = {other: count for other, count in patterns.items() if other is not pattern}
        for subject in candidates:
            rest = head, others, subjects | {subject: subjects[subject] - patterns[pattern]}
            yield dict(bindings), [(pattern, subject)], [*remaining, rest]
        return
    head, patterns, subjects = remaining.pop(
        min(range(len(remaining)), key=lambda i: _branching_estimate(remaining[i]))
    )
    # A variable gets no more of a subject than the other sums in which it stands can give it.
    caps = {pattern: list(subjects.values()) for pattern in patterns}
    for other_head, other_patterns, other_subjects in remaining:
        for pattern in patterns.keys() & other_patterns.keys() if other_head == head else ():
            most = (other_subjects.get(subject, 0) // other_patterns[pattern] for subject in subjects)
            caps[pattern] = list(map(min, caps[pattern], most))
    order = sorted(patterns, key=lambda pattern: (-patterns[pattern], sum(caps[pattern])))
    distributions = _distributions(
        signature, head, [(patterns[pattern], caps[pattern]) for pattern in order], subjects, tick
    )
    if all(pattern._kind == VARIABLE for pattern in order):
        for values in distributions:
            yield bindings | dict(zip(order, values, strict=False)), [], remaining
    else:
        for values in distributions:
            yield dict(bindings), list(zip(order, values, strict=True)), list(remaining)


def _single_choice(
    signature: Signature, sums: list[_SumToMatch], tick: Tick
) -> tuple[int, Term, list[Term]] | None:
    """Of the patterns that take exactly one subject, find the one with the fewest candidates.

    Return the position of its sum, the pattern and the candidates, or None if there is no such pattern.
    """
    best: tuple[int, Term, list[Term]] | None = None
    for i, (head, patterns, subjects) in enumerate(sums):
        for pattern, times in patterns.items():
            if _is_flexible(signature, pattern) and signature.kinds[head] != COMMUTATIVE:
                continue
            tick()
            candidates = [
                s for s, count in subjects.items() if count >= times and not signature.clash(pattern, s)
            ]
            if best is None or len(candidates) < len(best[2]):
                best = i, pattern, candidates
            if len(candidates) < 2:
                return best
    return best


def _branching_estimate(problem: _SumToMatch) -> int:
    return (len(problem[1]) - 1) * len(problem[2])


def _distributions(
    signature: Signature,
    head: str,
    takers: list[tuple[int, list[int]]],
    subjects: dict[Term, int],
    tick: Tick,
) -> Iterator[tuple[Term, ...]]:
    """Yield every way to deal the subjects out, as a term for each taker.

    A *taker* is a pattern, given as its multiplicity and a cap on each subject. It uses up its value once
    for each occurrence, and the last taker gets all that is left.
    """
    times = [count for count, _ in takers]
    whole = tuple(subjects.values())
    if gcd(*whole) % gcd(*times):
        return
    may_be_empty = head in signature.units
    last = len(takers) - 1

    @lru_cache(1 + tuning.cached_entries // (1 + len(whole)))
    def term(amounts: _Amounts, repeats: int = 1) -> Term:
        counts = amounts if repeats == 1 else (amount // repeats for amount in amounts)
        return signature.make(head, list(chain.from_iterable(map(repeat, subjects, counts))))

    def choices(level: int, available: _Amounts) -> Iterator[_Amounts]:
        """Yield what this taker may use up, so that the later ones can divide the rest."""
        own, caps = takers[level]
        divisor = gcd(*times[level + 1 :])
        options = [
            [used for used in range(0, min(count, cap * own) + 1, own) if (count - used) % divisor == 0]
            for count, cap in zip(available, caps, strict=True)
        ]
        return product(*options)

    if not last:
        yield (term(whole, times[0]),)
        return
    stack: list[tuple[tuple[Term, ...], _Amounts, Iterator[_Amounts]]] = [((), whole, choices(0, whole))]
    while stack:
        chosen, rest, pending = stack[-1]
        level = len(chosen)
        needed = 0 if may_be_empty else sum(times[level + 1 :])
        for used in pending:
            tick()
            left = tuple(map(sub, rest, used))
            if needed and (not any(used) or sum(left) < needed):
                continue
            if level + 1 < last:
                stack.append(((*chosen, term(used, times[level])), left, choices(level + 1, left)))
                break
            yield *chosen, term(used, times[level]), term(left, times[last])
        else:
            stack.pop()
