"""The statements of constraint text.

line        = [statement] {";" [statement]}
statement   = ("integer" | "natural" | "boolean") name {"," name} ["in" set]
            | ("minimize" | "maximize") [":"] sum ["subject to" statement]
            | (rule | name "," name {"," name} relation side) [condition]
rule        = chain | sum "in" set
            | word "(" sum "," sum {"," sum} ")"
            | "table" "(" list "," rows ["," "allowed" "=" ("True" | "False")] ")"
            | "automaton" "(" list "," sum "," rows "," list ")"
            | "any_of" "(" alternative {"," alternative} ")"
set         = "{" sum [".." sum] {"," sum [".." sum]} "}"
rows        = "[" [row {"," row} [","]] "]", where a row is a list, also in round brackets
alternative = item | "{" item {"," item} "}" | "[" item {"," item} "]"
item        = rule | literal
condition   = ("if" | "only_if") (literals | "(" literals ")")
literals    = literal {("and" | ",") literal}
literal     = ["not" | "~"] name

A `word` is that of a kind of side condition, such as all_different.
Only `integer`, `natural` and `mod` are reserved. The other words name variables too, and are read as words
of the grammar only where no product or sum could stand.
"""

from __future__ import annotations

from itertools import chain, pairwise, takewhile

from ...geometry import Interval
from ..conditions import KINDS_BY_WORD, Automaton, Table
from .comparisons import COMPARISONS, ComparisonParser
from .sentences import Compared, NamedSum, Sentence
from .sums import MAX_NESTING, RULE_WORDS
from .tokens import Token

_SENSES = {stem + ending: f"{stem}imize" for stem in ("min", "max") for ending in ("", "imize", "imise")}

# The words that can start a statement and be prose as well.
OPENING_WORDS = frozenset({"boolean", "subject", *_SENSES, *KINDS_BY_WORD})


class StatementParser(ComparisonParser):
    def statements(self, label: str | None = None) -> None:
        """The label names the first, if that is a rule."""
        while self.next.kind != "end":
            if self.take(";"):
                continue
            if self.at_words("subject", "to"):
                self.position += 2
                self.take(":")
                continue
            word, after = self.next.word, self.tokens[self.position + 1].kind
            if word in ("integer", "natural") or (word == "boolean" and after == "name"):
                self.position += 1
                self.declaration(word)
            elif word.lower() in _SENSES and self.at_objective(after):
                self.objective()
                if self.at_words("subject", "to"):
                    continue
            else:
                self.whole_rule(label)
            label = None
            if self.next.kind not in (";", "end"):
                raise self.expected("';' or the end of the line")

    def declaration(self, kind: str) -> None:
        names = self.listed(lambda: self.expect("name", "a variable's name"))
        for name in names:
            if (before := self.stated.kinds.setdefault(self.mention(name), kind)) != kind:
                both = " and ".join(sorted((before, kind), reverse=True))
                raise self.error(f"{name.text} is declared both {both}", name)
        if kind != "boolean" and self.at_words("in", "{"):
            ranges = self.ranges()
            for name in names:
                if self.stated.values.setdefault(name.text, ranges) != ranges:
                    raise self.error(f"{name.text} is declared with two sets of values", name)

    def at_objective(self, after: str) -> bool:
        """In `max - x = 3`, max is a variable."""
        rest = list(takewhile(lambda token: token.kind != ";", self.tokens[self.position :]))
        if any(one.word.lower() == "subject" and other.word.lower() == "to" for one, other in pairwise(rest)):
            return True
        return after in ("name", "number", ":") or not any(token.kind in COMPARISONS for token in rest)

    def objective(self) -> None:
        word = self.expect("name", "minimize or maximize")
        if self.stated.objective:
            raise self.error("this is a second objective; a model has one", word)
        self.take(":")
        self.stated.objective = _SENSES[word.text.lower()], self.linear_sum()

    def whole_rule(self, label: str | None) -> None:
        rule = Sentence(self.next, self.comparison_of_each()) if self.at_list_of_names() else self.rule()
        if self.at_condition():
            rule.when = self.condition()
        rule.name = label
        self.stated.rules.append(rule)

    def rule(self) -> Sentence:
        start = self.next
        word = start.word.lower()
        if (word in KINDS_BY_WORD or word in RULE_WORDS) and self.at_call():
            self.position += 2
            rule = self.rule_in_brackets(word, start)
            self.expect(")", "',' or ')'")
            return rule
        side = self.side()
        if (side.modulus is None or side.remainder) and self.at_words("in", "{"):
            return Sentence(start, allowed=(side.remainder or side.value, self.ranges()))
        return Sentence(start, self.chain(side))

    def at_call(self) -> bool:
        kinds = [token.kind for token in self.tokens[self.position + 1 : self.position + 3]]
        return kinds[0] == "(" and kinds[1] != "mod"

    def rule_in_brackets(self, word: str, start: Token) -> Sentence:
        if word == "any_of":
            return self.any_of(start)
        if word == "table":
            return self.table(start)
        if word == "automaton":
            return self.automaton(start)
        sums = self.bracketed(self.sum, "a list") if self.next.kind == "[" else self.listed(self.sum)
        if len(sums) < 2:
            raise self.error(f"list each entry, as in {start.word}(x[0], x[1], x[2])", start)
        return Sentence(start, call=(KINDS_BY_WORD[word], sums, ()))

    def at_list_of_names(self) -> bool:
        """As in `x, y >= 0`. It stands on one line, since a heading may end in a comma."""
        last = self.position
        while self.tokens[last].kind == "name" and self.tokens[last + 1].kind == ",":
            last += 2
        if last == self.position or self.tokens[last].kind != "name":
            return False
        relation = self.tokens[last + 1]
        return relation.kind in COMPARISONS and relation.line is self.next.line

    def comparison_of_each(self) -> list[Compared]:
        self.stated.list_heads.append(self.next)
        names = [self.side()]
        while self.take(","):
            names.append(self.side())
        relation = self.tokens[self.position]
        self.position += 1
        right = self.side()
        return [compared for name in names for compared in self.comparisons([name, right], [relation])]

    def any_of(self, start: Token) -> Sentence:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise self.error(f"nesting is deeper than the limit of {MAX_NESTING}", start)
        first = self.next
        alternatives = self.listed(self.alternative)
        if first.kind == "[" and len(alternatives) == 1 and len(alternatives[0]) > 1:
            raise self.error("all of a list must hold; if one item is enough, drop its brackets", first)
        self.depth -= 1
        return Sentence(start, alternatives=alternatives)

    def alternative(self) -> list[Sentence]:
        if not (opening := self.take("{", "[")):
            return [self.item()]
        items = self.listed(self.item)
        closing = "}" if opening.kind == "{" else "]"
        self.expect(closing, f"',' or '{closing}'")
        return items

    def item(self) -> Sentence:
        is_name = self.next.kind == "name" and self.tokens[self.position + 1].kind in (",", "}", "]", ")")
        if is_name or self.at_negation():
            return Sentence(self.next, literal=self.literal())
        return self.rule()

    def table(self, start: Token) -> Sentence:
        sums = self.leading_list("table([x, y], [[1, 2], [3, 4]])")
        if not sums:
            raise self.error("a table needs at least one expression", start)
        entries = tuple(chain.from_iterable(self.rows(len(sums))))
        is_allowed = True
        if self.take(","):
            is_allowed = self.at_words("allowed", "=", "true")
            if not is_allowed and not self.at_words("allowed", "=", "false"):
                raise self.expected("allowed=True or allowed=False")
            self.position += 3
        return Sentence(start, call=(Table, sums, (entries, is_allowed)))

    def automaton(self, start: Token) -> Sentence:
        sums = self.leading_list("automaton([x, y], start, [(state, value, next), ...], [final, ...])")
        first = self.whole_number("a state is an integer")
        self.expect(",", "',' and the moves")
        moves = tuple(self.rows(3))
        self.expect(",", "',' and the final states")
        return Sentence(start, call=(Automaton, sums, ((first,), moves, self.integers())))

    def leading_list(self, example: str) -> list[NamedSum]:
        sums = self.bracketed(self.sum, f"a list, as in {example}")
        self.expect(",", f"',', as in {example}")
        return sums

    def rows(self, width: int) -> list[tuple[int, ...]]:
        def row() -> tuple[int, ...]:
            start = self.next
            entries = self.integers()
            if len(entries) != width:
                raise self.error(f"this row has {len(entries)} entries, but needs {width}", start)
            return entries

        return self.bracketed(row, "a list of rows, as in [[1, 2], [3, 4]]")

    def integers(self) -> tuple[int, ...]:
        brackets = "()" if self.next.kind == "(" else "[]"
        entries = self.bracketed(lambda: self.whole_number("this must be an integer"), "'['", brackets)
        return tuple(entries)

    def ranges(self) -> list[Interval]:
        self.position += 2
        ranges: list[Interval] = []
        while not ranges or self.take(","):
            start, low = self.next, self.whole_number()
            ranges.append((low, self.whole_number() if self.take("..") else low))
            if ranges[-1][1] < low:
                raise self.error("this range runs backwards", start)
        self.expect("}", "',' or '}'")
        return ranges

    def whole_number(self, advice: str = "a set lists integers and ranges, as in {1, 3, 5..9}") -> int:
        start, value = self.next, self.sum()
        if value.terms or value.constant.denominator != 1:
            raise self.error(advice, start)
        return value.constant.numerator

    def at_negation(self) -> bool:
        return self.next.kind == "~" or (
            self.next.word == "not" and self.tokens[self.position + 1].kind == "name"
        )

    def literal(self) -> tuple[Token, int]:
        is_negated = self.at_negation()
        if is_negated:
            self.position += 1
        name = self.expect("name", "a Boolean's name")
        self.mention(name)
        return name, 0 if is_negated else 1

    def condition(self) -> list[tuple[Token, int]]:
        self.position += 1
        bracketed = self.take("(")
        literals = [self.literal()]
        while self.take("name" if self.next.word == "and" else ","):
            literals.append(self.literal())
        if self.next.kind in COMPARISONS:
            raise self.error("a condition is made of Booleans, as in 'if a and not b'", self.next)
        if bracketed:
            self.expect(")", "')'")
        return literals
