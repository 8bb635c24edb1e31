"""Feeds damaged samples to a parser. Anything but a result or one of our errors is a fault.

For a long run under a cap on memory: python tests/fuzzing.py PARSER SECONDS
"""

import io
import resource
import sys
import warnings
import zipfile
from contextlib import suppress
from itertools import count
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from time import monotonic

import slopes_constraints as sc
from slopes_constraints.formats import FORMAT_NAMES, FORMATS, parse_ari, parse_presentation
from slopes_constraints.unification import Theory


def workbook(*rows):
    """Return an .ods file. It has no date, so a seed always gives the same bytes."""
    space = 'xmlns:{0}="urn:oasis:names:tc:opendocument:xmlns:{0}:1.0"'
    spaces = " ".join(map(space.format, ("office", "table", "text")))
    cell = "<table:table-cell><text:p>{}</text:p></table:table-cell>"
    table = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in rows)
    members = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="a">{table}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>",
    }
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return packed.getvalue()


# The first sample of a format is a plain file, which draws no warning.
SAMPLES = {
    "text": [
        "integer k\n2x + 3k = 1 mod 5; 0 <= k <= 3\n",
        "Title 2\n1. integer k\n(2) 2x + 3k\n = 1 mod 5   (2)\n• 0 <= k <= 3; "
        "x in {1, 3..5} if not b\nboolean b",
        'maximize: 2x + "a b"\ns.t. all_different(x, y[0], 2(z - 1)^1)\n'
        "C: x != 1/2 (carbon) # c\n- x ≡ 1 (mod 3).",
    ],
    "csv": [
        "x,y,z\n2,3,-5\n1,-1,0\n",
        'Title\n,x,y,,rhs,notes\n# of a,1,,<=,"1,5",hm\n3pg,1/2,2e1,=,4\n',
        "sep=;\n# x;y\nindex;0;1\n0;1;-1\n1;2 000;\n",
        "# a b rhs\n1 2 3\n|---|\n4 5 6",
    ],
    "normaliz": [
        "amb_space 2\nequations 1 sparse\n1:2 2:-3;\nconstraints 1 symbolic\nx[1]~1(3);\nsigns 1 1",
        "amb_space 2 /* c */\nequations 1 sparse\n1..2:2;\n"
        "constraints 1 symbolic\nx[1]~1(3);\nsigns 1 1 Volume",
        "amb_space auto inhom_congruences transpose [[1],[2],[3],[4]] "
        "parallel_threads 2 grading unit_vector 1",
        "1 2\n2 -3\nequations",
        "amb_space 2 cone 2 1 0 1 3 vertices 1 1 1 2 lattice 2 1 1 0 2 offset 1 0 subspace 0",
        "amb_space auto polytope [[0,1/2],[2,0],[1,1]] saturation unit_matrix",
    ],
    "json": [
        (Path(__file__).parent / "data/result-v1.json").read_text(),
        sc.to_json(sc.solve("integer k; 2x + 3k = 1 mod 5; y <= 1")),
        sc.to_json(sc.solve("maximize x/2; x <= 7")),
    ],
    "4ti2": ["2 3\n1 1 -2\n0 1 -1\n"],
    "workbook": [workbook(["x", "y", "rhs"], [3, 2, 12])],
    "old workbook": [b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0"],
    "bare numbers": ["1 1 -2\n"],
    "equations": ['ac: +, "a b"\nprecedence: - > +\nX + 0 = X; f(-X) -> "a;"  # c\nc: eq'],
    "ari": ["(format ETRS) ; c\n(fun + 2 :theory AC) (fun 0 0) (fun - 1) (rule (+ x (- |x|)) 0)"],
    "term": ['f(X:Nat + -a^2, "B c", +(a, b, Y)) * -(Z + 0)^b'],
}
BY_NAME = {form.name: form for form in FORMATS}
PARSERS = [*BY_NAME, "equations", "ari", "term"]
PIECES = [
    *"0123456789-+*/^%.,;:=<>()[]{}\"#'\\|~ \t\nxe_é\u0301²\0",
    "..",
    "mod ",
    " if ",
    "rhs",
    "(1)",
    "99999",
]


def as_bytes(sample):
    return sample.encode() if isinstance(sample, str) else sample


def saved(form, data, folder):
    path = Path(folder, "a" + "".join(form.suffixes[:1]))
    path.write_bytes(data)
    return path


def damaged(random, parser):
    data = as_bytes(random.choice(SAMPLES[parser]))
    for _ in range(random.randint(1, 6)):
        start, other = random.randrange(len(data) + 1), as_bytes(random.choice(SAMPLES[parser]))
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
        elif parser in FORMAT_NAMES:
            sc.read(io.BytesIO(data), parser if len(data) % 4 else None, time_limit=1)
        else:
            sc.read(saved(BY_NAME[parser], data, folder), time_limit=1)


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
