"""Makes a problem smaller before it is solved: substitutions, independent parts and implied rows."""

from .conditions import with_settled_conditions as with_settled_conditions
from .implied_rows import implied_equations as implied_equations
from .parts import Part as Part, independent_parts as independent_parts, join_parts as join_parts
from .substitution import presolve_problem as presolve_problem, without_presolve as without_presolve
