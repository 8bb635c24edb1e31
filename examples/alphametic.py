"""DONALD + GERALD = ROBERT, where each letter is another digit."""

import slopes_constraints as sc

WORDS = ["DONALD", "GERALD", "ROBERT"]

model = sc.Model()
digit = {letter: model.natural(letter, upper=9) for letter in sorted(set("".join(WORDS)))}
first, second, total = (sum(10**k * digit[c] for k, c in enumerate(reversed(word))) for word in WORDS)
model.add(first + second == total, sc.all_different(digit.values()))
model.add(digit[word[0]] != 0 for word in WORDS)

if solution := model.first():
    print("{} + {} = {}".format(*("".join(str(solution[c]) for c in word) for word in WORDS)))
print("solutions:", len(list(model.points())))
