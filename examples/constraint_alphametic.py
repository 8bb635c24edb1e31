"""SEND + MORE = MONEY as an ordinary python-constraint Problem, solved through its equation's lattice."""

from constraint import AllDifferentConstraint, ExactSumConstraint, Problem
from slopes_constraints.adapters import python_constraint

WORDS = {"SEND": 1, "MORE": 1, "MONEY": -1}

weights: dict[str, int] = {}
for word, sign in WORDS.items():
    for place, letter in enumerate(reversed(word)):
        weights[letter] = weights.get(letter, 0) + sign * 10**place

problem = Problem()
for letter in weights:
    problem.addVariable(letter, range(1 if any(word[0] == letter for word in WORDS) else 0, 10))
problem.addConstraint(ExactSumConstraint(0, list(weights.values())), list(weights))
problem.addConstraint(AllDifferentConstraint())

for digits in python_constraint.solutions(problem):  # in place of problem.getSolutionIter()
    print("{} + {} = {}".format(*("".join(str(digits[letter]) for letter in word) for word in WORDS)))
