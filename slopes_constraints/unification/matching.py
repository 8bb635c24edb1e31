"""Matching: only the patterns' variables are bound, and each matcher is found once."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, product
from math import gcd
from operator import mul

from ..geometry.lattice import Tick
from .signature import Bindings, Equation, Signature
from .terms import COMMUTATIVE, FREE, VARIABLE, Term

# A commutative or associative symbol, the patterns under it, and the subjects they must use up.
_Sum = tuple[str, dict[Term, int], dict[Term, int]]
_State = tuple[Bindings, list[Equation], list[_Sum]]

_CACHED_TERMS = 8192


def matchers(signature: Signature, pairs: Sequence[Equation], tick: Tick) -> Iterator[Bindings]:
    stack: list[Iterator[_State]] = [iter([({}, list(pairs)[::-1], [])])]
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
    signature: Signature, bindings: Bindings, equations: list[Equation], sums: list[_Sum], tick: Tick
) -> bool:
    """Do all that needs no choice, and say whether it went well."""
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


def _reduced(signature: Signature, bindings: Bindings, problem: _Sum) -> _Sum | None:
    """Take away the patterns whose value is known."""
    head, patterns, subjects = problem[0], {}, dict(problem[2])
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
    too_few = head not in signature.units and sum(patterns.values()) > sum(subjects.values())
    return None if too_few or (subjects and not patterns) else (head, patterns, subjects)


def _branches(signature: Signature, bindings: Bindings, sums: list[_Sum], tick: Tick) -> Iterator[_State]:
    remaining = []
    for problem in sums:
        if (smaller := _reduced(signature, bindings, problem)) is None:
            return
        remaining += [smaller] * bool(smaller[1])
    if not remaining:
        yield bindings, [], []
        return
    # A pattern that takes exactly one subject has few choices, so those go first.
    for i, (head, patterns, subjects) in enumerate(remaining):
        for pattern, times in patterns.items():
            is_open = pattern._kind == VARIABLE or signature.may_collapse(pattern)
            if is_open and signature.kinds[head] != COMMUTATIVE:
                continue
            others = {other: count for other, count in patterns.items() if other is not pattern}
            for subject, count in subjects.items():
                if count >= times and (is_open or subject.head == pattern.head):
                    rest = head, others, subjects | {subject: count - times}
                    yield dict(bindings), [(pattern, subject)], [*remaining[:i], *remaining[i + 1 :], rest]
            return
    head, patterns, subjects = remaining.pop(min(range(len(remaining)), key=lambda i: _width(remaining[i])))
    order = sorted(patterns, key=patterns.__getitem__, reverse=True)
    shares = _shares(signature, head, [patterns[pattern] for pattern in order], subjects, tick)
    if all(pattern._kind == VARIABLE for pattern in order):
        for values in shares:
            yield bindings | dict(zip(order, values, strict=False)), [], remaining
    else:
        for values in shares:
            yield dict(bindings), list(zip(order, values, strict=True)), list(remaining)


def _width(problem: _Sum) -> int:
    return (len(problem[1]) - 1) * len(problem[2])


def _shares(
    signature: Signature, head: str, times: list[int], subjects: dict[Term, int], tick: Tick
) -> Iterator[tuple[Term, ...]]:
    """Yield every way to deal the subjects out, where the kth share counts `times[k]` times.

    A multiset is one integer, with a digit for each subject.
    """
    counts = list(subjects.values())
    if gcd(*counts) % gcd(*times):
        return
    places = list(accumulate((count + 1 for count in counts[:-1]), mul, initial=1))[: len(counts)]
    may_be_empty = head in signature.units

    def digits(share: int) -> list[int]:
        return [share // place % (count + 1) for place, count in zip(places, counts, strict=True)]

    @lru_cache(_CACHED_TERMS)
    def term(share: int) -> Term:
        return signature.make(
            head, [s for s, n in zip(subjects, digits(share), strict=True) for _ in range(n)]
        )

    last = len(times) - 1
    whole = sum(map(mul, places, counts))
    if not last:
        yield (term(whole // times[0]),)
        return
    stack = [((), whole, _parts(digits(whole), places, times))]
    chosen: tuple[Term, ...]
    while stack:
        chosen, rest, choices = stack[-1]
        level = len(chosen)
        for share in choices:
            left = rest - times[level] * share
            if not may_be_empty and not (share and left):
                continue
            if level + 1 == last:
                yield *chosen, term(share), term(left // times[last])
                continue
            tick()
            available = digits(left)
            if may_be_empty or sum(available) >= sum(times[level + 1 :]):
                stack.append(((*chosen, term(share)), left, _parts(available, places, times[level + 1 :])))  # type: ignore[arg-type]
                break
        else:
            stack.pop()


def _parts(available: list[int], places: list[int], times: list[int]) -> Iterator[int]:
    """Yield the first share's choices that leave amounts which the other shares can divide."""
    divisor = gcd(*times[1:])
    options = [
        [n * place for n in range(count // times[0] + 1) if (count - n * times[0]) % divisor == 0]
        for count, place in zip(available, places, strict=True)
    ]
    total: Callable[[tuple[int, ...]], int] = sum
    return map(total, product(*options[::-1]))
