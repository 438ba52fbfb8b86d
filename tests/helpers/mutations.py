"""Breaks a working grammar in one line, and judges whether `explain` points to that line before any other."""

import re
from random import Random
from typing import NamedTuple

from declarative_dep import DeclarativeDepError, Grammar
from declarative_dep.support.limits import Deadline
from declarative_dep.tools.generation import Generator

SWAPPED = {"left": "right", "right": "left", "sg": "pl", "pl": "sg", "nom": "acc", "acc": "nom"}
CHILD = r"(\^?\w+(?:\[[^]]*\])?)"

# Each is what to look for in a line, and what to put there.
MUTATIONS = {
    "unknown word": (r'"(\w[\w ]+\w)"(?=.*\.$)', lambda m: f'"{m[1]}x"'),
    "feature clash": (r"(?<==)(sg|pl|nom|acc)\b(?!\|)", lambda m: SWAPPED[m[1]]),
    "wrong side": (r"\b(left|right)\b", lambda m: SWAPPED[m[1]]),
    "failed condition": (r"(?<= -> )(.* as .*)\.$", lambda m: f"{m[1]} if distance(head, dep) > 7."),
    "valency": (r"^(valency .* )1\.$", lambda m: f"{m[1]}2."),
    "constraint": (r"^(?=\w.* -> .* as (\w+))(.*)$", lambda m: f"{m[2]} constraint c(x): label(x) != {m[1]}."),
    "crossing arcs": (r"(?<=trees )nonprojective", lambda m: "projective"),
    "no rule": (r"^(\w.* -> .*|\w.* --> [^\"]*)$", lambda m: ""),
    "wrong order": (rf"(?<=--> ){CHILD}, {CHILD}", lambda m: f"{m[2]}, {m[1]}"),
    "order": (r"(?<= )([\w^]+) < ([\w^]+)(?=( [<|] [\w^]+)*\.$)", lambda m: f"{m[2]} < {m[1]}"),
    "has": (r"(not )?has\(", lambda m: "has(" if m[1] else "not has("),
    "count": (r"(count\(.*\) [<>]?= )(\d)", lambda m: f"{m[1]}{int(m[2]) + 1}"),
    "class": (r"^(class .*) \| \w+", lambda m: m[1]),
    "like": (r'like "(\*?)', lambda m: f'like "{m[1]}x'),
    "term": (r"(?<==)(\w+)\(", lambda m: f"{m[1]}x("),
}


class Sample(NamedTuple):
    """A grammar with each statement on one line, and some of its sentences."""

    lines: list[str]
    sentences: list

    @classmethod
    def of(cls, text, lengths=(3, 4, 5, 6)):
        text = re.sub(r"(?m)[ \t]*#.*", "", text)
        expected = re.findall(r'(?m)^expect "(.*?)" parses', text)
        text = re.sub(r"\n +(?=implies|and |or )", " ", re.sub(r"(?m)^expect[^\n]*(\n +[^\n]*)*", "", text))
        grammar = Grammar.from_text(text)
        drawn = (Generator(grammar).sentences(length, Deadline()) for length in lengths)
        sentences = [sentence for own in drawn for sentence, _ in zip(own, range(15))]
        return cls(text.split("\n"), sentences + [one for one in expected if grammar.count(one)])


def trials(samples, kind, seed, most_sites=25):
    """Yields for each broken sentence whether the mutation was found, and a report to show if it was not."""
    random, (pattern, change) = Random(seed), MUTATIONS[kind]
    sites = [
        (sample, index, match)
        for sample in samples
        for index, line in enumerate(sample.lines)
        for match in re.finditer(pattern, line)
    ]
    for (lines, sentences), index, match in random.sample(sites, min(len(sites), most_sites)):
        line = lines[index][: match.start()] + change(match) + lines[index][match.end() :]
        text = "\n".join([*lines[:index], line, *lines[index + 1 :]])
        try:
            grammar = Grammar.from_text(text)
        except DeclarativeDepError:
            continue
        broken = (one for one in random.sample(sentences, len(sentences)) if not grammar.count(one))
        for _, sentence in zip(range(2), broken):
            explanation = grammar.explain(sentence)
            is_found = _is_restored(text, sentence, explanation) if not line else _first_line(explanation) == index + 1
            yield is_found, f"{index + 1}: {line or 'deleted ' + lines[index]}\n{explanation}"


def _first_line(explanation):
    return int(named[1]) if (named := re.search(r"<grammar>:(\d+)", str(explanation))) else None


def _is_restored(text, sentence, explanation):
    """The suggestions are only added, so one that has to replace a statement does not count."""
    suggested = re.findall(r"This would allow it: (.*)", str(explanation))
    try:
        return bool(Grammar.from_text("\n".join([text, *suggested])).count(sentence))
    except DeclarativeDepError:
        return False
