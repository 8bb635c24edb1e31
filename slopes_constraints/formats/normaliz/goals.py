"""The words of a Normaliz file that are no part of its problem: options, and goals such as HilbertBasis."""

from __future__ import annotations

import re

from ...problem import Problem

SWITCHES = frozenset({"total_degree", "convert_equations", "no_coord_transf", "list_polynomials", "verbose"})
# Each is followed by one number.
SETTINGS = frozenset(
    [
        "parallel_threads",
        "expansion_degree",
        "decimal_digits",
        "nr_coeff_quasipol",
        "face_codim_bound",
        "block_size_hollow_tri",
        "autom_codim_bound_vectors",
        "autom_codim_bound_mult",
        "gb_degree_bound",
        "gb_min_degree",
    ]
)

# Goals are in camel case. One plain word may be a mistyped constraint, so those are listed.
_GOAL = re.compile(
    r"[A-Z][a-z0-9]*[A-Z][A-Za-z0-9]*|Approximate|Automorphisms|Congruences|Dehomogenization|Descent"
    r"|Dynamic|Equations|Generators|Grading|Incidence|Integral|Lex|Multiplicity|Projection|Rank|Representations"
    r"|Static|Sublattice|Symmetrize|Triangulation|Volume"
)
# These choose Normaliz's algorithm or its arithmetic, or ask for a part of our answer.
_MET = re.compile(
    r"HilbertBasis|ModuleGenerators|MaximalSubspace|(No|Test|Exploit|Use)[A-Z].*|LongLong"
    r"|.*(Mode|Patches|Lex|Int)"
    r"|Approximate|BottomDecomposition|Descent|DistributedComp|Dynamic|FixedPrecision|FullConeDynamic|HSOP"
    r"|GradingIsPositive|KeepOrder|NakedDual|Projection(Float)?|SignedDec|Static|StrictIsoTypeCheck"
    r"|Symmetrize"
)
_POINTS = ("LatticePoints", "Deg1Elements", "NumberLatticePoints", "SingleLatticePoint")


def is_goal(word: str) -> bool:
    return _GOAL.fullmatch(word) is not None


def note_on(goal: str, problem: Problem) -> str | None:
    """Say what is given instead, if the goal asks for something else."""
    is_cone = not any(constraint.rhs for constraint in problem.constraints)
    if _MET.fullmatch(goal) or (goal == "LatticePoints" and not is_cone):
        return None
    given = "the Hilbert basis" if is_cone else "the module generators and the recession basis"
    if goal == "NumberLatticePoints" and not is_cone:
        return f"{goal} is computed by count, and not by solve"
    if is_cone and goal in _POINTS:
        given += "; for the points of degree 1, add the grading as an equation with the right-hand side 1"
    return f"{goal:.40} is not computed; solving gives {given}"
