"""Random patterns, classes and lists of labels, each with its meaning."""

from tests.helpers.brute_force import ROOT, Patterns

CATEGORIES = ["n", "V"]
LABELS = ["a", "left", "dep"]
FORMS = ["x", "é", "o'k"]
FEATURES = {"num": ["sg", "pl"], "per": ["1", "3"]}

ANY_WORD = Patterns("_", [lambda word, bindings: word is not ROOT])
THE_ROOT = Patterns("root", [lambda word, bindings: word is ROOT])


class PatternWriter:
    def __init__(self, random):
        self.random, self.pick = random, random.choice
        self.word_classes, self.label_classes = {}, {}

    def some(self, make, least, most):
        return [make() for _ in range(self.random.randint(least, most))]

    def chance(self, probability):
        return self.random.random() < probability

    def classes(self):
        """Defines some classes, which what is written afterwards may use. The second of each kind may use the first."""
        statements = []
        for name in ("nominal", "kind")[: self.pick([0, 1, 2])]:
            self.word_classes[name] = self.patterns(has_variables=False)
            statements.append(f"class {name} = {self.word_classes[name].text}.")
        for name in ("core", "role")[: self.pick([0, 0, 1, 2])]:
            text, self.label_classes[name] = self.labels()
            statements.append(f"class {name} = {text}.")
        return statements

    def labels(self, separator=" | "):
        """A list as it is written, and the labels that it stands for."""
        names = self.random.sample([*LABELS, *self.label_classes], self.random.randint(1, 2))
        return separator.join(names), [label for name in names for label in self.label_classes.get(name, [name])]

    def patterns(self, has_variables, most=2):
        return either(self.some(lambda: self.pattern(has_variables), 1, most))

    def pattern(self, has_variables):
        bare = self.bare_pattern(has_variables)
        variables = ["?v", "?v", "?w"] * has_variables
        asked = [
            (feature, self.pick([*variables, values[0], f"{values[1]}|missing", "|".join(values)]))
            for feature, values in FEATURES.items()
            if self.chance(0.3)
        ]
        return Patterns(bare.text + bracketed(asked), [_with_features(member, asked) for member in bare.members])

    def bare_pattern(self, has_variables):
        if self.word_classes and self.chance(0.25):
            name = self.pick(list(self.word_classes))
            return self.word_classes[name]._replace(text=name)
        if self.chance(0.12):
            group = self.patterns(has_variables)
            return group._replace(text=f"({group.text})")
        name = self.pick([*CATEGORIES, "_", "_", f'"{self.pick(FORMS)}"'])

        def matches(word, bindings):
            return word is not ROOT and name in ("_", word.category, f'"{word.features["form"]}"')

        return Patterns(name, [matches])


def either(alternatives):
    members = [member for one in alternatives for member in one.members]
    return Patterns(" | ".join(one.text for one in alternatives), members)


def bracketed(features):
    return f"[{', '.join(f'{name}={value}' for name, value in features)}]" if features else ""


def _with_features(member, asked):
    def has(word, feature, wanted, bindings):
        value = word.features.get(feature)
        if wanted.startswith("?"):
            return value is None or bindings.setdefault(wanted, value) == value
        return (value or "missing") in wanted.split("|")

    return lambda word, bindings: member(word, bindings) and all(has(word, *one, bindings) for one in asked)
