"""Reads conditions from syntax trees. It resolves names, and checks that the sides of a comparison have one type."""

from collections.abc import Container, Iterable, Mapping
from typing import NamedTuple

from lark import Token, Tree

from declarative_dep.language import conditions as c
from declarative_dep.language import printer
from declarative_dep.language.patterns import Pattern, plain_categories
from declarative_dep.language.readers.parser import parse
from declarative_dep.language.readers.patterns import feature_name, read_fixed_patterns, read_labels, read_like
from declarative_dep.language.readers.source import Source, Syntax, is_plain, subtrees, tokens
from declarative_dep.language.rules import FORM_FEATURES, Class, unused_name
from declarative_dep.support.errors import DeclarativeDepError, NoSuchWordError, choices, notify

_ARITIES = {"head": 1, "label": 1, "cat": 1, "form": 1, "lemma": 1, "distance": 2, "nonprojective": 1}
_RUN_TESTS = {"attached": 1, "complete": 1, "waiting": 1, "can_head": 2, "can_dominate": 2}
_GOLD_NUMBERS = {"gold_head": 1, "order": 1}
_TEXT_TERMS = c.LabelOf | c.CategoryOf | c.FeatureOf


class Scope(NamedTuple):
    """The words and functions that a condition may name. In a query, the numbers up to `last_word` name words."""

    words: Mapping[str, c.WordOperand]
    has_arcs: bool = True
    last_word: float | None = None
    run_functions: tuple[str, ...] = ()
    has_tree: bool = False


RULE_SCOPE = Scope({"head": c.HeadOf("dep"), "dep": c.Word("dep")}, has_arcs=False)


def query_scope(length: float) -> Scope:
    return Scope({}, last_word=length, has_tree=True)


def read_query(text: str, length: float, classes: Iterable[Class] = (), categories: Container[str] = ()) -> c.Condition:
    """Reads a query, which is a condition on the words of a sentence of that length."""
    source = Source(text.strip().removesuffix("."), "where")
    source.classes, source.categories = {one.name: one.patterns for one in classes}, categories
    query = ConditionReader(source, query_scope(length)).condition(parse(source, "query").children[0])
    for part in c.walk(query):
        match part:
            case c.Compare("=", c.CategoryOf(word), c.Constant(str(name))) if name in source.classes:
                _notify_of_class(name, f"{next(iter(c.references(word)), 'root')} is {name}")
            case c.Compare("=", c.LabelOf(at), c.Constant(str(name))) if plain_categories(source.classes.get(name, ())):
                _notify_of_class(name, f"label({at}) in ({name})")
    return query


def _notify_of_class(name: str, spelling: str) -> None:
    notify(
        f"{name} is a class, but in this query it is only text", remedy=f"To test for its members, write {spelling}."
    )


class ConditionReader:
    def __init__(self, source: Source, scope: Scope) -> None:
        self._source, self._scope = source, scope

    def condition(self, node: Syntax) -> c.Condition:
        assert isinstance(node, Tree)
        match node.data, node.children:
            case "implication", [premise, conclusion]:
                return c.Or((_negated(self.condition(premise)), self.condition(conclusion)))
            case "disjunction", parts:
                return c.Or(tuple(map(self.condition, parts)))
            case "conjunction", parts:
                return c.And(tuple(map(self.condition, parts)))
            case "negated", [part]:
                return _negated(self.condition(part))
            case "membership", [left, *members]:
                return c.Or(tuple(self._equality(left, one) for member in members for one in self._members(member)))
            case "selection", [word, Tree() as patterns]:
                return c.Is(self._word(word), read_fixed_patterns(self._source, patterns))
            case "likeness", [written, Tree() as like]:
                term = self._term(written)
                if not (isinstance(term, c.FeatureOf) and term.name in FORM_FEATURES):
                    raise self._source.error(written, "like tests a form or a lemma", 'Write: form(x) like "*ing".')
                return c.Like(term, read_like(self._source, like))
            case "has", [word, Tree() as labels]:
                variable = unused_name("d", self._scope.words)
                labelled = c.label_among(variable, read_labels(self._source, tokens(labels)))
                dependents = c.Count(self._word_in_tree(node, "has", word), False, variable, labelled)
                return c.Compare("<=", c.Constant(1), dependents)
            case "call", ["nonprojective" as name, *words]:
                self._check_call(tokens(node)[0], words)
                return c.NonProjective(self._word_in_tree(node, str(name), words[0]))
            case "comparison", [left, "=", right]:
                return self._equality(left, right)
            case "comparison", [left, "!=", right]:
                return c.Not(self._equality(left, right))
            case "comparison", [left, Token() as operator, right]:
                return self._order(operator, left, right)
            case "call", [Token() as name, *words] if name in _RUN_TESTS:
                self._check_call(name, words)
                return c.RunTest(str(name), tuple(map(self._listed_word, words)))
        self._term(node)
        raise self._source.error(node, "this is a value, not a condition", "Compare it with something, using =.")

    def _members(self, node: Syntax) -> list[Syntax]:
        """Returns the names that a class stands for in a list, and anything else as it is."""
        if not isinstance(node, Token) or node in self._scope.words:
            return [node]
        names = read_labels(self._source, [node])
        if names == (self._source.value(node),):
            return [node]
        return [node.update("WORD", printer.word(name)) for name in names]

    def _equality(self, left: Syntax, right: Syntax) -> c.Condition:
        if isinstance(left, Token) and not isinstance(right, Token):
            left, right = right, left
        if isinstance(left, Tree):
            first = self._term(left)
            if isinstance(first, c.FeatureOf | c.CategoryOf) and is_plain(right, "missing"):
                return c.Missing(first)
            if isinstance(first, _TEXT_TERMS) and isinstance(right, Token) and self._may_be_text(right, first):
                return c.Compare("=", first, c.Constant(self._source.value(right)))
        if is_plain(left, "root") and _is_text(self._term(right)):
            return c.Compare("=", c.Constant("root"), self._term(right))
        first, second = self._numbered(left, right)
        if _is_text(first) != _is_text(second):
            raise self._mismatch(*((left, right) if _is_text(first) else (right, left)))
        return c.Compare("=", first, second)

    def _may_be_text(self, token: Token, other: c.Operand) -> bool:
        if token.type == "NAME" and token in self._scope.words:
            # `head` and `dep` are keywords, and keywords are fine as feature values.
            return self._scope is RULE_SCOPE and isinstance(other, c.FeatureOf) and other.name not in FORM_FEATURES
        return token.type != "VARIABLE"

    def _order(self, operator: Token, left: Syntax, right: Syntax) -> c.Condition:
        first, second = self._numbered(left, right)
        for node, term in ((left, first), (right, second)):
            if _is_text(term):
                cause = f"{operator} compares positions and counts, and {self._source.quote(node)} is text"
                raise self._source.error(node, cause, self._declared() if isinstance(node, Token) else "")
        if operator.startswith(">"):
            first, second = second, first
        return c.Compare(operator.replace(">", "<"), first, second)

    def _numbered(self, left: Syntax, right: Syntax) -> tuple[c.Operand, c.Operand]:
        """Reads both sides of a comparison. In a query, a number compared with a position must lie in the sentence."""
        first, second = self._term(left), self._term(right)
        for node, other in ((left, second), (right, first)):
            if isinstance(node, Token) and node.type == "NUMBER" and isinstance(other, c.WordOperand):
                self._check_in_sentence(node)
        return first, second

    def _term(self, node: Syntax) -> c.Operand:
        source = self._source
        if isinstance(node, Token):
            if node.type == "VARIABLE":
                remedy = f"Look the feature up instead, as in dep[num]. {self._declared()}"
                raise source.error(node, f"{node} cannot stand in a condition", remedy)
            if node.type == "NUMBER":
                number = source.number(node)
                return c.Constant(int(number) if number.is_integer() else number)
            if is_plain(node, "root"):
                return c.Root()
            if node.type != "WORD" and source.value(node) in self._scope.words:
                return self._scope.words[source.value(node)] if node.type == "NAME" else c.Constant(source.value(node))
            return c.Constant(source.value(node))
        if node.data == "lookup":
            return c.FeatureOf(self._word(node.children[0]), feature_name(source, node))
        if node.data == "between":
            return self._between(node)
        if node.data == "count":
            return self._count(node)
        return self._call(tokens(node)[0], node.children[1:])

    def _between(self, node: Tree[Token]) -> c.Between:
        first, second, _ = node.children
        match patterns := read_fixed_patterns(self._source, subtrees(node)[-1]):
            case [Pattern(word=str(name), features=())] if name in self._source.categories:
                patterns = (Pattern(category=name),)  # grammars for version 0.1 may put the category in quotes
        return c.Between(self._word(first), self._word(second), patterns)

    def _count(self, node: Tree[Token]) -> c.Count:
        _, _, variable, depth, written_word, _, written_condition, _ = node.children
        word = self._word_in_tree(node, "count", written_word)
        assert isinstance(variable, Token)
        if variable.type != "NAME" or variable.isdecimal() or variable in (*self._scope.words, "root", "missing", "_"):
            remedy = "Name the counted words with a new variable, as d does in count(d under x: d < x)."
            raise self._source.error(variable, f"{variable} cannot be the variable of this count", remedy)
        counted = c.Word(str(variable))
        inner = self._scope._replace(words={**self._scope.words, str(variable): counted}, has_tree=False)
        condition = ConditionReader(self._source, inner).condition(written_condition)
        if depth == "under":
            condition = c.replaced(condition, {c.HeadOf(str(variable)): word})
        allowed = [counted, c.LabelOf(str(variable)), *[word] * (depth == "under")]
        if any(isinstance(part, c.Word | c.HeadOf | c.LabelOf) and part not in allowed for part in c.walk(condition)):
            names = f"{variable}, label({variable})" + f" and {word.reference}" * (depth == "under")
            remedy = "Test anything else outside the count."
            raise self._source.error(written_condition, f"inside this count, a condition may use only {names}", remedy)
        return c.Count(word, depth == "below", str(variable), condition)

    def _word_in_tree(self, node: Syntax, function: str, written: Syntax) -> c.Word:
        """Reads the word whose place in the tree `has`, `count` or `nonprojective` asks about."""
        if not self._scope.has_tree:
            remedy = "It belongs in a constraint on one word, or in a query, and not inside a count."
            raise self._source.error(node, f"{function}(...) needs the whole tree, so it cannot stand here", remedy)
        if not isinstance(word := self._word(written), c.Word):
            remedy = "Let the variable be that word. For the top word, write head(x) = root implies ..."
            remedy = "Give a word's number, from 1." if self._scope.last_word is not None else remedy
            raise self._source.error(written, f"{function}(...) cannot ask about {self._source.quote(written)}", remedy)
        return word

    def _call(self, name: Token, arguments: list[Syntax]) -> c.Operand:
        self._check_call(name, arguments)
        if name in (*_RUN_TESTS, "nonprojective"):
            raise self._source.error(name, f"{name}(...) is a condition, not a value", "Write it alone, or after not.")
        if name in _GOLD_NUMBERS:
            return c.GoldNumber(str(name), self._listed_word(arguments[0]))
        word = self._word(arguments[0])
        if name in ("head", "label"):
            reference = self._reference(name, word, arguments[0])
            return c.HeadOf(reference) if name == "head" else c.LabelOf(reference)
        if name == "cat":
            return c.CategoryOf(word)
        if name in FORM_FEATURES:
            return c.FeatureOf(word, str(name))
        return c.Distance(word, self._word(arguments[1]))

    def _check_call(self, name: Token, arguments: list[Syntax]) -> None:
        known = [*_ARITIES, *self._scope.run_functions]
        if name not in known:
            remedy = choices(name, [*known, "between", "has", "count"])
            remedy += f"\nFor a feature, write {arguments[0]}[{name}]." * (isinstance(arguments[0], Token))
            raise self._source.error(name, f"there is no function called {name} here", remedy)
        if len(arguments) != (arity := (_ARITIES | _RUN_TESTS | _GOLD_NUMBERS)[name]):
            raise self._source.error(name, f"{name} takes {arity} argument(s), not {len(arguments)}")

    def _listed_word(self, node: Syntax) -> c.Word | c.Root:
        word = self._word(node)
        if isinstance(word, c.HeadOf):
            raise self._source.error(node, "this must be a word of the lists", self._declared())
        return word

    def _reference(self, function: Token, word: c.WordOperand, node: Syntax) -> c.Reference:
        if not self._scope.has_arcs:
            remedy = "A rule sees only its own two words. To speak of other arcs, write a constraint."
            raise self._source.error(function, f"{function}(...) cannot stand in a D-rule", remedy)
        if isinstance(word, c.Root):
            raise self._source.error(node, f"the root has no {function}")
        if isinstance(word, c.HeadOf):
            remedy = "To go further up, use a second word: in a constraint (x, y), write y = head(x)."
            raise self._source.error(node, f"{function}(...) takes a word, not the head of one", remedy)
        return word.reference

    def _word(self, node: Syntax) -> c.WordOperand:
        if isinstance(node, Token) and node.isdecimal() and self._scope.last_word is not None:
            self._check_in_sentence(node)
            return c.Word(int(node)) if int(node) else c.Root()
        term = self._term(node)
        if not isinstance(term, c.WordOperand):
            what = "is not declared" if isinstance(node, Token) and node.type == "NAME" else "is not a word here"
            raise self._source.error(node, f"{self._source.quote(node)} {what}", self._declared())
        return term

    def _check_in_sentence(self, number: Token) -> None:
        last = self._scope.last_word
        if last is not None and not 0 <= self._source.number(number) <= last:
            raise NoSuchWordError(f"there is no word {number}: the sentence has {last}", self._source.place(number))

    def _mismatch(self, text: Syntax, number: Syntax) -> DeclarativeDepError:
        text_shown, number_shown = self._source.quote(text), self._source.quote(number)
        if isinstance(text, Token) and text.type == "NAME":
            cause = f"{text_shown} is not declared, so it is text and cannot be compared with {number_shown}"
            return self._source.error(text, cause, self._declared())
        remedy = "Compare text with text, such as cat(...) or form(...), and positions with positions."
        return self._source.error(text, f"{text_shown} is text and cannot be compared with {number_shown}", remedy)

    def _declared(self) -> str:
        if self._scope.last_word is not None:
            return "In a query, words are numbers: head(4) = 1."
        return f"The words here are {', '.join([*self._scope.words, 'root'])}."


def _is_text(term: c.Operand) -> bool:
    return isinstance(term, _TEXT_TERMS) or (isinstance(term, c.Constant) and isinstance(term.value, str))


def _negated(condition: c.Condition) -> c.Condition:
    return condition.part if isinstance(condition, c.Not) else c.Not(condition)
