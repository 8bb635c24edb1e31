"""Normaliz's input format, so that its files of constraints and generators can be solved as they are.

As in Normaliz, the variables are naturals unless the file has an inequality or a generator of a cone, and
does not say `nonnegative`. A *goal* is a word such as HilbertBasis, which tells Normaliz what to compute.
"""

from __future__ import annotations

import re

from ...doubts import Doubts
from ...errors import ParseError
from ...geometry import identity
from ...matrices import MAX_ENTRIES
from ...model import Model, model_from_bare_line, model_of, problem_of
from ...numerals import Rational
from ...problem import Comparator, Declaration, LinearConstraint, Problem, integer_constraint
from ...runs import Tick
from ..decoding import without_title
from ..number_spellings import MAX_COLUMNS
from ..words import Words
from .generators import EXTRA_ENTRIES, GeneratorRows
from .goals import SETTINGS, SWITCHES, is_goal, note_on

_RationalRow = list[Rational]

_WORD = re.compile(r"[<>=]=?|\.\.|[][():;~≤≥]|(?:[^][():;~≤≥<>=\s,.]|\.(?!\.))+")
_COMMENT = re.compile(r"/\*(?:.*?(\*/)|.*)", re.DOTALL)
_SYMBOLIC_CONGRUENCE = re.compile(r"([^~]*)~(.*)\(([^()]*\)\s*)", re.DOTALL)
_COMPARISONS: dict[str, Comparator] = {"=": "=", "<=": "<=", ">=": ">=", "<": "<", ">": ">"}
_COMPARISONS |= {"≤": "<=", "≥": ">="}

# For each type of matrix: its comparison, and the entries that follow the coefficients.
_TABLES: dict[str, tuple[Comparator, tuple[str, ...]]] = {
    "equations": ("=", ()),
    "inequalities": (">=", ()),
    "strict_inequalities": (">=", ()),
    "congruences": ("=", ("modulus",)),
    "inhom_equations": ("=", ("constant",)),
    "inhom_inequalities": (">=", ("constant",)),
    "inhom_congruences": ("=", ("constant", "modulus")),
}
_VECTORS = ("signs", "strict_signs", "grading", "offset")
_EXTRA_ENTRIES = EXTRA_ENTRIES | {kind: len(extras) for kind, (_, extras) in _TABLES.items()}


def read_normaliz(text: str, doubts: Doubts, tick: Tick) -> Model:
    """Return the model, over the variables x[1], x[2] and so on. Options and gradings are passed over."""
    source = doubts.source
    unclosed = [comment.start() for comment in _COMMENT.finditer(text) if not comment[1]]
    if unclosed:
        raise Words(text, source, _WORD).error("this comment is never closed with */", unclosed[0])
    text = _COMMENT.sub(lambda comment: re.sub(r"[^\n]", " ", comment[0]), text)
    opening = r"\s*amb_space\b" if "amb_space" in text else r"\s*[0-9]+\s+[0-9]+\b"
    reader = _NormalizReader(Words(without_title(text, opening, source), source, _WORD, tick))
    problem = reader.problem()
    for goal, position in reader.goals.items():
        tick()
        if note := note_on(goal, problem):
            doubts.add("goal", reader.words.error(note, position).line, note)
    for kind, position in reader.empty_generators.items():
        note = f"{kind} has no rows, so it is passed over, as in Normaliz; a row of zeros means the origin"
        doubts.add("empty generators", reader.words.error(note, position).line, note)
    return model_of(problem)


class _NormalizReader:
    """Collects a file's constraints. `width`, the number of variables, is None until the file gives it."""

    def __init__(self, words: Words) -> None:
        self.words = words
        self.width: int | None = None
        self.constraints: list[LinearConstraint] = []
        self.generators = GeneratorRows(words)
        self.goals: dict[str, int] = {}
        self.empty_generators: dict[str, int] = {}
        self.entries = 0
        self.nonnegative = self.has_inequality = False
        self.zero_signs: ParseError | None = None

    def problem(self) -> Problem:
        words = self.words
        if words.skip("amb_space"):
            if not words.skip("auto"):
                self.set_width(words.count("the dimension", MAX_COLUMNS))
            while self.has_more():
                if not self.skip_goal_or_option():
                    self.item(words.take("an input type"))
        elif words.next.isdigit():
            while self.has_more():
                if not self.skip_goal_or_option():
                    self.old_style_matrix()
        else:
            raise words.error("a Normaliz file starts with amb_space", words.position)
        natural = self.nonnegative or not (self.has_inequality or self.generators.has_cone)
        if self.zero_signs and natural and not self.nonnegative:
            raise self.zero_signs
        variables = [
            Declaration(f"x[{j + 1}]", "natural" if natural else "integer", 0 if natural else None, None)
            for j in range(self.known_width())
        ]
        hulls = self.generators.hulls(len(variables), words.tick)
        generated = (constraint for hull in hulls for constraint in hull.constraints)
        return Problem(tuple(variables), (*self.constraints, *generated), hulls=hulls)

    def has_more(self) -> bool:
        """Skip any semicolons, and say whether a word is left."""
        while self.words.skip(";"):
            pass
        return bool(self.words.next)

    def skip_goal_or_option(self) -> bool:
        word = self.words.next
        if is_goal(word):
            self.goals.setdefault(word, self.words.position)
        elif word not in SWITCHES and word not in SETTINGS:
            return False
        self.words.take(word)
        if word in SETTINGS:
            self.words.integer(f"the value of {word}")
        return True

    def set_width(self, width: int) -> None:
        if not 0 < width <= MAX_COLUMNS:
            raise self.words.error(f"the dimension must be from 1 to the limit of {MAX_COLUMNS:,}")
        if self.width not in (None, width):
            raise self.words.error(f"this row is for {width} variables, but there are {self.width}")
        self.width = width

    def known_width(self) -> int:
        if self.width is None:
            raise self.words.error("amb_space auto needs a matrix in brackets first, to give the dimension")
        return self.width

    def item(self, kind: str) -> None:
        """Read what follows the input type `kind`."""
        if kind in _EXTRA_ENTRIES:
            self.has_inequality |= "inequalities" in kind
            position = self.words.position
            self.table(kind)
            self.note_if_empty(kind, position)
        elif kind in _VECTORS:
            self.add_row(kind, self.vector())
        elif kind == "constraints":
            count = self.words.count("the number of constraints")
            symbolic = self.words.skip("symbolic")
            for _ in range(count):
                self.symbolic_constraint() if symbolic else self.tabular_constraint()
        elif kind == "nonnegative":
            self.nonnegative = True
        elif kind == "no_pos_orth_def":
            self.has_inequality = True
        else:
            raise self.unsupported(kind)

    def note_if_empty(self, kind: str, position: int) -> None:
        # An empty subspace adds no line, however it is read.
        if kind in EXTRA_ENTRIES and kind != "subspace" and not self.generators.has_rows(kind):
            self.empty_generators[kind] = position

    def unsupported(self, kind: str) -> ParseError:
        if kind[0].isalpha():
            return self.words.error(
                f"the input type {kind:.40} is not supported; only constraints and generators are"
            )
        return self.words.error(f"expected an input type, found {kind!r:.40}; is the count of rows right?")

    def old_style_matrix(self) -> None:
        """Read a matrix of the format without amb_space: its shape, its entries, then its type."""
        words = self.words
        height, width = words.shape()
        rows = [self.dense(width) for _ in range(height if width else 0)]
        self.has_more()
        kind = words.take("the type of the matrix above")
        if kind not in _EXTRA_ENTRIES and kind not in _VECTORS:
            raise self.unsupported(kind)
        self.has_inequality |= "inequalities" in kind
        self.set_width(width - _EXTRA_ENTRIES.get(kind, 0))
        for row in rows:
            self.add_row(kind, row)
        self.note_if_empty(kind, words.position)

    def table(self, kind: str) -> None:
        words = self.words
        extra = _EXTRA_ENTRIES[kind]
        transposed = words.skip("transpose")
        rows: list[_RationalRow] = []
        if words.skip("["):
            while self.has_more() and words.next != "]":
                rows.append(self.bracketed())
                if len(rows[-1]) != len(rows[0]):
                    raise words.error("the rows of this matrix have different lengths")
            words.expect("]")
        elif words.skip("unit_matrix"):
            width = self.known_width() + extra
            self.count_entries(width * width)
            rows = [list(unit) for unit in identity(width)]
        else:
            count = words.count("the number of rows")
            width = self.known_width() + extra
            self.count_entries(count * width)
            read = self.sparse if words.skip("sparse") else self.dense
            for _ in range(width if transposed else count):
                rows.append(read(count if transposed else width))
                if not transposed:
                    self.add_row(kind, rows.pop())
        for row in map(list, zip(*rows, strict=True)) if transposed else rows:
            self.set_width(len(row) - extra)
            self.add_row(kind, row)

    def count_entries(self, entries: int) -> None:
        """Count entries before they are allocated, since a short sparse matrix can stand for a huge one."""
        self.entries += entries
        if self.entries > MAX_ENTRIES:
            raise self.words.error(f"the matrices have more than the limit of {MAX_ENTRIES:,} entries")

    def vector(self) -> _RationalRow:
        if self.words.next == "[":
            row = self.bracketed()
            self.set_width(len(row))
            return row
        width = self.known_width()
        self.count_entries(width)
        if self.words.skip("unit_vector"):
            position = self.index(width)
            return [int(j == position) for j in range(width)]
        return self.sparse(width) if self.words.skip("sparse") else self.dense(width)

    def entry(self) -> Rational:
        self.has_more()
        return self.words.number("a number")

    def dense(self, width: int) -> _RationalRow:
        return [self.entry() for _ in range(width)]

    def bracketed(self) -> _RationalRow:
        self.words.expect("[")
        row = []
        while self.has_more() and self.words.next != "]":
            row.append(self.entry())
        self.words.expect("]")
        return row

    def index(self, width: int) -> int:
        position = self.words.integer("a position")
        if not 1 <= position <= width:
            raise self.words.error(f"the position must be from 1 to {width}")
        return position - 1

    def sparse(self, width: int) -> _RationalRow:
        row: _RationalRow = [0] * width
        while not self.words.skip(";"):
            first = self.index(width)
            last = self.index(width) if self.words.skip("..") else first
            if last < first:
                raise self.words.error("this range of positions runs backwards")
            self.words.expect(":")
            row[first : last + 1] = [self.words.number("a number")] * (last + 1 - first)
        return row

    def add_row(self, kind: str, row: _RationalRow) -> None:
        if kind in _TABLES:
            comparison, extras = _TABLES[kind]
            after = dict(zip(extras, row[self.width :], strict=True))
            rhs = 1 if kind == "strict_inequalities" else -after.get("constant", 0)
            self.add(row[: self.width], comparison, rhs, after.get("modulus"))
        elif kind in EXTRA_ENTRIES or kind == "offset":
            self.generators.add(kind, row)
        elif kind != "grading":
            self.add_signs(row, int(kind == "strict_signs"))

    def add_signs(self, signs: _RationalRow, least: int) -> None:
        if not set(signs) <= {-1, 0, 1}:
            raise self.words.error("a sign must be -1, 0 or 1")
        self.constraints += [
            integer_constraint({j: sign}, ">=", least) for j, sign in enumerate(signs) if sign
        ]
        self.has_inequality |= any(signs)
        if not any(signs):
            self.zero_signs = self.words.error(
                "all-zero signs are ambiguous: Normaliz 3.9 then assumes x >= 0 and 3.11 does not; "
                "write 'nonnegative' for that, or 'inequalities 0' for integers"
            )

    def add(
        self, row: _RationalRow, comparison: Comparator, rhs: Rational, modulus: Rational | None = None
    ) -> None:
        if modulus is not None:
            if not modulus or any(entry.denominator != 1 for entry in (*row, rhs, modulus)):
                raise self.words.error("a congruence needs integers, and a modulus that is not 0")
            modulus = abs(int(modulus))
        self.has_inequality |= comparison != "="
        self.constraints.append(
            integer_constraint(dict(enumerate(row)), comparison, rhs, int(modulus or 0) or None)
        )

    def tabular_constraint(self) -> None:
        row = self.dense(self.known_width())
        self.has_more()
        relation = self.words.take("a relation")
        if relation == "~":
            rhs = self.entry()
            self.words.expect("(")
            self.add(row, "=", rhs, self.entry())
            self.words.expect(")")
        elif relation in _COMPARISONS:
            self.add(row, _COMPARISONS[relation], self.entry())
        else:
            raise self.words.error(f"expected =, <=, >=, <, > or ~, found {relation!r:.40}")

    def symbolic_constraint(self) -> None:
        """Read a constraint such as `x[1] + 2x[2] >= 3;` with the parser of constraint text."""
        words = self.words
        width = self.known_width()
        self.has_more()
        start = words.position
        end = words.text.find(";", start)
        if end < 0:
            raise words.error("expected a constraint that ends with ';'", start)
        text = re.sub(r"\s", " ", words.text[start:end])
        if "#" in text:
            raise words.error("a comment is written /* like this */", start + text.index("#"))
        if congruence := _SYMBOLIC_CONGRUENCE.fullmatch(text):
            text = f"{congruence[1]}={congruence[2]} mod ({congruence[3]}"
        try:
            model = model_from_bare_line(text, words.tick)
        except ParseError as error:
            raise words.error(error.reason, min(start + (error.column or 1) - 1, end)) from None
        stated = problem_of(model)
        if not stated.constraints or stated.conditions or model.objective:
            raise words.error("expected a linear constraint", start)
        positions = []
        for variable in stated.variables:
            match = re.fullmatch(r"x\[([1-9][0-9]{0,8})\]", variable.name)
            if not match or int(match[1]) > width:
                raise words.error(f"{variable.name:.40} is not one of x[1] to x[{width}]", start)
            positions.append(int(match[1]) - 1)
        for c in stated.constraints:
            self.has_inequality |= c.relation != "="
            self.constraints.append(
                integer_constraint({positions[j]: a for j, a in c.terms}, c.relation, c.rhs, c.modulus)
            )
        words.move_to(end + 1)
