import runpy
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parent.parent / "examples"
EXPECTED = {
    "reaction": ["1 KClO3 + 6 HCl -> 1 KCl + 3 H2O + 3 Cl2", "5 KClO3 + 6 HCl -> 5 KCl + 3 H2O + 6 ClO2"],
    "petri_invariants": ["reading + 3*writing + permits = 3", "is impossible"],
    "making_change": ["292 ways", "takes 3 coins", "take 20,000,000,003 coins"],
    "counting": [
        "1,225,914,276,768,514 tables",
        "13,333,398,333,445,333,413,833,354,500,001 ways",
        "above 43",
    ],
    "commutative_rings": ["9 rules", "-(b * b): True", "b * b: False", "=>  a * b"],
    "market_split": ["even splits: 1", "sell half: True"],
    "alphametic": ["526485 + 197485 = 723970", "solutions: 1"],
    "magic_squares": ["5 generators", "8 squares"],
    "cpsat_production": ["OPTIMAL", "{'flour': 0, 'sugar': 0}"],
    "abelian_groups": ["critical pairs join: True", "Without -(-X) -> X: False", "has the normal forms"],
    "constraint_alphametic": ["9567 + 1085 = 10652"],
    "cross_validation": [
        "proved",
        "refuted: a solution is missing",
        "the witness is the dropped row: True",
        "listing  agreed",
    ],
}


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.stem)
def test_example(path, capsys):
    runpy.run_path(str(path), run_name="__main__")
    printed = capsys.readouterr().out
    assert [line for line in EXPECTED[path.stem] if line not in printed] == []
