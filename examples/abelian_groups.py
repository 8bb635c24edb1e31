"""The usual rewrite system for abelian groups is locally confluent, and is not once a rule is removed."""

from slopes_constraints.rewriting import RewriteSystem
from slopes_constraints.unification import Theory

theory = Theory(ac=["+"])
RULES = ["X + 0 -> X", "X + -X -> 0", "-0 -> 0", "-(-X) -> X", "-(X + Y) -> -X + -Y"]

groups = RewriteSystem(theory, RULES)
print("-(a + -b) + a  =", groups.normal_form("-(a + -b) + a"))
report = groups.local_confluence()
print(f"All {report.checked} critical pairs join:", bool(report))

removed = RULES.pop(3)
report = RewriteSystem(theory, RULES).local_confluence()
print(f"Without {removed}:", bool(report))
print(min(map(str, report.unjoined), key=len))
