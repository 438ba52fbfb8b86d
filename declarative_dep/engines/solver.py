"""A grammar made ready to parse. `Grammar` is the public face of this object, and the tools use it directly."""

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any

from declarative_dep.engines.interface import Engine, has_analysis
from declarative_dep.engines.names import default_system_engine, make_engine, program_obstacle
from declarative_dep.engines.program_charts import ProgramChart, TestedTerms
from declarative_dep.formats.reading import typed_sentence
from declarative_dep.language.lexicon import Lexicon, Question, check_length
from declarative_dep.language.productions import productions_of
from declarative_dep.language.programs import Impurity, Program
from declarative_dep.language.query_names import unknown_names
from declarative_dep.language.rules import Rules
from declarative_dep.language.text.tokenizer import tokenize
from declarative_dep.language.text.untagged import lack_of_tags
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import DeclarativeDepError, PrologUnavailableError, notify
from declarative_dep.support.limits import Deadline

if TYPE_CHECKING:
    from declarative_dep.engines.comparison import Comparison
    from declarative_dep.engines.prolog.programs.engine import ProgramEngine
    from declarative_dep.engines.prolog.transition_engine import TransitionEngine

# Text, a list of words or of (word, tag) pairs, or a sentence from `read_sentences`.
Input = str | Iterable[str | tuple[str, str]] | Sentence


class Solver:
    """Turns a user's input into a `Question`, and makes each engine once, when it is first asked for."""

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.lexicon = Lexicon(rules)
        self._engines: dict[str, Engine[Any]] = {}
        self._default_engine = "prolog"
        self._has_asked_for_tags = False
        self._checked_query: str | None = None

    @cached_property
    def obstacle(self) -> Impurity | None:
        """What keeps a Prolog program out of the charts, so that its own clauses are run."""
        return program_obstacle(self.rules)

    @property
    def may_be_endless(self) -> bool:
        """Whether a cycle of phrase rules could give a sentence infinitely many analyses."""
        return bool(self.rules.impurity) or (self.rules.is_phrase_grammar and productions_of(self.rules).may_cycle)

    @property
    def counting_engine(self) -> str:
        """The default engine for counting and ranking: the one with a chart, unless a program may need its clauses."""
        return "prolog" if self.obstacle or self._tested_terms else "python"

    @cached_property
    def program_engine(self) -> "ProgramEngine":
        """Runs the clauses of a grammar that is a Prolog program, whether or not it is pure."""
        from declarative_dep.engines.prolog.programs.engine import ProgramEngine

        assert self.rules.program
        engine = self.engine("prolog") if self.obstacle else None
        return engine if isinstance(engine, ProgramEngine) else ProgramEngine(self.rules.program, self.rules.settings)

    def sentence(self, given: Input) -> Sentence:
        """Text is split into tokens as this grammar's words and categories require."""
        if isinstance(given, str):
            given = Sentence.from_text(given)
        if isinstance(given, Sentence):
            if given.is_typed and self.rules.settings.tokens == "words":
                given = typed_sentence(given)
            return tokenize(given, self.rules)
        if isinstance(given, Iterable):
            return Sentence.from_tokens(given)
        raise DeclarativeDepError(f"a sentence is text or a list of words, not {given!r}")

    def question(self, given: Input, where: str | None = None) -> Question:
        sentence = self.sentence(given)
        if not sentence.tokens and isinstance(given, str | Sentence) and not self._may_be_empty:
            check_length(sentence)  # text with no words is more likely a slip than a question
        readings = self.lexicon.readings(sentence)
        if self.rules.program:
            self._warn_of_loose_words(self.rules.program, sentence)
        if not self._has_asked_for_tags and (lack := lack_of_tags(self.rules, sentence, readings)):
            self._has_asked_for_tags = True
            notify(lack[0], remedy=lack[1])
        if where is None:
            return Question(sentence, readings)
        if not isinstance(where, str):
            raise DeclarativeDepError(f'a query is text, such as "head(2) = 1", not {where!r}')
        from declarative_dep.language.readers.conditions import read_query  # Lark is loaded only where it is needed

        query = read_query(where, len(sentence), self.rules.classes, self.rules.quotable_categories)
        question = Question(sentence, readings, query)
        if where != self._checked_query:  # a corpus gets the notices only once
            self._checked_query = where
            for cause, remedy in dict(unknown_names(self.rules, question)).items():
                notify(cause, remedy=remedy)
        return question

    @property
    def _may_be_empty(self) -> bool:
        if self.rules.impurity or not (self.rules.is_phrase_grammar and self.rules.phrase_rules):
            return bool(self.rules.impurity)
        return self.rules.start.category in productions_of(self.rules).nullable

    def has_analysis(self, question: Question, deadline: Deadline) -> bool:
        return has_analysis(self.rules, self.engine(self.counting_engine), question, deadline)

    def engine(self, name: str | None) -> Engine[Any]:
        """Returns the named engine. The default is `prolog`, or `python` where SWI-Prolog is not installed."""
        if name is None:
            try:
                return self.engine(self._default_engine)
            except PrologUnavailableError as error:
                notify(f"{error.cause}, so Python parses instead. {error.remedy}")
                name = self._default_engine = "python"
        if name not in self._engines:
            self._engines[name] = self._made(name)
        return self._engines[name]

    def chart(self) -> Engine[Any]:
        """The engine `python` for tools that look inside its chart, which never asks a program's own clauses."""
        engine = self.engine("python")
        return engine.bare if isinstance(engine, ProgramChart) else engine

    def transition_engine(self, name: str | None) -> "TransitionEngine":
        from declarative_dep.engines.prolog.transition_engine import TransitionEngine

        engine = self.engine(name or default_system_engine(self.rules))
        if not isinstance(engine, TransitionEngine):
            raise DeclarativeDepError(
                f"{name} is not a transition system", remedy="Name one, such as prolog:arc_eager."
            )
        return engine

    def compare(self, given: Input, engines: Iterable[str], where: str | None, deadline: Deadline) -> "Comparison":
        from declarative_dep.engines.comparison import compare

        names = list(dict.fromkeys(engines))
        if len(names) < 2:
            raise DeclarativeDepError("a comparison needs two different engines, such as prolog and python")
        if self.obstacle and set(names) == {"prolog", "python"}:
            names = ["prolog"]
        chosen, question = {name: self.engine(name) for name in names}, self.question(given, where)
        if self.rules.program:
            from declarative_dep.engines.witness import witnessed

            return witnessed(chosen, self.program_engine, self.obstacle, question, deadline)
        return compare(chosen, question, deadline)

    def _warn_of_loose_words(self, program: Program, sentence: Sentence) -> None:
        """Says where a word matches more than it would in one list given to phrase/2."""
        if any(word != self.rules.settings.fold(word) for word in sentence.words):
            notify("capitals are read as lower case, since the program has none; phrase/2 would tell them apart")
        for word in sorted(program.numerals.intersection(sentence.words)):
            cause = f"the word {word} is read both as the number {word} and as the atom '{word}'"
            notify(f"{cause}, so there may be more answers than phrase/2 gives for either")

    def _made(self, name: str) -> Engine[Any]:
        engine = make_engine(name, self.rules)
        if not self._tested_terms or (self.obstacle and name == "prolog"):
            return engine
        return ProgramChart(name, engine, self.program_engine, self._tested_terms.may_be_cyclic)

    @cached_property
    def _tested_terms(self) -> TestedTerms | None:
        if not self.rules.program or self.rules.impurity:
            return None
        terms = TestedTerms(productions_of(self.rules))
        return terms if terms.exist else None
