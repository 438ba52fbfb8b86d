"""A Prolog program as a grammar. It is read, and nothing in it is run.

A program is either the facts of a textbook parser, or a DCG. A pure DCG becomes phrase rules. Any other keeps its
clauses, for the engine that runs programs.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from declarative_dep.engines.prolog.programs.book_rules import BookRules, fact_indicator
from declarative_dep.engines.prolog.programs.conversion import Conversion, indicator, numeral_obstacle, written_term
from declarative_dep.engines.prolog.programs.process import ProgramProcess, spelling
from declarative_dep.language.patterns import Pattern
from declarative_dep.language.programs import Impurity, LoadOptions, Program
from declarative_dep.language.rules import PhraseRule, Rules, Settings, Statement
from declarative_dep.structures.sentence import composed
from declarative_dep.structures.terms import Term, token_value
from declarative_dep.support.errors import DeclarativeDepError, Place, choices, notify
from declarative_dep.support.limits import Deadline

_SECONDS = 120  # expanding a rule's alternatives and lookups can take exponentially long
_USUAL_STARTS = ("s", "sentence")
_BOOK_FACTS = ("drule", "rule", "word")
_COMMENT = re.compile(r"%.*|/\*(?s:.*?)\*/")
# A clause that lacks its full stop swallows the next, so a name may be a head wherever a clause could begin.
_POSSIBLE_HEAD = re.compile(r"(?:\A\s*|^|\.\s+)'?(\w+)|(\w+)(?=(?:\(.*\))?\s*(?:-->|:-))", re.MULTILINE)


def read_prolog(text: str, file: str, options: LoadOptions) -> Rules:
    text, deadline = composed(text), Deadline(_SECONDS)
    process = ProgramProcess(file, text, options, deadline)
    try:
        rules = _Importer(file, text, options, process, deadline).rules()
        if rules.impurity:
            process.vet(deadline)
    except BaseException:
        process.close()
        raise
    if rules.program:
        process.set_aside(rules.program)
    else:
        process.close()
    return rules


class _Importer:
    def __init__(self, file: str, text: str, options: LoadOptions, process: ProgramProcess, deadline: Deadline) -> None:
        self._file, self._text, self._options = file, text, options
        # The findings of prolog/programs/survey.pl by their kind, each as its place and its arguments.
        self._found: defaultdict[str, list[Any]] = defaultdict(list)
        for _, place, finding in process.once("survey", deadline):
            kind, *parts = finding if isinstance(finding, tuple) else [finding]
            self._found[kind].append((process.place(place), *parts))
        self._reached = {(name, arity) for _, name, arity in self._found["reached"]}
        self._passed = [("directives", place) for (place,) in self._found["directive"]]

    def rules(self) -> Rules:
        for place, name in self._found["missing_file"]:
            notify(f"the file {name} cannot be found, so the program is read without it", place)
        rules = self._book_rules() if self._is_book() else self._dcg()
        first: dict[str, Place] = {}
        for kind, place in sorted(self._passed, key=lambda passed: passed[1]):
            first.setdefault(kind, place)
        if first:
            kinds = ", ".join(f"{kind} (line {place.line})" for kind, place in first.items())
            notify(f"passed over: {kinds}", Place(self._file))
        return replace(rules, files=tuple(path for _, path in self._found["file"]))

    def _is_book(self) -> bool:
        """Beside such facts, a DCG or a predicate with difference lists is usually the parser that reads them."""
        if not self._found["start"]:
            return True
        deciding = {"given": (), "usual": ("drule",), "first": ("drule", "rule")}[self._found["start"][0][3]]
        return bool(BookRules([one for one in self._found["fact"] if one[1][0] in deciding], ()).statements)

    def _book_rules(self) -> Rules:
        self._check_unreadable(_BOOK_FACTS, is_any_rule_needed=True)
        conversion = Conversion(self._found["rule"], self._options.tokens or "words")
        book = BookRules(self._found["fact"], conversion.statements())
        self._passed += book.unused
        self._passed += ((f"{name}/{arity}", place) for place, name, arity in self._found["other"])
        self._pass_over_unconverted()
        self._passed += (("DCG rules that need Prolog to run", place) for place, _ in self._found["impure"])
        rules, wanted = Rules.of(self._file, Settings(), book.statements), self._options.start
        if wanted and wanted not in rules.categories:
            known = dict.fromkeys(f"{name}//{arity}" for _, name, arity in self._found["phrase"]) or rules.categories
            cause = f"there is no nonterminal {wanted} to start from"
            raise DeclarativeDepError(cause, Place(self._file), choices(wanted, sorted(known)) if known else "")
        if not book.statements:
            cause = "this program has no drule, rule or word facts, and no DCG rules"
            raise DeclarativeDepError(cause, Place(self._file))
        parents = {one.parent.category for one in rules.phrase_rules}
        start = wanted or next((name for name in _USUAL_STARTS if name in parents), None)
        return self._with_case(book.statements, Settings(start=Pattern(start) if start else None))

    def _dcg(self) -> Rules:
        ((_, start_text, flat, how, guessed_tokens),) = self._found["start"]
        tokens, start = self._options.tokens or guessed_tokens, written_term(flat)
        name, arity = indicator(start)
        needed = [*(name for name, _ in self._reached), *(_USUAL_STARTS if how != "given" else ())]
        self._check_unreadable(needed, is_any_rule_needed=how == "first")
        for place, what in self._found["unsupported"]:
            raise DeclarativeDepError(f"{what} rewrites the program as it loads, which is not supported", place)
        for place, other, count in self._found["redefined"]:
            cause = f"{other}/{count} is also defined in another file, and Prolog would not join the two"
            raise DeclarativeDepError(cause, place, "Rename one of them, or declare it multifile.")
        impurity = min((Impurity(what, place) for place, what in self._found["impure"]), key=_place, default=None)
        numerals = list(self._numerals(tokens))
        impurity = impurity or numeral_obstacle(self._found["rule"], numerals)
        guess = self._guess(f"{name}//{arity}", how, tokens)
        words = frozenset(spelling(word, tokens) for _, word in self._found["word"])
        program = Program(self._file, self._text, self._options, start_text, arity, impurity, words, guess)
        conversion = Conversion([] if impurity else self._found["rule"], tokens)
        pattern = conversion.nonterminal(start)
        settings = Settings(start=pattern, tokens=tokens, result_name=name if name != pattern.category else None)
        if impurity:
            self._warn_of_undefined(())
            return self._running(program, Rules(self._file, settings._replace(case_sensitive=True)))
        self._pass_over_unconverted()
        statements = list(conversion.statements(numerals))
        book = BookRules(
            [one for one in self._found["fact"] if fact_indicator(one[1]) not in self._reached], statements
        )
        supplied = {_parent(one) for one in book.statements} - {_parent(one) for one in statements}
        self._warn_of_undefined(supplied)
        if any(name in supplied for _, name, _ in self._found["undefined"]):
            self._passed += book.unused
            return self._with_case(book.statements, settings)  # plain Prolog could not run this
        return self._running(program, self._with_case(statements, settings))

    def _running(self, program: Program, rules: Rules) -> Rules:
        """A quoted numeral has a rival if the program mentions the number too, or has a terminal for any word."""
        takes_any = program.impurity or rules.binds_words
        numerals = frozenset(atom for atom, also in self._numerals(rules.settings.tokens).items() if takes_any or also)
        return replace(rules, program=program._replace(numerals=numerals))

    def _numerals(self, tokens: str) -> dict[str, bool]:
        """The program's atoms that are spelt like numbers, and whether it mentions the number too."""
        return {
            atom: also == "number"
            for _, atom, also in self._found["quoted_numeral"]
            if tokens == "words" and isinstance(token_value(atom, "words"), Term)
        }

    def _guess(self, start: str, how: str, tokens: str) -> str:
        """Warns of a guess that may surprise. Returns the notice of one that will not."""
        parts = [f"the start symbol is {start} (see --start)"] * (how != "given")
        if is_text := self._options.tokens is None and tokens != "words":
            parts.append(f"sentences are read as {tokens} (see --tokens)")
        if how == "first" or is_text:
            tops = " or ".join(f"--start {name}//{arity}" for _, name, arity in self._found["top"])
            remedy = f"{start} is only a part of a larger phrase. To parse the whole, give {tops}." if tops else ""
            notify(", and ".join(parts), Place(self._file), remedy)
            return ""
        return "".join(f"{self._file}: {part}" for part in parts)

    def _check_unreadable(self, needed: Sequence[str], is_any_rule_needed: bool) -> None:
        for place, column, why, skipped in self._found["unreadable"]:
            text, at = _COMMENT.sub("", skipped), place._replace(column=column + 1)
            heads = {first or second for first, second in _POSSIBLE_HEAD.findall(text)}
            match why:
                case ("built_in", ("/", name, arity)):
                    if (name, arity) in self._reached:
                        notify(f"Prolog keeps its own {name}/{arity}, and ignores this clause", at)
                    continue
                case ("type_error" | "permission_error", *_) | "instantiation_error":
                    why = "a head or a goal is no nonterminal or predicate"
            cause = f"Prolog cannot read this: {(why if isinstance(why, str) else why[0]).replace('_', ' ')}"
            if heads.intersection(needed) or (is_any_rule_needed and "-->" in text and not self._precedes(place)):
                raise DeclarativeDepError(cause, at)
            notify(f"{cause}; it is passed over, as the grammar does not seem to need it", at)

    def _precedes(self, place: Place) -> bool:
        """Whether the start symbol was taken from an earlier rule, so that this one could not have changed it."""
        earlier = (*self._found["rule"], *self._found["impure"])
        return not self._is_book() and any(one[0] < place for one in earlier)

    def _pass_over_unconverted(self) -> None:
        self._passed += ((f"{name}//{arity - 2}", place) for place, name, arity in self._found["unconverted"])

    def _warn_of_undefined(self, supplied: Iterable[object]) -> None:
        missing = [one for one in self._found["undefined"] if one[1] not in supplied]
        if missing:
            names = ", ".join(f"{name}/{arity}" for _, name, arity in missing)
            notify(f"the program does not define {names}; in plain Prolog, calling that is an error", missing[0][0])

    def _with_case(self, statements: Sequence[Statement], settings: Settings) -> Rules:
        """Upper and lower case are alike, unless the program has capitals or can tell them apart."""
        exact = Rules.of(self._file, settings._replace(case_sensitive=True), statements)
        if exact.binds_words or settings.tokens != "words" or any(word != word.lower() for word in exact.words):
            return exact
        return Rules.of(self._file, settings, statements)


def _place(impurity: Impurity) -> Place:
    return impurity.place


def _parent(statement: Any) -> str | None:
    return statement.parent.category if isinstance(statement, PhraseRule) else getattr(statement, "category", None)
