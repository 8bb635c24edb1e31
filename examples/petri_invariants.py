"""The place invariants of a readers-and-writers Petri net prove that nobody reads during a write."""

import slopes_constraints as sc

MARKING = {"idle": 5, "reading": 0, "writing": 0, "permits": 3}
TRANSITIONS = {
    "start reading": {"idle": -1, "permits": -1, "reading": 1},
    "stop reading": {"idle": 1, "permits": 1, "reading": -1},
    "start writing": {"idle": -1, "permits": -3, "writing": 1},
    "stop writing": {"idle": 1, "permits": 3, "writing": -1},
}

# An invariant weighs the places so that no transition changes the total.
invariants = sc.hilbert_basis(
    [[effect.get(place, 0) for place in MARKING] for effect in TRANSITIONS.values()]
)

reachable = sc.Model()
tokens = [reachable.natural(place) for place in MARKING]
for weights in invariants.tolist():
    conserved = sum(w * x for w, x in zip(weights, tokens, strict=True)) == sum(
        w * start for w, start in zip(weights, MARKING.values(), strict=True)
    )
    print(conserved)
    reachable.add(conserved)

reachable.add(reachable["reading"] >= 1, reachable["writing"] >= 1)
print("Reading during a write is", "impossible" if reachable.solve().is_empty else "not ruled out")
