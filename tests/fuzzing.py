"""Feeds damaged samples to a parser. Anything but a result or one of our errors is a fault.

For a long run under a cap on memory: python tests/fuzzing.py PARSER SECONDS
"""

import io
import resource
import sys
import warnings
from contextlib import suppress
from itertools import count
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from time import monotonic

import slopes_constraints as sc
from slopes_constraints.formats import parse_ari, parse_presentation
from slopes_constraints.unification import Theory

SAMPLES = {
    "text": [
        "Title 2\n1. integer k\n(2) 2x + 3k\n = 1 mod 5   (2)\n• 0 <= k <= 3; "
        "x in {1, 3..5} if not b\nboolean b",
        'maximize: 2x + "a b"\ns.t. all_different(x, y[0], 2(z - 1)^1)\n'
        "C: x != 1/2 (carbon) # c\n- x ≡ 1 (mod 3).",
    ],
    "csv": [
        'Title\n,x,y,,rhs,notes\n# of a,1,,<=,"1,5",hm\n3pg,1/2,2e1,=,4\n',
        "sep=;\n# x;y\nindex;0;1\n0;1;-1\n1;2 000;\n",
        "# a b rhs\n1 2 3\n|---|\n4 5 6",
    ],
    "normaliz": [
        "amb_space 2 /* c */\nequations 1 sparse\n1..2:2;\n"
        "constraints 1 symbolic\nx[1]~1(3);\nsigns 1 1 Volume",
        "amb_space auto inhom_congruences transpose [[1],[2],[3],[4]] "
        "parallel_threads 2 grading unit_vector 1",
        "1 2\n2 -3\nequations",
        "amb_space 2 cone 2 1 0 1 3 vertices 1 1 1 2 lattice 2 1 1 0 2 offset 1 0 subspace 0",
        "amb_space auto polytope [[0,1/2],[2,0],[1,1]] saturation unit_matrix",
    ],
    "json": [
        sc.to_json(sc.solve("integer k; 2x + 3k = 1 mod 5; y <= 1")),
        sc.to_json(sc.solve("maximize x/2; x <= 7")),
    ],
    "equations": ['ac: +, "a b"\nprecedence: - > +\nX + 0 = X; f(-X) -> "a;"  # c\nc: eq'],
    "4ti2": ["2 3\n1 1 -2\n0 1 -1\n"],
    "ari": ["(format ETRS) ; c\n(fun + 2 :theory AC) (fun 0 0) (fun - 1) (rule (+ x (- |x|)) 0)"],
    "term": ['f(X:Nat + -a^2, "B c", +(a, b, Y)) * -(Z + 0)^b'],
}
PIECES = [
    *"0123456789-+*/^%.,;:=<>()[]{}\"#'\\|~ \t\nxe_é\u0301²\0",
    "..",
    "mod ",
    " if ",
    "rhs",
    "(1)",
    "99999",
]


def damaged(random, parser):
    data = random.choice(SAMPLES[parser]).encode()
    for _ in range(random.randint(1, 6)):
        start, other = random.randrange(len(data) + 1), random.choice(SAMPLES[parser]).encode()
        copied = other[(at := random.randrange(len(other))) : at + random.randint(1, 20)]
        piece = random.choice([b"", random.randbytes(1), copied, *[random.choice(PIECES).encode()] * 4])
        repeats, cut = random.choice([*[1] * 20, 3, 300]), random.choice([0, 0, 1, 2, 8, 40])
        data = data[:start] + piece * repeats + data[start + cut :]
    return data


def feed(parser, data, folder):
    text = data.decode(errors="replace")
    with suppress(sc.SlopesError), warnings.catch_warnings(action="ignore", category=sc.InputWarning):
        if parser == "term":
            theory = Theory(ac=["+"])
            term = theory.term(text)
            assert theory.term(str(term)) == term
        elif parser == "ari":
            parse_ari(text)
        elif parser == "equations":
            parse_presentation(text, None, [], [])
        elif parser == "4ti2":
            Path(folder, "a.mat").write_bytes(data)
            sc.read(Path(folder, "a.mat"), time_limit=1)
        else:
            sc.read(io.BytesIO(data), parser if len(data) % 4 else None, time_limit=1)


def fuzz(parser, seeds):
    """Return how many inputs were tried."""
    tried = 0
    with TemporaryDirectory() as folder:
        for tried, seed in enumerate(seeds, 1):
            data = damaged(Random(seed), parser)
            try:
                feed(parser, data, folder)
            except Exception as error:
                raise AssertionError(f"input {tried}: {data!r}") from error
    return tried


def timed_seeds(seconds):
    end = monotonic() + seconds
    for seed in count():
        start = monotonic()
        yield seed
        assert monotonic() - start < 5, f"seed {seed} is too slow"
        if start > end:
            return


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
    print(sys.argv[1], fuzz(sys.argv[1], timed_seeds(float(sys.argv[2]))), "inputs")
