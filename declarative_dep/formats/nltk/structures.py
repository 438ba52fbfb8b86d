"""The feature structures of NLTK's grammar files. structures/meanings.py says what each kind of value becomes."""

import ast
import re
import warnings
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from declarative_dep.language import terms
from declarative_dep.language.logic import read_logic
from declarative_dep.language.patterns import Feature, Pattern, Variable, WrittenTerm
from declarative_dep.language.rules import Entry, Rules
from declarative_dep.structures import meanings
from declarative_dep.structures.features import SHARED
from declarative_dep.structures.meanings import ABSENT, LENGTH, SLASH, TYPE
from declarative_dep.structures.sentence import COLUMN_FEATURES
from declarative_dep.support.errors import DeclarativeDepError, Place
from declarative_dep.support.limits import enforce

PROBABILITY = re.compile(r"\[\s*([\d.]+(?:[eE][-+]?\d+)?)\s*\]")
_CATEGORY = re.compile(r"\w(?:\w|-(?!>))*")

_NAME = r"""[^\s()<>"'=\[\],-]+"""
_FEATURE_NAME = re.compile(rf"[+-]?{_NAME}")
_PLAIN_FEATURE = re.compile(r"(?:[+-]\w+|\w+=\??\w+)(?:,|(?=\]))")
_STRUCTURE = re.compile(r"(?:\(\d+\)\s*)?(?:\??[\w-]+\s*)?\[|\w[\w-]*/")
_LIST = re.compile(rf"\[(?!\s*(?:[+-]?{_NAME}\s*(?:=|->)|[+-]{_NAME}|\]))")
_TAG = re.compile(r"\(\d+\)")
_VARIABLE = re.compile(r"\?\w+")
_STRING = re.compile(r"""[uU]?[rR]?('''|\"\"\"|'|")(?:\\.|[^\\])*?\1""")
_ATOM = re.compile(r"-?\w+")
_INTEGER = re.compile(r"(-?)0*([0-9]+)")
_LOGIC = re.compile(r"<.*?(?<!-)>")
_SPACE = re.compile(r"\s*")
_TRUTH = {"True": "+", "False": "-"}
_BITS = {"+": "1", "-": "0"}
_COLLECTIONS = {"(": (")", meanings.TUPLE, meanings.CONCAT), "{": ("}", meanings.SET, meanings.UNION)}


class Scanner:
    """Reads one line from left to right, and skips the spaces after each token."""

    def __init__(self) -> None:
        self.place, self.text, self.at = Place(""), "", 0

    def take(self, token: re.Pattern[str]) -> str:
        if not (match := token.match(self.text, self.at)):
            return ""
        self.skip(match[0])
        return match[0]

    def skip(self, text: str) -> bool:
        if found := self.text.startswith(text, self.at):
            self.at = space.end() if (space := _SPACE.match(self.text, self.at + len(text))) else self.at
        return found

    def sees(self, token: re.Pattern[str]) -> bool:
        return bool(token.match(self.text, self.at))

    @property
    def next(self) -> str:
        return self.text[self.at : self.at + 1]

    @property
    def here(self) -> Place:
        return self.place._replace(column=self.at + 1)

    def error(self, cause: str, remedy: str = "") -> DeclarativeDepError:
        return DeclarativeDepError(cause, self.here, remedy)


class FeatureReader:
    """`boxes` says that the logic is DRT. The features named in `numeric` have 1 and 0 for true and false."""

    def __init__(self, line: Scanner, boxes: bool, numeric: Collection[str]) -> None:
        self._line, self._boxes, self._numeric = line, boxes, numeric
        self._plain: dict[str, Feature] = {}  # the plain features read so far, by their text
        self._tags: dict[str, Variable | None] = {}  # of this symbol; None while the tagged structure is still open
        self.has_lists = self.has_inner_slashes = False

    @property
    def has_tags(self) -> bool:
        return bool(self._tags)

    def symbol(self) -> Pattern:
        line = self._line
        self._tags = {tag: None} if (tag := line.take(_TAG)) else {}
        if not (category := line.take(_CATEGORY)):
            if line.next in ("?", "["):
                raise line.error("a category without a name has no equivalent", "Write a rule for each category.")
            raise line.error("this quote is never closed" if line.next in ("'", '"') else "a category is due here")
        features = self._after_category(depth=0)
        return Pattern(category, features=tuple(map(_on_category, features)))

    def _after_category(self, depth: int) -> list[Feature]:
        line, features = self._line, dict[str, Feature]()
        if not line.sees(PROBABILITY) and line.skip("["):
            while not line.skip("]"):
                plain = _PLAIN_FEATURE.match(line.text, line.at)
                if plain and (feature := self._plain.get(plain[0])):
                    line.skip(plain[0])
                else:
                    feature = self._feature(depth)
                    line.skip(",")
                    self._plain.update({plain[0]: feature} if plain else {})
                if feature.name in features:
                    raise line.error(f"the feature {feature.name} is there twice")
                features[feature.name] = feature
        if line.skip("/"):
            features[SLASH] = self._structure(SLASH, depth + 1)
        self.has_inner_slashes |= depth > 0 and SLASH in features
        return list(features.values())

    def _feature(self, depth: int) -> Feature:
        line = self._line
        if not (name := line.take(_FEATURE_NAME)):
            raise line.error("a feature or ] is due here")
        if name[0] in "+-" and name[1:]:
            return terms.feature(name[1:], self._truth(name[1:], name[0]))
        if not (line.skip("=") or line.text.startswith("->", line.at)):
            raise line.error(f"the feature {name} has no value", f"Write {name}=VALUE, +{name} or -{name}.")
        return self._structure(name, depth + 1) if name == SLASH else self._value(name, depth)

    def _value(self, name: str, depth: int) -> Feature:
        line = self._line
        if line.skip("->"):
            place, tag = line.here, line.take(_TAG)
            if tag not in self._tags:
                remedy = "Mark a structure earlier in the same category, as in A[X=(1)[N=sg], Y->(1)]."
                raise DeclarativeDepError(f"no structure has the mark {tag or 'that is due here'}", place, remedy)
            if not (variable := self._tags[tag]):
                raise DeclarativeDepError("a structure cannot contain itself", place)
            return Feature(name, variable=variable)
        if line.sees(_STRUCTURE):
            return self._structure(name, depth + 1)
        return terms.feature(name, self._term(name, depth))

    def _structure(self, name: str, depth: int) -> Feature:
        line = self._line
        enforce("nesting", depth, "this is nested too deeply", line.place)
        # A mark holds within one category, so its variable is named after its column.
        variable, features = Variable(f"_at{line.at + 1}"), []
        if tag := line.take(_TAG):
            if tag in self._tags:
                raise line.error(f"the mark {tag} is there twice")
            self._tags[tag] = None
        if line.sees(_LIST):
            features = self._list(depth)
        elif category := line.take(_VARIABLE) or line.take(_CATEGORY):
            value = terms.variable(category[1:]) if category[0] == "?" else (meanings.quoted(category),)
            features = [terms.feature(TYPE, value), *self._after_category(depth)]
        elif line.next == "[":
            features = self._after_category(depth)
        else:
            raise line.error("a category is due here")
        if tag:
            self._tags[tag] = variable
            features.insert(0, Feature(SHARED, variable=variable))
        return Feature(name, nested=tuple(features))

    def _list(self, depth: int) -> list[Feature]:
        line, items = self._line, list[Feature]()
        self.has_lists = line.skip("[")
        while not line.skip("]"):
            start = line.at
            items.append(self._value(meanings.item_name(len(items) + 1), depth))
            if not line.skip(",") and line.next != "]":
                line.at = start
                raise line.error("a comma or ] is due after this", "A feature is written NAME=VALUE, +NAME or -NAME.")
        return [Feature(LENGTH, (str(len(items)),)), *items]

    def _term(self, name: str, depth: int) -> WrittenTerm:
        line, place = self._line, self._line.here
        if variable := line.take(_VARIABLE):
            return terms.variable(variable[1:])
        if string := line.take(_STRING):
            return (meanings.quoted(_unquoted(string, place)),)
        if text := line.take(_ATOM):
            if integer := _INTEGER.fullmatch(text):
                return terms.atom("0" if integer[2] == "0" else integer[1] + integer[2])
            return self._truth(name, _TRUTH[text]) if text in _TRUTH else terms.atom(text)
        if logic := line.take(_LOGIC):
            return read_logic(logic[1:-1], self._boxes, place)
        if line.next in _COLLECTIONS:
            return self._collection(name, depth + 1)
        unclosed = {"<": "this < is never closed", **dict.fromkeys("'\"", "this quote is never closed")}
        raise line.error(unclosed.get(line.next, f"the feature {name} has no value"))

    def _collection(self, name: str, depth: int) -> WrittenTerm:
        line, items = self._line, []
        enforce("nesting", depth, "this is nested too deeply", line.place)
        closing, functor, joined = _COLLECTIONS[line.next]
        line.skip(line.next)
        line.skip("/")
        while not line.skip(closing):
            if line.sees(_STRUCTURE):
                remedy = "Put it in a list in square brackets, or pass it in by a variable."
                raise line.error("a feature structure cannot be written inside a tuple or a set", remedy)
            items.append(self._term(name, depth))
            if line.skip("+"):
                functor = joined
            elif not line.skip(",") and line.next != closing:
                raise line.error(f"a comma, + or {closing} is due here")
        return (functor, *terms.listed(items))

    def _truth(self, name: str, sign: str) -> WrittenTerm:
        return terms.atom(_BITS[sign] if name in self._numeric else sign)

    def with_defaults(self, rules: Rules) -> Rules:
        """Says of each structure that it has no slash, and is no list, wherever it could meet one that has or is."""
        slashed = {one.category for one in rules.featured() if any(own.name == SLASH for own in one.features)}
        inner = [SLASH] * self.has_inner_slashes + [LENGTH] * self.has_lists
        if not (slashed or inner):
            return rules

        def marked(features: tuple[Feature, ...], names: Iterable[str]) -> tuple[Feature, ...]:
            given = {one.name for one in features}
            own = (one if one.nested is None else one._replace(nested=marked(one.nested, inner)) for one in features)
            return (*own, *(Feature(name, (ABSENT,)) for name in names if name not in given))

        def pattern(one: Pattern) -> Pattern:
            return one._replace(features=marked(one.features, [SLASH] * (one.category in slashed)))

        return replace(
            rules,
            settings=rules.settings._replace(start=pattern(rules.start)),
            entries=tuple(
                one._replace(features=pattern(Pattern(one.category, features=one.features)).features)
                for one in rules.entries
            ),
            phrase_rules=tuple(
                rule._replace(parent=pattern(rule.parent), children=tuple(map(pattern, rule.children)))
                for rule in rules.phrase_rules
            ),
        )


def numeric_features(rules: Rules) -> set[str]:
    """The features whose true and false could meet a 1 or a 0, in the same feature or through variables."""
    statements: list[Sequence[Pattern | Entry]] = [(one.parent, *one.children) for one in rules.phrase_rules]
    statements += [(rules.start,), *zip(rules.entries)]
    signs, bits, links = set[str](), set[str](), set[frozenset[str]]()
    for patterns in statements:
        sharing: dict[Variable, set[str]] = {}
        for name, value in (leaf for one in patterns for leaf in _leaves(one.features)):
            if isinstance(value, Variable):
                sharing.setdefault(value, set()).add(name)
            elif value in ("+", "-"):
                signs.add(name)
            elif value in ("1", "0"):
                bits.add(name)
        links.update(frozenset(names) for names in sharing.values() if len(names) > 1)
    while linked := {name for names in links if not bits.isdisjoint(names) for name in names} - bits:
        bits |= linked
    return signs & bits


def _leaves(features: Iterable[Feature]) -> Iterator[tuple[str, object]]:
    for name, values, variable, nested, term in features:
        if nested:
            yield from _leaves(nested)
        else:
            for value in values or term or [variable]:
                yield name.removesuffix("'"), value


def _on_category(feature: Feature) -> Feature:
    """Every word has a form and a lemma of its own, which a feature of that name must not meet."""
    return feature._replace(name=f"{feature.name}'") if feature.name in COLUMN_FEATURES else feature


def _unquoted(string: str, place: Place) -> str:
    """NLTK reads a feature's string as Python does."""
    if "\\" not in string and string[0] in "'\"" and string[:3] not in ("'''", '"""'):
        return string[1:-1]
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return str(ast.literal_eval(string))
    except (SyntaxError, ValueError):
        raise DeclarativeDepError("this string has a bad escape", place, "Write a backslash twice.") from None
