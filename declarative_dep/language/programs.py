"""A grammar that was given as a Prolog program."""

from typing import NamedTuple

from declarative_dep.support.errors import DeclarativeDepError, Place

PROGRAM_SUFFIXES = (".pl", ".pro", ".prolog", ".dcg")
TOKENS = ("words", "chars", "codes")


class LoadOptions(NamedTuple):
    """What the user may say about a grammar beside naming it. None leaves a choice to the grammar, or to a guess."""

    start: str | None = None
    tokens: str | None = None
    trust: bool = False


AS_WRITTEN = LoadOptions()


class Impurity(NamedTuple):
    """The first thing in a program that phrase rules cannot express, such as "a cut"."""

    what: str
    place: Place

    def refusal(self, who: str) -> DeclarativeDepError:
        cause = f"{who} needs a pure grammar, and this clause has {self.what}"
        return DeclarativeDepError(cause, self.place, "Only the engine prolog can run this program.")


class Program(NamedTuple):
    """All that is needed to run a program again, in any process. A pure one has also been turned into rules."""

    file: str
    text: str
    options: LoadOptions
    start: str  # the start term, as write_canonical/1 writes it
    arity: int
    impurity: Impurity | None
    words: frozenset[str]  # the constants that an impure program mentions, as a sentence would spell them
    guess: str  # a sentence that says what was guessed, if that was too usual to warn of
    numerals: frozenset[str] = frozenset()  # the words that it may take both as a number and as an atom
