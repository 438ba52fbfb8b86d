"""Patterns and conditions as Prolog goals."""

from collections.abc import Iterable, Sequence
from itertools import count

from declarative_dep.formats.prolog import atom, listed, number, operand
from declarative_dep.language import conditions as c
from declarative_dep.language.patterns import Feature, Pattern
from declarative_dep.language.rules import FORM_FEATURES, Settings

_RESERVED = (
    "Label",
    "Weight",
    "Distance",
    "HeadCategory",
    "DepCategory",
    "Run",
    "Lists",
    "Words",
)  # the compiler's own variables
COMPARISONS = {"=": "=:=", "<": "<", "<=": "=<"}


def conjunction(goals: Sequence[str]) -> str:
    return ", ".join(goals) or "true"


def disjunction(branches: Iterable[Sequence[str]]) -> list[str]:
    """Goals that succeed, at most once, if any branch does."""
    *others, last = map(list, branches)
    if not others:
        return last
    return [f"once(( {' ; '.join(map(conjunction, [*others, last]))} ))"]


def negation(goals: Sequence[str]) -> list[str]:
    return [f"\\+ {goals[0]}" if len(goals) == 1 else f"\\+ ( {conjunction(goals)} )"]


class Goals:
    """Goals for one clause. A word `x` has the variables `X`, `HeadOfX` and `LabelOfX`."""

    def __init__(self, settings: Settings, names: dict[c.Operand, str] | None = None) -> None:
        self._settings = settings
        self._names: dict[object, str] = dict(names.items()) if names else {}
        self._serial = count(1)

    def arc(self, word: c.Reference) -> str:
        """The term for a word's arc, with `_` for the parts that no goal has used."""
        parts = (c.Word(word), c.HeadOf(word), c.LabelOf(word))
        return f"arc({', '.join(self._names.get(part, '_') for part in parts)})"

    def pattern(self, pattern: Pattern, word: str, shared: set[str], may_be_root: bool = True) -> list[str]:
        """`shared` are the feature variables that occur twice or more; the others ask nothing."""
        goals = []
        if pattern.is_root:
            goals.append(f"root({word})")
        elif pattern.word is not None:
            goals.append(f"form({word}, {atom(self._settings.fold(pattern.word))})")
        elif may_be_root and pattern.category in (None, "root"):
            goals.append(f"\\+ root({word})")
        if pattern.category is not None:
            goals.append(f"category({word}, {atom(pattern.category)})")
        for feature in pattern.features:
            if feature.variable is None:
                goals += self._values(feature, word)
            elif feature.variable.name in shared:
                variable = self._variable(feature.variable, feature.variable.name)
                goals.append(f"feature({word}, {atom(feature.name)}, {variable})")
        return goals

    def _values(self, feature: Feature, word: str) -> list[str]:
        name = atom(feature.name)
        values = [atom(self._settings.comparable(feature.name, value)) for value in feature.values if value is not None]
        branches = [[f"lacks({word}, {name})"]] if None in feature.values else []
        if len(values) == 1:
            branches.insert(0, [f"value({word}, {name}, {values[0]})"])
        elif values:
            value = self._fresh("Value")
            branches.insert(0, [f"value({word}, {name}, {value})", f"memberchk({value}, {listed(values)})"])
        return disjunction(branches)

    def condition(self, condition: c.Condition) -> list[str]:
        match condition:
            case c.Not(c.Not(part)):
                return self.condition(part)
            case c.Not(c.Or(parts)) if any(isinstance(part, c.Not) for part in parts):
                return self.condition(c.And(tuple(map(c.Not, parts))))
            case c.Not(part):
                return negation(self.condition(part))
            case c.And(parts):
                return [goal for part in parts for goal in self.condition(part)]
            case c.Or(parts):
                return disjunction(map(self.condition, parts))
            case c.Is(word, patterns):
                return self._selects(patterns, self.word(word))
            case c.Like(c.FeatureOf(word, name), pattern):
                return [f"like({self.word(word)}, {name}, {atom(pattern)})"]
            case c.Missing(term):
                return negation(self._has_text(term, "_"))
            case c.Compare(_, c.LabelOf() | c.CategoryOf() | c.FeatureOf() | c.Constant(str())):
                return self._same_text(condition.left, condition.right)
            case c.Compare("=", c.Word() | c.HeadOf() as word, c.Root()):
                return [f"root({self.word(word)})"]
        assert isinstance(condition, c.Compare)
        goals: list[str] = []
        left, right = self.quantity(condition.left, goals), self.quantity(condition.right, goals)
        return [*goals, f"{left} {COMPARISONS[condition.operator]} {right}"]

    def value(self, term: c.Operand, goals: list[str]) -> str:
        """A variable for the text or number, after adding the goal that binds it. That fails if it is missing."""
        if isinstance(term, c.LabelOf):
            return self._label(term)
        if isinstance(term, c.CategoryOf | c.FeatureOf):
            goals += self._has_text(term, variable := self._fresh("Value"))
            return variable
        return self.quantity(term, goals)

    def _selects(self, patterns: Sequence[Pattern], word: str) -> list[str]:
        return disjunction(self.pattern(pattern, word, set()) for pattern in patterns)

    def _same_text(self, left: c.Operand, right: c.Operand) -> list[str]:
        if isinstance(left, c.LabelOf | c.Constant):
            left, right = right, left
        match right:
            case c.Constant(text):
                is_form = isinstance(left, c.FeatureOf) and left.name in FORM_FEATURES
                return self._has_text(left, operand(self._settings.fold(str(text)) if is_form else str(text)))
            case c.LabelOf():
                return self._has_text(left, self._label(right))
        value = self._fresh("Value")
        return [*self._has_text(left, value), *self._has_text(right, value)]

    def _has_text(self, term: c.Operand, value: str) -> list[str]:
        match term:
            case c.CategoryOf(word):
                return [f"category({self.word(word)}, {value})"]
            case c.FeatureOf(word, name):
                return [f"value({self.word(word)}, {atom(name)}, {value})"]
            case c.LabelOf():
                return [f"{self._label(term)} == {value}"]
        assert isinstance(term, c.Constant)
        return [f"{operand(str(term.value))} == {value}"]

    def quantity(self, term: c.Operand, goals: list[str]) -> str:
        """A number or a variable, after adding the goal that binds it."""
        match term:
            case c.Root():
                return "0"
            case c.Constant(int() | float() as value):
                return number(value)
            case c.Count():
                return self._names[term]
            case c.Distance(first, second):
                goal, name = f"distance({self.word(first)}, {self.word(second)}", "Distance"
            case c.Between(first, second, [Pattern(str(category), features=())]):
                goal, name = f"words_between({self.word(first)}, {self.word(second)}, {atom(category)}", "Count"
            case c.Between(first, second, patterns):
                test = conjunction(self._selects(patterns, other := self._fresh("Other")))
                goal, name = f"matching_between({self.word(first)}, {self.word(second)}, {other}, ({test})", "Count"
            case _:
                assert isinstance(term, c.WordOperand)
                goal, name = f"position({self.word(term)}", "At"
        goals.append(f"{goal}, {(variable := self._fresh(name))})")
        return variable

    def word(self, word: c.WordOperand) -> str:
        if isinstance(word, c.Root):
            return "word(0, 0, root, [])"
        return self._variable(word, str(word.reference), "HeadOf" if isinstance(word, c.HeadOf) else "")

    def _label(self, term: c.LabelOf) -> str:
        return self._variable(term, str(term.reference), "LabelOf")

    def _variable(self, key: object, written: str, prefix: str = "") -> str:
        if key not in self._names:
            name = prefix + written[:1].upper() + written[1:]
            is_usable = name.isascii() and name.isalpha() and name not in (*self._names.values(), *_RESERVED)
            self._names[key] = name if is_usable else self._fresh(prefix or "Var")
        return self._names[key]

    def _fresh(self, stem: str) -> str:
        return f"{stem}{next(self._serial)}"
