"""What the words of a table's header and margin say, and which cells look like values."""

from __future__ import annotations

import re
import unicodedata

from ...problem import Comparator

COMPARISONS: dict[str, Comparator] = {"=": "=", "==": "=", "<": "<", ">": ">"}
COMPARISONS |= dict.fromkeys(["<=", "=<", "≤", "⩽", "atmost"], "<=")
COMPARISONS |= dict.fromkeys([">=", "=>", "≥", "⩾", "atleast"], ">=")


def _keys(words: str) -> frozenset[str]:
    return frozenset(words.split())


RIGHT_SIDES = _keys(
    "rhs righthandside righthandsides rightside righthand equals equalto rechteseite secondmembre"
)
# These name variables too.
TOTALS = _keys("total totals sum target constant const result summe gesamt somme suma totale ergebnis")
AMOUNTS = _keys("value amount quantity goal answer balance right net b")
LIMITS = _keys(
    "limit capacity available availability budget supply stock max maximum demand required requirement need "
    "needed min minimum bound"
)
ROW_BOUNDS = _keys("min minimum max maximum lower upper lowerbound upperbound lb ub")
INDICES = _keys("index idx id no nr num row rowid # unnamed0 level0 eq eqn equation constraint")
LABELS = INDICES | _keys("name label element metabolite species resource item place node nutrient ingredient")
COUNTERS = LABELS | _keys("number line step case year month week day period")
REMARKS = _keys("note notes comment comments remark remarks unit units description source")
# A row with such a label is probably no equation.
OTHER_ROWS = RIGHT_SIDES | _keys(
    "objective obj minimize maximize minimise maximise min max minimum maximum lower upper lowerbound "
    "upperbound bound bounds lb ub total totals sum target goal solution"
)

# A number however it is dressed, or what a program writes for a missing one. "Na" is sodium.
_VALUE = re.compile(
    r"[\W_]*\d[\W\d_]*([eE][-+−]?\d+)?|(?!Na$)(?i:-?(nan|inf|<?n/?a>?|null|none|true|false)|#[A-Z/0]+[!?]?)"
)


def key_of(heading: str) -> str:
    """The heading in small letters, without spaces, dashes and a closing remark in brackets."""
    plain = re.sub(r"(?<=\S)\s*[(\[].*", "", unicodedata.normalize("NFKC", heading).lower())
    return re.sub(r"[\s_.:'\u2010-\u2015-]", "", plain)


def looks_like_a_value(cell: str) -> bool:
    return _VALUE.fullmatch(cell) is not None


def looks_like_a_symbol(heading: str) -> bool:
    return re.fullmatch(r"[^\W\d]_?(\d*|\[\d+\])", heading) is not None


def holds_mathematics(cell: str) -> bool:
    return re.search(r"[0-9=<>≤≥+*]", cell) is not None
