"""Random grammars over the words a and b, rich in empty rules and unary cycles."""

from itertools import product


def random_grammar(random, features=False, probabilities=False):
    def category(name):
        return name + (random.choice(["", "[f=x]", "[f=y]", "[f=?v]", "[f=?v]", "[f=?v, g=?w]"]) if features else "")

    def child():
        return random.choice(['"a"', '"b"', *map(category, "stu")])

    rules = {}
    for parent, _ in product("stu", range(3)):
        children = [child() for _ in range(random.choice([0, 1, 1, 1, 2, 2, 3, 4]))]
        rules.setdefault(parent, {})[f"{category(parent)} --> {', '.join(children) or '[]'}"] = random.randint(1, 5)
    return "start s.\n" + "\n".join(
        rule + f" prob {count / sum(own.values())}" * probabilities + "."
        for own in rules.values()
        for rule, count in own.items()
    )
