"""Rules from the `drule`, `rule` and `word` facts and the DCG rules of a Prolog program, read but never run."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from declarative_dep.engines.prolog.compilers.book_facts import BOOK_ROOT
from declarative_dep.engines.prolog.programs.toplevel import Toplevel, Unbound
from declarative_dep.formats.prolog import string
from declarative_dep.language import conditions as c
from declarative_dep.language import printer
from declarative_dep.language.patterns import Feature, Pattern, Variable
from declarative_dep.language.rules import DRule, Entry, PhraseRule, Rules, Settings
from declarative_dep.structures.sentence import composed
from declarative_dep.support.errors import DeclarativeDepError, Place, notify
from declarative_dep.support.limits import Deadline, enforce

_SAME_CATEGORY = c.Compare("=", c.CategoryOf(c.HeadOf("dep")), c.CategoryOf(c.Word("dep")))
_ANY_ROOT = DRule((Pattern(is_root=True),), (Pattern(),), (None,), False, None, 0.0, 0.0, None, Place(""), "root -> _.")
_SECONDS = 120  # expanding a rule's alternatives and lookups can take exponentially long


def read_prolog(text: str, file: str) -> Rules:
    text, toplevel = composed(text), Toplevel()
    source = "%" + text if text.startswith("#!") else text
    found = toplevel.once(f"ddep_importing:program_statements({string(source)}, All)", Deadline(_SECONDS))["All"]
    toplevel.close()
    lines = [*text.split("\n"), ""]
    return _Importer([(Place(file, line, 1, lines[line - 1]), one) for _, line, one in found]).rules(file)


class _Importer:
    def __init__(self, statements: Sequence[tuple[Place, Any]]) -> None:
        self._found: list[DRule | PhraseRule | Entry] = []
        self._words: list[tuple[str, str, Place]] = []  # the two atoms of word/2, whose order is decided last
        self._passed: dict[str, Place] = {}
        heads = {_indicator(one[1]) for _, one in statements if one[0] == "dcg"}
        self._arities = Counter(name for name, _ in heads)
        for place, statement in statements:
            self._read(statement, place)

    def rules(self, file: str) -> Rules:
        self._add_words()
        if drules := [one for one in self._found if isinstance(one, DRule)]:
            for rule in (one for one in self._found if isinstance(one, PhraseRule)):
                self._passed.setdefault("phrase rules, since there are D-rules", rule.place)
            self._found = [one for one in self._found if not isinstance(one, PhraseRule)]
            if not any(rule.heads[0].is_root for rule in drules):
                self._found.insert(0, _ANY_ROOT._replace(place=drules[0].place))
        if not self._found:
            raise DeclarativeDepError("this program has no drule, rule or word facts, and no DCG rules", Place(file))
        if self._passed:
            kinds = ", ".join(f"{kind} (line {place.line})" for kind, place in self._passed.items())
            notify(f"passed over: {kinds}", Place(file))
        parents = {one.parent.category for one in self._found if isinstance(one, PhraseRule)}
        start = next((Pattern(name) for name in ("s", "sentence") if name in parents), None)
        has_capitals = any(
            word != word.lower() for word in Rules.of(file, Settings(case_sensitive=True), self._found).words
        )
        return Rules.of(file, Settings(case_sensitive=has_capitals, start=start), self._found)

    def _read(self, statement: Any, place: Place) -> None:
        match statement:
            case ("unreadable", column, why):
                cause = f"Prolog cannot read this: {(why if isinstance(why, str) else why[0]).replace('_', ' ')}"
                raise DeclarativeDepError(cause, place._replace(column=column + 1))
            case ("fact", term) if not self._fact(term, place):
                self._passed.setdefault("{}/{}".format(*_indicator(term)), place)
            case ("dcg", head, symbols):
                self._dcg(head, symbols, place)
            case ("consulted", ("/", name, arity)):
                self._passed.pop(f"{name}/{arity}", None)
            case ("other", ("/", ":-", 1)):
                self._passed.setdefault("directives", place)
            case ("other", ("/", name, arity)):
                self._passed.setdefault(f"{name}/{arity}", place)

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

    def _dcg(self, head: Any, symbols: list[Any], place: Place) -> None:
        if not self._phrase(head, [symbol for symbol in symbols if symbol != "cut"], 0.0, place):
            notify("this DCG rule needs Prolog to run, so it is left out, and its parses with it", place)
        elif "cut" in symbols:
            notify("the cut is ignored, so there may be more parses than Prolog finds", place)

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
                functor = Feature("functor", ("{}/{}".format(*_indicator(value)),))
                return Feature(name, nested=(functor, *arguments(value, depth + 1)))
            return Feature(name, (str(value),))

        name, arity = _indicator(term)
        category = f"{name}_{arity}" if arity and self._arities[name] > 1 else name
        return Pattern(category, features=arguments(term, 0) if arity else ())

    def _add_words(self) -> None:
        categories = Rules.of("", Settings(), self._found).categories
        as_first, as_second = (sum(pair[index] in categories for pair in self._words) for index in (0, 1))
        for first, second, place in self._words:
            category, word = (first, second) if as_first > as_second else (second, first)
            self._phrase(category, [("word", word)], 0.0, place)


def _is_symbol(term: Any) -> bool:
    return bool(term) and (isinstance(term, str) or (isinstance(term, tuple) and term[0] not in (",", "[|]", "")))


def _indicator(term: Any) -> tuple[str, int]:
    return (term[0], len(term) - 1) if isinstance(term, tuple) else (str(term), 0)
