"""Random models, written with random human habits, come back the same or draw a message."""

import io
import re
import warnings
from random import Random

import pandas as pd
import pytest
from models import dot

import slopes_constraints as sc

NAMES = [
    ["x", "y", "z", "w"],
    ["apples", "pears", "figs", "plums"],
    ["größe", "café", "किताब", "λ"],
    ["a", "b", "c", "d"],
]
LABELS = ["carbon", "3pg", "# of coins", "Na", "#2", "row 1", "2-OG", "N/A cases"]
MARKERS = ["", "{}. ", "{}) ", "({}) ", "[{}] ", "- ", "* ", "• ", "Eq {}: ", "{} ", "{}\t", "({})\t"]
TAILS = [
    "",
    "",
    "   ({})",
    " ({})",
    "\t[{}]",
    " ... ({})",
    ".",
    ",",
    " (carbon)",
    "  # {}",
    " kg",
    " dollars",
]
TITLES = ["", "", "", "Homework\n", "Exercise 3\n", "Two sums, from the book\n\n", "Balance - draft\n"]


def random_system(random):
    names = random.choice(NAMES)[: random.randint(2, 4)]
    rows = [
        [random.choice([0, 1, 1, 2, 3, 12, -1, -2, -5]) for _ in names] for _ in range(random.randint(1, 4))
    ]
    rows[0] = [entry or 1 for entry in rows[0]]
    rows = [row for row in rows if any(row)]
    return names, rows, [random.randint(0, 20) for _ in rows]


def as_text(random, names, rows, sides):
    marker, tail = random.choice([("", ""), (random.choice(MARKERS), ""), ("", random.choice(TAILS))])
    times, start, lines = random.choice(["", " ", "*", " × "]), random.choice([1, 1, 1, 4]), []
    for number, (row, side) in enumerate(zip(rows, sides, strict=True), start):
        words = []
        for name, entry in zip(names, row, strict=True):
            if entry:
                words += ["-" if entry < 0 else "+", f"{abs(entry)}{times}{name}" if abs(entry) > 1 else name]
        words[:2] = [words[0].strip("+") + words[1]]
        gaps = [random.choice(["\n", "\n   ", *[" "] * 12]) for _ in range(len(words) + 1)]
        line = "".join(word + gap for word, gap in zip([*words, "="], gaps, strict=True)) + str(side)
        lines.append(marker.format(number) + line + tail.format(number))
    return "a.txt", random.choice(TITLES) + "\n".join(lines), names


def as_cells(random, names, rows, sides):
    zero, decimal = random.choice(["0", "", "0.0"]), random.choice(["", "", ".0"])
    header = [*names, *random.choice([["rhs"], ["="], ["RHS"], ["Right-hand side"], ["total"], ["Target"]])]
    body = [
        [f"{e}{decimal}" if e else zero for e in row] + [str(b)] for row, b in zip(rows, sides, strict=True)
    ]
    if random.random() < 0.2:
        header, body = [*names, "", header[-1]], [[*row[:-1], "=", row[-1]] for row in body]
    corner, labels = random.choice(
        [
            (None, None),
            (random.choice(["", "what", "element", "Constraint"]), random.sample(LABELS, len(rows))),
            (random.choice(["", "index", "No.", "#", "Unnamed: 0"]), range(random.randint(0, 1), 9)),
        ]
    )
    if corner is not None:
        header, body = (
            [corner, *header],
            [[str(label), *row] for label, row in zip(labels, body, strict=False)],
        )
    margin = [""] * random.choice([0, 0, 1])
    title = [[line] for line in random.choice(TITLES).replace(",", "").splitlines()]
    return [*title, *([*margin, *row] for row in (header, *body))]


def as_csv(random, names, rows, sides):
    separator, quote = random.choice(",;\t"), random.choice(["{}", "{}", '"{}"'])
    lines = [separator.join(map(quote.format, row)) for row in as_cells(random, names, rows, sides)]
    return "a.csv", "\n".join(lines), names


def as_workbook(random, names, rows, sides):
    stream, engine = io.BytesIO(), random.choice(["openpyxl", "odf"])
    cells = [
        [float(cell) if cell.lstrip("-").replace(".", "").isdigit() else cell or None for cell in row]
        for row in as_cells(random, names, rows, sides)
    ]
    pd.DataFrame([dict(enumerate(row)) for row in cells], dtype=object).to_excel(
        stream, header=False, index=False, engine=engine
    )
    return "book", stream.getvalue(), names


def as_normaliz(random, names, rows, sides):
    pairs = list(zip(rows, sides, strict=True))
    body = random.choice(
        [
            f"inhom_equations {len(rows)}\n" + "\n".join(" ".join(map(str, [*row, -b])) for row, b in pairs),
            f"inhom_equations {[[*row, -b] for row, b in pairs]}",
            f"constraints {len(rows)}\n" + "\n".join(" ".join(map(str, [*row, "=", b])) for row, b in pairs),
        ]
    )
    extras = random.choices(
        ["", "/* 1 2 */", "parallel_threads 2", "HilbertBasis", "Volume", "nonnegative"], k=2
    )
    text = "\n".join([f"amb_space {len(names)}", extras[0], body, extras[1]])
    return "a.in", random.choice(TITLES) + text, [f"x[{j + 1}]" for j in range(len(names))]


def saved(random, text):
    text = text.replace("\n", random.choice(["\n", "\r\n"]))
    try:
        return text.encode(random.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    except UnicodeError:
        return text.encode()


@pytest.mark.parametrize(
    ("write", "count"), [(as_text, 3000), (as_csv, 3000), (as_workbook, 60), (as_normaliz, 300)]
)
def test_never_another_model(write, count):
    same = 0
    for seed in range(count):
        random = Random(seed)
        names, rows, sides = random_system(random)
        name, content, names = write(random, names, rows, sides)
        meant = sc.Model()
        x = [meant.natural(name) for name in names]
        meant.add(dot(row, x) == side for row, side in zip(rows, sides, strict=True))
        stream = io.BytesIO(content if isinstance(content, bytes) else saved(random, content))
        stream.name = name
        with warnings.catch_warnings(record=True, action="always") as caught:
            try:
                # A label such as "Eq 1:" names its constraint.
                is_same = re.sub(r"(?m)^Eq [0-9]+: ", "", str(sc.read(stream))) == str(meant)
            except sc.InputError:
                continue
        assert is_same or any(warning.category is sc.InputWarning for warning in caught), content
        same += is_same
    assert same > 0.75 * count  # Some habits, such as units, can only draw a message.
