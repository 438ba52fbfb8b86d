"""Random small grammars, each written out as text and as the data that brute_force reads."""

import operator
from math import inf

from hypothesis import strategies as st

from tests.helpers.brute_force import ROOT, Case, Constraint, Rule, Said, Valency, Word

CATEGORIES = ["n", "V"]
LABELS = ["a", "left", "dep"]
FORMS = ["x", "é", "o'k"]
FEATURES = {"num": ["sg", "pl"], "per": ["1", "3"]}
WEIGHTS = [0.0, 0.0, 0.5, -1.25, 2.0, 0.1]
ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq, "!=": operator.ne}


def cases(longest=4):
    return st.randoms(use_true_random=True).map(lambda random: _Writer(random).case(longest))


class _Writer:
    def __init__(self, random):
        self.random, self.pick = random, random.choice

    def some(self, make, least, most):
        return [make() for _ in range(self.random.randint(least, most))]

    def chance(self, probability):
        return self.random.random() < probability

    def case(self, longest):
        projective, single_root = self.chance(0.55), self.chance(0.7)
        lexicon = {form: self.some(self.entry, 0 if self.chance(0.2) else 1, 2) for form in FORMS}
        sentence = [self.pick(FORMS) for _ in range(self.pick([1, 2, 3, 3, longest, longest, longest]))]
        anything = Said("_", lambda word, bindings: word is not ROOT)
        rules = [self.rule([Said("root", lambda word, bindings: word is ROOT)], [anything])]
        rules += [self.rule([anything], [anything])] * self.chance(0.7) + self.some(self.rule, 1, 4)
        self.random.shuffle(rules)
        valencies = self.some(self.valency, 0, 3)
        constraints = [self.constraint(variables) for variables in ("x", "xy", "xy") if self.chance(0.25)]
        numbers = [str(n) for n in range(1, len(sentence) + 1)]
        where = self.condition(numbers, 2) if self.chance(0.3) else None
        statements = [
            f"trees {'projective' if projective else 'nonprojective'}. roots {'one' if single_root else 'many'}.",
            *(
                f'{category}{_bracketed(features.items())} --> "{form}" weight {weight}.'
                for form, entries in lexicon.items()
                for category, features, weight in entries
            ),
            *(statement.text for statement in (*rules, *valencies, *constraints)),
        ]
        readings = [_readings(position, form, lexicon[form]) for position, form in enumerate(sentence, 1)]
        text = "\n".join(statements)
        return Case(projective, single_root, readings, rules, valencies, constraints, where, text, sentence)

    def entry(self):
        features = {name: self.pick(values) for name, values in FEATURES.items() if self.chance(0.6)}
        return self.pick(CATEGORIES), features, self.pick(WEIGHTS)

    def pattern(self):
        name = self.pick([*CATEGORIES, "_", "_", f'"{self.pick(FORMS)}"'])
        asked = [
            (feature, self.pick(["?v", "?v", "?w", values[0], f"{values[1]}|missing", "|".join(values)]))
            for feature, values in FEATURES.items()
            if self.chance(0.3)
        ]

        def matches(word, bindings):
            if word is ROOT or name not in ("_", word.category, f'"{word.features["form"]}"'):
                return False
            return all(
                feature not in word.features
                or bindings.setdefault(wanted, word.features[feature]) == word.features[feature]
                if wanted.startswith("?")
                else word.features.get(feature, "missing") in wanted.split("|")
                for feature, wanted in asked
            )

        return Said(name + _bracketed(asked), matches)

    def rule(self, heads=None, dependents=None):
        is_broad = heads is not None
        heads, dependents = heads or self.some(self.pattern, 1, 2), dependents or self.some(self.pattern, 1, 2)
        labels = self.random.sample(LABELS, self.random.randint(0, 2))
        side = "" if is_broad else self.pick(["", "left", "right"])
        weight, decay = self.pick(WEIGHTS), self.pick([0.0, 0.3, -0.1])
        condition = self.condition(["dep"], 1) if not is_broad and self.chance(0.4) else None
        upper, lower = (" | ".join(pattern.text for pattern in patterns) for patterns in (heads, dependents))
        text = self.pick([f"{upper} -> {lower}", f"{lower} <- {upper}"])
        text += f"{' as ' * bool(labels)}{' | '.join(labels)} {side} weight {weight} decay {decay}"
        text += f" if {condition.text}." if condition else "."
        return Rule(text, heads, dependents, labels, side, weight, decay, condition)

    def valency(self):
        pattern, labels = self.pattern(), self.random.sample(LABELS, self.random.randint(1, 2))
        written, least, most = self.pick(
            [("0..1", 0, 1)] * 4
            + [("1", 1, 1), ("0", 0, 0), ("0..2", 0, 2), ("1.. ", 1, inf), ("1..2", 1, 2), ("2", 2, 2)]
        )
        return Valency(f"valency {pattern.text}: {' | '.join(labels)} {written}.", pattern, labels, least, most)

    def constraint(self, variables):
        penalty, condition = self.pick([None, 0.75]), self.joined("implies", list(variables), 1)
        cost = f" penalty {penalty}" if penalty else ""
        return Constraint(
            f"constraint c({', '.join(variables)}){cost}: {condition.text}.", variables, condition, penalty
        )

    def condition(self, names, depth):
        if depth == 0 or self.chance(0.3):
            return self.pick([self.order, self.same_text])(names)
        if self.chance(0.2):
            inner = self.condition(names, depth - 1)
            return Said(f"not ({inner.text})", lambda *world: not inner.meaning(*world))
        return self.joined(self.pick(["and", "or", "implies"]), names, depth - 1)

    def joined(self, word, names, depth):
        first, second = self.condition(names, depth), self.condition(names, depth)
        truth = {"and": operator.and_, "or": operator.or_, "implies": operator.le}[word]
        return Said(f"({first.text}) {word} ({second.text})", lambda *w: truth(first.meaning(*w), second.meaning(*w)))

    def word(self, names):
        name = self.pick(names)
        head = Said("head" if name == "dep" else f"head({name})", lambda links, _: links[name].head)
        return self.pick([Said(name, lambda links, _: links[name].word), head] * 4 + [Said("root", lambda *_: ROOT)])

    def order(self, names):
        first, second = self.quantity(names), self.quantity(names)
        if self.chance(0.3):
            second = Said("1", lambda *_: 1)
        sign = self.pick(list(ORDERS))
        return Said(
            f"{first.text} {sign} {second.text}", lambda *w: ORDERS[sign](first.meaning(*w), second.meaning(*w))
        )

    def quantity(self, names):
        one, other = self.word(names), self.word(names)
        if self.chance(0.6) and not (one.text.isdecimal() and self.chance(0.8)):
            return Said(one.text, lambda *w: one.meaning(*w).position)

        def ends(*world):
            return sorted((one.meaning(*world).position, other.meaning(*world).position))

        def between(links, readings):
            low, high = ends(links, readings)
            return sum(any(word.category == "n" for word in options) for options in readings[low : max(low, high - 1)])

        distance = Said(f"distance({one.text}, {other.text})", lambda *w: ends(*w)[1] - ends(*w)[0])
        return self.pick([distance, Said(f"between({one.text}, {other.text}, n)", between)])

    def same_text(self, names):
        kind = self.pick(["cat", "form", *FEATURES, *(["label"] * 3 if names != ["dep"] else [])])
        first = self.text(kind, names)
        constants = {"cat": [*CATEGORIES, "root"], "form": FORMS, "label": [*LABELS, "root"], **FEATURES}[kind]
        if kind in FEATURES and self.chance(0.2):
            return Said(f"{first.text} = missing", lambda *w: first.meaning(*w) is None)
        if self.chance(0.5):
            listed = self.random.sample(constants, self.random.randint(1, 2))
            written = ", ".join(f'"{value.upper()}"' if kind == "form" else value for value in listed)
            return Said(f"{first.text} in ({written})", lambda *w: first.meaning(*w) in listed)
        second, equal = self.text(kind, names), self.chance(0.5)
        return Said(
            f"{first.text} {'=' if equal else '!='} {second.text}",
            lambda *w: (first.meaning(*w) is not None and first.meaning(*w) == second.meaning(*w)) == equal,
        )

    def text(self, kind, names):
        name, word = self.pick(names), self.word(names)
        if kind == "label":
            return Said(f"label({name})", lambda links, _: links[name].label)
        if kind == "cat":
            return Said(f"cat({word.text})", lambda *w: word.meaning(*w).category)
        written = f"form({word.text})" if kind == "form" else f"{word.text}[{kind}]"
        return Said(written, lambda *w: word.meaning(*w).features.get(kind))


def _bracketed(features):
    return f"[{', '.join(f'{name}={value}' for name, value in features)}]" if features else ""


def _readings(position, form, entries):
    best = {}
    for category, features, weight in sorted(entries or [(None, {}, 0.0)], key=lambda entry: entry[2]):
        best[category, frozenset(features.items())] = Word(position, category, {**features, "form": form}, weight)
    return list(best.values())
