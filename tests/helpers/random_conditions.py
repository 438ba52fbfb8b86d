"""Random conditions, each with its meaning as a function of a `World`."""

import operator
from typing import NamedTuple

from tests.helpers.brute_force import ROOT, Patterns, Said, dependents, descendants, is_nonprojective
from tests.helpers.random_patterns import CATEGORIES, FEATURES, FORMS, LABELS, THE_ROOT, PatternWriter, either

SIGNS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq, "!=": operator.ne}
CONNECTIVES = {"and": operator.and_, "or": operator.or_, "implies": operator.le}
LIKES = [("?", ["x", "é"]), ("*[!éÉ]", ["x", "o'k"]), ("*'*", ["o'k"]), ("*", FORMS)]
NOUNS = Patterns("n", [lambda word, bindings: word.category == "n"])


class Scope(NamedTuple):
    """The words that a condition may mention, the names whose label it may ask for, and those whose subtree."""

    words: list[Said]
    labelled: list[str]
    trees: list[str]


def word(name):
    return Said(name, lambda world: world.named[name].word)


def head(name):
    return Said("head" if name == "dep" else f"head({name})", lambda world: world.named[name].head)


def scope_of(names, has_tree):
    words = [term(name) for name in names for term in (word, head)]
    return Scope(words, [name for name in names if name != "dep"], list(names) * has_tree)


def position(one):
    return Said(one.text, lambda world: one.meaning(world).position)


def distance(one, other):
    def meaning(world):
        return abs(one.meaning(world).position - other.meaning(world).position)

    return Said(f"distance({one.text}, {other.text})", meaning)


def number(value):
    return Said(str(value), lambda _: value)


def compared(first, sign, second):
    return Said(f"{first.text} {sign} {second.text}", lambda w: SIGNS[sign](first.meaning(w), second.meaning(w)))


def negated(inner):
    return Said(f"not ({inner.text})", lambda world: not inner.meaning(world))


def joined(first, connective, second):
    truth = CONNECTIVES[connective]
    return Said(f"({first.text}) {connective} ({second.text})", lambda w: truth(first.meaning(w), second.meaning(w)))


class ConditionWriter(PatternWriter):
    def condition(self, scope, depth):
        if depth == 0 or self.chance(0.3):
            return self.test(scope)
        if self.chance(0.2):
            return negated(self.condition(scope, depth - 1))
        return joined(self.condition(scope, depth - 1), self.pick(list(CONNECTIVES)), self.condition(scope, depth - 1))

    def test(self, scope):
        if scope.trees and self.chance(0.5):
            return self.pick([self.has, self.has, self.crossing, self.counted, self.counted, self.counted])(scope)
        return self.pick([self.numbers, self.numbers, self.texts, self.texts, self.matches])(scope)

    def word(self, scope):
        return Said("root", lambda _: ROOT) if self.chance(0.1) else self.pick(scope.words)

    def matches(self, scope):
        one, patterns = self.word(scope), self.patterns(has_variables=False)
        patterns = either([patterns, THE_ROOT]) if self.chance(0.15) else patterns
        return Said(f"{one.text} is {patterns.text}", lambda world: patterns.select(one.meaning(world)))

    def has(self, scope):
        name, (text, labels) = self.pick(scope.trees), self.labels()
        return Said(
            f"has({name}, {text})", lambda w: any(one.label in labels for one in dependents(w.tree, w.named[name].word))
        )

    def crossing(self, scope):
        name = self.pick(scope.trees)
        return Said(f"nonprojective({name})", lambda world: is_nonprojective(world.tree, world.named[name]))

    def counted(self, scope):
        other = self.pick([number(self.pick([0, 1, 1, 2]))] * 3 + [self.count(scope), self.quantity(scope)])
        first, second = self.random.sample([self.count(scope), other], 2)
        return compared(first, self.pick(list(SIGNS)), second)

    def count(self, scope):
        name, is_deep = self.pick(scope.trees), self.chance(0.4)
        inner = self.condition(Scope([word("d")] if is_deep else [word("d"), word(name)], ["d"], []), 1)

        def meaning(world):
            links = (descendants if is_deep else dependents)(world.tree, world.named[name].word)
            return sum(inner.meaning(world._replace(named={**world.named, "d": link})) for link in links)

        return Said(f"count(d {'below' if is_deep else 'under'} {name}: {inner.text})", meaning)

    def numbers(self, scope):
        second = number(self.pick([1, 1, 2])) if self.chance(0.3) else self.quantity(scope)
        return compared(self.quantity(scope), self.pick(list(SIGNS)), second)

    def quantity(self, scope):
        one, other = self.word(scope), self.word(scope)
        if self.chance(0.6) and not (one.text.isdecimal() and self.chance(0.8)):
            return position(one)
        return self.pick([distance, self.between])(one, other)

    def between(self, one, other):
        patterns = NOUNS if self.chance(0.4) else self.patterns(has_variables=False)

        def meaning(world):
            low, high = sorted((one.meaning(world).position, other.meaning(world).position))
            return sum(any(map(patterns.select, options)) for options in world.readings[low : max(low, high - 1)])

        return Said(f"between({one.text}, {other.text}, {patterns.text})", meaning)

    def texts(self, scope):
        kind = self.pick(["cat", "form", *FEATURES, *["label"] * (3 if scope.labelled else 0)])
        first = self.text(kind, scope)
        if kind in FEATURES and self.chance(0.2):
            return Said(f"{first.text} = missing", lambda world: first.meaning(world) is None)
        if kind == "form" and self.chance(0.5):
            pattern, forms = self.pick(LIKES)
            return Said(f'{first.text} like "{pattern}"', lambda world: first.meaning(world) in forms)
        if self.chance(0.5):
            written, listed = self.constants(kind)
            return Said(f"{first.text} in ({written})", lambda world: first.meaning(world) in listed)
        return self.alike(first, self.text(kind, scope))

    def constants(self, kind):
        if kind == "label" and self.chance(0.6):
            return self.labels(", ")
        values = {"cat": [*CATEGORIES, "root"], "form": FORMS, "label": [*LABELS, "root"], **FEATURES}[kind]
        listed = self.random.sample(values, self.random.randint(1, 2))
        return ", ".join(f'"{value.upper()}"' if kind == "form" else value for value in listed), listed

    def alike(self, first, second):
        equal = self.chance(0.5)
        return Said(
            f"{first.text} {'=' if equal else '!='} {second.text}",
            lambda w: (first.meaning(w) is not None and first.meaning(w) == second.meaning(w)) == equal,
        )

    def text(self, kind, scope):
        if kind == "label":
            name = self.pick(scope.labelled)
            return Said(f"label({name})", lambda world: world.named[name].label)
        return _text_of(self.word(scope), kind)

    def of_relatives(self):
        """A condition on x and y that only siblings, or a word and its head, can break; or one that is nearly so."""
        relation, ends = self.relation()
        scope = scope_of("xy", has_tree=False)
        demand = self.comparison(*ends) if self.chance(0.6) else self.condition(scope, 1)
        if self.chance(0.6):
            relation = joined(relation, "and", self.test(scope))
        spellings = [
            joined(relation, "implies", demand),
            negated(joined(negated(demand), "and", relation)),
            joined(negated(relation), "or", demand),
            joined(negated(demand), "implies", negated(relation)),
        ]
        return self.pick(spellings)

    def relation(self):
        """How x and y are related, and the two words that no arc joins: the siblings, or a word and its grandparent."""
        x, y = self.random.sample("xy", 2)
        siblings, upward = self.same_word(head(x), head(y)), self.same_word(head(x), word(y))
        if self.chance(0.8):
            relation = self.pick([siblings, siblings, upward, joined(siblings, "or", upward)])
            return relation, (word(x), head(y) if relation is upward else word(y))
        nearly = [
            compared(position(head(x)), "<=", position(head(y))),
            compared(distance(head(x), self.pick([head(y), word(y)])), "<=", number(1)),
            compared(distance(word(x), head(x)), "=", distance(word(x), head(y))),
            compared(self.between(head(x), head(y)), "=", number(0)),
            joined(self.pick([siblings, upward]), "or", self.test(scope_of("xy", has_tree=False))),
            self.alike(_text_of(head(x), "form"), _text_of(head(y), "form")),
        ]
        return self.pick(nearly), (word(x), word(y))

    def same_word(self, one, other):
        first, second = position(one), position(other)
        spellings = [
            compared(first, "=", second),
            compared(second, "=", first),
            negated(compared(first, "!=", second)),
            joined(compared(first, "<=", second), "and", compared(first, ">=", second)),
            compared(distance(one, other), *self.pick([("=", number(0)), ("<", number(1))])),
        ]
        return self.pick(spellings)

    def comparison(self, one, other):
        sign, kind = self.pick(list(SIGNS)), self.pick(["cat", "form", *FEATURES])
        comparisons = [
            compared(position(one), self.pick(["<", ">"]), position(other)),
            compared(distance(one, other), sign, number(self.pick([1, 2, 3]))),
            compared(distance(one, head("x")), sign, distance(other, head("x"))),
            compared(self.between(one, other), sign, number(self.pick([0, 1]))),
            *[self.alike(_text_of(one, kind), _text_of(other, kind))] * 2,
        ]
        return self.pick(comparisons)


def _text_of(one, kind):
    if kind == "cat":
        return Said(f"cat({one.text})", lambda world: one.meaning(world).category)
    written = f"form({one.text})" if kind == "form" else f"{one.text}[{kind}]"
    return Said(written, lambda world: one.meaning(world).features.get(kind))
