"""Random small grammars, each written out as text and as the data that brute_force reads."""

from math import inf

from hypothesis import strategies as st

from tests.helpers.brute_force import Case, Constraint, Order, Rule, Valency, Word, has_more_candidates
from tests.helpers.random_conditions import ConditionWriter, joined, scope_of
from tests.helpers.random_patterns import ANY_WORD, CATEGORIES, FEATURES, FORMS, LABELS, THE_ROOT, bracketed

WEIGHTS = [0.0, 0.0, 0.5, -1.25, 2.0, 0.1]
MOST_CANDIDATES = 1500


def cases(longest=4):
    return st.randoms(use_true_random=True).map(lambda random: Writer(random).mixed_case(longest))


class Writer(ConditionWriter):
    def mixed_case(self, longest=4):
        """A case that may have a little of everything."""
        classes = self.classes()
        length = self.pick([1, 2, 3, 3, longest, longest, longest])
        rules = [self.rule(ANY_WORD, ANY_WORD)] * self.chance(0.7) + self.some(self.rule, 1, 4)
        kinds = [self.order, self.on_one_word, self.on_relatives, self.on_any_pair]
        statements = self.some(self.valency, 0, 2) + [make() for make in kinds if self.chance(0.3)]
        return self.case(self.chance(0.55), length, classes, rules, statements, has_query=self.chance(0.3))

    def focused_case(self, kind):
        """A longer sentence with many trees, under one or two statements of a kind, or under a query alone."""
        classes, projective = self.classes(), self.chance(0.7)
        rules = [self.rule(ANY_WORD, ANY_WORD), self.rule()]
        statements = [] if kind == "query" else self.some(getattr(self, kind), 1, 2)
        return self.case(projective, 5 if projective else 4, classes, rules, statements, has_query=kind == "query")

    def case(self, projective, length, classes, rules, statements, has_query):
        single_root = self.chance(0.7)
        rules = self.random.sample([self.rule(THE_ROOT, ANY_WORD), *rules], len(rules) + 1)
        lexicon = {form: [self.entry() for _ in range(self.pick([0, 1, 1, 1, 1, 1, 2, 2]))] for form in FORMS}
        sentence = [self.pick(FORMS) for _ in range(length)]
        lines = [
            f"trees {'projective' if projective else 'nonprojective'}. roots {'one' if single_root else 'many'}.",
            *(
                f'{category}{bracketed(features.items())} --> "{form}" weight {weight}.'
                for form, entries in lexicon.items()
                for category, features, weight in entries
            ),
            *(statement.text for statement in (*rules, *statements)),
            *reversed(classes),
        ]
        readings = [_readings(position, form, lexicon[form]) for position, form in enumerate(sentence, 1)]
        by_kind = ([one for one in statements if isinstance(one, kind)] for kind in (Valency, Order, Constraint))
        case = Case(projective, single_root, readings, rules, *by_kind, None, "\n".join(lines), sentence)
        while has_more_candidates(case, MOST_CANDIDATES):
            case = case._replace(readings=case.readings[:-1], sentence=case.sentence[:-1])
        numbers = [str(n) for n in range(1, len(case.sentence) + 1)]
        return case._replace(where=self.condition(scope_of(numbers, has_tree=True), 2) if has_query else None)

    def entry(self):
        features = {name: self.pick(values) for name, values in FEATURES.items() if self.chance(0.6)}
        return self.pick(CATEGORIES), features, self.pick(WEIGHTS)

    def rule(self, heads=None, dependents=None):
        is_broad = heads is not None
        heads, dependents = (given or self.patterns(has_variables=True) for given in (heads, dependents))
        written, labels = self.labels() if self.chance(0.7) else ("", [])
        side = "" if is_broad else self.pick(["", "left", "right"])
        weight, decay = self.pick(WEIGHTS), self.pick([0.0, 0.3, -0.1])
        condition = self.condition(scope_of(["dep"], has_tree=False), 1) if not is_broad and self.chance(0.4) else None
        text = self.pick([f"{heads.text} -> {dependents.text}", f"{dependents.text} <- {heads.text}"])
        text += f"{' as ' * bool(labels)}{written} {side} weight {weight} decay {decay}"
        text += f" if {condition.text}." if condition else "."
        return Rule(text, heads, dependents, labels, side, weight, decay, condition)

    def valency(self):
        patterns, (listed, labels) = self.pattern(has_variables=True), self.labels()
        if self.chance(0.15):
            return Valency(f"unique {listed}.", ANY_WORD, labels, 0, 1)
        written, least, most = self.pick(
            [("0..1", 0, 1)] * 4
            + [("1", 1, 1), ("0", 0, 0), ("0..2", 0, 2), ("1.. ", 1, inf), ("1..2", 1, 2), ("2", 2, 2)]
        )
        return Valency(f"valency {patterns.text}: {listed} {written}.", patterns, labels, least, most)

    def order(self):
        patterns = self.pick([THE_ROOT, *[ANY_WORD, self.patterns(has_variables=False)] * 4])
        names = [*LABELS, "^"]
        if "core" in self.label_classes:
            names = ["core", *(name for name in names if name not in self.label_classes["core"])]
        first, *others = self.random.sample(names, self.random.randint(2, len(names)))
        ranks = [[first]]
        for name in others:
            if name != others[-1] and self.chance(0.35):
                ranks[-1].append(name)
            else:
                ranks.append([name])
        ranks = self.pick([ranks, ranks[::-1]])
        named = [(name, place) for place, rank in enumerate(ranks) for name in rank]
        places = {label: place for name, place in named for label in self.label_classes.get(name, [name])}
        cost, penalty = self.penalty()
        return Order(f"order {patterns.text}{cost}: {' < '.join(map(' | '.join, ranks))}.", patterns, places, penalty)

    def on_one_word(self):
        return self.implication("x")

    def on_any_pair(self):
        return self.implication("xy")

    def on_relatives(self):
        return self.constraint("xy", self.of_relatives())

    def implication(self, variables):
        scope = scope_of(variables, has_tree=len(variables) == 1)
        return self.constraint(variables, joined(self.condition(scope, 1), "implies", self.condition(scope, 1)))

    def constraint(self, variables, condition):
        cost, penalty = self.penalty()
        text = f"constraint c({', '.join(variables)}){cost}: {condition.text}."
        return Constraint(text, variables, condition, penalty)

    def penalty(self):
        penalty = self.pick([None, None, 0.75, 0.2])
        return f" penalty {penalty}" if penalty else "", penalty


def _readings(position, form, entries):
    best = {}
    for category, features, weight in sorted(entries or [(None, {}, 0.0)], key=lambda entry: entry[2]):
        best[category, frozenset(features.items())] = Word(position, category, {**features, "form": form}, weight)
    return list(best.values())
