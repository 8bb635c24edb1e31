"""The one race, with generators and with functions that only tick."""

import threading

import pytest

import slopes_constraints as sc
from slopes_constraints.runs import Budget, Contender, GaveUp, Race, Step, in_turns, result_of


def working(work, steps, log, name):
    for _ in range(steps):
        log.append(name)
        yield Step(work)
    return name


def giving_up():
    yield Step(1)
    raise GaveUp


def test_turns_follow_the_clocks_and_the_shares():
    log = []
    race = Race(
        [Contender("a", working(2, 9, log, "a"), share=2), Contender("b", working(2, 2, log, "b"), 1.5)]
    )
    assert result_of(race.steps(), Budget()) == race.latest.name == "b"
    assert "".join(log) == "aabaabaa"


def test_one_that_gives_up_leaves_it_to_the_others():
    race = Race([Contender("a", giving_up()), Contender("b", working(1, 5, [], "b"))])
    assert result_of(race.steps(), Budget()) == "b"
    with pytest.raises(GaveUp):
        result_of(Race([Contender("a", giving_up())]).steps(), Budget())


def endless(budget):
    while True:
        budget.tick()


def beside_an_endless_favourite(functions, budget):
    race = Race(
        [Contender(str(k), in_turns(function, Budget()), 0.01) for k, function in enumerate(functions)]
    )
    return race.beside(lambda: endless(budget), budget), race.latest.name


def test_a_rival_answers_for_a_favourite_that_never_would():
    threads = threading.active_count()
    assert beside_an_endless_favourite([endless, lambda budget: []], Budget()) == ([], "1")
    assert threading.active_count() == threads


def test_a_quick_favourite_wins_alone():
    race = Race([Contender("slow", in_turns(endless, Budget()), 0.01)])
    assert (race.beside(lambda: 7, Budget()), race.latest) == (7, None)


def test_a_limit_ends_the_rivals_too():
    threads = threading.active_count()
    with pytest.raises(sc.LimitExceeded):
        beside_an_endless_favourite([endless], Budget(time_limit=0.2))
    assert threading.active_count() == threads


def test_a_rivals_failure_is_not_hidden():
    with pytest.raises(ZeroDivisionError):
        beside_an_endless_favourite([lambda budget: 1 // 0], Budget())
