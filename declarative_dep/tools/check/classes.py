"""Classes that nothing uses, and classes of categories that are also read as labels."""

from collections.abc import Iterator

from declarative_dep.explain.blockers import one_line
from declarative_dep.language.patterns import plain_categories
from declarative_dep.language.rules import Rules
from declarative_dep.tools.check.typos import Finding, spelling


def findings(rules: Rules) -> Iterator[Finding]:
    if not rules.classes:
        return
    kinds = (rules.drules, rules.valencies, rules.constraints, rules.systems, rules.expectations, rules.classes)
    texts = {one.place: one_line(one.text) for kind in kinds for one in kind}
    categories = {pattern.category for pattern in rules.patterns()}
    for name, patterns, place, _ in rules.classes:
        mentions = spelling(name).search
        # An included file may offer more classes than this grammar needs.
        if place.file == rules.name and not any(mentions(text) for at, text in texts.items() if at != place):
            yield Finding(place, f"no statement uses the class {name}")
        members = plain_categories(patterns)
        for rule in rules.drules if members and members <= categories else ():
            is_spelt_out = any(spelling(label).search(rule.text) for label in rule.labels if label)
            if set(rule.labels) == set(members or ()) and mentions(rule.text) and not is_spelt_out:
                labels = " and ".join(map(str, rule.labels))
                text = f"{name} is a class of categories, so this rule gives the labels {labels}"
                yield Finding(rule.place, f"{text}; to use {name} as a label, rename the class")
