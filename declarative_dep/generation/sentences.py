"""Chooses how to generate, for either kind of grammar."""

from collections.abc import Iterator
from itertools import chain
from random import Random

from declarative_dep.engines.solver import Solver
from declarative_dep.generation.dependencies import DependencySentences
from declarative_dep.generation.phrases import PhraseSentences
from declarative_dep.generation.programs import ProgramSentences
from declarative_dep.generation.vocabulary import Tokens, spelling
from declarative_dep.support.errors import DeclarativeDepError, choices
from declarative_dep.support.limits import Deadline

RANDOM = ("uniform", "weight")

_FEW = 2000  # sequences of word classes that are quicker to list than to draw from by trial


def generate(solver: Solver, up_to: int, random: str | None, seed: int, deadline: Deadline) -> Iterator[list[str]]:
    """Every sentence of at most `up_to` words, or an endless series of `random` ones."""
    if not isinstance(up_to, int) or up_to < 1:
        raise DeclarativeDepError(f"up_to is a number of words above 0, not {up_to!r}")
    if random not in (None, *RANDOM):
        raise DeclarativeDepError(f"random cannot be {random}", remedy=choices(str(random), RANDOM))
    if not isinstance(seed, int):
        raise DeclarativeDepError(f"a seed is a whole number, not {seed!r}")
    if solver.obstacle and random is None:
        return ProgramSentences(solver, up_to, deadline).shortest_first()
    solver.rules.require_pure("drawing sentences with known chances")
    source = (
        PhraseSentences(solver, up_to, deadline, Random(seed) if random else None)
        if solver.rules.is_phrase_grammar
        else DependencySentences(solver, up_to, deadline)
    )
    if random is None:
        sentences: Iterator[Tokens] = chain.from_iterable(map(source.classes.varied, source.shapes()))
    elif random == "weight":
        sentences = source.by_weight(Random(seed))
    elif (shapes := source.few_shapes(_FEW)) is None:
        sentences = source.uniform(Random(seed))
    else:
        sentences = source.classes.drawn(dict.fromkeys(shapes, 0.0), Random(seed))
    return (list(map(spelling, tokens)) for tokens in deadline.watch(sentences))
