"""Random grammars in NLTK's notation, and NLTK's own answers for them."""

from itertools import product

from nltk import FeatureChartParser, Tree
from nltk.featstruct import FeatDict, FeatList, FeatureValueConcat, FeatureValueUnion
from nltk.grammar import FeatureGrammar
from nltk.sem import logic

CATEGORIES = ["S", "A", "B"]
SENTENCES = [list(words) for length in range(4) for words in product("ab", repeat=length)]

# Each feature has its own variables, as in a real grammar, except that F and G share theirs.
_ATOMS = ["x", "y", "'x'", "1", "'1'", "0", "True", "None", "'+'", "?f", "?f", "?g"]
_MEANINGS = ["ada", r"\x.run(x)", r"\P.P(ada)", r"\P.exists x.see(x,P(x))", r"\x y.own(x,y)", r"\x.bo"]
_COMBINATIONS = ["?s0", "?s1", "<?s0(?s1)>", "<?s1(?s0)>", "<?s0 & ?s1>", r"<\x.?s0(?s1(x))>", "<-?s0>"]


def random_grammar(random):
    """No phrase can stand above itself over the same words, where NLTK would list only some of the trees."""
    kinds = random.sample(list(_FEATURES), 2)
    slashes = random.random() < 0.3

    def symbol(category, role):
        features = [_FEATURES[kind](random, role) for kind in kinds]
        slash = random.choice(["", "", "", "/A", "/?z", "/B[F=x]"]) if slashes else ""
        return f"{category}[{', '.join(filter(None, features))}]{slash}"

    lines, is_recursive = ["% start S"], False
    for _ in range(random.randint(2, 4)):
        parent = random.choice(["S", "S", "A"])
        later = CATEGORIES[CATEGORIES.index(parent) + 1 :]
        children = random.choice(
            [[random.choice(later)], [random.choice(CATEGORIES), "A"], ["A", random.choice(later)]]
        )
        is_recursive |= parent in children
        for _ in range(random.choice([1, 1, 2])):  # rules with the same children may build the same phrase
            right = [symbol(child, index) for index, child in enumerate(children)]
            lines.append(f"{symbol(parent, 'parent' if len(children) > 1 else 'only')} -> {' '.join(right)}")
    for category, word in product("AB", "ab"):
        lines += [f"{symbol(category, 'word')} -> '{word}'" for _ in range(random.choice([1, 1, 2]))]
    if random.random() < 0.4 and not is_recursive:
        lines.append(f"{symbol('B', 'word')} ->")
    return "\n".join(lines)


def _atoms(random, role):
    names = random.sample(["F", "G", "form", "slash"], random.choice([0, 1, 1, 2]))
    return ", ".join(random.choice([f"+{name}", *[f"{name}={random.choice(_ATOMS)}"] * 4]) for name in names)


def _nested(random, role):
    def value():
        return random.choice(["[N=sg]", "[N=pl]", "[P=3]", "[N=?n]", "?a", "?a", "?b", "T[N=sg]", "U[]"])

    shared = f"L=(1){random.choice(['[N=sg]', '[P=?n]', '[]'])}, R->(1)"
    return random.choice(["", f"L={value()}", f"L={value()}, R={value()}", shared])


def _lists(random, role):
    return random.choice(["", "", *(f"K={one}" for one in ["[]", "[x]", "[?h]", "[x, ?h]", "[[N=sg]]"])])


def _logic(random, role):
    if role == "word":
        return f"SEM=<{random.choice(_MEANINGS)}>"
    if role in ("parent", "only"):
        return f"SEM={random.choice([one for one in _COMBINATIONS if role == 'parent' or '?s1' not in one])}"
    return f"SEM=?s{role}" + random.choice([*[""] * 9, ", T=?t"])


def _stored(random, role):
    """Logic inside nested features, as in Cooper storage."""
    return f"M=[{_logic(random, role)}]"


def _collections(brackets):
    def feature(random, role):
        if role == "word":
            items = random.choice(["/", "x", "y", "x, y", "y, x"])
        elif role in ("parent", "only"):
            items = random.choice(["?c0 + x", "?c0, y", *["?c0 + ?c1", "?c1 + ?c0"] * 2 * (role == "parent")])
        elif random.random() < 0.85:
            return f"{name}=?c{role}{name}"
        else:
            items = random.choice(["x", "x, y", "y, x", "/"])
        return f"{name}={brackets[0]}{items.replace('c0', f'c0{name}').replace('c1', f'c1{name}')}{brackets[1]}"

    name = "C" if brackets == "()" else "D"
    return feature


_FEATURES = {
    "atoms": _atoms,
    "nested": _nested,
    "lists": _lists,
    "logic": _logic,
    "stored": _stored,
    "tuples": _collections("()"),
    "sets": _collections("{}"),
}


def nltk_trees(text):
    """Returns a function from a sentence to NLTK's different trees for it."""
    parser = FeatureChartParser(FeatureGrammar.fromstring(text), max_time=None)
    return lambda words: list({canonical(tree): tree for tree in parser.parse(words)}.values())


def canonical(tree):
    """What is left of a tree without the names of its variables, and the features that say nothing."""
    if not isinstance(tree, Tree):
        return tree
    uses = {}
    _described(tree.label(), uses, None)
    return _described(tree.label(), {}, uses), *map(canonical, tree)


def _described(value, seen, uses):
    if isinstance(value, logic.Expression):
        return nameless(value, lambda name: _described(logic.Variable(name), seen, uses))
    if isinstance(value, logic.Variable | FeatDict | FeatList):
        key = value if isinstance(value, logic.Variable) else id(value)
        seen[key] = seen.get(key, 0) + 1
        if isinstance(value, logic.Variable) or seen[key] > 1:
            return "shared", list(seen).index(key)
        pairs = sorted(value.items() if isinstance(value, FeatDict) else enumerate(value), key=lambda one: str(one[0]))
        said = [(name, one) for name, one in pairs if not (uses and _says_nothing(name, one, uses))]
        return isinstance(value, FeatList) and len(value), *((str(n), _described(one, seen, uses)) for n, one in said)
    if isinstance(value, tuple | frozenset):
        items = [_described(one, seen, uses) for one in value]
        is_sum = isinstance(value, FeatureValueConcat | FeatureValueUnion)
        return is_sum, tuple(items) if isinstance(value, tuple) else frozenset(items)
    return value


def _says_nothing(name, value, uses):
    return (isinstance(value, logic.Variable) and uses[value] == 1) or (str(name) == "*slash*" and value is False)


def nameless(expression, free=str, bound=()):
    if isinstance(expression, logic.VariableBinderExpression):
        return type(expression), nameless(expression.term, free, (expression.variable.name, *bound))
    if not isinstance(expression, logic.AbstractVariableExpression):
        return type(expression), *expression.visit(lambda part: nameless(part, free, bound), list)
    name = expression.variable.name
    return bound.index(name) if name in bound else free(name) if name[0] == "?" else name
