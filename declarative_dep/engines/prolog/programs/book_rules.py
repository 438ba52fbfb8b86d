"""Rules from the `drule`, `rule` and `word` facts that the parsers of the textbooks read."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from declarative_dep.engines.prolog.compilers.book_facts import BOOK_ROOT
from declarative_dep.engines.prolog.programs.toplevel import Unbound
from declarative_dep.language import conditions as c
from declarative_dep.language import printer
from declarative_dep.language.patterns import Feature, Pattern, Variable
from declarative_dep.language.rules import DRule, Entry, PhraseRule, Rules, Settings
from declarative_dep.support.errors import Place
from declarative_dep.support.limits import enforce

_SAME_CATEGORY = c.Compare("=", c.CategoryOf(c.HeadOf("dep")), c.CategoryOf(c.Word("dep")))
_ANY_ROOT = DRule((Pattern(is_root=True),), (Pattern(),), (None,), False, None, 0.0, 0.0, None, Place(""), "root -> _.")


class BookRules:
    """`statements` has what the facts stand for, beside those given, and `unused` the facts of no known shape."""

    def __init__(self, facts: Sequence[tuple[Place, Any]], given: Iterable[PhraseRule | Entry]) -> None:
        self._found: list[DRule | PhraseRule | Entry] = list(given)
        self._words: list[tuple[str, str, Place]] = []  # the two atoms of word/2, whose order is decided last
        self.unused = [
            ("{}/{}".format(*fact_indicator(fact)), place) for place, fact in facts if not self._fact(fact, place)
        ]
        self._add_words()
        self.statements = self._found
        if drules := [one for one in self._found if isinstance(one, DRule)]:
            phrase_rules = [one for one in self._found if isinstance(one, PhraseRule)]
            self.unused += (("phrase rules, since there are D-rules", rule.place) for rule in phrase_rules)
            self.statements = [one for one in self._found if not isinstance(one, PhraseRule)]
            if not any(rule.heads[0].is_root for rule in drules):
                self.statements.insert(0, _ANY_ROOT._replace(place=drules[0].place))

    def _fact(self, term: Any, place: Place) -> bool:
        match term:
            case ("drule", *parts) if len(parts) in (3, 4) and all(
                isinstance(one, str | Unbound) and one for one in parts
            ):
                return self._drule(parts[0], parts[1], parts[2], (parts[3:] or [Unbound("")])[0], place)
            case ("rule" | "word" as kind, parent, list(children), *chance) if _is_symbol(parent) and len(chance) < 2:
                symbols = [("word" if kind == "word" else "phrase", child) for child in children]
                is_probability = all(isinstance(one, int | float) and 0 < one <= 1 for one in chance)
                return is_probability and self._phrase(parent, symbols, math.log(chance[0]) if chance else 0.0, place)
            case ("rule", ("[|]", *_) as stack, ("[|]", parent, Unbound() as rest)):
                reversed_children = []
                while isinstance(stack, tuple) and stack[0] == "[|]":
                    _, child, stack = stack
                    reversed_children.append(("phrase", child))
                return stack == rest and self._phrase(parent, reversed_children[::-1], 0.0, place)
            case ("word", list(words), str(category)):
                return self._phrase(category, [("word", word) for word in words], 0.0, place)
            case ("word", str() | int() as first, str() | int() as second) if "" not in (first, second):
                self._words.append((str(first), str(second), place))
                return True
        return False

    def _drule(self, head: Any, dependent: Any, label: Any, side: Any, place: Place) -> bool:
        if isinstance(side, str) and side not in ("left", "right"):
            return False
        heads, dependents = ((Pattern(one if isinstance(one, str) else None),) for one in (head, dependent))
        if head in (BOOK_ROOT, "root"):
            heads = (Pattern(is_root=True),)
        label, side = (one if isinstance(one, str) else None for one in (label, side))
        rule = DRule(heads, dependents, (label,), False, side, 0.0, 0.0, None, place, "")
        text = printer.drule(rule)
        if isinstance(head, Unbound) and head == dependent:
            rule, text = rule._replace(condition=_SAME_CATEGORY), f"{text[:-1]} if cat(head) = cat(dep)."
        self._found.append(rule._replace(text=text))
        return True

    def _phrase(self, head: Any, symbols: Iterable[Any], weight: float, place: Place) -> bool:
        variables: dict[Unbound, Variable] = {}
        if not _is_symbol(head):
            return False
        parent, children = self._pattern(head, variables, place), []
        for symbol in symbols:
            match symbol:
                case ("word", str() | int() | float() as word) if word != "":
                    children.append(Pattern(word=str(word)))
                case ("phrase", term) if _is_symbol(term):
                    children.append(self._pattern(term, variables, place))
                case _:
                    return False
        if len(children) == 1 and children[0].word:
            entry = Entry(str(parent.category), parent.features, children[0].word, weight, place, "")
            self._found.append(entry._replace(text=printer.entry(entry)))
        else:
            rule = PhraseRule(parent, tuple(children), None, weight, place, "")
            self._found.append(rule._replace(text=printer.phrase_rule(rule)))
        return True

    def _pattern(self, term: Any, variables: dict[Unbound, Variable], place: Place) -> Pattern:
        """Arguments become the features arg1, arg2, ..., and a compound one a nested list with its `functor`."""

        def arguments(compound: Sequence[Any], depth: int) -> tuple[Feature, ...]:
            enforce("nesting", depth, "this is nested too deeply", place)
            return tuple(feature(f"arg{number}", value, depth) for number, value in enumerate(compound[1:], 1))

        def feature(name: str, value: Any, depth: int) -> Feature:
            if isinstance(value, list):
                value = ("[|]", value[0], value[1:]) if value else "[]"
            if isinstance(value, Unbound):
                return Feature(name, variable=variables.setdefault(value, Variable(f"v{len(variables) + 1}")))
            if isinstance(value, tuple):
                functor = Feature("functor", ("{}/{}".format(*fact_indicator(value)),))
                return Feature(name, nested=(functor, *arguments(value, depth + 1)))
            return Feature(name, (str(value),))

        name, arity = fact_indicator(term)
        return Pattern(name, features=arguments(term, 0) if arity else ())

    def _add_words(self) -> None:
        categories = Rules.of("", Settings(), self._found).categories
        as_first, as_second = (sum(pair[index] in categories for pair in self._words) for index in (0, 1))
        for first, second, place in self._words:
            category, word = (first, second) if as_first > as_second else (second, first)
            self._phrase(category, [("word", word)], 0.0, place)


def _is_symbol(term: Any) -> bool:
    return bool(term) and (isinstance(term, str) or (isinstance(term, tuple) and term[0] not in (",", "[|]", "")))


def fact_indicator(term: Any) -> tuple[str, int]:
    return (term[0], len(term) - 1) if isinstance(term, tuple) else (str(term), 0)
